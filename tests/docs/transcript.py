"""The ```console fences of a Markdown page: commands, each with the output that it shows."""

import re
import shlex
from dataclasses import dataclass

FENCE = re.compile(r"^(`{3,})console\n(.*?)^\1$", re.M | re.S)
# A command goes on after a line that ends in a backslash or a pipe.
EXAMPLE = re.compile(r"^\$ ((?:.*[\\|]\n)*.*)\n((?:(?!\$ ).*\n)*)", re.M)


@dataclass
class Example:
    line: int
    command: str
    shown: str
    span: tuple  # Of `shown`, in the page.


def examples(page):
    """Raises ValueError for a fence that would go unchecked."""
    fences = list(FENCE.finditer(page))
    if len(fences) != len(re.findall(r"^[ >]*(?:`{3,}|~{3,}) *console", page, re.M)):
        raise ValueError("a console fence is indented, quoted, made of tildes or not closed")
    for fence in fences:
        if not fence[2].startswith("$ "):
            raise ValueError(f"a console fence must start with '$ ', not {fence[2][:40]!r}")
        for match in EXAMPLE.finditer(page, *fence.span(2)):
            yield Example(page.count("\n", 0, match.start()) + 1, match[1], match[2], match.span(2))


def exports(page):
    """The variables that the `export VAULTQ_...` lines of the page's ```sh fences set."""
    return dict(
        word.split("=", 1)
        for fence in re.findall(r"^```sh\n(.*?)^```$", page, re.M | re.S)
        for line in re.findall(r"^export (VAULTQ_.*)", fence, re.M)
        for word in shlex.split(line, comments=True)
    )


def with_outputs(page, outputs):
    """`page`, with each example showing its item of `outputs`."""
    for example, output in reversed(list(zip(examples(page), outputs, strict=True))):
        start, end = example.span
        page = page[:start] + output + page[end:]
    return page
