"""Awkward text, printed in each format and read back by a reader that is not ours."""

import csv
import html
import io
import json
import os
import random
import re
import shutil
import subprocess

from support.program import ProgramTest

PIECES = list("\"'\\,;|\t\n\r =+-@a1é") + ["＝", "\u2028", "\x85", "\\n", "😀"]
FORMULA = r"[ \t\r\n\"']*[-=+@＝]"
NAMES = ["Cafe\u0301/Re\u0301sume\u0301.md", "-dash.md", "two  spaces .md", 'q"\\*.md', "한글.md"]


def awkward_rows(pieces):
    dice = random.Random(1)
    return [
        {key: "".join(dice.choices(pieces, k=dice.randrange(6))) for key in "abc"}
        for _ in range(600)
    ]


def read(text, delimiter):
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))


def without_guards(cell):
    """Undoes what docs/cli.md says is done to a text that a spreadsheet would run."""
    return re.sub(rf"(?:^|(?<=[;\t\r\n]))'(?={FORMULA})|^'(?=[\t\r])", "", cell)


def without_escapes(cell):
    return re.sub(r"\\(.)", lambda m: {"t": "\t", "n": "\n", "r": "\r"}.get(m[1], m[1]), cell)


class TextTest(ProgramTest):
    def printed(self, rows, name):
        return self.output("eval", "@rows", "--vars", json.dumps({"rows": rows}), "-f", name)

    def test_csv_and_tsv_come_back(self):
        # An apostrophe before a tab or a line break cannot be told from a guard.
        rows = [row for row in awkward_rows(PIECES) if not re.search(r"'[^a]*\\[trn]", repr(row))]
        for name, delimiter, undo in ("csv", ",", str), ("tsv", "\t", without_escapes):
            for keys in "abc", "a":
                text = self.printed([{key: row[key] for key in keys} for row in rows], name)
                cells = [[without_guards(undo(c)) for c in line] for line in read(text, delimiter)]
                self.assertEqual(cells, [list(keys)] + [[row[k] for k in keys] for row in rows])

    def test_no_cell_is_a_formula_wherever_the_reader_splits(self):
        for name, delimiters in ("csv", ",;\t"), ("tsv", "\t;"):
            text = self.printed(awkward_rows(PIECES), name)
            for delimiter in delimiters:
                cells = [cell for line in read(text, delimiter) for cell in line]
                self.assertEqual([c for c in cells if re.match(r'[\s"]*[-=+@＝]', c, re.A)], [])
        self.assertEqual(self.output("eval", "[-1, -1 / 0]", "-f", "csv"), "-1\n'-Infinity\n")

    def test_json_is_one_line_for_any_reader_of_lines(self):
        rows = awkward_rows(PIECES + ["\0", "\x7f", "\x9b", "\u2029", "\ufffd"])
        (line,) = self.printed(rows, "jsonl").splitlines()
        self.assertEqual(json.loads(line), rows)

    def test_json_input_may_have_half_a_surrogate_pair(self):
        given = r'["\ud83d", "\ude00\ud83d\ude00", "\ud83d\n", "\\ud83d"]'
        self.assertEqual(
            self.json("eval", ".", "--object", "\ufeff" + given),
            ["\ufffd", "\ufffd😀", "\ufffd\n", "\\ud83d"],
        )

    def test_markdown_keeps_its_cells(self):
        if not shutil.which("cmark-gfm"):
            self.skipTest("needs cmark-gfm")
        texts = ["a|b", "|", "C:\\", "a\\|b", "a\\\\|b", "||", "", "x\ny", "---"]
        rows = [{"a": a, "b": b} for a in texts for b in texts]
        in_template = self.output("template", "{{.}}", "--object", json.dumps(rows))
        for table in self.printed(rows, "markdown"), in_template:
            page = subprocess.check_output(["cmark-gfm", "-e", "table"], input=table, text=True)
            self.assertEqual(
                [html.unescape(cell) for cell in re.findall("<td>(.*)</td>", page)],
                [text.replace("\n", " ") for row in rows for text in row.values()],
            )

    def test_records_cannot_command_a_terminal(self):
        for name in "csv", "tsv", "markdown", "jsonl":
            shown = self.screen("eval", ".", "--object", r'[{"a": "\u001b[2J\u009b"}]', "-f", name)
            self.assertRegex(shown, r"\\(x|u00)1b\[2J\\u009b")


class PathTest(ProgramTest):
    FILES = {name: "# H\n- [ ] job #t [[Gone]] $a\n\n|k|\n|-|\n|v|\n\nword\n" for name in NAMES}

    def test_each_path_opens(self):
        self.write({"Ble\u0301.png": ""})
        kinds = "page task header link tag anchor table paragraph aspiring-page attachment t"
        queries = [*kinds.split(), "full-text where phrase = 'word'", "page flatten [1, 2] as n"]
        for query in queries:
            for folder in self.vault, self.vault / "Cafe\u0301", self.home:
                lines = self.output(query, "-f", "grep", cwd=folder).splitlines()
                self.assertTrue(lines, query)
                for line in lines:
                    self.assertTrue((folder / line.split(":")[0]).is_file(), (query, line))
        self.assertCountEqual(
            map(os.path.normpath, self.output("page", "-f", "paths").splitlines()), NAMES
        )

    def test_index_and_render_spell_names_as_the_disk_does(self):
        self.assertCountEqual(self.json("index")["added"], NAMES)
        self.output("render", "--out", str(self.scratch / "out"))
        self.assertEqual([name for name in NAMES if not (self.scratch / "out" / name).exists()], [])

    def test_a_name_with_a_line_break_is_never_printed_as_two(self):
        self.write({"a\nb.md": "#odd", "c.md": "#odd"})
        for name, rest in ("paths", "c.md\n"), ("grep", "c.md:1:c\n"):
            done = self.run_program("odd", "-f", name, status=1)
            self.assertEqual(done.stdout, rest)
            self.assertIn("'a\\nb.md' was left out", done.stderr)

    def test_json_is_utf8_whatever_a_name_is(self):
        self.write({os.fsdecode(b"bad\xff.md"): ""})
        for command, status in ("index", 0), ("check", 1):
            self.assertIn(
                "bad", self.output(command, "-f", "json", status=status).encode().decode()
            )
