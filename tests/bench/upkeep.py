"""Moves and kept queries, on pages that are in the vault for just this long."""

import tempfile
import time
from pathlib import Path

from measure import Command, Report, side_by_side
from subject import Subject


def measure_upkeep(subject: Subject, report: Report, rounds: int) -> None:
    vault, vaultq = subject.vault, subject.command

    def compare(name: str, command: Command) -> None:
        seconds, base = side_by_side([command, subject.rg], rounds)
        report.add_time(name, [seconds], base, "RG", 1)

    models = sorted(vault.rglob("*.md"))[:100]
    with tempfile.TemporaryDirectory(prefix="Upkeep", dir=vault) as name:
        folder = Path(name)
        (folder / "Hub.md").write_bytes(b"# Hub\n")
        for number, model in enumerate(models):
            (folder / f"Spoke {number}.md").write_bytes(model.read_bytes() + b"\n[[Hub]]\n")
        look_ups = (f'task where owner = "user{n}" and not done select name' for n in range(10))
        dashboard = "".join(f"<!-- vaultq: {query} -->\n" for query in look_ups)
        (folder / "Dashboard.md").write_text(dashboard, encoding="utf-8")
        with tempfile.TemporaryDirectory() as state:
            write = vaultq("update", "--results", "--write", "-q").arguments
            Command(["env", f"XDG_STATE_HOME={state}", *write], silent=True).seconds()
        time.sleep(0.1)  # Until the index trusts the files' timestamps.

        move = vaultq("mv", f"{folder.name}/Hub", f"{folder.name}/Centre", "-q")
        compare("Preview of a move, with 100 links", move)
        check = vaultq("update", "--results", "--check", silent=True)
        compare("Check of ten kept look-ups", check)
