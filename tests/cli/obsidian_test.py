"""Dataview, Tasks and Bases from the command line: choosing them, and printing their results."""

import json

from support.program import ProgramTest

BASE = """filters: file.hasTag("book")
views:
  - {type: table, name: All, order: [file.name, author]}
  - {type: table, name: By shelf, order: [file.name], groupBy: {property: shelf, direction: ASC}}
"""
TABLE = "TABLE author, read FROM #book"


class ObsidianTest(ProgramTest):
    FILES = {
        "Books/Emma.md": '---\ntags: book\nauthor: "[[Austen|Jane]]"\nshelf: top\n'
        "read: 2025-01-02T09:30\n---\n- [ ] Reread 📅 2025-03-20\n- [x] Buy\n",
        "Books/Walden.md": '---\ntags: book\nauthor: "[[People/Thoreau]]"\nshelf: low\n'
        "read: 2024-05-06\n---\n- [/] Lend\n",
        "Views/My Books.base": BASE,
        "Shout.md": "#LIST\n",
    }

    def table(self, *arguments):
        return self.output(*arguments, "-f", "table", quiet=True).splitlines()

    def count(self, *arguments, **options):
        return int(self.output(*arguments, "--count", **options))


class ChoiceTest(ObsidianTest):
    def test_the_option_wins_over_the_variable(self):
        tasks = {"VAULTQ_DIALECT": "tasks"}
        self.assertEqual(self.count("not done", env=tasks), 2)
        self.assertEqual(self.count("-d", "vaultq", "task", env=tasks), 3)
        self.assertIn("dataview", self.error("task", env={"VAULTQ_DIALECT": "sql"}, status=2))

    def test_dataview_is_recognised_only_unasked_and_only_if_it_is_not_ours(self):
        self.assertEqual(self.count(TABLE), 2)
        self.assertEqual(self.count("-", stdin="\nTASK\nWHERE !completed"), 2)
        self.assertEqual(self.json("LIST select name"), [{"name": "Shout"}])
        self.assertEqual((self.count("LIST"), self.count("LIST", "-d", "dataview")), (1, 3))
        self.assertIn("--dialect dataview", self.error(TABLE, "-d", "vaultq"))
        self.assertIn("--dialect dataview", self.error(TABLE.lower()))
        self.assertIn("query:1:", self.error("TABLE author FROM #book WHERE"))

    def test_a_base_is_found_from_here_or_by_its_name(self):
        self.write({"Away.base": BASE}, self.home)
        for arguments, folder in (
            (["My Books.base"], self.vault / "Views"),
            (["My Books.base"], self.home),
            (["Views/My Books.base", "-d", "base"], self.vault / "Books"),
            (["--file", "Views/My Books.base"], self.vault),
            (["Away.base"], self.home),
            ([BASE, "-d", "base"], self.home),
        ):
            self.assertEqual(self.count(*arguments, cwd=folder), 2, arguments)
        self.assertIn("no base 'Books.base'", self.error("Books.base"))

    def test_views(self):
        for arguments in ["My Books.base", "--view", "By shelf"], ["My Books.base#By shelf"]:
            self.assertEqual([row["$group"] for row in self.json(*arguments)], ["low", "top"])
        self.assertIn("By shelf", self.error("My Books.base", "--view", "By shelve"))
        self.assertIn("only a base", self.error("task", "--view", "All"))

    def test_an_error_names_the_base(self):
        for root in self.vault, self.home:
            self.write({"Bad.base": "filters: true\nviews: 3\n"}, root)
            self.assertRegex(self.error("Bad.base", cwd=root), r"^Bad.base:2")

    def test_the_prompt(self):
        entries = f"{TABLE}\nMy Books.base\n.dialect tasks\ndone\n.dialect dataview\ndur(1 d)\n"
        lines = [json.loads(line) for line in self.output("repl", stdin=entries).splitlines()]
        self.assertEqual(len(lines), 6)
        self.assertEqual((lines[4]["description"], lines[5]), ("Buy", "P1D"))

    def test_watch_reads_a_base_again(self):
        watch = self.start("watch", "My Books.base", "--count")
        self.assertEqual(watch.stdout.readline(), b"2\n")
        self.write({"new": BASE.replace("book", "LIST")}, self.scratch)
        (self.scratch / "new").replace(self.vault / "Views/My Books.base")
        self.assertEqual(watch.stdout.readline(), b"1\n")

    def test_the_mcp_server(self):
        def call(**arguments):
            params = {"name": "query", "arguments": arguments}
            line = json.dumps({"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": params})
            return json.loads(self.output("mcp", stdin=line))["result"]["content"][0]["text"]

        self.write({"Away.base": BASE}, self.home)
        self.assertIn("[[Books/Emma.md|Emma]]", call(query=TABLE))
        self.assertIn('"description":"Buy"', call(query="done", dialect="tasks"))
        self.assertIn('"$group":"low"', call(query="My Books.base", view="By shelf"))
        self.assertIn('"value":"top"', call(query="LIST this.shelf LIMIT 1", page="Emma"))
        self.assertIn("no base", call(query=str(self.home / "Away.base")))
        self.assertIn("must be one of", call(query="task", dialect="sql"))


class PrintingTest(ObsidianTest):
    def test_a_table_has_names_and_dates(self):
        self.assertEqual(
            self.table(TABLE),
            [
                "File    author   read",
                "Emma    Jane     2025-01-02 09:30",
                "Walden  Thoreau  2024-05-06",
            ],
        )
        self.assertEqual(
            self.table("eval", "-d", "dataview", "dur(1 day, 4 hours)"), ["1 day, 4 hours"]
        )

    def test_tasks_have_boxes_under_their_headings(self):
        for query in ["TASK GROUP BY file.link"], [
            "-d",
            "tasks",
            "group by filename\nsort by description reverse",
        ]:
            text = "\n".join(self.table(*query))
            self.assertRegex(
                text,
                r"\n\n# \[*Emma\]*\n\[ \]  Reread .*2025-03-20 +Books/Emma.md:7"
                r"\n\[x\]  Buy +Books/Emma.md:8"
                r"\n\n# \[*Walden\]*\n\[/\]  Lend +Books/Walden.md:7$",
            )

    def test_ungrouped_tasks_have_no_heading(self):
        self.assertNotIn("#", "".join(self.table("-d", "tasks", "not done")))

    def test_a_base_has_its_groups_as_headings(self):
        self.assertRegex(
            "\n".join(self.table("My Books.base#By shelf")), r"\n# low\n.*Walden.*\n\n# top\n"
        )

    def test_records_have_values_as_json_does(self):
        self.assertEqual(
            self.output(TABLE, "-f", "csv").splitlines()[1],
            "[[Books/Emma.md|Emma]],[[Austen|Jane]],2025-01-02T09:30:00",
        )

    def test_markdown_is_the_apps(self):
        self.assertEqual(self.output("TASK WHERE completed", "-f", "markdown"), "- [x] Buy\n")

    def test_paths_and_grep(self):
        for query in [TABLE], ["-d", "tasks", "sort by path"], ["My Books.base"]:
            self.assertEqual(self.output(*query, "-0"), "Books/Emma.md\0Books/Walden.md\0")
        for query in ["TASK WHERE completed"], ["-d", "tasks", "done"]:
            self.assertEqual(self.output(*query, "-f", "grep"), "Books/Emma.md:8:[x] Buy\n")

    def test_each_has_our_templates(self):
        each = ["--each", "{{year(read)}} {{author}} {{read < '2025'}}"]
        self.assertEqual(
            self.output(TABLE, "-d", "dataview", *each),
            "2025 [[Austen|Jane]] false\n2024 [[People/Thoreau|Thoreau]] true\n",
        )
