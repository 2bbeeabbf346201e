"""A build of vaultq with a vault and its index, and the commands that are measured on them."""

import contextlib
import functools
import json
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from measure import Command

LINKS = "link where target = @name"


def with_its_status(arguments: list[str]) -> Command:
    """For a program whose status 1 tells what it found, which depends on the vault."""
    done = subprocess.run(arguments, capture_output=True, check=False)
    if done.returncode > 1 or (done.stderr and not done.stdout):
        raise SystemExit(f"bench: {arguments} failed: {done.stderr.decode()}")
    return Command(arguments, silent=not done.stdout, status=done.returncode)


class Subject:
    def __init__(self, program: Path, vault: Path, index: Path) -> None:
        self.program, self.vault, self.index = program, vault, index
        self.variables: dict[str, str] = {}
        self.rg = with_its_status(["rg", "-c", r"^\s*- \[ \]", str(vault)])
        self.find = Command(["find", str(vault), "-printf", "%T@"])
        self.first_index = Command(
            self.command("index").arguments, lambda: index.unlink(missing_ok=True)
        )
        self.variables["name"] = self.evaluate("first({link where target limit 1}).target")
        # The second word of a paragraph is likely to be frequent, which is the costly case.
        self.variables["word"] = self.evaluate(
            'first({paragraph limit 500 group by split(text, " ")[1] as w order by count desc}).w'
        )

    @functools.cached_property
    def edited(self) -> Path:
        return self.vault / self.evaluate("first({page limit 1}).file")

    def command(self, *arguments: str, silent: bool = False) -> Command:
        places = ["--vault", str(self.vault), "--index", str(self.index)]
        variables = ["--vars", json.dumps(self.variables)]
        quiet = [] if "--verbose" in arguments else ["--quiet"]
        return Command([str(self.program), *arguments, *places, *variables, *quiet], silent=silent)

    def evaluate(self, expression: str) -> str:
        command = self.command("eval", expression, "--format", "json")
        return str(json.loads(subprocess.check_output(command.arguments)))

    def settle(self) -> None:
        """Waits until the index trusts every file's timestamps."""
        time.sleep(0.1)
        self.command("index").seconds()

    @contextlib.contextmanager
    def watched(self) -> Iterator[None]:
        """Runs `index --watch`, and says so if queries scan all the same."""
        self.settle()
        arguments = self.command("index", "--watch").arguments
        with subprocess.Popen(arguments, stdout=subprocess.PIPE) as watcher:
            try:
                if not (watcher.stdout and watcher.stdout.readline()):
                    raise SystemExit(f"bench: failed: {arguments}")
                if not any(self.skips_the_scan() for _ in range(10)):
                    print(f"bench: queries scan {self.vault} despite the watcher", file=sys.stderr)
                yield
            finally:
                watcher.terminate()

    def skips_the_scan(self) -> bool:
        arguments = self.command("page limit 1", "--verbose").arguments
        return b"not scanning" in subprocess.run(arguments, capture_output=True, check=True).stderr


# This build's subject, and then that of the build beside it, if there is one. They share the vault.
Subjects = list[Subject]
