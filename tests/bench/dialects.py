"""The measures of the dialects that have a view of their own of the pages."""

from measure import Command, Report, side_by_side
from subject import Subject

TABLE = 'TABLE rating FROM #person WHERE status = "paused" SORT rating DESC LIMIT 10'
DUE = "not done\ndue before 2023-02-01\nlimit 20"
# Each with its target, in multiples of the ripgrep scan. The first of a dialect builds its view.
QUERIES = {
    "dataview": [
        ("a table of ten people", TABLE, 0.25),
        ("open tasks", "TASK WHERE !completed", 1),
    ],
    "tasks": [("twenty that are due", DUE, 0.25)],
}


def measure_dialects(subject: Subject, report: Report, rounds: int) -> None:
    def start_afresh() -> None:
        subject.first_index.seconds()

    for dialect, queries in QUERIES.items():
        title = dialect.capitalize()
        commands = [
            subject.command(query, "-d", dialect, "--no-refresh") for _, query, _ in queries
        ]
        building = Command(commands[0].arguments, start_afresh)
        *seconds, index = side_by_side([building, subject.first_index], 3)
        report.add_time(f"{title}: building the view", seconds, index, "the first index", 1)
        for command, (name, _, most) in zip(commands, queries):
            *seconds, rg = side_by_side([command, subject.rg], rounds)
            report.add_time(f"{title}: {name}", seconds, rg, "RG", most)
