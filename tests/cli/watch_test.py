"""`watch`, into a pipe and on a terminal."""

import os
import signal

from support.program import ProgramTest
from support.terminal import TIMEOUT, Reader, without_escapes

from .notes import NOTES

DONE = "task where done select name"
RENT = '{"name":"Pay rent"}\n'
HOME, END_OF_FRAME = "\x1b[H", "\n\x1b[J"


class WatchTest(ProgramTest):
    FILES = NOTES

    def save(self, name, text):
        """In one step, so that no state in between can be seen."""
        self.write({"draft": text}, self.scratch)
        os.replace(self.scratch / "draft", self.vault / name)


class PipeTest(WatchTest):
    def watch(self, *arguments):
        self.process = self.start("watch", *arguments)
        self.messages = Reader(self.process.stderr.fileno())
        return Reader(self.process.stdout.fileno())

    def test_each_new_result_ends_with_an_empty_line(self):
        out = self.watch(DONE)
        self.assertEqual(out.expect("\n\n"), RENT + "\n")
        self.save("Unrelated.md", "- [ ] Still open\n")
        self.save("New.md", "- [x] Sweep\n")
        self.assertEqual(out.expect("\n\n"), RENT + '{"name":"Sweep"}\n\n')
        (self.vault / "New.md").unlink()
        self.assertEqual(out.expect("\n\n"), RENT + "\n")
        (self.vault / "Home.md").unlink()
        self.assertEqual(out.expect("\n"), "\n")

    def test_json_and_counts_need_no_ending(self):
        counts, arrays = self.watch(DONE, "--count"), self.watch(DONE, "--format", "json")
        self.assertEqual(counts.expect("\n") + arrays.expect("]\n"), f"1\n[\n{RENT}]\n")
        self.save("Home.md", "")
        self.assertEqual(counts.expect("\n") + arrays.expect("]\n"), "0\n[]\n")

    def test_output_follows_what_is_not_in_the_rows(self):
        places = self.watch(DONE, "--format", "grep")
        lines = self.watch(DONE, "--each", "{{name}} of {{count({task})}}", "-0")
        self.assertEqual(places.expect("\n\n"), "Home.md:4:Pay rent\n\n")
        self.assertEqual(lines.expect("\0\0"), "Pay rent of 3\0\0")
        self.save("Home.md", "- [x] Pay rent\n")
        self.assertEqual(places.expect("\n\n"), "Home.md:1:Pay rent\n\n")
        self.assertEqual(lines.expect("\0\0"), "Pay rent of 2\0\0")

    def test_a_change_that_another_process_indexed_first(self):
        out = self.watch(DONE, "--count")
        out.expect("1\n")
        self.process.send_signal(signal.SIGSTOP)
        self.save("New.md", "- [x] Sweep\n")
        self.output("index")
        self.process.send_signal(signal.SIGCONT)
        self.assertEqual(out.expect("\n"), "2\n")

    def test_it_outlasts_warnings_and_errors_that_an_edit_can_mend(self):
        self.assertIn("query:1:11: error", self.error("watch", "task where"))
        out = self.watch("task where done render [[Line]]")
        self.assertRegex(self.messages.expect("\n"), "error: .*Line")
        self.save("Line.md", "#template\n* {{name}}")
        self.assertEqual(out.expect("\n\n"), "* Pay rent\n\n")
        self.save("Bad.md", "---\na: b: c\n---\n- [x] Sweep\n")
        self.assertEqual(out.expect("\n\n"), "* Sweep\n* Pay rent\n\n")
        self.assertRegex(self.messages.expect("warning"), r"Bad.md:2:[\d:]* warning$")

    def test_it_follows_the_file_that_holds_its_query(self):
        self.save("query.txt", DONE)
        out = self.watch("--file", "query.txt", "--count")
        out.expect("1\n")
        self.save("query.txt", "task where")
        self.assertIn("query.txt:1:11: error", self.messages.expect("\n"))
        self.save("query.txt", "task")
        self.assertEqual(out.expect("\n"), "3\n")

    def test_it_ends_quietly_when_its_reader_does(self):
        self.watch(DONE).expect("\n\n")
        self.process.stdout.close()
        self.assertEqual((self.process.wait(TIMEOUT), self.messages.read_to_end()), (0, ""))


class TerminalTest(WatchTest):
    def frame(self, terminal, holding=""):
        """The lines of the next screen that has this text."""
        while True:
            terminal.expect(HOME)
            text = without_escapes(terminal.expect(END_OF_FRAME))
            if holding in text:
                return text.splitlines()

    def test_it_redraws_until_ctrl_c(self):
        terminal = self.terminal("watch", DONE)
        self.assertEqual(self.frame(terminal), [f"1 row of: {DONE}", "", "name", "Pay rent"])
        self.save("Home.md", "")
        self.assertEqual(self.frame(terminal, "0 rows"), [f"0 rows of: {DONE}", ""])
        terminal.type("\x03")
        self.assertEqual(terminal.wait(), -signal.SIGINT)

    def test_it_fits_the_terminal_also_after_a_resize(self):
        self.write({"Many.md": "".join(f"- [x] {n} {'long ' * 30}\n" for n in range(30))})
        terminal = self.terminal("watch", DONE, columns=60, rows=10)
        lines = self.frame(terminal)
        self.assertEqual((len(lines), max(map(len, lines))), (9, 60))
        self.assertEqual(lines[-1], "and 26 more lines")
        terminal.resize(100, 50)
        lines = self.frame(terminal)
        self.assertEqual((len(lines), max(map(len, lines))), (34, 100))

    def test_warnings_stay_below_each_frame(self):
        terminal = self.terminal("watch", "task where done or ovner", "--count")
        for count in ("1", "0"):
            self.assertEqual(self.frame(terminal, f"\n{count}\n")[2:], [count])
            self.assertIn("ovner", terminal.expect("\n"))
            self.save("Home.md", "")

    def test_a_dumb_terminal_is_not_redrawn(self):
        terminal = self.terminal("watch", DONE, env={"TERM": "dumb"})
        self.assertEqual(terminal.expect("\n\n"), "name\nPay rent\n\n")
