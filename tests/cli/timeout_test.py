"""--timeout."""

import json

from support.program import ProgramTest
from support.writers_gate import WritersGate

# Each is hours of work.
LOOPS = "{{#let @all = {task select pos}}}" + "{{#each @all}}" * 4 + "{{/each}}" * 4 + "{{/let}}"
CROSS = (
    "task " + " ".join(f"flatten @v as {name}" for name in "abcde") + " where a + b + c + d + e < 0"
)
MANY = ["--vars", json.dumps({"v": list(range(200))})]


class TimeoutTest(ProgramTest):
    FILES = {"Many.md": "- [x] chore\n" * 1000, "Slow.md": f"```template\n{LOOPS}\n```\n"}

    def test_it_ends_each_command_with_one_error(self):
        for arguments in (
            [CROSS],
            [CROSS, "--count"],
            ["task", "--each", LOOPS],
            ["eval", "{" + CROSS + "}"],
            ["template", LOOPS],
            ["render", "Slow"],
            ["render", "--out", str(self.scratch / "out")],
            ["check"],
        ):
            error = self.error(*arguments, *MANY, "--timeout", "0.2")
            self.assertRegex(error, r"\A.*error: the run passed its deadline of 0.2 s.*\n\Z")

    def test_it_covers_indexing_and_leaves_the_index_usable(self):
        self.assertIn("--timeout", self.error("index", "--timeout", "1e-9"))
        self.assertEqual(self.output("task", "--count", "--timeout", "1e99"), "1000\n")

    def test_it_ends_a_wait_for_input(self):
        process = self.start("-", "--timeout", "0.1")
        self.assertEqual(process.wait(60), 1)
        self.assertIn(b"--timeout", process.stderr.read())

    def test_it_ends_a_wait_for_another_writer(self):
        index = self.scratch / "index.db"
        with WritersGate(index):
            self.assertIn("--timeout", self.error("task", "--index", index, "--timeout", "0.1"))

    def test_at_the_prompt_each_entry_gets_that_long(self):
        self.output("index")
        entries = f"{CROSS}\ncount({{page}})\n"
        done = self.run_program("repl", *MANY, "--timeout", "1", stdin=entries, status=1)
        self.assertIn("deadline", done.stderr)
        self.assertEqual(done.stdout, "2\n")

    def test_it_caps_what_a_tool_call_may_ask_for(self):
        call = {"name": "query", "arguments": {"query": CROSS, "timeout_seconds": 300}}
        line = json.dumps({"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": call})
        self.assertIn("deadline", self.output("mcp", *MANY, "--timeout", "0.2", stdin=line))

    def test_it_takes_only_a_positive_number(self):
        for value in "0", "-1", "nan", "inf", "2s", "1e999":
            self.assertIn("number of seconds", self.error("task", f"--timeout={value}", status=2))
