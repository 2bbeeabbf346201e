"""How the dialect `tasks` sorts, groups and prints."""

from .tasks_support import TASKS, TasksTest, boxes


class OrderTest(TasksTest):
    FILES = {
        "p_1/n10.md": (
            "- [ ] a #z #b 📅 2025-04-01\n# H\n- [x] b #y 🆔 k10 🔺 🔁 every day 📅 2025-02-30\n"
        ),
        "p_1/n9.md": "- [ ] c 🆔 k9 ⏬ 🛫 2025-01-01 📅 2025-03-20\n- [/] d\n",
    }

    def groups(self, text):
        return [f"{'|'.join(row['groups'])}: {row['description'][0]}" for row in self.rows(text)]

    def test_sorting(self):
        self.check(
            lambda key: self.names(f"sort by {key}"),
            {
                "status reverse": "b d a c",
                "priority": "b d a c",
                "urgency": "b a c d",
                "due": "b c a d",
                "due reverse": "d a c b",
                "due date reverse": "b c a d",
                "happens": "c a d b",
                "id": "d a c b",
                "filename reverse": "a b d c",
                "heading reverse": "b d a c",
                "tags": "b a d c",
                "tag 2": "a b d c",
                "tag reverse 2": "d c b a",
                "recurring": "b d a c",
            },
        )

    def test_text_order(self):
        texts = ["_x", "-x", "–x", "(x", "🌱", "$1", "2", "10", "a", "A", "á", "a b", "**ab**"]
        texts += ["[[z|ac]]", "ad", "ø", "p", "ß", "st", "я"]
        self.write({"T.md": boxes(*reversed(texts))})
        self.assertEqual(self.column("description", "path includes T.\nsort by description"), texts)

    def test_a_random_order_is_that_of_the_days_hashes(self):
        def hashed(description):
            h = 9
            for c in f"2025-03-14 {description}":
                h = (h ^ ord(c)) * 9**9 % 2**32
            return (h ^ h >> 9) ^ 2**31

        found = self.column("description", "sort by random")
        self.assertEqual(found, sorted(self.column("description"), key=hashed))

    def test_headings(self):
        self.check(
            lambda key: self.groups(f"group by {key}\nlimit groups 1"),
            {
                "status": ["Done: b", "Todo: d"],
                "status.type": ["IN_PROGRESS: d", "TODO: a", "DONE: b"],
                "priority": ["Highest priority: b", "Normal priority: d", "Lowest priority: c"],
                "urgency": ["9.00: b", "4.35: a", "4.26: c", "1.95: d"],
                "happens": [
                    "2025-01-01 Wednesday: c",
                    "2025-04-01 Tuesday: a",
                    "No happens date: d",
                ],
                "path reverse": ["p\\_1/n10: a", "p\\_1/n9: d"],
                "backlink": ["[[n9]]: d", "[[n10]]: a", "[[n10#H|n10 > H]]: b"],
                "tags": ["(No tags): d", "#b: a", "#y: b", "#z: a"],
                "recurrence": ["every day: b", "None: d"],
                "id": [": d", "k9: c", "k10: b"],
            },
        )

    def test_groups_nest_after_the_limit(self):
        text = (
            "group by due\nview columns by filename reverse\nlimit 9\nsort by id reverse\nlimit 3"
        )
        self.assertEqual(
            self.groups(text),
            [
                "[[n10]]|Invalid due date: b",
                "[[n9]]|2025-03-20 Thursday: c",
                "[[n9]]|No due date: d",
            ],
        )
        self.assertEqual(self.names("view columns by id\nview list\nlimit groups 1"), "d a c b")

    def test_groups_of_groups_of_tags_are_limited(self):
        self.write({"T.md": boxes("t " + " ".join(f"#t{n}" for n in range(5000)))})
        self.assertIn("value_bytes", self.fault("group by tags\n" * 3))


class MarkdownTest(TasksTest):
    FILES = {
        "A.md": (
            "1. [ ] c ✅ 2025-01-03 ⌛2025-01-02 #t 🔁 every mon ⏫ ⛔ p, q 🆔 i ^k\n"
            "    - note\n      more\n        * [x] b\n            - [ ] a\n    - [ ] d\n"
        ),
        "Tree.md": "---\nTQ_show_tree: true\n---\n",
    }
    C = "- [ ] c #t 🆔 i ⛔ p,q ⏫ 🔁 every week on Monday ⏳ 2025-01-02 ✅ 2025-01-03 ^k\n"

    def test_headings_are_printed_from_the_first_that_differs(self):
        text = "group by root\ngroup by id\ngroup by status.type\nshow group count\nlimit groups 1"
        self.assertEqual(
            self.markdown(text),
            "#### /\n\n###### %%2%%TODO (1 of 2 tasks)\n\n- [ ] a\n\n"
            "###### %%4%%DONE (1 task)\n\n- [x] b\n\n"
            f"##### i\n\n###### %%2%%TODO (1 task)\n\n{self.C}\n",
        )
        self.assertEqual(self.markdown("group by id\nlimit groups 0"), "")

    def test_grep_gives_the_box_and_the_description(self):
        self.assertEqual(self.output(*TASKS, "--format", "grep", stdin="done"), "A.md:4:[x] b\n")

    def test_a_block_is_rendered_with_the_options_of_each_page(self):
        block = "```tasks\ndone\n```\n"
        self.write({"P.md": block, "Q.md": "---\nTQ_show_tree: true\n---\n" + block, "R.md": block})
        self.run_program("render", "--blocks", "all", "--out", self.scratch / "site")
        pages = [(self.scratch / "site" / f"{name}.md").read_text() for name in "PQR"]
        self.assertEqual([page.count("- [") for page in pages], [1, 2, 1])

    def test_trees(self):
        whole = f"{self.C}    - note\n        - [x] b\n            - [ ] a\n    - [ ] d\n\n"
        self.assertEqual(self.markdown("show tree\nsort by description"), whole)
        self.assertEqual(self.markdown("has id", "--page", "Tree"), whole)
        self.assertEqual(self.markdown("has id\nhide tree", "--page", "Tree"), self.C + "\n")
        self.assertEqual(
            self.markdown("show tree\nsort by description\nnot done"),
            f"- [ ] a\n{self.C}    - note\n        - [x] b\n    - [ ] d\n\n",
        )
