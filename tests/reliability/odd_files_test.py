"""Files as people have them: each gives the clean file's result, or a warning with the cause."""

import os
import random
import shutil
import threading
import time
import unicodedata

from support.program import ProgramTest
from support.terminal import TIMEOUT

from .unprivileged import without_privileges

CLEAN = """---
owner: Zoë
tags:
  - café
---
# Menu

- [ ] Order crème fraîche [cost: 4] #shop
    - [x] Ask the “dairy”

See [[Good]].
"""
CONTENTS = """[
    {page where name = "Odd" select owner, tags},
    {header select name, line},
    {task where page = "Odd" select name, done, cost, tags, line, parent != null as nested},
    {link select target, line}
]"""
ORDER = {"name": "Order crème fraîche", "done": False, "cost": 4, "tags": ["shop"], "line": 8}
ASK = {"name": "Ask the “dairy”", "done": True, "cost": None, "tags": [], "line": 9}
CLEAN_CONTENTS = [
    [{"owner": "Zoë", "tags": ["café"]}],
    [{"name": "Menu", "line": 6}],
    [{**ORDER, "nested": False}, {**ASK, "nested": True}],
    [{"target": "Good", "line": 11}],
]


def nfd(text):
    return unicodedata.normalize("NFD", text)


class OddFilesTest(ProgramTest):
    FILES = {"Good.md": "- [ ] Stay indexed\n"}

    def pages(self, **options):
        return [row["name"] for row in self.json("page select name", **options)]

    def assert_warns(self, cause, **options):
        """When the file is read, and from `check` when it is not; and the good page is there."""
        done = self.run_program('task where page = "Good"', "--count", **options)
        self.assertEqual(done.stdout, "1\n")
        self.assertRegex(done.stderr.replace(" warning:", ""), cause)
        for trust in ([], ["--no-refresh"]):
            self.assertRegex(self.output("check", *trust, status=1, **options), cause)


class ContentTest(OddFilesTest):
    def test_forms_that_read_as_the_clean_file(self):
        for form, content in {
            "clean": CLEAN,
            "byte order mark": "\ufeff" + CLEAN,
            "UTF-16 LE": ("\ufeff" + CLEAN.replace("\n", "\r\n")).encode("utf-16-le"),
            "UTF-16 BE": ("\ufeff" + CLEAN).encode("utf-16-be"),
            "CRLF": CLEAN.replace("\n", "\r\n"),
            "CR": CLEAN.replace("\n", "\r"),
            "mixed line ends": CLEAN.replace("\n", "\r\n", 4),
            "no final line end": CLEAN.rstrip(),
            "NFD": nfd(CLEAN),
            "tabs in a list": CLEAN.replace("    - [x]", "\t-\t[x]"),
            "a non-breaking space after a box": CLEAN.replace("[ ] ", "[ ]\xa0"),
            "spaces after the dashes": CLEAN.replace("---\n", "--- \t\n"),
            "spaces after every line": CLEAN.replace("\n", " \n"),
        }.items():
            with self.subTest(form):
                self.write({"Odd.md": content})
                self.assertEqual(self.json("eval", CONTENTS, quiet=True), CLEAN_CONTENTS)

    def test_forms_that_read_as_the_clean_file_with_a_warning(self):
        for content, cause in (
            (CLEAN.encode("cp1252"), "Odd.md:2:.*Windows-1252"),
            (CLEAN.replace("  - café", "\t- café"), "Odd.md:4:.*tab"),
            (CLEAN.replace("  - café", "\xa0\xa0- café"), "Odd.md:4:.*non-breaking"),
            (CLEAN.replace("owner: ", "owner:\xa0"), "Odd.md:.*non-breaking"),
        ):
            with self.subTest(cause):
                self.write({"Odd.md": content})
                self.assert_warns(cause)
                self.assertEqual(self.json("eval", CONTENTS), CLEAN_CONTENTS)

    def test_forms_that_give_a_warning(self):
        for content, cause in (
            (CLEAN.replace("- [ ]", "-\xa0[ ]"), "Odd.md:8:.*non-breaking"),
            (CLEAN.replace("# Menu", "#\xa0Menu"), "Odd.md:6:.*non-breaking"),
            (CLEAN.encode("utf-16-le"), "Odd.md:1:.*UTF-16 without a byte order mark"),
            (CLEAN.encode("utf-32"), "Odd.md:1:.*UTF-32"),
            (random.Random(1).randbytes(100_000), r"Odd.md:\d+:.*binary"),
        ):
            with self.subTest(cause):
                self.write({"Odd.md": content})
                self.assert_warns(cause)
                self.assertEqual(self.pages(), ["Good", "Odd"])

    def test_a_merge_conflict_gives_both_versions(self):
        self.write({"Odd.md": "<<<<<<< HEAD\n- [ ] Ours\n=======\n- [x] Theirs\n>>>>>>> main\n"})
        self.assert_warns("Odd.md:1:.*merge conflict")
        found = self.json("eval", '[{task where page = "Odd"}.name, count({header})]')
        self.assertEqual(found, [["Ours", "Theirs"], 0])

    def test_empty_files(self):
        self.write({"A.md": "", "B.md": "\ufeff", "C.md": "---\n---\n", "D.md": "\n\n"})
        self.assertEqual(self.pages(quiet=True), ["A", "B", "C", "D", "Good"])
        self.assertEqual(self.output("paragraph", "--count"), "0\n")

    def test_a_warning_goes_when_its_cause_does(self):
        self.write({"Odd.md": CLEAN.encode("cp1252")})
        self.assert_warns("Windows-1252")
        self.write({"Odd.md": CLEAN})
        self.assertEqual(self.output("check", quiet=True), "")


class NameTest(OddFilesTest):
    def test_a_decomposed_name_is_found_and_opened(self):
        self.write({nfd("Café/Zoë.md"): "Hello", "Link.md": "[[Zoë]]"})
        found = self.json("eval", "[{link}.target, [[Café/Zoë]]]", quiet=True)
        self.assertEqual(found, [["Café/Zoë"], "Hello"])
        self.assertEqual(self.output('page where folder = "Café"', "-0"), nfd("Café/Zoë.md\0"))

    def test_both_spellings_of_one_name(self):
        self.write({"Zoë.md": "", nfd("Zoë.md"): ""})
        self.assert_warns("Zoë.md.*same name")
        self.assertEqual(self.pages(), ["Good", "Zoë"])

    def test_a_name_that_is_not_utf8(self):
        name = os.fsdecode(b"Caf\xe9.md")
        self.write({name: "- [x] Found\n"})
        self.assert_warns("Caf.*UTF-8")
        self.assertEqual(self.json("task where done select name"), [{"name": "Found"}])
        self.assertEqual(self.output("task where done", "-0"), name + "\0")

    def test_names_that_differ_only_in_case(self):
        self.write({"note.md": "small", "Note.md": "large", "Link.md": "[[note]] [[Note]]"})
        found = self.json("eval", "[{link}.target, [[note]], [[Note]]]", quiet=True)
        self.assertEqual(found, [["note", "Note"], "small", "large"])


class FileSystemTest(OddFilesTest):
    def test_unreadable_files_and_folders(self):
        self.write({"Shut.md": "- [x] One\n", "Closed/In.md": "- [x] Two\n"})
        user = without_privileges(self)
        self.assertEqual(self.output("task where done", "-c", quiet=True, **user), "2\n")
        for name, mode, cause in (
            ("Shut.md", 0o000, "Shut.md:.*cannot read this page: Permission denied"),
            ("Closed", 0o000, "Closed:.*cannot read this folder: Permission denied"),
            ("Closed", 0o400, "Closed/In.md:.*cannot read this file: Permission denied"),
        ):
            (self.vault / name).chmod(mode)
            self.assert_warns(cause, **user)
            self.assertEqual(self.output("task where done", "-c", **user), "1\n")
            (self.vault / name).chmod(0o700)
            self.assertEqual(self.output("task where done", "-c", quiet=True, **user), "2\n")

    def test_an_unreadable_vault_is_an_error_and_not_an_empty_one(self):
        user = without_privileges(self)
        self.vault.chmod(0o100)
        self.assertRegex(self.error("page", **user), "cannot read the vault.*Permission denied")

    def test_a_fifo_is_never_opened(self):
        os.mkfifo(self.vault / "Pipe.md")
        self.assert_warns("Pipe.md:.*not a regular file")
        self.assertEqual(self.pages(), ["Good"])

    def test_symlink_loops(self):
        self.write({"Folder/In.md": ""})
        links = {"A.md": "B.md", "B.md": "A.md", "Folder/up": "..", "here": ".", "Gone.md": "none"}
        for name, target in links.items():
            (self.vault / name).symlink_to(target)
        self.assert_warns("(?s)A.md:.*symbolic links.*Gone.md:.*No such file")
        self.assertEqual(self.pages(), ["Folder/In", "Good"])
        self.assertEqual(self.output("page", "--count", "--follow"), "2\n")

    def test_edits_are_seen_whatever_the_modification_time(self):
        for seconds in (time.time() + 86400, 2**33, 0, -86400):
            for word in ("one", "two"):
                self.write({"Odd.md": word})
                os.utime(self.vault / "Odd.md", (seconds, seconds))
                self.assertEqual(self.json("eval", "[[Odd]]", quiet=True), word)
            self.assertEqual(self.json("index")["changed"], [])

    def test_files_and_folders_that_vanish_during_a_scan(self):
        passing = {f"Passing/{n % 5}/{n}.md": "- [x] Passing\n" for n in range(50)}
        stop = threading.Event()

        def churn():
            while not stop.is_set():
                self.write(passing)
                shutil.rmtree(self.vault / "Passing")

        thread = threading.Thread(target=churn)
        thread.start()
        self.addCleanup(thread.join)
        self.addCleanup(stop.set)
        deadline = time.monotonic() + TIMEOUT
        caught_midway = 0
        while caught_midway < 25:
            self.assertLess(time.monotonic(), deadline)
            pages, stayed = self.json("eval", "[count({page}), [[Good]]]", quiet=True)
            self.assertEqual(stayed, self.FILES["Good.md"])
            caught_midway += 1 < pages <= len(passing)
        stop.set()
        thread.join()
        self.assertEqual(self.pages(quiet=True), ["Good"])
