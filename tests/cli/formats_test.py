"""The formats that programs read."""

import csv
import io
import json

from support.program import ProgramTest

from .notes import NOTES

PROJECTS = "project select name, rating"


class FormatsTest(ProgramTest):
    FILES = NOTES

    def cell(self, value, format_name):
        """How one value is written as a cell."""
        query = ['page limit 1 select @v as v, "z" as z', "--vars", json.dumps({"v": value})]
        return self.output(*query, "--format", format_name).split("\n", 1)[1]

    def test_each_format(self):
        old, new = '{"name":"Work/Old Plan","rating":12}', '{"name":"Work/Plan","rating":4}'
        for name, rows, none in (
            ("jsonl", f"{old}\n{new}\n", ""),
            ("json", f"[\n{old},\n{new}\n]\n", "[]\n"),
            ("csv", "name,rating\nWork/Old Plan,12\nWork/Plan,4\n", "name,rating\n"),
            ("tsv", "name\trating\nWork/Old Plan\t12\nWork/Plan\t4\n", "name\trating\n"),
            (
                "markdown",
                "| name | rating |\n| --- | --- |\n| Work/Old Plan | 12 |\n| Work/Plan | 4 |\n",
                "| name | rating |\n| --- | --- |\n",
            ),
            ("paths", "Work/Old Plan.md\nWork/Plan.md\n", ""),
            ("grep", "Work/Old Plan.md:1:Work/Old Plan  12\nWork/Plan.md:1:Work/Plan  4\n", ""),
        ):
            self.assertEqual(self.output(PROJECTS, "--format", name), rows)
            self.assertEqual(self.output(PROJECTS + " where false", "--format", name), none)
        self.assertEqual(self.output(PROJECTS), f"{old}\n{new}\n")

    def test_whole_objects_have_the_keys_of_all_rows(self):
        rows = list(csv.DictReader(io.StringIO(self.output("page", "--format", "csv"))))
        self.assertEqual([row["status"] for row in rows], ["", "done", "active"])

    def test_quoting(self):
        self.assertEqual(self.cell('a,"b"\nc', "csv"), '"a,""b""\nc",z\n')
        self.assertEqual(self.cell("a;=1", "csv"), '"a;\'=1",z\n')
        self.assertEqual(self.cell("a\tb\nc\\", "tsv"), "a\\tb\\nc\\\\\tz\n")
        self.assertIn("| a\\|b c\\\\\\|d | z |\n", self.cell("a|b\nc\\|d", "markdown"))
        self.assertEqual(
            self.output("page select status", "-f", "csv"), 'status\n""\ndone\nactive\n'
        )

    def test_text_that_a_spreadsheet_would_run_is_neutralised(self):
        for text in ("=1+1", "+1", "-1+2", "@SUM(A1)", " =1"):
            self.assertEqual(self.cell(text, "csv"), f"'{text},z\n")
            self.assertEqual(self.cell(text, "tsv"), f"'{text}\tz\n")
        self.assertEqual(self.cell('"=1"', "tsv"), '\'"=1"\tz\n')
        self.assertEqual(self.cell(["=1"], "csv"), "'=1,z\n")
        self.assertEqual(self.cell(-5, "csv"), "-5,z\n")
        self.assertEqual(self.output("page select 1 as `=a`", "-f", "csv"), "'=a\n1\n")

    def test_paths_open_from_the_current_folder(self):
        for folder, paths in (
            (self.vault, ["Home.md", "Work/Plan.md"]),
            (self.vault / "Work", ["../Home.md", "Plan.md"]),
            (self.scratch, ["vault/Home.md", "vault/Work/Plan.md"]),
            (self.home, [f"{self.vault}/Home.md", f"{self.vault}/Work/Plan.md"]),
        ):
            self.assertEqual(self.output("task", "-f", "paths", cwd=folder).splitlines(), paths)

    def test_paths_for_xargs(self):
        self.write({"-rf.md": "#odd", "a\nb.md": "#odd"})
        self.assertEqual(self.output("page where tags = 'odd'", "-0"), "./-rf.md\0a\nb.md\0")

    def test_grep(self):
        self.assertEqual(
            self.output("task where not done", "--format", "grep"),
            "Home.md:3:[ ] Water the ferns 📅 2025-03-20\n"
            "Work/Plan.md:6:[ ] Draft the plan #urgent\n",
        )
        self.write({"Z.md": "one\ntwo\n"})
        self.assertEqual(
            self.output("paragraph where page = 'Z'", "-f", "grep"), "Z.md:1:one two\n"
        )
        self.assertIn("a group has none", self.error("task group by done", "-f", "grep"))

    def test_each(self):
        each = ["task where not done", "--each", "{{@mark}} {{page}} {{count({task})}}"]
        self.assertEqual(self.output(*each, "--var", "mark=*"), "* Home 3\n* Work/Plan 3\n")
        self.assertEqual(self.output(*each, "-0", "--index", ":memory:"), " Home 3\0 Work/Plan 3\0")
        self.assertIn("--each:1:", self.error("task", "--each", "{{[[Nowhere]]}}"))

    def test_a_query_in_a_loop_follows_all_that_it_reads(self):
        each = "{{count({task where page = @outer.page and done = @outer.done})}}"
        self.assertEqual(self.output("task", "--each", each), "1\n1\n1\n")
        for test in (
            "page = @t.page",
            "page.name = @t.page.name",
            "{task where page = @t.page}[0].page = page",
        ):
            loop = "{{#each @t in {task}}}{{count({task where %s})}}{{/each}}" % test
            self.assertEqual(self.output("template", loop), "221")
        self.write({"Line.md": "{{@n}}"})
        loop = "{{#each @n in [1, 2]}}{{{task limit 1 render [[Line]]}}}{{/each}}"
        self.assertEqual(self.output("template", loop), "12")

    def test_each_row_starts_with_no_variable_of_the_row_before(self):
        each = ["--each", "{{ x is defined }}{% set x = 1 %}", "-d", "twig"]
        self.assertEqual(self.output("task", *each), "false\n" * 3)

    def test_templates_see_the_attributes_that_a_page_gives_only_when_named(self):
        self.write({"Line.md": "#template\n{{backlinks[0]}}"})
        home = "page where name = 'Home'"
        self.assertEqual(self.output(home, "--each", "{{content}}"), NOTES["Home.md"])
        self.assertEqual(self.output(f"{home} render [[Line]]"), "Work/Plan\n")
        loop = "{{#each @p in {project}}}{{@p.frontmatter.rating}};{{/each}}"
        self.assertEqual(self.output("template", loop), "12;4;")
        self.assertEqual(self.json("eval", "{project}.outlinks"), [[], ["Home"]])
        self.write({"Data.md": "```#page\na: 1\n```\n"})
        others = "[{page select name}[0].content, {tag: 'page', ref: 'Data@0'}.content]"
        self.assertEqual(self.json("eval", others), [None, None])

    def test_a_render_clause_prints_text(self):
        self.write({"Line.md": "#template\n* {{name}}"})
        query = "project render [[Line]]"
        self.assertEqual(self.output(query), "* Work/Old Plan\n* Work/Plan\n")
        self.assertEqual(self.json(query), "* Work/Old Plan\n* Work/Plan")
        self.assertEqual(self.output(query, "--count"), "2\n")

    def test_values(self):
        for expression, name, expected in (
            ('"a"', "jsonl", '"a"\n'),
            ("[0 / 0, 1 / 0]", "json", "[null,null]\n"),
            ('"a"', "table", "a\n"),
            ("null", "table", "null\n"),
            ("[]", "table", "[]\n"),
            ('[1, "b"]', "table", "1\nb\n"),
            ('[1, "b"]', "markdown", "- 1\n- b\n"),
            ('[1, "=b"]', "csv", "1\n'=b\n"),
            ('{a: 1, long: "x"}', "table", "name  value\na     1\nlong  x\n"),
            ("[{a: 1}, {b: 2}]", "csv", "a,b\n1,\n,2\n"),
        ):
            self.assertEqual(self.output("eval", expression, "--format", name), expected)
        self.assertEqual(self.json("template", "a\n{{1}}"), "a\n1")
