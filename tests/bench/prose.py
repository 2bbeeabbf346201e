"""The measures on documentation, generated or real. They never write into the vault."""

from measure import Report, side_by_side
from subject import LINKS, Subjects, with_its_status

MOST_LINKED = "link group by target order by count desc limit 10"


def measure_prose(subjects: Subjects, report: Report, rounds: int) -> None:
    ours = subjects[0]
    *seconds, rg = side_by_side([*(s.first_index for s in subjects), ours.rg], 3)
    report.add_time("Prose: first index", seconds, rg, "RG", 8)
    for subject in subjects:
        subject.settle()

    checks = [with_its_status(list(s.command("check").arguments)) for s in subjects]
    *seconds, rg = side_by_side([*checks, ours.rg], 3)
    report.add_time("Prose: `check`, with the refresh", seconds, rg, "RG", 3)

    queries = [s.command(MOST_LINKED, "--no-refresh", silent=True) for s in subjects]
    *seconds, rg = side_by_side([*queries, ours.rg], rounds)
    report.add_time("Prose: the most linked pages", seconds, rg, "RG", 0.5)

    look_ups = [s.command(LINKS, silent=True) for s in subjects]
    *seconds, find = side_by_side([*look_ups, ours.find], rounds)
    report.add_time("Prose: look-up, with the check", seconds, find, "FIND", None)
    with ours.watched():
        *seconds, find = side_by_side([look_ups[0], ours.find], rounds)
    report.add_time("Prose: look-up, with the watcher", seconds, find, "FIND", 0.1)
