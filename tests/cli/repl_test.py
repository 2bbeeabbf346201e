"""The prompt."""

import shutil

from support.program import ProgramTest
from support.terminal import without_escapes

from .notes import NOTES

PROMPT, MORE = "vaultq> ", "...> "
UP, CTRL_C, CTRL_D = "\x1b[A", "\x03", "\x04"


class ReplTest(ProgramTest):
    FILES = NOTES

    def open_prompt(self, *options):
        self.prompt = self.terminal("repl", *options, columns=200)
        self.prompt.expect(PROMPT)

    def enter(self, keys, until=PROMPT):
        """Types a line, and gives what is printed below it."""
        self.prompt.type(keys + "\n")
        self.prompt.expect("\n")
        return without_escapes(self.prompt.expect(until))

    def test_queries_expressions_and_errors(self):
        self.open_prompt()
        self.assertRegex(self.enter("task where done"), r"Pay rent.*\n1 row in [\d.]+ ms\n")
        self.assertRegex(self.enter("count({task}) * 2"), "^6\n")
        self.assertIn("query:1:12: error", self.enter("task where )"))
        self.assertIn("'lower'", self.enter("lowr('A')"))
        self.write({"New.md": "- [x] Written meanwhile\n"})
        self.assertIn("Written meanwhile", self.enter("task where done;"))
        self.prompt.type(CTRL_D)
        self.assertEqual(self.prompt.wait(), 0)

    def test_a_lone_word_is_a_value_unless_it_is_a_source(self):
        arguments = ["repl", "--now", "2025-03-14"]
        self.assertEqual(self.output(*arguments, stdin="today\ntrue"), '"2025-03-14"\ntrue\n')
        self.write({"Now.md": "#today\n"})
        self.assertIn('"name":"Now"', self.output(*arguments, stdin="today"))

    def test_an_unfinished_entry_goes_on(self):
        self.open_prompt()
        self.enter("task where", MORE)
        self.enter("(done or", MORE)
        self.enter("false) \\", MORE)
        self.assertRegex(self.enter("select name"), "^name\nPay rent\n")
        self.assertRegex(self.enter(UP), "^name\nPay rent\n")
        self.enter("task where", MORE)
        self.assertIn("error", self.enter(""))

    def test_history_is_kept_privately_between_runs(self):
        self.open_prompt()
        self.enter("'é' + 6 * 7")
        self.prompt.type(CTRL_D)
        self.prompt.wait()
        self.assertEqual((self.home / ".local/state/vaultq/history").stat().st_mode & 0o777, 0o600)
        self.open_prompt()
        self.assertRegex(self.enter(UP), "^é42\n")

    def test_history_follows_the_base_directory_specification(self):
        self.env["XDG_STATE_HOME"] = "relative"
        self.open_prompt()
        self.enter("1")
        shutil.rmtree(self.home / ".local")
        self.enter("2")
        for folder in (".local", ".local/state", ".local/state/vaultq"):
            self.assertEqual((self.home / folder).stat().st_mode & 0o777, 0o700)
        self.assertIn("\n2\n", (self.home / ".local/state/vaultq/history").read_text())
        self.assertFalse((self.vault / "relative").exists())

    def test_history_stays_out_of_the_vault(self):
        self.env["XDG_STATE_HOME"] = str(self.vault / "state")
        self.open_prompt()
        self.enter("6 * 7")
        self.assertRegex(self.enter(UP), "^42\n")
        self.assertFalse((self.vault / "state").exists())

    def test_completion(self):
        self.write({"Émile.md": "Bonjour"})
        self.open_prompt()
        for keys, expected in (
            ("proj\twhe\trati\t = 12 select name", "Work/Old Plan"),
            ("task where page.stat\t = 'active'", "Draft the plan"),
            ("count({urg\t})", "1\n"),
            ("capit\t'a')", "A\n"),
            ("[[Ém\t", "Bonjour"),
            ("task where page = 'work/p\t", "Draft the plan"),
            (".sch\tproj\t", "rating"),
        ):
            self.assertIn(expected, self.enter(keys), keys)
        self.prompt.type("[[Work/\t")
        self.assertRegex(self.prompt.expect("Work/Plan]]"), "Work/Old Plan]] +Work/Plan")

    def test_ctrl_c_cancels_a_query_and_not_the_prompt(self):
        self.write({"Many.md": "- item\n" * 3000})
        self.open_prompt()
        inner = "count({item where pos + @outer.pos > 0})"
        endless = f"item where not 1 = 2 or count({{item where {inner} > @outer.pos}}) < 0"
        self.enter(endless, "warning")  # About `not 1 = 2`, so the entry is being run.
        self.prompt.type(CTRL_C)
        self.assertIn("cancelled", self.prompt.expect(PROMPT))
        self.assertRegex(self.enter("1 + 1"), "^2\n")

    def test_a_script_on_standard_input(self):
        script = (
            "# A comment\n.format csv\ntask where\n done select name\n\n.template a{{1}}\n"
            ".eval 1 +\n.nope\n.timer on\n2\n.quit\n3\n"
        )
        done = self.run_program("repl", stdin=script, status=1)
        self.assertEqual(done.stdout, "name\nPay rent\na1\n2\n")
        self.assertRegex(done.stderr, r"(?s)^expression:1:4.*there is no \.nope.* ms\n$")

    def test_directives_that_describe(self):
        for line, expected in (
            (".help", ".schema [SOURCE]"),
            (".functions dateA", "dateAdd("),
            (".explain task", "SELECT"),
            (".schema", "urgent"),
        ):
            self.assertIn(expected, self.output("repl", stdin=line))
