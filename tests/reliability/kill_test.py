"""SIGKILL at random moments of writing the index."""

import random
import signal
import statistics
import time

from .versioned_vault import VersionedVaultTest


class KillTest(VersionedVaultTest):
    PAGES = 60

    def setUp(self):
        super().setUp()
        self.random = random.Random(self._testMethodName)

    def edit_pages(self):
        for name in self.random.sample(self.names, 20):
            if name in self.versions and self.random.random() < 0.2:
                self.remove(name)
            else:
                self.save(name, self.random.randrange(1000))

    def delete_index(self):
        for path in self.scratch.glob("index.db*"):
            path.unlink()

    def duration(self, prepare, command):
        prepare()
        start = time.monotonic()
        self.output(*command)
        return time.monotonic() - start

    def kill(self, times, prepare, *command):
        """Runs that finish before their kill do not count."""
        command = [*command, "--index", self.index]
        self.indexed_versions()
        longest = statistics.median(self.duration(prepare, command) for _ in range(3))
        while times > 0:
            before = dict(self.versions)
            prepare()
            process = self.start(*command)
            time.sleep(self.random.uniform(0, longest))
            process.kill()
            process.communicate()
            self.assertIn(process.returncode, (0, -signal.SIGKILL))
            was_killed = process.returncode != 0
            times -= was_killed
            longest *= 1.01 if was_killed else 0.95  # Follows the load of the machine.
            if self.random.random() < 0.5:
                # All of the update or none of it.
                self.assertIn(self.indexed_versions("--no-refresh"), (before, self.versions))
            self.assertEqual(self.indexed_versions(), self.versions)

    def test_a_first_index(self):
        self.kill(60, self.delete_index, "index")

    def test_a_refresh(self):
        self.kill(80, self.edit_pages, "index")

    def test_a_rebuild(self):
        self.kill(60, self.edit_pages, "index", "--rebuild")

    def test_the_first_search_which_builds_the_full_text_index(self):
        def prepare():
            self.output("index", "--rebuild", "--index", self.index)

        self.kill(20, prepare, "--count", 'full-text where phrase = "odd"')
