"""`schema` and `check`."""

import json

from support.program import ProgramTest

from .notes import NOTES

BROKEN = {
    "Work/Bad.md": "---\ntitle: a: b\n---\n[[Nowhere]]\n\n[[Home#No such]]\n\n"
    "```query\ntask where\n```\n"
}


class SchemaTest(ProgramTest):
    FILES = NOTES

    def test_sources(self):
        sources = self.json("schema")
        self.assertIn({"source": "task", "type": "kind", "count": 3}, sources)
        self.assertIn({"source": "project", "type": "tag", "count": 2}, sources)

    def test_attributes(self):
        common = [{"value": False, "count": 2}, {"value": True, "count": 1}]
        self.assertIn(
            {"attribute": "done", "types": ["boolean"], "count": 3, "common": common},
            self.json("schema", "task"),
        )
        table = self.output("schema", "task", "--format", "table")
        self.assertRegex(table, r"\ndone +boolean +3  false \(2\), true\n")
        self.assertRegex(table, r'\nstate +string +3  " " \(2\), x\n')

    def test_a_misspelt_source_gets_a_suggestion(self):
        self.assertIn("'project'", self.run_program("schema", "projekt").stderr)


class ReportTest(ProgramTest):
    FILES = BROKEN

    def test_reports_have_the_fields_of_the_program_and_of_the_library(self):
        (scan,) = self.json("explain", "page")
        self.assertEqual(scan["plan"], scan["sqlite_plan"])
        self.assertEqual(self.json("index", "--rebuild")["warnings"][0]["file"], "Work/Bad.md")
        problem = self.json("check", status=1)[1]
        self.assertEqual(list(problem)[:6], "file line column code message hint".split())
        self.assertIsNone(problem["hint"])
        self.assertIn("severity", problem)


class CheckTest(ProgramTest):
    FILES = NOTES

    def test_a_sound_vault_passes(self):
        self.assertEqual(self.output("check"), "")
        self.assertIn("No problems", self.screen("check"))

    def test_each_problem_is_listed_once_whether_or_not_its_page_is_read_again(self):
        self.write(BROKEN)
        for _ in range(2):
            done = self.run_program("check", status=1)
            places = [line.split(": ")[0] for line in done.stdout.splitlines()]
            self.assertEqual(places, [f"Work/Bad.md:{line}" for line in (2, 4, 6, 9)])
            self.assertIn(":9: failing live block: expected", done.stdout)
            self.assertEqual(
                done.stderr,
                "4 problems in 1 file: 1 broken-link, 1 broken-place, "
                "1 frontmatter, 1 live-block\n",
            )

    def test_lines_lead_from_here_and_data_from_the_vault(self):
        self.write(BROKEN)
        options = {"status": 1, "cwd": self.vault / "Work"}
        self.assertRegex(self.output("check", **options), "^Bad.md:2: ")
        link = json.loads(self.output("check", "--format", "jsonl", **options).splitlines()[1])
        self.assertEqual(
            (link["file"], link["line"], link["code"]), ("Work/Bad.md", 4, "not_found")
        )
        self.assertIn("Nowhere", link["message"])

    def test_a_file_that_cannot_be_indexed_is_a_problem(self):
        (self.vault / "Away.md").symlink_to(self.home)
        for _ in range(2):
            self.assertRegex(self.output("check", status=1), "^Away.md:1: ")

    def kinds(self, *arguments):
        return [problem["kind"] for problem in self.json("check", *arguments, status=None)]

    def test_problems_are_chosen_by_kind(self):
        self.write({**BROKEN, "Board.canvas": "{"})
        self.assertRegex(self.output("check", status=1), r"^Board.canvas:1: .*JSON.* \[file\]\n")
        self.assertEqual(
            self.kinds("--only", "file", "--only", "live-block"), ["file", "live-block"]
        )
        self.assertEqual(
            self.kinds("--ignore", "file", "--ignore", "broken-link"),
            ["frontmatter", "broken-place", "live-block"],
        )
        self.assertEqual(self.output("check", "--only", "file", "--ignore", "file"), "")
        self.assertIn("broken-link", self.error("check", "--only", "links", status=2))

    def test_what_the_writing_app_accepts_is_no_problem(self):
        self.write(
            {
                "Fine.md": "---\ncreated: {{date}}\n---\n%% [[Gone]] %% a\n\n%%\n[[Gone]]\n%%\n\n"
                "[[<% tp.title %>]] [a](<% tp.path %>) [b]({{url}}) [c](/docs/api) [d](/about)\n"
            }
        )
        self.assertEqual(self.output("check", quiet=True), "")
        self.write({"Bad.md": "%% a %% [[Gone]] [c](/Work/Gone) [d](/Gone.md)\n"})
        self.assertEqual(self.kinds(), ["broken-link"] * 3)

    def test_obsidians_search_is_no_failing_block_in_its_vault(self):
        bodies = ("tag:#x", '"two words" -path:y', "task where")
        self.write({"Find.md": "".join(f"```query\n{body}\n```\n" for body in bodies)})
        self.assertEqual(len(self.kinds()), 3)
        (self.vault / ".obsidian").mkdir()
        self.assertEqual([problem["line"] for problem in self.json("check", status=1)], [8])

    def test_what_sync_tools_leave_warns_without_failing(self):
        copies = ("Home.sync-conflict-20250102-030405-ABC.md", "Home (Ada's conflicted copy 2).md")
        left = (*copies, "Work/.Plan.md.icloud")
        self.write(dict.fromkeys((*left, "Alone (conflicted copy).md"), "x\n"))
        for command in ("index", "check", "check"):
            warnings = self.run_program(command).stderr.splitlines()
            places = [line.split(": warning: ")[0] for line in warnings if ": warning: " in line]
            self.assertCountEqual(places, left)

    def test_paths_are_spelled_as_on_disk(self):
        self.write({"Cafe\u0301.md": BROKEN["Work/Bad.md"]})
        files = [line.split(":")[0] for line in self.output("check", status=1).splitlines()]
        self.assertEqual(files, ["Cafe\u0301.md"] * 4)
