"""Times whole processes side by side, and prints the figures against their targets."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass


@dataclass
class Command:
    arguments: Sequence[str]
    before: Callable[[], None] = lambda: None  # Not timed.

    def seconds(self) -> float:
        """Runs it once. The output goes to a file, since some programs notice /dev/null."""
        self.before()
        with tempfile.TemporaryFile() as output:
            redirect = [(os.POSIX_SPAWN_DUP2, output.fileno(), 1)]
            start = time.perf_counter()
            process = os.posix_spawnp(
                self.arguments[0], list(self.arguments), os.environ, file_actions=redirect
            )
            _, status = os.waitpid(process, 0)
            elapsed = time.perf_counter() - start
            if status != 0 or output.seek(0, os.SEEK_END) == 0:
                raise SystemExit(f"bench: failed, or printed nothing: {self.arguments}")
        return elapsed

    def peak_megabytes(self) -> float:
        """Through GNU time, since a child of ours would inherit our own high-water mark."""
        self.before()
        done = subprocess.run(
            ["time", "-f", "%M", *self.arguments], capture_output=True, text=True, check=True
        )
        return int(done.stderr.split()[-1]) / 1024


def side_by_side(commands: Sequence[Command], rounds: int) -> list[float]:
    """Medians. The commands take turns, so drift affects all alike; the first turn warms up."""
    times = [[command.seconds() for command in commands] for _ in range(rounds + 1)]
    return [statistics.median(column) for column in zip(*times[1:])]


class Report:
    def __init__(self) -> None:
        self.missed = 0
        print("| Measure | Figure | Ratio | Target |\n|---|--:|--:|--:|")

    def add(self, name: str, figure: str, ratio: float, unit: str, most: float | None) -> None:
        missed = most is not None and ratio > most
        self.missed += missed
        target = "" if most is None else f"{most:g} {unit}" + (", MISSED" if missed else "")
        print(f"| {name} | {figure} | {ratio:.3g} {unit} | {target} |", flush=True)

    def add_time(
        self, name: str, seconds: float, base: float, unit: str, most: float | None
    ) -> None:
        self.add(
            name,
            f"{seconds * 1000:,.2f} ms / {base * 1000:,.2f} ms",
            seconds / base,
            f"× {unit}",
            most,
        )
