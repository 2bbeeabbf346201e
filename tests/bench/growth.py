"""Inputs on which careless work grows with the square, each at a size and at ten times that."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from measure import Command, Report, side_by_side

Files = dict[str, str]


def repeat(piece: str, n: int) -> str:
    return "".join(piece.format(i=i, owner=f"o{i % 10}") for i in range(n))


def pages(name: str, text: str, n: int) -> Files:
    return {name.format(i=i): text.format(i=i, owner=f"o{i % 10}") for i in range(n)}


def book(n: int) -> Files:
    return {"Book.md": repeat("\n## Part {i}\nText $a{i} here. ^b{i}\n", n)}


def contents(n: int) -> Files:
    return {"Book.md": repeat("- [[#Part {i}]]\n", n) + book(n)["Book.md"]}


def readers(n: int) -> Files:
    text = "---\nn: {i}\n---\n[[Book#Part {i}]] [[Book#^b{i}]] [[Book$a{i}]]\n"
    return book(n) | pages("P{i}.md", text, n)


def owners(n: int) -> Files:
    return pages("P{i}.md", "---\nowner: {owner}\n---\n" + "- [ ] job [owner: {owner}]\n" * 10, n)


def dashboards(n: int) -> Files:
    block = "```query\ntask where not done group by owner\n```\n"
    return {name: text + block for name, text in owners(n).items()}


def hub(n: int) -> Files:
    text = repeat("- [ ] see [[P{i}]] #t{i}\n", n)
    return {"Hub.md": "---\nstatus: open\n---\n" + text} | pages("P{i}.md", "[[Hub]]\n", n)


def dependencies(n: int) -> Files:
    return pages("P{i}.md", "- [ ] a 🆔 t{i} ⛔ all\n- [ ] b 🆔 all ⛔ t{i}\n", n)


def subtasks(n: int) -> Files:
    return {"Plan.md": "- [ ] root\n" + repeat("  - [ ] step {i}\n    - note\n", n)}


def namesakes(n: int) -> Files:
    return pages("f{i}/index.md", "---\naliases: [home]\n---\n[[index]] [[home]]\n", n)


def broken(n: int) -> Files:
    return pages("Page {i}.md", "[[Pgae {i}]]\n", n)


def own_keys(n: int) -> Files:
    return pages("P{i}.md", "---\nkey{i}: {i}\ntags: t{i}\n---\n", n)


def live_blocks(n: int) -> Files:
    return {"Live.md": repeat("```template\n{{{{{i} + 1}}}}\n```\n\n", n)}


def references(n: int) -> Files:
    return {"Paper.md": repeat("See [one][r{i}].\n\n", n) + repeat("[r{i}]: P{i}.md\n", n)}


def asides(n: int) -> Files:
    return {"Draft.md": repeat("%%\nnote {i}\n%%\n\n$$\nx_{i}\n$$\n\n$a and $b\n\n", n)}


def blank_lines(n: int) -> Files:
    return {"Gaps.md": "a" + ";\n \n" * n + "\n" * n + "b"}


@dataclass
class Shape:
    name: str
    files: Callable[[int], Files]
    size: int  # The larger one.
    arguments: list[str]
    status: int = 0


OPEN_TASKS = "count({task where owner = @outer.owner and not done})"
BACKLINKS = ["-d", "base", "views: [order: [file.backlinks]]"]
NEIGHBOURS = "filters: this.file.hasLink(file) && file.links[0].asFile().backlinks.contains(file)"
SHAPES = [
    Shape("`check`, a table of contents", contents, 10_000, ["check"]),
    Shape("`check`, links into one big page", readers, 5000, ["check"]),
    Shape("`check`, broken links", broken, 5000, ["check"], status=1),
    Shape("`check`, one live block on every page", dashboards, 2000, ["check"]),
    Shape("`render`, a page of live blocks", live_blocks, 10_000, ["render", "Live"]),
    Shape("`render --out`, one live block on every page", dashboards, 2000, ["render", "--out"]),
    Shape("`index`, pages of one name", namesakes, 5000, ["index", "--rebuild"]),
    Shape("`index`, reference links", references, 20_000, ["index", "--rebuild"]),
    Shape("`index`, comments and math", asides, 20_000, ["index", "--rebuild"]),
    Shape("`schema`, a tag for each page", own_keys, 5000, ["schema"]),
    Shape("`schema`, a key for each page", own_keys, 5000, ["schema", "page"]),
    Shape("An embedded query, ten outer values", owners, 5000, [f"page select name, {OPEN_TASKS}"]),
    Shape("The same in `--each`", owners, 2000, ["page", "--each", "{{" + OPEN_TASKS + "}}"]),
    Shape(
        "The same in a template's loop",
        owners,
        2000,
        ["template", "{{#each {page}}}{{" + OPEN_TASKS + "}}{{/each}}"],
    ),
    Shape("`in` an embedded query", owners, 5000, ["task where page in {page}.name select ref"]),
    Shape(
        "Sections of one big page",
        readers,
        5000,
        ['page where n select readPage("Book#Part " + n)'],
    ),
    Shape("Links, with their target's status", hub, 5000, ["link select ref, target.status"]),
    Shape("A base, backlinks round a hub", hub, 5000, BACKLINKS),
    Shape("A base, backlinks among pages of one name", namesakes, 5000, BACKLINKS),
    Shape("A base, the links of a hub", hub, 5000, ["-d", "base", NEIGHBOURS, "--page", "Hub"]),
    Shape("Tasks, `is blocked`", dependencies, 5000, ["-d", "tasks", "is blocked"]),
    Shape("Tasks, `show tree`", subtasks, 5000, ["-d", "tasks", "show tree", "-f", "markdown"]),
    Shape("A table of one page's tasks", hub, 5000, ["task", "--format", "table"]),
    Shape("CSV of blank lines", blank_lines, 500_000, ["page select content", "--format", "csv"]),
]


def prepare(program: Path, shape: Shape, size: int, scratch: Path) -> Command:
    """Writes and indexes a vault, and gives the command that is timed on it."""
    folder = Path(tempfile.mkdtemp(dir=scratch))
    for name, text in shape.files(size).items():
        path = folder / "vault" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
    options = ["-q", "--vault", str(folder / "vault"), "--index", str(folder / "index.db")]
    Command([str(program), "index", *options]).seconds()
    arguments = list(shape.arguments)
    if arguments[-1] == "--out":
        arguments.append(str(folder / "out"))
    if arguments[0] != "index":
        arguments.append("--no-refresh")
    silent = arguments[0] == "check" or "--out" in arguments
    return Command([str(program), *arguments, *options], silent=silent, status=shape.status)


def measure_growth(program: Path, scratch: Path, report: Report, scale: float) -> None:
    for shape in SHAPES:
        small = max(1, int(shape.size * scale) // 10)
        commands = [prepare(program, shape, size, scratch) for size in (10 * small, small)]
        after, before = side_by_side(commands, 3)
        report.add_time(f"Ten times the input: {shape.name}", [after], before, "as long", 15)
