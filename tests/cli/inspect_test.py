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
            self.assertEqual(done.stderr, "")
        self.assertIn("4 problems in 1 file", self.screen("check", status=1))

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
