"""`render`, to standard output and into a folder."""

from support.program import ProgramTest, snapshot

from .notes import NOTES

BOARD = "# Open\n```template\n{{count({task where not done})}} in {{@page.name}}\n```\nEnd\n"
FAILING = "Top\n```query\ntag:#obsidian (\n```\n"


class RenderTest(ProgramTest):
    FILES = {**NOTES, "Work/Board.md": BOARD, "img/a.png": b"\x89\x00" * 50_000}

    def setUp(self):
        super().setUp()
        self.out = self.scratch / "out"

    def test_a_page_by_name_or_by_path(self):
        for page, folder in (("Work/Board", "."), ("Board", "."), ("./Board.md", "Work")):
            text = self.output("render", page, cwd=self.vault / folder)
            self.assertEqual(text, "# Open\n2 in Work/Board\nEnd\n")
        self.assertIn("Nowhere", self.error("render", "Nowhere"))

    def test_a_failing_block_stays_with_a_warning(self):
        self.write({"Bad.md": FAILING})
        done = self.run_program("render", "Bad", status=1)
        self.assertEqual(done.stdout, FAILING)
        self.assertRegex(done.stderr, r"^Bad.md:3:\d+: warning: ")
        self.run_program("render", "--out", self.out, status=1)
        self.assertEqual((self.out / "Bad.md").read_text(), FAILING)
        self.assertIn("2 in", (self.out / "Work/Board.md").read_text())

    def test_warnings_that_check_would_not_list_are_a_v_away(self):
        self.write({"Typos.md": "".join(f"```query\ntask where typo{n}\n```\n" for n in range(12))})
        self.assertIn("and 2 more; -v shows all", self.run_program("render", "Typos").stderr)
        self.assertEqual(self.run_program("render", "Typos", "-v").stderr.count("warning"), 12)

    def test_the_whole_vault_is_written_and_then_only_what_changed(self):
        self.output("render", "--out", self.out)
        before = snapshot(self.out)
        self.assertEqual(set(before), set(self.FILES))
        self.assertEqual(before["img/a.png"][0], self.FILES["img/a.png"])

        (self.out / "Work/Board.md").chmod(0o640)
        self.write({"Home.md": "Nothing to do\n"})
        self.assertIn("Wrote 2 of 5 files", self.screen("render", "--out", self.out))
        after = snapshot(self.out)
        replaced = {name for name in after if after[name][1:] != before[name][1:]}
        self.assertEqual(replaced, {"Home.md", "Work/Board.md"})
        self.assertNotEqual(after["Home.md"][1], before["Home.md"][1], "written in place")
        self.assertIn(b"1 in", after["Work/Board.md"][0])
        self.assertEqual((self.out / "Work/Board.md").stat().st_mode & 0o777, 0o640)

    def test_one_page_into_a_folder(self):
        self.output("render", "Board", "--out", self.out)
        self.assertEqual(list(snapshot(self.out)), ["Work/Board.md"])

    def test_a_folder_inside_the_vault_is_refused(self):
        (self.scratch / "link").symlink_to(self.vault)
        for folder in (".", "site", "../vault/a/b", "../link/site", "../new/../link/site"):
            self.assertIn("inside the vault", self.error("render", "--out", folder, status=2))
        self.assertEqual(set(snapshot(self.vault)), set(self.FILES))

    def test_no_file_finds_a_way_back_into_the_vault(self):
        self.write({"vault/Home.md": "lands on Home.md if the vault's parent is the folder"})
        self.out.mkdir()
        (self.out / "Work").symlink_to(self.vault / "Work")
        (self.out / "Home.md").symlink_to(self.vault / "Work/Plan.md")
        before = snapshot(self.vault)
        for folder in (self.out, self.scratch):
            self.assertIn("inside the vault", self.error("render", "--out", folder))
        self.assertEqual(snapshot(self.vault), before)

    def test_a_file_that_cannot_be_written_leaves_nothing_behind(self):
        (self.out / "Home.md").mkdir(parents=True)
        self.assertRegex(self.error("render", "--out", self.out), "cannot write .*Home.md")
        self.assertEqual(set(snapshot(self.out)), set(self.FILES) - {"Home.md"})
