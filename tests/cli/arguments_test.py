"""How commands, arguments, options and the environment are read, and how a run ends."""

import os

from support.program import ProgramTest
from support.terminal import TIMEOUT

from .notes import NOTES


class ArgumentsTest(ProgramTest):
    FILES = NOTES

    def test_the_default_command_is_query(self):
        for arguments in (
            ["task", "--count"],
            ["query", "task", "-c"],
            ["--count", "--vault", ".", "query", "task"],
            ["--page", "eval", "-qcf", "json", "task"],
            ["--vault=.", "-c", "--", "task"],
        ):
            self.assertEqual(self.output(*arguments), "3\n", arguments)

    def test_a_command_word_after_two_dashes_is_a_source(self):
        self.write({"A.md": "#index\n"})
        self.assertEqual(self.json("--", "index")[0]["name"], "A")

    def test_arguments_that_start_with_a_dash(self):
        self.assertEqual(self.output("eval", "--", "-5 + 1"), "-4\n")
        self.assertEqual(self.output("eval", "-5 + 1"), "-4\n")
        self.assertEqual(self.output("eval", "--object", '{"q": 2}', "--", "-q"), "-2\n")
        self.assertEqual(self.output("template", "- {{1}}"), "- 1")
        self.assertEqual(self.output("template", "--", "--"), "--")
        self.assertEqual(self.output("template", "---\n{{1}}"), "---\n1")
        self.assertEqual(self.output("task limit 1", "--each", "--count"), "--count\n")

    def test_empty_arguments(self):
        self.assertEqual(self.output("template", ""), "")
        self.assertEqual(self.output("task", "--each", ""), "\n\n\n")
        self.assertEqual(self.json("eval", "@a", "--var", "a="), "")

    def test_standard_input_and_files(self):
        self.assertEqual(self.output("eval", "-", stdin="1 +\n2\n"), "3\n")
        self.write({"q.txt": "\ufefftask\nwhere done", "bad.txt": "task\nwhere )"}, self.scratch)
        self.assertEqual(self.output("-c", "--file", "../q.txt"), "1\n")
        self.assertIn("../bad.txt:2:7: error:", self.error("--file", "../bad.txt"))
        self.assertIn("cannot read 'none': No such file", self.error("--file", "none"))
        self.assertIn("Is a directory", self.error("--file", "Work"))

    def test_wrong_usage(self):
        for arguments, message in (
            ([], "Usage:"),
            (["task", "--nope"], "unknown option '--nope'"),
            (["eval", "-x"], "put -- before"),
            (["eval", "1", "--count"], "eval has no option --count"),
            (["eval"], "eval needs its EXPRESSION"),
            (["eval", "1", "+", "2"], "eval takes one argument, not 3"),
            (["task", "where", "done"], "single quotes"),
            (["index", "x"], "index takes no argument"),
            (["task", "--file", "q"], "not both"),
            (["task", "--format"], "--format needs a value"),
            (["task", "--format", "xml"], "choose one of table, json"),
            (["eval", "1", "--format", "paths"], "--format cannot be 'paths'"),
            (["task", "--dialect", "sql"], "twig"),
            (["task", "--color", "blue"], "auto, always, never"),
            (["task", "--var", "x"], "NAME=VALUE"),
            (["task", "--vars", "[1]"], "JSON object"),
            (["task", "--object", "{"], "--object: "),
            (["task", "-c", "--each", "x"], "either --count or --each"),
            (["task", "-0", "--format", "csv"], "-0 goes with"),
            (["render"], "PAGE or --out"),
            (["completions", "csh"], "bash, zsh, fish"),
        ):
            self.assertIn(message, self.error(*arguments, status=2), arguments)

    def test_variables_and_the_current_object(self):
        options = ["--vars", '{"a": 1, "b": [2]}', "--var", 'a=x="1"', "--var", "c=[3,4]"]
        self.assertEqual(self.json("eval", "[@a, @b, @c]", *options), ['x="1"', [2], "[3,4]"])
        self.assertEqual(self.json("eval", "status", "--page", "Work/Plan"), "active")
        both = ["--page", "Work/Plan", "--object", '{"status": "mine"}']
        self.assertEqual(self.json("eval", "[status, @page.status]", *both), ["mine", "active"])

    def test_a_variable_matches_however_its_accents_are_composed(self):
        self.write({"Caf\u00e9.md": "Open\n"})
        self.assertEqual(self.output("page where name = @n", "-c", "--var", "n=Cafe\u0301"), "1\n")
        self.assertIn("not UTF-8", self.error("eval", "@n", "--var", b"n=\xff", status=2))

    def test_dialects(self):
        self.assertEqual(
            self.output("template", "{% if 1 %}y{% endif %}", "--dialect", "twig"), "y"
        )
        each = ["--each", "$page", "--dialect", "expressionish"]
        self.assertEqual(self.output("task where done", *each), "Home\n")

    def test_the_clock(self):
        for now, expected in (
            ("2025-03-14", "2025-03-14 00:00:00"),
            ("2025-03-14T09:30", "2025-03-14 09:30:00"),
            ("2025-03-14 09:30:15.250", "2025-03-14 09:30:15"),
            ("2025-03-14T23:00:00Z", "2025-03-15 01:00:00"),
            ("2025-03-14T12:00:00-05:30", "2025-03-14 19:30:00"),
            ("2024-02-29T12:00+0200", "2024-02-29 12:00:00"),
        ):
            clock = ["template", "{{today}} {{time}}"]
            self.assertEqual(self.output(*clock, "--now", now, env={"TZ": "EET-2"}), expected)
        for now in ("today", "2025-02-30", "2025-3-1", "2025-03-14T25:00", "9999-01-01", ""):
            self.assertIn("--now cannot be", self.error("eval", "1", "--now", now, status=2))

    def test_options_win_over_the_environment(self):
        env = {"VAULTQ_NOW": "2020-01-02", "VAULTQ_FORMAT": "table"}
        self.assertEqual(self.output("eval", "today", env=env), "2020-01-02\n")
        self.assertEqual(self.json("eval", "today", "--now", "2021-01-01", env=env), "2021-01-01")
        self.assertEqual(self.output("template", "x", env={"VAULTQ_FORMAT": "json"}), "x")
        self.assertEqual(self.output("eval", "1", env={"VAULTQ_FORMAT": "paths"}), "1\n")
        for name in env:
            self.assertIn(name, self.error("eval", "1", env={name: "?"}, status=2))

    def test_an_error_points_at_its_place(self):
        lines = self.error("task where lowr(name)").splitlines()
        self.assertRegex(lines[0], "^query:1:12: error: .*lowr")
        self.assertEqual(lines[1:3], ["  task where lowr(name)", "             ^^^^"])
        self.assertRegex(self.error("eval", "1 +"), "^expression:1:4: error")
        self.assertRegex(self.error("task", "--each", "{{)}}"), "^--each:1:3: error")

    def test_a_closed_pipe_ends_the_run_quietly(self):
        self.write({"Many.md": "- [ ] a task\n" * 3000})
        process = self.start("task")
        self.assertEqual(process.stdout.read(1), b"{")
        process.stdout.close()
        self.assertEqual((process.wait(TIMEOUT), process.stderr.read()), (0, b""))

    def test_a_failed_write_is_an_error(self):
        if not os.path.exists("/dev/full"):
            self.skipTest("needs /dev/full")
        with open("/dev/full", "wb") as full:
            self.assertIn("cannot write the output: No space left", self.error("task", stdout=full))
