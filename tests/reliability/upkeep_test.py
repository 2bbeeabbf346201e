"""`mv` and `update --results`, when they are killed or cannot write."""

import random
import resource
import signal
import time

from support.program import ProgramTest, snapshot

COMMANDS = (("mv", "Trees", "Wood/Old", "--write"), ("update", "--results", "--write"))
LINES = "[[Trees/Oak]] [home](/0.md)\n\n<!-- vaultq: page select name -->\n"


class UpkeepTest(ProgramTest):
    FILES = {
        "Trees/Oak.md": "[home](../0.md)\n\n" + LINES,
        **{f"{i}.md": LINES + "Text.\n" * 10**i for i in range(3)},
    }

    def contents(self):
        return {name: state[0].decode() for name, state in snapshot(self.vault).items()}

    def rehearse(self, command):
        """Gives the files as it leaves them, and how long it takes."""
        started = time.monotonic()
        self.output(*command)
        took, new = time.monotonic() - started, self.contents()
        self.output("update", "--undo")
        return new, took

    def expect_whole_and_undone(self, new):
        """Gives whether the write had stopped halfway."""
        found = self.contents()
        notes = {name: text for name, text in found.items() if ".vaultq-" not in name}
        self.assertEqual(len(notes), len(self.FILES))
        for name, text in notes.items():
            was, now = name.replace("Wood/Old", "Trees"), name.replace("Trees", "Wood/Old")
            self.assertIn(text, (self.FILES[was], new.get(name) or new[now]))
        if found != self.FILES:
            self.output("update", "--undo")
            self.assertEqual(self.contents(), self.FILES)
        return found not in (self.FILES, new)

    def test_kills(self):
        dice = random.Random(0)
        for command in COMMANDS:
            new, longest = self.rehearse(command)
            kills = halfway = 0
            while kills < 50 or (halfway == 0 and kills < 1000):
                process = self.start(*command)
                time.sleep(dice.uniform(longest / 2, longest))
                process.kill()
                process.communicate()
                kills += process.returncode != 0
                longest *= 1.02 if process.returncode != 0 else 0.9  # Follows the machine's load.
                halfway += self.expect_whole_and_undone(new)
            self.assertGreater(halfway, 0, command)

    def test_writes_that_run_out_of_room(self):
        def limit():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

        for command in COMMANDS:
            new, statuses = self.rehearse(command)[0], set()
            for room in (4**n for n in range(8)):
                options = ("--index", ":memory:")
                done = self.run_program(*command, *options, preexec_fn=limit, status=None)
                statuses.add(done.returncode)
                self.assertEqual("not written" in done.stderr, done.returncode == 1, done.stderr)
                self.expect_whole_and_undone(new)
            self.assertEqual(statuses, {0, 1})

    def test_a_read_only_note_stops_all(self):
        (self.vault / "2.md").chmod(0o444)
        for command in COMMANDS:
            self.assertIn("2.md: error: this file is read-only", self.error(*command))
            self.assertEqual(self.contents(), self.FILES)
