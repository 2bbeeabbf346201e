"""Writes a vault that is shaped like real documentation: generate_prose.py FOLDER PAGES.

48,000 pages have 242 MB, 594,000 paragraphs, 517,000 table rows and 755,000 Markdown links, of
which a quarter reach nothing. Most pages are short and a few are very long. The same arguments
give the same files.
"""

import itertools
import sys
from pathlib import Path

from generate import Author, generate

PAGES = 48_000
# In that many pages.
TOTALS = {"paragraphs": 594_000, "rows": 517_000, "links": 755_000, "items": 120_000}
PAGES_PER_FOLDER = 190
ROWS_PER_TABLE = 12
CELL_WIDTHS = 60, 120  # Cells are padded, as converters from HTML leave them.


class TechnicalAuthor(Author):
    def __init__(self, pages: int) -> None:
        super().__init__(pages)
        self.text = super().words(200_000, 200_000).split()
        self.folders = [f"{self.word()}{i}" for i in range(pages // PAGES_PER_FOLDER + 1)]
        self.stems = ["-".join([*self.words(2, 4).split(), str(i)]) for i in range(pages)]
        weights = [self.random.lognormvariate(0, 1.3) for _ in range(pages)]
        sums = list(itertools.accumulate(weights, initial=0.0))
        self.shares = [each / sums[-1] * pages / PAGES for each in sums]

    def words(self, fewest: int, most: int) -> str:
        """A stretch of one long text, which is far quicker than to draw each word."""
        start = int(self.random.random() * (len(self.text) - most))
        return " ".join(self.text[start : start + self.random.randint(fewest, most)])

    def count(self, what: str, page: int) -> int:
        """The page's share, rounded so that all add up to the total."""
        before, after = (round(TOTALS[what] * self.shares[page + i]) for i in (0, 1))
        return after - before

    def file(self, page: int) -> str:
        return f"docs/{self.folders[page // PAGES_PER_FOLDER]}/{self.stems[page]}.md"

    def reference(self, page: int) -> str:
        """Most lead to a neighbour. Those to the rest of the web site reach no file."""
        label = self.words(1, 3)
        label = self.random.choice((label, f"**{label}**", label.upper().replace(" ", "\\_")))
        other, chance = self.random.randrange(self.pages), self.random.random()
        if chance < 0.25:
            return f"[{label}](/site/api/{self.word()}/nf-{self.stems[other]})"
        if chance < 0.35:
            return f"[{label}](../{self.file(other).removeprefix('docs/')})"
        first = page - page % PAGES_PER_FOLDER
        other = self.random.randrange(first, min(first + PAGES_PER_FOLDER, self.pages))
        return f"[{label}]({self.stems[other]}.md)"

    def sentence(self) -> str:
        if self.random.random() < 0.4:
            return self.words(2, 6)
        mark = self.random.choice(("**", "**", "*", "`"))
        return f"{self.words(10, 25)} {mark}{self.words(1, 2)}{mark} {self.words(8, 28)}"

    def frontmatter(self) -> str:
        keywords = "".join(f"- {self.words(1, 3)}\n" for _ in range(self.random.randint(1, 4)))
        return (
            f"---\ntitle: {self.words(3, 7)}\ndescription: {self.words(10, 30)}.\n"
            f"asset.id: id-{self.random.getrandbits(128):032x}\nkeywords:\n{keywords}"
            f"topic: {self.random.choice(('reference', 'article'))}\ndate: {self.date()}\n---"
        )

    def page(self, number: int) -> str:
        paragraphs = [self.sentence() for _ in range(max(1, self.count("paragraphs", number)))]
        cells = [self.words(2, 13) for _ in range(self.count("rows", number))]
        items = [self.words(3, 12) for _ in range(self.count("items", number))]
        holders = [(texts, i) for texts in (paragraphs, cells, items) for i in range(len(texts))]
        for texts, i in self.random.choices(holders, k=self.count("links", number)):
            texts[i] += " " + self.reference(number)

        blocks = [f"{paragraph}." for paragraph in paragraphs]
        left, right = CELL_WIDTHS
        for start in range(0, len(cells), ROWS_PER_TABLE):
            rows = [
                f"| {self.words(1, 3):{left}} | {cell + '<br/>':{right}} |"
                for cell in cells[start : start + ROWS_PER_TABLE]
            ]
            rule = f"|{'-' * (left + 2)}|{'-' * (right + 2)}|"
            blocks.append("\n".join(["| Value | Meaning |", rule, *rows]))
        if items:
            blocks.append("\n".join(f"-   {item}" for item in items))
        for _ in range(len(paragraphs) // 4):
            blocks += [f"## {self.words(1, 3)}", f"<dl> <dt>{self.words(1, 3)}</dt> </dl>"]
        for _ in range(len(paragraphs) // 12):
            calls = [f"    {self.word()}([in] {self.words(1, 3)});" for _ in range(6)]
            blocks.append("\n".join(["```cpp", *calls, "```"]))
        self.random.shuffle(blocks)
        return "\n\n".join([self.frontmatter(), f"# {self.words(2, 6)}", *blocks]) + "\n"


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    generate(Path(sys.argv[1]), int(sys.argv[2]), TechnicalAuthor)
