"""Times whole processes side by side, and prints the figures against their targets."""

import os
import random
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
    silent: bool = False  # Whether it may print nothing.
    status: int = 0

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
            printed = self.silent or output.seek(0, os.SEEK_END) > 0
            if os.waitstatus_to_exitcode(status) != self.status or not printed:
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
    """Medians. The commands take turns, so drift affects all alike; the first turn warms up.

    Their order is shuffled, since each finds the caches as the one before it left them.
    """
    dice = random.Random(0)
    times: list[list[float]] = [[] for _ in commands]
    for _ in range(rounds + 1):
        for i in dice.sample(range(len(commands)), len(commands)):
            times[i].append(commands[i].seconds())
    return [statistics.median(column[1:]) for column in times]


class Report:
    """A row has a figure for this build, and may have a second for the build beside it."""

    MOST_BESIDE = 1.05

    def __init__(self, beside: bool) -> None:
        self.missed = 0
        self.beside = beside
        print("| Measure | Figure | Ratio | Target |" + " Beside |" * beside)
        print("|---|--:|--:|--:|" + "--:|" * beside)

    def judge(self, ratio: float, most: float) -> str:
        self.missed += ratio > most
        return ", MISSED" if ratio > most else ""

    def add(
        self, name: str, figure: str, ratios: Sequence[float], unit: str, most: float | None
    ) -> None:
        target = "" if most is None else f"{most:g} {unit}{self.judge(ratios[0], most)}"
        cells = [name, figure, f"{ratios[0]:.3g} {unit}", target]
        if len(ratios) > 1:
            change = ratios[0] / ratios[1]
            cells.append(f"{change - 1:+.1%}{self.judge(change, self.MOST_BESIDE)}")
        elif self.beside:
            cells.append("")
        print("| " + " | ".join(cells) + " |", flush=True)

    def add_time(
        self, name: str, seconds: Sequence[float], base: float, unit: str, most: float | None
    ) -> None:
        figure = f"{seconds[0] * 1000:,.2f} ms / {base * 1000:,.2f} ms"
        self.add(name, figure, [each / base for each in seconds], f"× {unit}", most)
