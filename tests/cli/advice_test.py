"""Warnings for queries that are unlikely to mean what they say, and errors for foreign habits."""

import os
import re

from support.program import ProgramTest

NOTES = {
    "Fig.md": '---\ntags: [fruit, Été]\npicked: 2025-03-01\ncost: 4\ntopic: "[[Orchard]]"\n'
    "seen: 2025-03-14T16:30\nsown: March 3 2020\nsizes: [1, 2]\n---\n",
    "Pear.md": "---\ntags: [fruit, été, tree/pear]\npicked: 2025-03-14\ncost: 6\n"
    "seen: 2025-03-10T08:00\nsown: 2021-04-01\n---\nA #shade tree.\n",
    "Orchard.md": "---\ntags: [tree, shade, treehouse]\nsown: 2019-01-05\n---\n"
    "- [ ] prune 📅 2025-03-01\n- [ ] water [due:: 2025-03-02]\n- [x] fence [due:: 2025-01-02]\n"
    "- twine [paid:: 3]\n- stakes [paid:: 2.50$]\n\n|n|\n|-|\n|1|\n|2.5|\n",
    "Shed.md": "- [ ] oil 📅 2025-03-20\n- nails [paid:: 1]\n",
}

# A query, and a part of its one warning.
SURPRISES = [
    ("été select name", 'page where (tags = "été" or tags = "Été")'),
    ('page where tags = "Été"', '(tags = "Été" or tags = "été")'),
    ('page where "ÉTÉ" in tags', '"ÉTÉ" or tags = "Été" or tags = "été"'),
    ('task where itags = "TREE"', '(itags = "TREE" or itags = "tree")'),
    ("Fruit", '"Fruit" or tags = "fruit"'),
    ("tree", 'page where hasTag("tree")'),
    ('page where tags = "shade"', 'allTags = "shade"'),
    ("page where tags = @tag", "Pear.md has #shade"),
    ("task where deadline < today", "Orchard.md:7"),
    ("task order by due", "(deadline ?? due)"),
    ("page where seen <= today", "parseDate(seen)"),
    ('page where "2025-03-10" < seen', "Pear.md"),
    ("page where seen != today", "Fig.md"),
    ("page where picked < now()", "parseDate(now())"),
    ('page where lastModified = "2025-02-03"', "parseDate(lastModified)"),
    ('task where page.seen > "2025-03-10"', "parseDate(page.seen)"),
    ("page where sown < today", 'Fig.md has sown "March 3 2020"'),
    ("page where sown < picked", "Fig.md"),
    ('page where picked > "03/02/2025"', "Fig.md"),
    ("item group by page select sum(paid)", 'Orchard.md:9 has paid "2.50$"'),
    ("item group by page select avg(paid * 2)", "mean"),
    ("page where picked < 2025-06-01", '"2025-06-01"'),
    ("page where picked < 2025/6/1", '"2025-06-01"'),
    ("page where picked < today - 7", 'dateAdd(today, -7, "days")'),
    ("page select 2 + picked", 'dateAdd(picked, 2, "days")'),
    ("page select today - picked", "daysBetween(picked, today)"),
    ('page where file.name = "Fig"', "write basename, or run a Dataview query with --dialect"),
    ("task select file.mtime", "page.lastModified"),
    ("page where topic = [[Orchard]]", '"[[Orchard]]"'),
    ("task where page = [[Orchard]]", 'lookup("[[Orchard]]").name'),
    ("page where not backlinks", "backlinks is empty"),
    ("task where not page.tags", "page.tags is empty"),
    ("page where cost and tags", "tags is not empty"),
    ("page where cost > 1 select sum(cost)", "sum({page where cost > 1}.cost)"),
    ("page select max(size)", "max({page}.size)"),
    ('page where contains(tags, "#fruit")', 'write "fruit"'),
    ('page where count({task where itags = "#tree"}) > 0', 'write "tree"'),
]

MEANT = [
    "fruit",
    "treehouse",
    'page where tags = "tree"',
    'page where tags = "été" or tags = "Été"',
    'page where hasTag("été") or hasTag("#tree")',
    'page where allTags = "shade"',
    'page where contains(tags, "été", true)',
    "task where (deadline ?? due) < today",
    'task where page = "Shed" and deadline < today',
    "page where seen < today or seen >= today",
    'page where seen <= "2025-03-12"',
    'page where lastModified > "2025-02-02"',
    "page where picked <= today and picked <= now()",
    "page where parseDate(seen) <= today",
    "page where cost > 5 and sown < today",
    'page where sown = "March 3 2020"',
    'item where page = "Shed" group by page select sum(paid)',
    "item where isNumber(paid) group by page select sum(paid)",
    "table group by page select sum(n)",
    "page select sum(sizes), max(cost, 5), sum({page}.cost), cost - 1, 2025 - 6 - 1",
    'page select today + " report", file, file.length',
    'page where "twine" in [[Orchard]] and content != [[Orchard]]',
    "page where backlinks is empty and not cost",
    'page flatten tags where tags = "fruit"',
]

HABITS = [
    ("SELECT name, cost FROM page", "page select name, cost"),
    ("select * from task where done", "task where done"),
    ("page select *", "leave out select"),
    ("page select distinct folder", "leave out 'distinct'"),
    ("page group by folder select count(distinct cost)", "count(unique(list(cost)))"),
    ("page where cost between 1 and 5", "cost >= 1 and cost <= 5"),
    ("page where cost not between 1 and 5", "(cost < 1 or cost > 5)"),
    ("page\nwhere name != 'é' and cost <> 1", "write !="),
    ("page where cost in (1, 2)", "in [1, 2]"),
    ("page where #fruit", 'hasTag("fruit")'),
    ("page where cost and #tree/pear select name", 'hasTag("tree/pear")'),
    ("page where tags = #fruit", '"fruit"'),
    ("page where picked < date(today)", "write today"),
    ("page where picked < date(2025-03-01)", '"2025-03-01"'),
    ("table cost from #fruit", "--dialect dataview"),
]


class AdviceTest(ProgramTest):
    FILES = NOTES

    def setUp(self):
        super().setUp()
        self.env["VAULTQ_NOW"] = "2025-03-14T12:00:00Z"
        for name in NOTES:
            os.utime(self.vault / name, (1738576800, 1738576800))  # 2025-02-03T10:00Z

    def warnings(self, *arguments):
        return self.run_program(*arguments, "--var", "tag=shade").stderr

    def test_each_surprise_gets_one_warning_whatever_the_plan(self):
        for query, part in SURPRISES:
            with self.subTest(query):
                text = self.warnings(query)
                self.assertEqual((text.count("warning:"), text.count("hint:")), (1, 1), text)
                self.assertIn(part, text)
                self.assertEqual(self.warnings(query, "--no-pushdown"), text)

    def test_a_query_that_means_what_it_says_gets_none(self):
        for query in MEANT:
            with self.subTest(query):
                self.assertEqual(self.warnings(query), "")

    def test_a_hint_can_be_pasted_in_place_of_what_is_marked(self):
        for query, rows in (
            ("page where picked < 2025-06-01", 2),
            ("page where picked > today - 7", 1),
            ("page where seen = today", 1),
            ("page where not backlinks", 3),
            ("task where deadline < today", 3),
            ('page where tags = "#fruit"', 2),
        ):
            _, _, carets, hint = self.warnings(query).splitlines()
            start, end = re.search(r"\^+", carets[2:]).span()
            mended = query[:start] + hint.split("write ")[1] + query[end:]
            self.assertEqual(self.output(mended, "--count", quiet=True), f"{rows}\n", mended)

    def test_expressions_are_advised_too_without_opening_the_vault(self):
        self.assertIn("dateAdd(today, 7", self.warnings("eval", "today + 7", "--vault", "missing"))
        self.assertIn("Orchard.md:9", self.error("eval", "sum({item}.paid)"))
        self.assertIn("dateAdd", self.warnings("template", "{{today + 7}}"))

    def test_other_dialects_get_none(self):
        for dialect in "silverbullet-0.7", "twig":
            self.assertEqual(self.warnings("tree where not backlinks", "-d", dialect), "")

    def test_odd_dates_are_found_among_many_proper_ones(self):
        days = [f"{1990 + i % 40}-{1 + i % 12:02}-{1 + i % 28:02}" for i in range(900)]
        proper = "".join(f"- a [on:: {day}]\n" for day in days)
        for odd in "20/03/2020", "2020/03/05", "3rd of Feb. 2020", "2020-3-5", "Tue, 3 Mar 2020":
            self.write({"Log.md": f"{proper}- b [on:: {odd}]\n"})
            self.assertIn("Log.md:901", self.warnings("item where on < today", "--count"))
        self.write({"Log.md": f"{proper}- b [on:: someday]\n- c [on:: v1.2.3]\n"})
        self.assertEqual(self.warnings("item where on < today", "--count"), "")

    def test_errors_say_what_to_write_instead(self):
        for query, hint in HABITS:
            with self.subTest(query):
                self.assertIn(hint, self.error(query).split("hint:")[-1])
        self.assertIn("write !=", self.error("eval", "1 <> 2"))
