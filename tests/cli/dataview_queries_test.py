"""What the dataview dialect sees of a vault, and what its queries make of that."""

from support.program import ProgramTest

OAK = """\
---
Tags: tree, tall/very
alias: Quercus, Eiche
height: 30
planted: 1990-04-01
near: "[[Elm]]"
a.b: 90 min
---
# Care: (yearly)
**Soil Type**:: loam
Grows [rate:: 2, 3] (rate:: "x") next to ![[Elm#Top]] and [[Gone|it]]. #Old

- prune [cost:: 5] ^cut
    - [x] saw 📅 2025-01-02 [cost:: 9]
        - [ ] sharpen [tool:: #file]
          twice
    - sweep
- [/] water [dueday:: 2025-02-03]

%%
- [ ] fell
%%
"""

FILES = {
    "Trees/Oak.md": OAK,
    "Trees/Elm.md": "#tree\nheight:: 20\ndue:: 2025-05-05\n\n- [ ] stake [[Quercus]]\n",
    "Trees.md": "height:: tall\n[[Oak]] [[#Top]]\n",
    "Log/day 20250107.md": "kind:: rain\n[oak](../Trees/Oak.md)\n",
    "Log/costs.csv": '# Euros\nItem Name,cost,on\n"saw, ""big""",12.5,2025-01-02\n\nrope,,true\n',
}

OAK_LINK = "[[Trees/Oak.md|Oak]]"
ELM_LINK = "[[Trees/Elm.md|Elm]]"


class DataviewTest(ProgramTest):
    FILES = FILES

    def rows(self, query, *arguments, **options):
        """The values of each row, which must be the same without the planner."""
        found = self.json("-d", "dataview", query, *arguments, **options)
        slow = self.json("-d", "dataview", query, "--no-pushdown", *arguments, **options)
        self.assertEqual(found, slow, query)
        return [list(row.values()) for row in found]

    def column(self, query, *arguments, **options):
        return [row[-1] for row in self.rows(query, *arguments, **options)]

    def names(self, clauses, *arguments):
        return self.column(f"LIST file.name {clauses}", *arguments)

    def markdown(self, query):
        return self.output("-d", "dataview", query, "--format", "markdown")


class PageTest(DataviewTest):
    def of_oak(self, expressions):
        return self.rows(f'TABLE WITHOUT ID {expressions} FROM "Trees/Oak"')[0]

    def test_file(self):
        self.assertEqual(
            self.of_oak("file.folder, file.aliases, file.etags, file.tags[4], file.day"),
            [
                "Trees",
                ["Quercus", "Eiche"],
                ["#Old", "#file", "#tree", "#tall/very"],
                "#tall",
                None,
            ],
        )
        self.assertEqual(self.column('LIST file.day FROM "Log"'), ["2025-01-07"])

    def test_links(self):
        outlinks, inlinks, height = self.of_oak(
            "file.outlinks, file.inlinks.file.name, near.height"
        )
        self.assertEqual(outlinks, [ELM_LINK, "[[Gone|it]]", "![[Trees/Elm.md#Top|Elm > Top]]"])
        self.assertEqual(inlinks, ["day 20250107", "Trees"])  # Not Elm, which uses an alias.
        self.assertEqual(height, 20)

    def test_fields(self):
        self.assertEqual(
            self.of_oak('soil-type, rate, cost, ab, row["a.b"], file.frontmatter["a.b"]'),
            ["loam", [[2, 3], "x"], 5, "PT90M", "PT90M", "90 min"],
        )

    def test_list_items(self):
        columns = "L.line, L.parent, L.status, L.fullyCompleted, L.due, L.children.line"
        self.assertEqual(
            self.rows(f'TABLE WITHOUT ID {columns} FROM "Trees/Oak" FLATTEN file.lists AS L'),
            [
                [12, None, None, None, None, [13, 16]],
                [13, 12, "x", False, "2025-01-02", [14]],
                [14, 13, " ", False, None, []],
                [16, 12, None, None, None, []],
                [17, None, "/", False, "2025-02-03", []],
            ],
        )
        self.assertEqual(
            self.of_oak("file.lists[0].link, file.tasks[0].link, file.tasks[1].text"),
            [
                "[[Trees/Oak.md#^cut|Oak > cut]]",
                "[[Trees/Oak.md#Care yearly|Oak > Care yearly]]",
                "sharpen [tool:: #file]\ntwice",
            ],
        )

    def test_the_view_follows_the_vault(self):
        query = 'LIST near.height FROM "Trees/Oak"'
        self.assertEqual(self.column(query), [20])
        self.write({"Trees/Elm.md": "height:: 21 \n"})
        self.assertEqual(self.column(query), [21])
        self.write({"Elm.md": "height:: 1\n"})
        self.assertEqual(self.column(query), [1])

    def test_a_stored_date_is_local_in_any_zone(self):
        for zone in ("<+14>-14", "<-11>11"):
            query = "LIST planted WHERE planted = date(1990-04-01)"
            self.assertEqual(self.column(query, env={"TZ": zone}), ["1990-04-01"])

    def test_a_deep_list_and_many_brackets_stay_small(self):
        deep = "".join("  " * level + "- a\n" for level in range(60))
        self.write({"Deep.md": deep + "\n" + "[a:: (b:: " * 50_000 + "\n"})
        self.assertLess(self.column('LIST length(string(file.lists[0])) FROM "Deep"')[0], 50_000)


class QueryTest(DataviewTest):
    def test_sources(self):
        for source, names in {
            '"Trees"': ["Elm", "Oak"],
            '"Trees.md"': ["Trees"],
            '"Trees/" OR "trees"': [],
            "#TALL": ["Oak"],
            "#tal": [],
            "[[Oak#Care]]": ["day 20250107", "Trees"],
            "[[Gone]] | [[]]": ["Trees", "Oak"],
            "outgoing([[Oak]]) OR outgoing([[Gone]])": ["Elm"],
            '"Log" OR #tree AND -#old': ["day 20250107", "Elm"],
        }.items():
            self.assertEqual(self.names(f"FROM {source}", "--page", "Trees"), names, source)

    def test_csv(self):
        self.assertEqual(
            self.rows('TABLE item-name, cost, on FROM csv("costs.csv")', "--page", "day 20250107"),
            [
                ["Log/costs.csv#0", 'saw, "big"', 12.5, "2025-01-02"],
                ["Log/costs.csv#1", "rope", None, True],
            ],
        )
        self.assertEqual(len(self.rows('LIST FROM csv("Log/costs.csv") OR -"Trees"')), 4)
        self.write({"secret.csv": "a\n1\n"}, self.scratch)
        for path in ("costs.csv", "../secret.csv"):
            self.assertIn("has no file", self.error(f'LIST FROM csv("{path}")'))

    def test_commands_run_in_the_order_written(self):
        self.assertEqual(self.names("SORT height DESC LIMIT 2"), ["Trees", "Oak"])
        self.assertEqual(self.names("LIMIT 2 // few\nSORT height DESC"), ["Trees", "day 20250107"])
        self.assertEqual(
            self.json(
                "TABLE length(rows), key AS t FLATTEN file.tags AS t"
                ' WHERE contains(t, "tall") GROUP BY t'
            ),
            [
                {"t": "#tall", "length(rows)": 1, "t_2": "#tall"},
                {"t": "#tall/very", "length(rows)": 1, "t_2": "#tall/very"},
            ],
        )

    def test_a_name_is_a_field_before_a_variable(self):
        self.assertEqual(self.names('WHERE kind = "sun"', "--var", "kind=sun")[0], "Trees")
        self.assertEqual(self.names("WHERE kind = k", "--var", "k=rain"), ["day 20250107"])
        self.assertEqual(self.names("WHERE file = this.file", "--page", "Elm"), ["Elm"])

    def test_a_long_array_is_searched_as_a_short_one_is(self):
        numbers = ", ".join(map(str, range(21, 80)))
        for array, sought, names in (
            (f'{numbers}, "20", [[oak]]', "height", ["Oak"]),
            (f"{numbers}, [20]", "height", ["Elm", "Oak"]),
            (f"{numbers}, [[oak]], [[Elm#Top]]", "file.link", ["Oak"]),
            (f'{numbers}, "Elms"', "file.name", ["Elm"]),
        ):
            self.assertEqual(self.names(f"WHERE contains([{array} ], {sought})"), names, array)

    def test_what_is_looked_up(self):
        for clauses, lookups in {
            'LIST FROM "Trees" AND #tree AND ([[Oak]] OR outgoing([[Oak]]))': 3,
            'LIST WHERE height > 25 AND near = [[Elm]] AND contains(file.tags, "tall")': 3,
            'LIST WHERE file.day AND startswith(file.name, "day") WHERE file.folder = "Log"': 3,
            "TASK WHERE !completed AND due >= date(today)": 2,
            "LIST WHERE height < 25": 0,
            "LIST FROM #tree WHERE near AND height - 1": 1,
        }.items():
            plan = self.output("explain", clauses)
            self.assertEqual(plan.count("an index look-up"), lookups, plan)
            self.assertEqual("view_entry" in plan, lookups > 0, plan)

    def test_a_task_has_its_pages_fields(self):
        self.assertEqual(
            self.rows("TASK WHERE due > date(2025-02-01) GROUP BY height"),
            [
                [20, "Trees/Elm.md", 4, " ", "stake [[Quercus]]"],
                [30, "Trees/Oak.md", 17, "/", "water [dueday:: 2025-02-03]"],
            ],
        )

    def test_failing_rows_are_dropped_unless_all_fail(self):
        done = self.run_program("LIST WITHOUT ID height - 1", "--format", "json")
        self.assertEqual(done.stdout.count("value"), 2)
        self.assertEqual(done.stderr.count("warning"), 1)
        self.assertIn("does not apply", self.error('LIST height - 1 FROM "Log"'))
        self.assertEqual(self.rows("LIST nothing() FROM #none"), [])

    def test_errors(self):
        for query, message in {
            "LIST FROM Trees": "1:11: error: expected a source, found 'Trees'",
            "TABLE a AS My Name": 'AS "My Name"',
            "LIST SORT BY a": "write SORT without BY",
            "LIST WHERE a FROM #b": "one FROM",
            "LIST LIMIT height": "LIMIT takes a number, not null",
            "TASK GROUP BY a FLATTEN rows": "cannot flatten",
            'LIST FROM csv("https://example.org/a.csv")': "does not fetch a URL",
            "dv.list(dv.pages())": "dataviewjs",
            "LIST FROM " + "-(" * 500: "syntax_depth",
            "LIST " + "SORT a " * 500: "syntax_depth",
        }.items():
            self.assertIn(message, self.error("-d", "dataview", query), query[:50])


class MarkdownTest(DataviewTest):
    def test_table(self):
        self.assertEqual(
            self.markdown('TABLE [due, {a: 1}] AS "🙂", 1 AS File FROM "Trees/Elm"'),
            f"| File                  | 🙂{' ' * 67}| File |\n"
            f"| --------------------- | {'-' * 68} | ---- |\n"
            "| [[Trees/Elm.md\\|Elm]] | <ul><li>May 05, 2025</li>"
            "<li><ul><li><b>a</b>: 1</li></ul></li></ul> | 1    |\n",
        )

    def test_list(self):
        self.assertEqual(
            self.markdown("LIST rate FROM #tree"),
            f"- {ELM_LINK}: \\-\n- {OAK_LINK}: \n    - \n        - 2\n        - 3\n    - x\n\n",
        )

    def test_tasks_have_all_their_descendants_once(self):
        self.assertEqual(
            self.markdown('TASK FROM #old WHERE parent FLATTEN split(text, " ")[0] AS visual'),
            "- [x] saw\n    - [ ] sharpen\n",
        )
        self.assertEqual(
            self.markdown("TASK WHERE completed GROUP BY cost"),
            "# 9\n\n    - [x] saw 📅 2025-01-02 [cost:: 9]\n"
            "        - [ ] sharpen [tool:: #file] twice\n",
        )

    def test_a_calendar_has_none(self):
        self.assertEqual(self.rows("CALENDAR due WHERE due"), [["2025-05-05", ELM_LINK]])
        self.assertIn("CALENDAR", self.error("CALENDAR due", "--format", "markdown"))
