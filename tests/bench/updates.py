"""Times `update --write`. It changes a vault of its own, and keeps its journal beside that."""

import os
from pathlib import Path

from generate import generate
from measure import Command, Report, side_by_side


def measure_updates(
    program: Path, scratch: Path, report: Report, rounds: int, scale: float
) -> None:
    vault = scratch / "updated"
    generate(vault, int(10_000 * scale))
    os.environ["XDG_STATE_HOME"] = str(scratch / "state")

    def command(*arguments: str) -> Command:
        places = ["--vault", str(vault), "--index", str(scratch / "updated.db")]
        return Command([str(program), *arguments, *places, "--quiet"], silent=True)

    def update(query: str, rows: int, *change: str) -> Command:
        return command("update", query, *change, "--expect", str(rows), "--write")

    # Each run also indexes what the one before it wrote.
    tick = update("task where not done order by deadline limit 1", 1, "--done")
    find = Command(["find", str(vault), "-printf", "%T@"])
    ticking, base = side_by_side([tick, find], rounds)
    report.add_time("Ticking one task", [ticking], base, "FIND", 3)

    def pages(count: int) -> Command:
        changed = update(f"page limit {count}", count, "--compute", "visits=(visits ?? 0) + 1")
        changed.before = refresh
        return changed

    def refresh() -> None:
        command("index").seconds()

    count = max(1, int(100 * scale))
    many, few = side_by_side([pages(10 * count), pages(count)], 3)
    report.add_time("Changing 1,000 pages, against 100", [many], few, "as long", 15)
