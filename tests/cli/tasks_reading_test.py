"""What the dialect `tasks` takes for a task, and how the plugin's settings change that."""

from .tasks_support import SETTINGS, TASKS, TasksTest, boxes

USUAL = {"file", "line", "status", "statusName", "statusType", "urgency"}


class LineTest(TasksTest):
    def in_file_order(self, text):
        self.write({"A.md": text})
        return sorted(self.rows(""), key=lambda row: row["line"])

    def check_lines(self, cases):
        for row, (text, expected) in zip(
            self.in_file_order(boxes(*cases)), cases.items(), strict=True
        ):
            found = {k: v for k, v in row.items() if v and v != "none" and k not in USUAL}
            self.assertEqual(found, expected, text)

    def test_what_is_a_task(self):
        page = (
            "1) [é] a\n\n> * [x] b\n>   + [ ] \n\n- [ ]c\n- [ab] d\n\n```\n- [ ] e\n```\n\n"
            "%%\n- [ ] f\n%%\n\n<!--\n- [ ] g\n-->\n\n## *H* #t ##\n- [X] h\n  more 🔺\n"
        )
        found = [
            (r["description"], r["statusName"], r["heading"]) for r in self.in_file_order(page)
        ]
        expected = [("a", "Unknown", None), ("b", "Done", None), ("", "Todo", None)]
        self.assertEqual(found, [*expected, ("h", "Unknown", "*H* #t")])

    def test_fields_come_off_the_end(self):
        self.check_lines(
            {
                "a🗓️2025-01-02 #x  ⌛ 2025-02-30 #x ^b-1": {
                    "description": "a #x #x",
                    "tags": ["#x", "#x"],
                    "dueDate": "2025-01-02",
                    "scheduledDate": "invalid",
                    "blockId": "b-1",
                },
                "a 🔺 soon ⏬ 🔼": {"description": "a 🔺 soon", "priority": "lowest"},
                "⛔ p , q 🆔 r_1 🏁 Delete": {
                    "dependsOn": ["p", "q"],
                    "id": "r_1",
                    "onCompletion": "delete",
                },
                "a 🔁 daily 🏁 never": {"description": "a"},
                "a ⛔ p,": {"description": "a ⛔ p,"},
                "a#b `x #c` #d.e [due:: 2025-01-02]": {
                    "description": "a#b `x #c` #d.e [due:: 2025-01-02]",
                    "tags": ["#c`", "#d"],
                },
            }
        )

    def test_dataview_fields(self):
        self.configure(taskFormat="dataview")
        self.check_lines(
            {
                "a ( due::2025-01-02 ), #t [priority:: low] ,": {
                    "description": "a #t",
                    "tags": ["#t"],
                    "dueDate": "2025-01-02",
                    "priority": "low",
                },
                "a [id:: b)": {"description": "a [id:: b)"},
                "a [priority:: none]": {"description": "a [priority:: none]"},
                "a 🔺": {"description": "a 🔺"},
            }
        )
        self.assertEqual(
            self.markdown("has tags").strip(), "- [ ] a #t  [priority:: low]  [due:: 2025-01-02]"
        )

    def test_rules_have_a_standard_text(self):
        rules = {
            "EVERY 1 Days": "every day",
            "every 3 week on sun, and Tue when done": "every 3 weeks on Tuesday, Sunday when done",
            "every fri, thu, wed, tue and mon": "every weekday",
            "every 4 weeks on weekdays": "every 4 weeks on weekdays",
            "every month on the 2nd last, last day, 12th and second": (
                "every month on the 2nd, 12th, last and 2nd last"
            ),
            "every month on the last fri and 3rd mon": (
                "every month on the 3rd Monday and last Friday"
            ),
            "every oct and may on the 21st": "every May and October on the 21st",
            "every year or so!": "every year",
            "every 6 hours": "every 6 hours",
            "every week for 3 times": "every week for 3 times",
            "every 0 weeks": None,
            "every second week": None,
        }
        rows = self.in_file_order(boxes(*(f"a 🔁 {rule}" for rule in rules)))
        self.assertEqual(dict(zip(rules, (row["recurrence"] for row in rows))), rules)

    def test_urgency(self):
        urgencies = {
            "📅 2020-01-01 🔺": 21,
            "📅 2025-03-15 🔽": 8.34,
            "📅 2030-01-01 ⏬": 0.6,
            "⏳ 2025-03-14 🛫 2025-03-15 🔼": 5.9,
            "⏳ 2025-03-15 🛫 2025-03-14 📅 2025-13-01": 1.95,
        }
        rows = self.in_file_order(boxes(*urgencies))
        self.assertEqual([row["urgency"] for row in rows], list(urgencies.values()))


class SettingsTest(TasksTest):
    FILES = {
        "Days/2025-03-10 Mon.md": "- [ ] a #do\n- [?] #do b #x\n- [x] c #Do\n",
        "Days/Old/20250311.md": boxes("d", "e 🛫 2025-01-01"),
        "12 Mar 2025.md": boxes("f"),
    }

    def test_each_run_sees_the_global_filter_of_the_time(self):
        self.assertEqual(len(self.rows("")), 6)
        self.configure(globalFilter="#do")
        self.assertEqual(self.column("tags", "", "--no-refresh"), [[], ["#x"]])
        self.assertEqual(self.column("description", "description regex matches /^b/"), ["#do b #x"])
        self.configure(globalFilter="#Do")
        self.assertEqual(self.names(), "c")

    def test_statuses(self):
        held = {"symbol": "?", "name": "Asked", "type": "ON_HOLD"}
        self.configure(
            statusSettings={"coreStatuses": [held], "customStatuses": [{**held, "type": "DONE"}]}
        )
        self.assertEqual(self.column("statusName", "status.type is on_hold"), ["Asked"])
        self.assertEqual(self.rows("done"), [])

    def test_dates_in_file_names(self):
        def scheduled(**settings):
            self.configure(useFilenameAsScheduledDate=True, **settings)
            return " ".join(day[-2:] for day in self.column("scheduledDate", "scheduled 2025"))

        self.assertEqual(scheduled(), "10 10 11 10")
        self.assertEqual(scheduled(filenameAsDateFolders=["Days/Old", "Day"]), "11")
        self.assertEqual(scheduled(filenameAsScheduledDateFormat="D MMM YYYY"), "12 10 10 11 10")
        self.assertEqual(self.markdown("scheduled 2025-03-12").strip(), "- [ ] f")

    def test_a_fault_names_the_file_the_line_and_the_cause(self):
        for text, expected in {
            '{\n"globalFilter": "a",\n}': "3:1: error: invalid JSON",
            "[]": "1:1: error: the whole file must be a map, not a list",
            '{"a": {"b": [1, "\\",{"]},\n "globalQuery": 5}': "2:2: error: globalQuery must be a",
            '{"statusSettings": {"coreStatuses": [\n{"type": "TODO"},\n{"type": "LATER"}]}}': (
                "3:2: error: type must be one of IN_PROGRESS, TODO"
            ),
        }.items():
            self.write({SETTINGS: text})
            self.assertIn(f"{SETTINGS}:{expected}", self.error("query", *TASKS))
