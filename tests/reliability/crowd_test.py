"""Many processes on one index."""

import json
import random
import time
from concurrent.futures import ThreadPoolExecutor

from support.writers_gate import WritersGate

from .versioned_vault import VersionedVaultTest

PROCESSES = 16
ROUNDS = 20


class CrowdTest(VersionedVaultTest):
    PAGES = 60

    def test_the_first_index_is_built_once(self):
        command = ["index", "--index", self.index, "--format", "json"]
        with WritersGate(self.index) as gate:  # So that every one of them finds no index.
            crowd = [self.start(*command) for _ in range(PROCESSES)]
            for process in crowd:
                gate.wait_for(process)
        outputs = [process.communicate() for process in crowd]
        self.assertEqual([messages for _, messages in outputs], [b""] * PROCESSES)
        reports = [json.loads(report) for report, _ in outputs]
        self.assertEqual([report["pages"] for report in reports], [self.PAGES] * PROCESSES)
        work = sorted((report["rebuilt"], len(report["added"])) for report in reports)
        self.assertEqual(work, [(False, 0)] * (PROCESSES - 1) + [(True, self.PAGES)])

    def use_index(self, seed):
        """Gives the newest version that it saw."""
        dice = random.Random(seed)
        newest = 0
        for action in dice.choices(
            ("query", "trust", "refresh", "rebuild"), (5, 2, 2, 1), k=ROUNDS
        ):
            if action == "query":
                saved = dict(self.versions)
                seen = self.indexed_versions()
                stale = [name for name in self.names if seen.get(name, -1) < saved[name]]
                self.assertEqual(stale, [], "saved before the query began")
                newest = max(seen.values())
            elif action == "trust":
                self.assertLessEqual(set(self.names), set(self.indexed_versions("--no-refresh")))
            else:
                rebuild = ["--rebuild"] if action == "rebuild" else []
                self.output("index", "--index", self.index, *rebuild, quiet=True)
        return newest

    def test_queries_refreshes_and_rebuilds_while_pages_change(self):
        dice = random.Random(1)
        version = self.PAGES
        with ThreadPoolExecutor(PROCESSES) as pool:
            users = [pool.submit(self.use_index, seed) for seed in range(PROCESSES)]
            while not all(user.done() for user in users):
                version += 1
                self.save(dice.choice(self.names), version)
                visitor = f"Visitor {dice.randrange(5)}"
                if visitor in self.versions:
                    self.remove(visitor)
                else:
                    self.save(visitor, version)
                time.sleep(0.005)
        self.assertGreater(max(user.result() for user in users), self.PAGES)
        self.assertEqual(self.indexed_versions(), self.versions)
