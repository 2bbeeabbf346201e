"""Measures vaultq against ripgrep and find. Exits with 1 if a target is missed."""

import argparse
import functools
import itertools
import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from dialects import measure_dialects
from generate import Author, generate
from generate_prose import PAGES, TechnicalAuthor
from growth import measure_growth
from measure import Command, Report, side_by_side
from prose import measure_prose
from subject import LINKS, Subject, Subjects
from updates import measure_updates
from upkeep import measure_upkeep

PARTS = [
    "indexing",
    "queries",
    "dialects",
    "in-process",
    "big-pages",
    "growth",
    "prose",
    "upkeep",
    "updates",
]
MDDB = "mddb@0.9.5"
LOOK_UP = 'task where owner = "user7" and not done'
REGEX = r"paragraph where text =~ /\bmi\w+ ne\w+ /"
BY_OWNER = "page select name, count({task where owner = @outer.owner and not done}) as open"
# Each with its target, in multiples of the ripgrep scan.
WITHOUT_REFRESH = [
    ("All open tasks", ["task where not done", "--format", "jsonl"], 0.5),
    ("Regex over paragraphs", [REGEX], 0.5),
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


def measure_indexing(subjects: Subjects, report: Report) -> None:
    *index, rg = side_by_side([*(s.first_index for s in subjects), subjects[0].rg], 5)
    report.add_time("First index", index, rg, "RG", 5)
    sizes = [s.index.stat().st_size for s in subjects]
    text = sum(f.stat().st_size for f in subjects[0].vault.rglob("*.md"))
    figure = f"{sizes[0] / 1e6:.1f} MB / {text / 1e6:.1f} MB"
    report.add("Index size", figure, [size / text for size in sizes], "× vault", 3)
    peaks = [s.first_index.peak_megabytes() for s in subjects]
    report.add("Peak memory while indexing", "", peaks, "MB", 150)


def measure_queries(subjects: Subjects, report: Report, rounds: int) -> None:
    def compare(
        name: str,
        arguments: list[str],
        unit: str,
        most: float | None,
        before: Callable[[], None] = lambda: None,
    ) -> None:
        commands = [Command(s.command(*arguments).arguments, before) for s in subjects]
        yardstick = subjects[0].rg if unit == "RG" else subjects[0].find
        *seconds, base = side_by_side([*commands, yardstick], rounds)
        report.add_time(name, seconds, base, unit, most)

    page, edits = subjects[0].edited, itertools.count()
    original = page.read_bytes()

    def edit() -> None:
        """Each edit is new, so that it is one to every index."""
        page.write_bytes(original + b"\n- [ ] added by the benchmark, %d\n" % next(edits))

    compare("`eval 1`", ["eval", "1"], "RG", None)
    compare("Look-up, with the check", [LOOK_UP], "FIND", 1.25)
    try:
        compare("Look-up after one edit", [LOOK_UP], "FIND", 2, edit)
    finally:
        page.write_bytes(original)
    for subject in subjects:
        subject.settle()
    compare("All open tasks, with the check", ["task where not done"], "RG", 1)
    compare("Regex over paragraphs, with the check", [REGEX], "RG", 1)
    for name, arguments, most in WITHOUT_REFRESH:
        compare(name, [*arguments, "--no-refresh"], "RG", most)
    # Not beside another build: in release 0.1 it takes quadratic time.
    by_owner = subjects[0].command(BY_OWNER, "--no-refresh")
    *seconds, rg = side_by_side([by_owner, subjects[0].rg], rounds)
    report.add_time("For each page, the open tasks of its owner", seconds, rg, "RG", 1)


def measure_in_process(subjects: Subjects, report: Report) -> None:
    """The other build takes part if its folder has this program too."""
    programs = [s.program.parent / "tests" / "bench" / "in_process" for s in subjects]
    commands = [
        [program, s.vault, s.index, s.edited]
        for program, s in zip(programs, subjects)
        if s is subjects[0] or program.exists()
    ]
    turns = [[json.loads(subprocess.check_output(c)) for c in commands] for _ in range(3)]
    (rg,) = side_by_side([subjects[0].rg], 9)
    for name, key, most in (
        ("Prepared look-up, in process", "look_up", 0.01),
        ("One edit reaching a subscriber", "edit", 1),
    ):
        seconds = [statistics.median(run[key] for run in runs) for runs in zip(*turns)]
        report.add_time(name, seconds, rg, "RG", most)


def measure_scaling(small: Subject, large: Subjects, report: Report, rounds: int) -> None:
    *after, before = side_by_side([s.first_index for s in (*large, small)], 3)
    report.add_time("Ten times the pages: first index", after, before, "as long", 13)
    peaks = [s.first_index.peak_megabytes() for s in large]
    report.add("Ten times the pages: peak memory", "", peaks, "MB", 300)
    commands = [s.command(LINKS, "--no-refresh") for s in (*large, small)]
    *after, before = side_by_side(commands, rounds)
    report.add_time("Ten times the pages: links to one page", after, before, "as long", 2)


def measure_million(
    small: Subject, large: Subject, huge: Subject, report: Report, rounds: int
) -> None:
    *after, before = side_by_side([huge.first_index, large.first_index], 1)
    report.add_time("A million pages: first index", after, before, "that of 100,000", 12)
    report.add("A million pages: peak memory", "", [huge.first_index.peak_megabytes()], "MB", 1000)
    with small.watched(), huge.watched():
        *after, before = side_by_side([huge.command(LINKS), small.command(LINKS)], rounds)
    report.add_time("A million pages: watched look-up", after, before, "that at 10,000", 2)


def measure_big_pages(programs: list[Path], scratch: Path, report: Report, scale: float) -> None:
    """Indexes and reads back one page, and one that is ten times as long."""
    shapes = {
        "A page of 100,000 tasks": ("task", "- [ ] task {0} #t{0} [n: {0}] [[p{0}]]\n"),
        "A line of 5 MB": ("link", "some words, é and more #t{0} [[p{0}]] "),
    }
    count = max(1, int(10_000 * scale))
    for name, (source, piece) in shapes.items():
        commands = []
        for pieces, readers in (10 * count, programs), (count, programs[:1]):
            vault = Path(tempfile.mkdtemp(dir=scratch))
            (vault / "big.md").write_text(
                "".join(map(piece.format, range(pieces))), encoding="utf-8"
            )
            arguments = [source, "--vault", str(vault), "--index", ":memory:"]
            commands += [Command([str(program), *arguments]) for program in readers]
        *big, small = side_by_side(commands, 3)
        report.add_time(f"{name}, against a tenth", big, small, "as long", 15)
        *big, small = (command.peak_megabytes() for command in commands)
        figure = f"{big[0]:.0f} MB / {small:.0f} MB"
        report.add("The same, in memory", figure, [peak / small for peak in big], "× as much", 15)


def measure_markdowndb(subject: Subject, scratch: Path, report: Report) -> None:
    """One run, as it takes minutes. It writes its database into the current folder."""
    subprocess.run(["npm", "install", "--prefix", scratch, MDDB], stdout=sys.stderr, check=True)
    script = 'cd "$0" && node_modules/.bin/mddb "$1" && ls markdown.db'
    theirs = Command(["sh", "-c", script, str(scratch), str(subject.vault)]).seconds()
    (ours,) = side_by_side([subject.first_index], 3)
    report.add_time("MarkdownDB's first index", [theirs], ours, "vaultq's", None)


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument(
        "--vault",
        type=Path,
        metavar="DIR",
        help="any vault, to take the place of the generated prose; it is only read, "
        "and the other parts run only if --only names them",
    )
    parser.add_argument(
        "--notes",
        type=Path,
        metavar="DIR",
        help="a generated vault of notes to use instead; one page is edited and restored",
    )
    parser.add_argument(
        "--million", nargs="?", const="", metavar="VAULT", help="also measure 1,000,000 pages"
    )
    parser.add_argument(
        "--large", nargs="?", const="", metavar="VAULT", help="also measure 100,000 pages"
    )
    parser.add_argument(
        "--mddb", action="store_true", help="also measure MarkdownDB, installed from npm"
    )
    parser.add_argument("--rounds", type=int, default=15)
    parser.add_argument(
        "--beside",
        type=Path,
        metavar="PROGRAM",
        help="another build of vaultq, which takes turns with this one; 5%% worse is a miss",
    )
    parser.add_argument("--only", choices=PARTS, action="append", help="may be repeated")
    parser.add_argument("--scale", type=float, default=1, help="multiplies the size of all input")
    options = parser.parse_args()
    if options.beside and not options.beside.is_file():
        parser.error(f"there is no program {options.beside}")
    for given in (options.vault, options.notes, options.large, options.million):
        if given and not Path(given).is_dir():
            parser.error(f"there is no folder {given}")
    programs = [path.resolve() for path in (options.build / "vaultq", options.beside) if path]
    parts = options.only or (["prose", "upkeep"] if options.vault else PARTS)

    with tempfile.TemporaryDirectory(prefix="vaultq-bench-") as folder:
        scratch = Path(folder)

        @functools.cache
        def subjects(given: Path | str | None, pages: int, kind: type[Author] = Author) -> Subjects:
            vault = Path(given or scratch / str(pages)).resolve()
            if not given:
                generate(vault, max(1, int(pages * options.scale)), kind)
            return [Subject(p, vault, scratch / f"{pages}-{i}.db") for i, p in enumerate(programs)]

        def small() -> Subjects:
            return subjects(options.notes, 10_000)

        report = Report(beside=len(programs) > 1)
        if "indexing" in parts:
            measure_indexing(small(), report)
        if "queries" in parts:
            measure_queries(small(), report, options.rounds)
        if "dialects" in parts:
            measure_dialects(small()[0], report, options.rounds)
        if "in-process" in parts:
            measure_in_process(small(), report)
        if "big-pages" in parts:
            measure_big_pages(programs, scratch, report, options.scale)
        if "growth" in parts:
            measure_growth(programs[0], scratch, report, options.scale)
        if "prose" in parts:
            measure_prose(subjects(options.vault, PAGES, TechnicalAuthor), report, options.rounds)
        if "upkeep" in parts:
            measure_upkeep(small()[0], report, options.rounds)
        if "updates" in parts:
            measure_updates(programs[0], scratch, report, options.rounds, options.scale)
        if options.large is not None:
            measure_scaling(small()[0], subjects(options.large, 100_000), report, options.rounds)
        if options.million is not None:
            large, huge = subjects(options.large or "", 100_000), subjects(
                options.million, 1_000_000
            )
            measure_million(small()[0], large[0], huge[0], report, options.rounds)
        if options.mddb:
            measure_markdowndb(small()[0], scratch, report)
    return 1 if report.missed else 0


if __name__ == "__main__":
    sys.exit(main())
