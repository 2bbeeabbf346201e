"""The views of the dialect `base`: rows, groups, Markdown, look-ups and faults."""

from support.program import ProgramTest


def note(**properties):
    return "---\n" + "".join(f"{key}: {value}\n" for key, value in properties.items()) + "---\n"


FILES = {
    "Pots/pot 10.md": note(size=-1, kind="[herb]", sown="2025-03-01", ripe="true", by='"[[Bo]]"'),
    "Pots/pot 9.md": note(size=-5, kind="herb", sown="2025-02-01T08:00", ripe="false", by="Bob"),
    "Pots/Écuelle.md": note(size=2.5, kind="[herb, fruit]", tags="[garden/old]"),
    "Pots/box.md": note(kind="Herb", sown="soon", by='["[[Gardener]]"]'),
    "Bo.md": note(aliases="[Gardener]"),
    "Potsdam.png": "png",
}
POTS = 'filters: file.inFolder("Pots")\n'


class ViewTest(ProgramTest):
    FILES = FILES

    def run_base(self, text, *options, **more):
        return self.run_program("query", "-d", "base", "-", *options, stdin=text, **more)

    def rows(self, text, *options):
        rows = self.json("query", "-d", "base", "-", *options, stdin=text)
        plain = self.json("query", "-d", "base", "-", "--no-pushdown", *options, stdin=text)
        self.assertEqual(rows, plain)
        return rows

    def names(self, view, base=POTS, *options):
        rows = self.rows(f"{base}views: [{{{view}}}]", *options)
        return ", ".join(row["file.name"] for row in rows)

    def markdown(self, text):
        return self.run_base(text, "--format", "markdown").stdout

    def test_every_file_is_a_row_in_the_order_of_names(self):
        self.assertEqual(self.names("", ""), "Bo, box, Écuelle, pot 9, pot 10, Potsdam.png")
        self.assertEqual(len(self.rows("")), len(FILES))

    def test_sorting(self):
        for key, expected in (
            ("{property: size}", "pot 9, pot 10, Écuelle, box"),
            ("{column: note.size, direction: DESC}", "Écuelle, pot 10, pot 9, box"),
            ("{property: ripe}", "box, Écuelle, pot 9, pot 10"),
            ("{property: sown, direction: DESC}", "box, pot 10, pot 9, Écuelle"),
            ("{property: kind}, {property: size}", "pot 9, pot 10, box, Écuelle"),
        ):
            self.assertEqual(self.names(f"sort: [{key}]"), expected, key)
        self.assertEqual(self.names("limit: 2"), "box, Écuelle")
        self.assertEqual(self.names("limit: 0"), self.names(""))

    def test_groups(self):
        def groups(view):
            rows = self.rows(f"{POTS}views: [{{{view}}}]")
            return [(row["$group"], row["file.name"]) for row in rows]

        self.assertEqual(
            groups("groupBy: {property: kind, direction: DESC}"),
            [
                (["herb", "fruit"], "Écuelle"),
                ("Herb", "box"),
                ("herb", "pot 9"),
                ("herb", "pot 10"),
            ],
        )
        self.assertEqual(
            groups("group_by: ripe, limit: 3"), [(False, "pot 9"), (None, "box"), (None, "Écuelle")]
        )
        self.assertEqual(
            groups("group_by: sown, groupOrder: [null, 2025-03-01, never]"),
            [(None, "Écuelle"), ("2025-03-01", "pot 10")],
        )

    def test_filters_and_their_look_ups(self):
        for test, expected, key in (
            ('file.inFolder("Pots") && size > 0', "Écuelle", "file.path"),
            ('file.hasTag("Garden")', "Écuelle", "file.tags"),
            ('kind == "herb"', "pot 9, pot 10", "note.kind"),
            ('kind.contains("HERB")', "box, pot 9", "note.kind"),
            ('list(by).contains(link("Bo"))', "box, pot 10", "note.by"),
            ("file.hasLink(this)", "box, pot 10", "file.links"),
            ('sown > now() - "30d"', "pot 10", "day of note.sown"),
            ('sown >= "2025-02-15" || size < -2', "box, pot 9, pot 10", "note.size"),
        ):
            with self.subTest(test):
                base, options = f"filters: {test}\n", ("--page", "Bo", "--now", "2025-03-14")
                self.assertEqual(self.names("", base, *options), expected)
                self.assertIn(key, self.output("explain", "-d", "base", base, *options))

    def test_a_failure_drops_the_row_even_under_not(self):
        base = (
            POTS + "views:\n  - filters:\n      not:\n        - size.abs() > 2\n        - by.trim()"
        )
        self.assertEqual([row["file.name"] for row in self.rows(base)], [])
        base = base.replace("by.trim()", "by.trim() == 'Bob'")
        self.assertEqual([row["file.name"] for row in self.rows(base)], ["pot 10"])
        warnings = self.run_base(base).stderr
        self.assertEqual(warnings.count("warning"), 1)
        self.assertRegex(warnings, r":6:14: warning: a list has no method 'trim'.*\n.*by.trim\(\)")

    def test_a_faulty_formula_is_null_with_one_warning(self):
        done = self.run_base(
            POTS
            + "formulas:\n  a: formula.b\n  b: formula.a\n  c: >\n    1 +\n    * 2\n  d: ''\n"
            + "  e: formula.c.isEmpty()\n  f: 'size + ''s'' + size.no()'\n"
            + "views: [{order: [formula.a, formula.c, formula.e, formula.f], sort: [formula.f]}]",
            "--format",
            "csv",
        )
        self.assertEqual(
            done.stdout.splitlines()[1:3], ["Pots/box.md,,,true,s", "Pots/Écuelle.md,,,true,"]
        )
        places = [line.split(": ")[0] for line in done.stderr.splitlines() if "warning" in line]
        self.assertCountEqual(places, ["query:7:5", "query:8:6", "query:4:6", "query:10:27"])

    def test_formulas_that_name_each_other_are_worked_out_once(self):
        chain = "".join(f"  f{n + 1}: formula.f{n} + formula.f{n}\n" for n in range(60))
        base = f"formulas:\n  f0: 1\n{chain}views: [{{order: [formula.f60], limit: 1}}]"
        self.assertEqual(float(self.rows(base)[0]["formula.f60"]), 2.0**60)
        self.assertIn("no method", self.run_base(base.replace("f0: 1", "f0: 1.no()")).stderr)
        long = "".join(f"  f{n + 1}: formula.f{n}\n" for n in range(5000))
        base = f"formulas:\n  f0: 1\n{long}views: [{{order: [formula.f5000]}}]"
        self.assertIn("syntax_depth", self.run_base(base, status=1).stderr)

    def test_backlinks_of_many_files(self):
        self.write({f"Ring/{n}/index.md": f"[[../{(n + 1) % 20}/index]] [[Bo]]" for n in range(20)})
        rows = self.rows('filters: file.inFolder("Ring")\nviews: [{order: [file.backlinks]}]')
        self.assertEqual(
            [row["file.backlinks"] for row in rows],
            [[f"[[Ring/{(n - 1) % 20}/index.md|index]]"] for n in range(20)],
        )
        self.assertEqual(
            len(self.rows("filters: this.file.backlinks.contains(file)", "--page", "Bo")), 22
        )

    def test_a_table_with_summaries(self):
        self.assertEqual(
            self.markdown(
                POTS
                + """summaries: {Half: values.length / 2}
properties: {note.size: {displayName: Size|cm}}
views:
  - order: [file.name, size, sown, ripe, file.ext]
    filters: size < 0
    summaries: {note.size: Average, sown: Range, ripe: Checked, file.ext: Half}"""
            ),
            r"""| file name | Size\|cm | sown | ripe | file ext |
| --- | --- | --- | --- | --- |
| [[Pots/pot 9\|pot 9]] | -5 | 2025-02-01T08:00:00 | false | md |
| [[Pots/pot 10\|pot 10]] | -1 | 2025-03-01 | true | md |
|  | Average: -3 | Range: a month | Checked: 1 | Half: 1 |
""",
        )

    def test_a_list_in_groups(self):
        view = "type: list, markers: number, separator: ' - ', order: [size, by], group_by: ripe"
        self.assertEqual(
            self.markdown(f"{POTS}views: [{{{view}}}]"),
            "### ripe: false\n\n1. -5 - Bob\n\n### ripe: true\n\n1. -1 - [[Bo]]\n\n"
            "### ripe: None\n\n1. [[Gardener]]\n2. 2.5\n",
        )

    def test_this_is_the_page_or_else_the_base(self):
        self.write({"Pots/All.base": "filters: file == this\nviews: [{name: A}, {name: B}]"})
        for options, path in (((), "Pots/All.base"), (("--page", "Bo"), "Bo.md")):
            rows = self.json("Pots/All.base", "--view", "B", *options)
            self.assertEqual([row["file.path"] for row in rows], [path])
        self.assertEqual(self.rows("filters: this"), [])

    def test_a_changed_note_is_seen(self):
        self.assertEqual(self.names("", "filters: size == 7\n"), "")
        self.write({"Bo.md": note(size=7)})
        self.assertEqual(self.names("", "filters: size == 7\n"), "Bo")

    def test_a_malformed_base_names_file_line_and_cause(self):
        for text, place, cause in (
            ("views:\n  - name: 'A\n", "2:11", "invalid YAML"),
            ("- a\n", "1:1", "a base must be a map"),
            ("\nviews: table\n", "2:8", "'views' must be a list"),
            ("views:\n  - {}\n  - table\n", "3:5", "a view must be a map"),
            ("filters:\n  and:\n    - {or: [], not: []}\n", "3:7", "exactly one of"),
            ("views:\n  - {}\n  - filters:\n      or: a\n", "4:11", "'or' needs a list"),
            ("filters: " + "{not: [" * 200, "1:", "yaml_depth"),
            ("\nfilters: '" + "(" * 999 + "'", "2:", "syntax_depth"),
        ):
            with self.subTest(text[:40]):
                self.write({"Bad.base": text})
                self.assertRegex(self.error("Bad.base"), rf"^Bad.base:{place}.* error: .*{cause}")
        self.write({"Two.base": "views: [{name: A}, {name: B}]"})
        self.assertRegex(self.error("Two.base", "--view", "C"), r"(?s)no view named 'C'.*'A', 'B'")
