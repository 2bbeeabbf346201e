"""The table format, and what differs on a terminal."""

import json

from support.program import ProgramTest

from .notes import NOTES


class TableTest(ProgramTest):
    FILES = NOTES

    def table(self, *arguments, columns=None):
        env = {"COLUMNS": columns and str(columns)}
        return self.output(*arguments, "--format", "table", env=env).splitlines()

    def test_columns_follow_the_kind(self):
        self.assertEqual(
            self.table("task"),
            [
                "     name             deadline    file",
                "[ ]  Water the ferns  2025-03-20  Home.md:3",
                "[x]  Pay rent                     Home.md:4",
                "[ ]  Draft the plan               Work/Plan.md:6",
            ],
        )
        self.assertEqual(
            self.table("project"),
            [
                "name           status  rating  tags",
                "Work/Old Plan  done        12  project",
                "Work/Plan      active       4  project",
            ],
        )
        self.write({"Z.md": "|Item|Cost|\n|-|-|\n|Tea|3|\n\n- Ring back #urgent\n"})
        for source, header in (
            ("table", "item cost file"),
            ("header", "level name file"),
            ("link", "toPage file"),
            ("urgent", "tag name file"),
            ("task where done", "name file"),
        ):
            self.assertEqual(self.table(source)[0].split(), header.split())

    def test_wide_characters_and_emoji_line_up(self):
        widths = {"abcd": 4, "日本": 4, "🙂": 2, "❤️": 2, "👩‍👩‍👧": 2, "👍🏽": 2, "🇵🇹": 2, "x\u0301": 1}
        rows = json.dumps({"rows": [{"a": text, "b": "|"} for text in widths]})
        self.assertEqual(
            self.table("eval", "@rows", "--vars", rows)[1:],
            [text + " " * (6 - width) + "|" for text, width in widths.items()],
        )

    def test_the_widest_columns_give_way(self):
        self.write({"Some/Deep/Folder/Page.md": f"- [ ] {'語' * 40} 📅 2025-01-02\n"})
        self.assertEqual(
            self.table("task where deadline < '2025-02'", columns=50)[1],
            "[ ]  語語語語語語語…   2025-01-02  …lder/Page.md:1",
        )
        self.assertIn("語" * 40, self.table("task")[3])
        self.assertEqual(self.table("project", columns=29)[0].split(), ["name", "status", "rating"])

    def test_a_terminal_gets_a_table_of_its_width(self):
        self.write({"Long.md": "word " * 100})
        for columns in (20, 80, 200):
            lines = self.screen("paragraph", "--color", "never", columns=columns).splitlines()
            self.assertEqual(max(map(len, lines)), columns)
        self.assertIn("No results", self.screen("task where false"))

    def test_long_fractions_are_rounded(self):
        rows = "[{n: 2 / 3}, {n: 1000000 / 3}, {n: 1 / 3000}, {n: 51.50735091}, {n: '0.123456789'}]"
        self.assertEqual(
            self.table("eval", rows)[1:],
            ["0.6667", "333333.3333", "0.00033333", "51.50735091", "0.123456789"],
        )

    def test_a_caret_points_into_a_line_that_fits(self):
        filler = " and name != 'é'" * 6
        for query, line, caret in (
            (f"task where lowr(name){filler}", "task where lowr(name) and nam…", 11),
            (f"task where done{filler} or lowr(1){filler}", "…ame != 'é' or lowr(1) and na…", 15),
            (f"task where done{filler} or lowr(1)", "…and name != 'é' or lowr(1)", 20),
        ):
            screen = self.screen(query, "--color", "never", columns=len(line) + 2, status=1)
            self.assertEqual(screen.splitlines()[1:3], [f"  {line}", f"  {' ' * caret}^^^^"])

    def test_control_codes_are_escaped(self):
        self.write({"Z.md": "- [ ] a\x1b[2Jb\x07c\x9bd\u202ee\n"})
        for options in ([], ["--format", "grep"], ["--each", "{{name}}"]):
            screen = self.screen("task", "--color", "never", *options)
            self.assertIn(r"a\x1b[2Jb\x07c\u009bd\u202ee", screen)
            self.assertNotIn("\x1b", screen)

    def test_colour(self):
        green = "\x1b[32m[x]\x1b[0m"
        self.assertIn(green, self.screen("task"))
        self.assertIn(green, self.screen("task", "--color", "always", env={"NO_COLOR": "1"}))
        self.assertIn(green, self.output("task", "-f", "table", "--color", "always"))
        self.assertIn("\x1b[31merror:", self.screen("task where", status=1))
        for text in (
            self.screen("task", "--color", "never"),
            self.screen("task", env={"NO_COLOR": "1"}),
            self.screen("task", env={"TERM": "dumb"}),
            self.output("task", "--format", "table"),
        ):
            self.assertIn("[x]", text)
            self.assertNotIn("\x1b", text)
