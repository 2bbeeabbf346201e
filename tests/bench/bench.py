"""Measures vaultq against ripgrep and find. Exits with 1 if a target is missed."""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from generate import generate
from measure import Command, Report, side_by_side

MDDB = "mddb@0.9.5"
LOOK_UP = 'task where owner = "user7" and not done'
LINKS = "link where target = @name"
# Each with its target, in multiples of the ripgrep scan.
WITHOUT_REFRESH = [
    ("Look-up by attribute", [LOOK_UP], 0.1),
    (
        "Next 20 deadlines",
        ['task where not done and deadline >= "2024-03-14" order by deadline limit 20'],
        0.1,
    ),
    (
        "Top pages by tag, status and rating",
        ['page where tags = "project" and status = "active" order by rating desc limit 10'],
        0.1,
    ),
    ("Links to one page", [LINKS], 0.1),
    ("`--count` of open tasks", ["task where not done", "--count"], 0.1),
    ("Open tasks by owner", ["task where not done group by owner"], 0.5),
    (
        "Tasks by their page's status",
        ['task where not done and page.status = "idea" select ref'],
        0.5,
    ),
    (
        "Embedded query per page",
        ["page where count({task where page = @outer.name and not done}) > 6 select name"],
        2,
    ),
    ("Orphans", ["page where count(backlinks) = 0 select name"], 2),
    ("Full text, a common word", ["full-text where phrase = @word limit 10"], 0.25),
]


class Subject:
    """A vault, its index, and the commands that are measured on it."""

    def __init__(self, build: Path, vault: Path, index: Path) -> None:
        self.build, self.vault, self.index = build, vault, index
        self.variables: dict[str, str] = {}
        self.rg = Command(["rg", "-c", r"^\s*- \[ \]", str(vault)])
        self.find = Command(["find", str(vault), "-printf", "%T@"])
        self.first_index = Command(
            self.command("index").arguments, lambda: index.unlink(missing_ok=True)
        )
        self.variables["name"] = self.evaluate("first({link where target limit 1}).target")
        # The second word of a paragraph is likely to be frequent, which is the costly case.
        self.variables["word"] = self.evaluate(
            'first({paragraph limit 500 group by split(text, " ")[1] as w order by count desc}).w'
        )
        self.edited = vault / self.evaluate("first({page limit 1}).file")

    def command(self, *arguments: str) -> Command:
        return Command(
            [
                str(self.build / "vaultq"),
                *arguments,
                "--vault",
                str(self.vault),
                "--index",
                str(self.index),
                "--vars",
                json.dumps(self.variables),
            ]
        )

    def evaluate(self, expression: str) -> str:
        return str(
            json.loads(
                subprocess.check_output(
                    self.command("eval", expression, "--format", "json").arguments
                )
            )
        )

    def edit(self) -> None:
        """Changes one page, or changes it back."""
        text, line = self.edited.read_text(encoding="utf-8"), "\n- [ ] added by the benchmark\n"
        self.edited.write_text(
            text.removesuffix(line) if text.endswith(line) else text + line, encoding="utf-8"
        )

    def settle(self) -> None:
        """Waits until the index trusts every file's timestamps."""
        time.sleep(0.1)
        self.command("index").seconds()


def measure_indexing(subject: Subject, report: Report) -> None:
    index, rg = side_by_side([subject.first_index, subject.rg], 5)
    report.add_time("First index", index, rg, "RG", 15)
    size, text = subject.index.stat().st_size, sum(
        f.stat().st_size for f in subject.vault.rglob("*.md")
    )
    report.add(
        "Index size", f"{size / 1e6:.1f} MB / {text / 1e6:.1f} MB", size / text, "× vault", 3
    )
    report.add("Peak memory while indexing", "", subject.first_index.peak_megabytes(), "MB", 150)


def measure_queries(subject: Subject, report: Report, rounds: int) -> None:
    def compare(name: str, command: Command, unit: str, most: float | None) -> None:
        seconds, base = side_by_side(
            [command, subject.rg if unit == "RG" else subject.find], rounds
        )
        report.add_time(name, seconds, base, unit, most)

    compare("`eval 1`", subject.command("eval", "1"), "RG", None)
    compare("Look-up, with the check", subject.command(LOOK_UP), "FIND", 1.25)
    compare(
        "Look-up after one edit",
        Command(subject.command(LOOK_UP).arguments, subject.edit),
        "FIND",
        2,
    )
    if rounds % 2 == 0:
        subject.edit()
    subject.settle()
    compare("All open tasks, with the check", subject.command("task where not done"), "RG", 1)
    compare(
        "Regex over paragraphs, with the check",
        subject.command(r"paragraph where text =~ /\bmi\w+ ne\w+ /"),
        "RG",
        1,
    )
    for name, arguments, most in WITHOUT_REFRESH:
        compare(name, subject.command(*arguments, "--no-refresh"), "RG", most)


def measure_in_process(subject: Subject, report: Report) -> None:
    program = subject.build / "tests" / "bench" / "in_process"
    figures = json.loads(
        subprocess.check_output([program, subject.vault, subject.index, subject.edited])
    )
    (rg,) = side_by_side([subject.rg], 9)
    report.add_time("Prepared look-up, in process", figures["look_up"], rg, "RG", 0.01)
    report.add_time("One edit reaching a subscriber", figures["edit"], rg, "RG", 1)


def measure_scaling(small: Subject, large: Subject, report: Report, rounds: int) -> None:
    after, before = side_by_side([large.first_index, small.first_index], 3)
    report.add_time("Ten times the pages: first index", after, before, "as long", 13)
    report.add(
        "Ten times the pages: peak memory", "", large.first_index.peak_megabytes(), "MB", 300
    )
    after, before = side_by_side([s.command(LINKS, "--no-refresh") for s in (large, small)], rounds)
    report.add_time("Ten times the pages: links to one page", after, before, "as long", 2)


def measure_big_pages(build: Path, scratch: Path, report: Report) -> None:
    """Indexes and reads back one page, and one that is ten times as long."""
    shapes = {
        "A page of 100,000 tasks": ("task", 100_000, "- [ ] task {0} #t{0} [n: {0}] [[p{0}]]\n"),
        "A line of 5 MB": ("link", 100_000, "some words, é and more #t{0} [[p{0}]] "),
    }
    for name, (source, count, piece) in shapes.items():
        commands = []
        for pieces in (count, count // 10):
            vault = Path(tempfile.mkdtemp(dir=scratch))
            (vault / "big.md").write_text(
                "".join(map(piece.format, range(pieces))), encoding="utf-8"
            )
            commands.append(
                Command(
                    [str(build / "vaultq"), source, "--vault", str(vault), "--index", ":memory:"]
                )
            )
        big, small = side_by_side(commands, 3)
        report.add_time(f"{name}, against a tenth", big, small, "as long", 15)
        big, small = (command.peak_megabytes() for command in commands)
        report.add(
            "The same, in memory", f"{big:.0f} MB / {small:.0f} MB", big / small, "× as much", 15
        )


def measure_markdowndb(subject: Subject, scratch: Path, report: Report) -> None:
    """One run, as it takes minutes. It writes its database into the current folder."""
    subprocess.run(["npm", "install", "--prefix", scratch, MDDB], stdout=sys.stderr, check=True)
    script = 'cd "$0" && node_modules/.bin/mddb "$1" && ls markdown.db'
    theirs = Command(["sh", "-c", script, str(scratch), str(subject.vault)]).seconds()
    (ours,) = side_by_side([subject.first_index], 3)
    report.add_time("MarkdownDB's first index", theirs, ours, "vaultq's", None)


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument(
        "--vault",
        type=Path,
        help="a generated vault to use instead; one page is edited and restored",
    )
    parser.add_argument(
        "--large", nargs="?", const="", metavar="VAULT", help="also measure 100,000 pages"
    )
    parser.add_argument(
        "--mddb", action="store_true", help="also measure MarkdownDB, installed from npm"
    )
    parser.add_argument("--rounds", type=int, default=15)
    options = parser.parse_args()

    with tempfile.TemporaryDirectory(prefix="vaultq-bench-") as folder:
        scratch = Path(folder)

        def subject(given: Path | str | None, pages: int) -> Subject:
            vault = Path(given or scratch / str(pages)).resolve()
            if not given:
                generate(vault, pages)
            return Subject(options.build, vault, scratch / f"{pages}.db")

        small = subject(options.vault, 10_000)
        report = Report()
        measure_indexing(small, report)
        measure_queries(small, report, options.rounds)
        measure_in_process(small, report)
        measure_big_pages(options.build, scratch, report)
        if options.large is not None:
            measure_scaling(small, subject(options.large, 100_000), report, options.rounds)
        if options.mddb:
            measure_markdowndb(small, scratch, report)
    return 1 if report.missed else 0


if __name__ == "__main__":
    sys.exit(main())
