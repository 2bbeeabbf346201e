"""Random moves in random vaults leave every link's target as it was, and can be undone."""

import json
import os
import posixpath
import random
import shutil
import unicodedata
from urllib.parse import quote

from support.program import ProgramTest

SEEDS = int(os.environ.get("VAULTQ_MOVE_SEEDS", 25))
# Few, so that they clash.
FOLDERS = ("", "", "a", "b", "a/b", "b/a", "c d", "é")
NAMES = ("Oak", "oak", "Elm", "Old oak", "v1.2", "a", "Été", "(x", "50%25")
LINKS = "link select file, pos, target.file as target, alias, place, embed"


def random_path(dice, endings=(".md", ".md", ".md", ".markdown", ".png")):
    return posixpath.join(dice.choice(FOLDERS), dice.choice(NAMES)) + dice.choice(endings)


def random_link(dice, page, files, label):
    """A line or two with a link that mostly reaches one of `files`."""
    target = dice.choice([*files, random_path(dice)])
    if dice.random() < 0.7:
        target = target.removesuffix(".md").removesuffix(".markdown")
    relative = posixpath.relpath(target, posixpath.dirname(page) or ".")
    bare = posixpath.basename(target)
    path = dice.choice((bare, bare, bare.lower(), target, relative, f"./{relative}", f"/{target}"))
    place = dice.choice(("", "", "#Top", "#^b1"))
    return dice.choice(
        (
            f"[[{path}{place}]]",
            f"- [ ] see ![[{path}{place}|it]]",
            f"| t |\n|---|\n| [[{path}\\|it]] |",
            f"%% [[{path}]] %% [up:: [[{path}]]]",
            f"```query\npage render [[{path}]]\n```",
            f'[it]({quote(path)}{place} "title")',
            f"> ![it](<{path.replace('%', '%25')}>)",
            f"[it][{label}] and [{label}]\n\n[{label}]: {quote(path)}{place}",
        )
    )


def random_vault(dice):
    by_name = {posixpath.splitext(path)[0]: path for path in (random_path(dice) for _ in range(14))}
    files = list(by_name.values())
    contents = dict.fromkeys(files, "picture")
    for page in (file for file in files if not file.endswith(".png")):
        front = f"---\naliases: ['{dice.choice(NAMES)}']\nup: \"[[{dice.choice(NAMES)}]]\"\n---\n"
        links = [random_link(dice, page, files, f"r{n}") for n in range(dice.randrange(6))]
        text = dice.choice(("", front)) + "\n\n".join(links)
        text = unicodedata.normalize(dice.choice(("NFC", "NFC", "NFD")), text)
        contents[page] = text.replace("\n", dice.choice(("\n", "\r\n")))
    cards = [{"type": "file", "file": file} for file in dice.sample(files, 3)]
    contents["a/Map.canvas"] = json.dumps({"nodes": cards}, ensure_ascii=dice.random() < 0.5)
    return contents


class MovePropertyTest(ProgramTest):
    def tree(self):
        return {path: path.is_file() and path.read_bytes() for path in self.vault.rglob("*")}

    def links(self):
        by_file = {}
        for link in self.json(LINKS):
            del link["pos"]  # It keeps `select` from merging links that look alike.
            by_file.setdefault(link.pop("file"), []).append(link)
        return by_file

    def try_move(self, old, new):
        """Gives how many lines it changed, or None if the new name is taken."""
        tree, before = self.tree(), self.links()
        done = self.run_program("mv", old, new, "--write", "--format", "json", status=None)
        if done.returncode != 0:
            self.assertRegex(done.stderr, "already|itself")
            self.assertEqual(self.tree(), tree)
            return None
        *edits, move = json.loads(done.stdout)

        def moved(path):
            is_inside = f"{path}/".startswith(move["file"] + "/")
            return move["to"] + path.removeprefix(move["file"]) if is_inside else path

        after = self.links()
        for file, links in before.items():
            for was, now in zip(links, after[moved(file)], strict=True):
                if was.get("target"):
                    self.assertEqual(now, {**was, "target": moved(was["target"])}, file)
        self.run_program("update", "--undo")
        self.assertEqual(self.tree(), tree)
        return len(edits)

    def test_links_reach_the_same_and_undo_restores_every_byte(self):
        changes = []
        for seed in range(SEEDS):
            dice = random.Random(seed)
            shutil.rmtree(self.vault)
            files = random_vault(dice)
            self.write(files)
            for _ in range(3):
                file = dice.choice(list(files))
                folder = dice.choice(("new", *filter(None, FOLDERS)))
                old, new = dice.choice(
                    (
                        (file, random_path(dice, [posixpath.splitext(file)[1]])),
                        (file, folder + "/"),
                        (posixpath.dirname(file) + "/" if "/" in file else "a/", folder),
                    )
                )
                with self.subTest(seed=seed, old=old, new=new):
                    changes.append(self.try_move(old, new))
        self.assertGreater(len(list(filter(None, changes))), SEEDS)
