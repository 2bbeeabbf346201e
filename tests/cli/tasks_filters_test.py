"""The filters of the dialect `tasks`, their look-ups, and the text that a query is made of."""

from datetime import date, timedelta

from .tasks_support import SETTINGS, TASKS, TasksTest, boxes

FILES = {
    "Shed/Tools.md": (
        "---\nWanted: '#oil'\nempty:\n---\n# Saws\n"
        "- [ ] a Sharpen (twice) #oil/can 🆔 a ⏫ 📅 2025-03-10\n"
        "    - [/] b ⛔ a,c 🛫 2025-03-20\n"
        "- [x] c 🆔 c 🔁 every day ⏳ 2025-02-30 ✅ 2025-03-13\n"
    ),
    "Top.md": "> - [ ] d Élan #Oil #x ⛔ c 🔽 ⏳ 2025-03-14\n\n- [-] e 🆔 e ⛔ a\n",
}


class FilterTest(TasksTest):
    FILES = FILES

    def found(self, text, *options):
        return "".join(sorted(self.names(text, *options).split()))

    def test_filters(self):
        cases = {
            "Not Done": "abd",
            "status.type is not todo": "bce",
            "status.name includes PROG": "b",
            "priority above none": "a",
            "priority is below medium": "bcde",
            "priority is not none": "ad",
            "is recurring": "c",
            "is blocked": "b",
            "is blocking": "a",
            "no depends on": "ac",
            "exclude sub-items": "acde",
            "description includes élan": "d",
            "heading regex matches /^$/": "de",
            "id does not include A": "bcde",
            "root regex matches /^\\/$/": "de",
            "folder includes shed/": "abc",
            "filename includes top.MD": "de",
            "tags include #oil": "ad",
            "tags do not include can": "bcde",
            "tag regex matches /^#oil/": "a",
            "tag regex matches /^#oil$/gi": "d",
            "has scheduled date": "cd",
            "scheduled date is invalid": "c",
            "scheduled after 2000": "d",
            "starts before today": "acde",
            "happens on or after today": "bd",
            "no happens date": "e",
            "done yesterday": "c",
        }
        self.check(self.found, cases)

    def test_combinations(self):
        self.check(
            self.found,
            {
                "(has id) OR (has tags) AND (not done)": "acde",
                "(done) AND (has id) XOR (is recurring)": "e",
                "NOT(done)AND NOT ( (has tags) OR (is blocking) )": "b",
                "[description includes (twice)] OR [is blocked]": "ab",
                "{done} AND {{has tags} OR {is recurring}}": "c",
                '"done" XOR "has id"': "a",
                "(description includes (twice) #oil)": "a",
            },
        )

    def test_look_ups(self):
        for text in ("path includes shed", "tags include oil", "not done", "happens this week"):
            plan = self.output("explain", *TASKS, stdin=text)
            self.assertRegex(plan, rf"superset .*{text}")
            self.assertEqual(self.rows(text), self.rows(text, "--no-pushdown"))
        self.assertRegex(self.output("explain", *TASKS, stdin="no tags"), "declined .*no tags")

    def test_a_look_up_of_more_runs_than_it_can_list(self):
        self.write({"Many.md": boxes(*(f"t #n{n:04}{'ab'[n % 2]}" for n in range(1000)))})
        self.assertEqual(len(self.rows("tags regex matches /\\da$/")), 500)

    def test_faults(self):
        self.check_faults(
            {
                "done\n\n  prority is high": "query:3:3: error: expected an instruction",
                "prority is high": "did you mean 'priority'?",
                "limit 0\ndue before  someday": "query:2:13: error: expected a day",
                "due \\\n  someday": "query:1:1: error: expected a day",
                "due <% today %>": "template",
                "start today": "write 'starts'",
                "path include a": "query:1:6: error: expected a test of text",
                "path regex matches /(?=a)/": "lookahead is not supported",
                "path regex matches /a/ii": "invalid flags",
                "(description includes (a))": "use other delimiters",
                '""done" OR "has id""': "expected",
                "(done) or (has id)": "in capitals",
                "(done) OR [has id]": "expected",
                "(done) OR (filter by function a.b(c))": "JavaScript",
                "preset this_folder_only": "JavaScript",
                "sort by tag 0": "tags count from 1",
                "path includes {{query.file.path}}": "--page",
                "(" * 5000 + "done" + ")" * 5000: "syntax_depth",
                "(done) XOR " * 5000 + "(done)": "syntax_depth",
                "group by id\n" * 5000: "syntax_depth",
            }
        )

    def test_lines_and_placeholders(self):
        self.check(
            self.found,
            {
                "# {{no}} \\\ndone\r\nhas \\\r\n   tags": "ad",
                "description includes a\\\\\ndone": "",
                "path includes {{ query.file.pathWithoutExtension }}.": "abc",
                "preset this_root\npreset hide_everything": "abc",
                "tags include {{query.file.property('wanted')}}": "ad",
                "NOT ({{preset.this_file}})": "de",
            },
            "--page",
            "Tools",
        )
        self.check_faults(
            {
                "id includes {{query.file.property('empty')}}": "has no property 'empty'",
                "{{query.file.hasProperty('wanted')}}": "found 'true'",
                "{{query.file.pth}}": "did you mean 'query.file.path'?",
                "preset This_file": "there is no preset 'This_file'",
            },
            "--page",
            "Tools",
        )

    def test_the_global_query_and_the_pages_come_first(self):
        self.configure(globalQuery="not done\nlimit 1", presets={"all": "IGNORE global query"})
        self.write({"Q.md": "---\nTQ_extra_instructions: |\n  has tags\n  limit 2\n---\n"})
        self.assertEqual(self.found(""), "b")
        self.assertEqual(self.found("", "--page", "Q"), "ad")
        self.assertEqual(self.found("preset all"), "abcde")

    def test_a_fault_is_placed_where_it_is_written(self):
        self.configure(globalFilter="", globalQuery="due someday")
        self.write({"Q.md": "---\na: 1\nTQ_extra_instructions: hide me\n---\n"})
        self.assertRegex(self.fault("done"), f"{SETTINGS}:3:.*the global query.*\n  due someday")
        self.assertIn("Q.md:3:", self.fault("ignore global query", "--page", "Q"))

    def test_presets_cannot_run_for_ever(self):
        doubling = {f"p{n}": f"preset p{n + 1}\n" * 2 + "#" * 100_000 for n in range(20)}
        self.configure(presets={"a": "preset a", "b": "{{preset.b}}", "p20": "", **doubling})
        cases = {"preset a": "template_depth", "preset b": "10 rounds", "preset p0": "value_bytes"}
        self.check_faults(cases, "--page", "Top")


class SpokenDateTest(TasksTest):
    DAYS = [date(2023, 12, 1) + timedelta(n) for n in range(900)]
    FILES = {"Days.md": boxes(*(f"t 📅 {day}" for day in DAYS))}

    def span(self, when):
        days = sorted(self.column("dueDate", f"due {when}"))
        return days[0] if len(days) == 1 else f"{days[0]} {days[-1]}"

    def test_periods_and_ranges(self):
        self.check(
            self.span,
            {
                "This Week": "2025-03-10 2025-03-16",
                "in last month": "2025-02-01 2025-02-28",
                "next quarter": "2025-04-01 2025-06-30",
                "in or before 2023": "2023-12-01 2023-12-31",
                "2024-02": "2024-02-01 2024-02-29",
                "2025-W01": "2024-12-30 2025-01-05",
                "after 2026-Q1": "2026-04-01 2026-05-18",
                "from tomorrow back to [[2025/03/01]]": "2025-03-01 2025-03-15",
                "mar 3 2025-03-05": "2025-03-03 2025-03-05",
            },
        )

    def test_days(self):
        self.check(
            self.span,
            {
                "date is now": "2025-03-14",
                "2/1/2025": "2025-02-01",
                "13/1/2025": "2025-01-13",
                "in 3 days": "2025-03-17",
                "in a month and two weeks": "2025-04-28",
                "one quarter ago": "2024-12-14",
                "-1 year": "2024-03-14",
                "2 days later": "2025-03-16",
                "1 month after a day before 2025-02-01": "2025-02-28",
                "mon": "2025-03-17",
                "tuesday": "2025-03-11",
                "this sunday": "2025-03-09",
                "next saturday": "2025-03-22",
                "last friday": "2025-03-07",
                "Sept 1 September": "2025-09-01",
                "Oct 2nd": "2024-10-02",
                "29 february": "2024-02-29",
                "Monday, June 1, 2024": "2024-06-01",
            },
        )

    def test_what_is_no_day(self):
        whens = ("3 days", "2025-02-29", "30 February", "2025-W53", "2025-Q5", "in 99999999 years")
        self.check_faults({f"due {when}": "expected a day" for when in whens})

    def test_today_is_local(self):
        rows = self.rows("due today", env={"TZ": "<+13>-13"})
        self.assertEqual([row["dueDate"] for row in rows], ["2025-03-15"])
