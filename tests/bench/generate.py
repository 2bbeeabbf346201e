"""Writes the benchmark's vault: generate.py FOLDER PAGES.

A page has about 2 KB and 27 objects. The same arguments give the same files.
"""

import itertools
import random
import sys
from datetime import date, timedelta
from pathlib import Path

AREAS = {
    "Journal": "journal",
    "Notes": "note",
    "Ideas": "note",
    "Projects": "project",
    "People": "person",
}
STATUSES = {"active": 2, "done": 3, "paused": 1, "idea": 1}
VOCABULARY = 8000


def page_name(number: int) -> str:
    area = list(AREAS)[number % len(AREAS)]
    return f"{area}/{number // 1000:03}/Page {number}"


class Author:
    """Writes pages whose words follow Zipf's law, as real ones do."""

    def __init__(self, pages: int) -> None:
        self.pages = pages
        self.random = random.Random(pages)
        self.vocabulary = [self.word() for _ in range(VOCABULARY)] + ["über", "façade", "東京", "дом"]
        ranks = range(1, len(self.vocabulary) + 1)
        self.frequencies = list(itertools.accumulate(1 / rank for rank in ranks))

    def word(self) -> str:
        pick = self.random.choice
        return "".join(pick("bdklmnprstv") + pick("aeiou") for _ in range(pick((1, 2, 2, 3, 3))))

    def words(self, fewest: int, most: int) -> str:
        count = self.random.randint(fewest, most)
        return " ".join(self.random.choices(self.vocabulary, cum_weights=self.frequencies, k=count))

    def some_of(self, *parts: tuple[int, str]) -> str:
        """Each part comes with its chance, in percent."""
        return "".join(" " + text for chance, text in parts if self.random.randrange(100) < chance)

    def link(self) -> str:
        return f"[[{page_name(self.random.randrange(self.pages))}]]"

    def topic(self) -> str:
        return f"topic{min(int(self.random.paretovariate(0.7)), 300)}"

    def date(self) -> date:
        return date(2020, 1, 1) + timedelta(days=self.random.randrange(2500))

    def paragraph(self) -> list[str]:
        middle = self.some_of((60, self.link()), (100, f"**{self.words(1, 3)}**"))
        end = self.some_of((100, self.words(10, 40)), (15, "#" + self.topic()))
        return [f"{self.words(20, 50)}{middle}{end}."]

    def tasks(self) -> list[str]:
        lines = []
        for number in range(self.random.randint(2, 6)):
            indent = "  " if number > 0 and self.random.randrange(3) == 0 else ""
            details = self.some_of(
                (20, self.link()),
                (30, "#" + self.topic()),
                (30, f"[priority: {self.random.randint(1, 5)}]"),
                (20, f"[owner: user{self.random.randrange(200)}]"),
                (30, f"📅 {self.date()}"),
            )
            lines.append(f"{indent}- [{self.random.choice(' xxx')}] {self.words(3, 9)}{details}")
        return lines

    def items(self) -> list[str]:
        count = self.random.randint(2, 6)
        return [f"- {self.words(3, 12)}{self.some_of((20, self.link()))}" for _ in range(count)]

    def table(self) -> list[str]:
        rows = [f"| {self.words(1, 2)} | {self.random.randrange(500)} |" for _ in range(3)]
        return ["| Thing | Price |", "| --- | --- |", *rows]

    def code(self) -> list[str]:
        return ["```text", f"{self.words(3, 6)} #sample", "- [ ] only an example", "```"]

    def file(self, page: int) -> str:
        return f"{page_name(page)}.md"

    def page(self, number: int) -> str:
        lines = [
            "---",
            f"tags: [{list(AREAS.values())[number % len(AREAS)]}, {self.topic()}]",
            f"status: {self.random.choices(list(STATUSES), list(STATUSES.values()))[0]}",
            f"rating: {self.random.randint(1, 100)}",
            f"date: {self.date()}",
            f"owner: user{number % 200}",
            "---",
        ]
        blocks = [self.paragraph, self.tasks, self.items, self.table, self.code]
        for marks in ["#", "##", "##", "##"][: self.random.randint(1, 4)]:
            lines += ["", f"{marks} {self.words(2, 5)}"]
            for block in self.random.choices(
                blocks, [50, 22, 20, 4, 4], k=self.random.randint(1, 5)
            ):
                lines += ["", *block()]
        return "\n".join(lines) + "\n"


def generate(folder: Path, pages: int, kind: type[Author] = Author) -> None:
    author = kind(pages)
    for number in range(pages):
        file = folder / author.file(number)
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(author.page(number), encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    generate(Path(sys.argv[1]), int(sys.argv[2]))
