"""`vaultq update`: what each change writes, what it refuses, and what it prints."""

import json
import shlex
import shutil
import subprocess

from support.program import ProgramTest, snapshot

SETTINGS = ".obsidian/plugins/obsidian-tasks-plugin/data.json"

# A note, the changes, and the note afterwards.
TASKS = [
    ("- [ ] a", "--done", "- [x] a"),
    ("- [X] a ⏫", "--done", "- [X] a ⏫"),
    ("- [LATER] a ⏫ ^i ", "--done", "- [x] a ⏫ ✅ 2025-03-14 ^i "),
    ("- [-] a ❌ 2025-01-01 #t", "--done", "- [x] a #t ✅ 2025-03-14"),
    ("- [ ] a ⏫", "--done --undone", "- [ ] a ⏫"),
    ("- [ ] why:: b ⏫", "--done", "- [x] why:: b ⏫ ✅ 2025-03-14"),
    (
        "> 1. [ ] é 🆔 i 🔁 every month ⏳ 2025-01-30 #t 📅 2025-01-31 ^i\r\n",
        "--done --set n=1",
        "> 1. [ ] é 🔁 every month ⏳ 2025-02-27 #t 📅 2025-02-28\r\n"
        "> 1. [x] é [n:: 1] 🆔 i 🔁 every month ⏳ 2025-01-30 #t 📅 2025-01-31 ✅ 2025-03-14 ^i\r\n",
    ),
    (
        "- [ ] e\u0301 🔁 every day",
        "--done",
        "- [ ] e\u0301 🔁 every day\n- [x] e\u0301 🔁 every day ✅ 2025-03-14",
    ),
    ("- a\n- [ ] b 🏁 delete\n- [ ] c 🏁 delete", "--done --add-tag t", "- a"),
    ("- [ ] a 🏁 delete\n    - b\n", "--done", "    - b\n"),
    ("- [ ] a", "--set n=1 --unset n --set m=1.10 --state -", "- [-] a [m:: 1.10]"),
    ("- [ ] a [n: 1] [m: 2]", "--compute n=m --compute m=n", "- [ ] a [n: 2] [m: 1]"),
    ("- [ ] a [n: 1]", "--compute n=null", "- [ ] a"),
    ("- [ ] a [n:: 1] b [n:: 2]", "--set n=3", "- [ ] a b [n:: 3]"),
    ("- [ ] a [n::] (m:: 1)", "--set n=x --set 'm=k: v'", '- [ ] a [n:: x] (m:: "k: v")'),
    ("- [ ] a 🔽 📅 2025-01-01", "--set priority=1", "- [ ] a [priority:: 1] 📅 2025-01-01"),
    ("- [ ] a [priority: 1]", "--set priority=low", "- [ ] a [priority: low]"),
    ("- [ ] a 📆2025-01-01 #t", "--set deadline=2025-02-02", "- [ ] a 📆2025-02-02 #t"),
    ("- [ ] a", "--set id=7 --set dependsOn=x,y", "- [ ] a 🆔 7 ⛔ x,y"),
    ("- [ ] a⏫ #t  \n  b", "--add-tag '#u' --add-tag 2025", "- [ ] a #u #<2025> ⏫ #t  \n  b"),
    ("- [ ] #t #t a\n  #t\n  b #t/u", "--remove-tag t", "- [ ] a\n  b #t/u"),
    ("- [ ] a [tags:: t, u]", "--remove-tag t", "- [ ] a [tags:: u]"),
    ("- [ ] a #t📅2025-01-01", "--set n=1", "- [ ] a [n:: 1] #t📅2025-01-01"),
    ("- [ ] [n:: 1]", "--unset n --add-tag t", "- [ ] #t"),
    ("- [ ] a [name: b]", "--set name=c", "- [ ] a [name: c]"),
]
FIELDS = [
    ("- [ ] a ^i", "--set deadline=2025-04-01 --set n=1", "- [ ] a [n:: 1]  [due:: 2025-04-01] ^i"),
    (
        "- [ ] a  [due:: 2025-04-01]",
        "--compute 'deadline=addDays(deadline, 1)'",
        "- [ ] a  [due:: 2025-04-02]",
    ),
    ("- [ ] a  [due:: 2025-04-01]", "--unset deadline", "- [ ] a"),
    ("- [x] a  [completion:: 2025-01-01]", "--undone", "- [ ] a"),
]
PAGES = [
    (
        '---\n{\n  "a": 1,\n  "b": 2,\n  "c": 3\n}\n---\n',
        "--set a=x --unset c --add-tag t --add-tag u --unset b",
        '---\n{\n  "a": "x",\n  "tags": ["t", "u"]\n}\n---\n',
    ),
    ("", "--set a=", "---\na:\n---\n"),
    (
        "a",
        "--set a=yes --set 'b=x #y' --set 'c=[[[A]], 1]'",
        '---\na: yes\nb: "x #y"\nc: ["[[A]]", 1]\n---\na',
    ),
    ("a", "--set 'a=[1] # [2]' --set 'b=1\n2'", '---\na: "[1] # [2]"\nb: "1\\n2"\n---\na'),
    ("---\na: # c\n  - 1\n# d\nb: 2\n---\n", "--set a=3", "---\na: 3 # c\n# d\nb: 2\n---\n"),
    ("---\na: |\n  # x\n\n  y\n\nb: 2\n---", "--unset a", "---\n\nb: 2\n---"),
    ("---\nwhen: {{date}}\na: 1\n---\n", "--set a=2", "---\nwhen: {{date}}\na: 2\n---\n"),
    ("---\nm:\n    a: 1\nb: 2\n---\n", "--set m.c=3", "---\nm:\n    a: 1\n    c: 3\nb: 2\n---\n"),
    ("---\nm: {a: 1, b: 2}\n---\n", "--unset m.a", "---\nm: {b: 2}\n---\n"),
    ("---\na: 1\n---\na:: 2\n", "--set a=3", "---\na: 3\n---\na:: 3\n"),
    ("x [a:: 1] y\n\n> a:: 2\n> b:: 3\n\n- a:: 4", "--unset a", "x y\n\n> b:: 3\n\n- a:: 4"),
    ("x", "--set created=2020-01-01", "---\ncreated: 2020-01-01\n---\nx"),
    ("---\nTags: a b\n---\n", "--add-tag c --remove-tag a", "---\nTags: b c\n---\n"),
    ("---\ntags:\n- a\n---\n", "--remove-tag a --add-tag b", "---\ntags:\n- b\n---\n"),
    (
        "---\ntags: [a, 'b', c] # d\n---\n",
        "--remove-tag b --remove-tag c",
        "---\ntags: [a] # d\n---\n",
    ),
    ("#a #b\n\n#a\n\nSee #a.\n", "--remove-tag a", "#b\n\n\nSee #a.\n"),
    (
        "+++\ndate = 2020-01-01 # c\n\n[m]\na = 1\n+++\n",
        "--set date=2021-02-02 --set m.b=x --add-tag t",
        '+++\ndate = 2021-02-02 # c\ntags = ["t"]\n\n[m]\na = 1\nb = "x"\n+++\n',
    ),
]
# A note, the arguments, and a part of the error.
REFUSED = [
    ("- [ ] a", "task --set 'n=x] [m:: 1'", "A.md:1: error: cannot set 'n'"),
    ("- [ ] a (n:: 1)", "task --set 'n=x) (m:: 1'", "cannot set 'n'"),
    ("- [ ] a", "task --set 'n]] [m=1'", "cannot set"),
    ("- [ ] a", "task --set 'n=1\n- [ ] b'", "line break"),
    ("- [ ] a", "task --add-tag 'a> [n:: 1] #<b'", "cannot add the tag"),
    ("- [ ] a", "task --state 'x] [n:: 1'", "no box can hold"),
    ("- n:: 1", "item --add-tag t", "'n' would change too"),
    ("n:: 1", "page --set 'n=[m:: 1] x'", "'m' would change too"),
    ("---\na: &x 1\nb: *x\n---\n", "page --set a=2", "'b' would change too"),
    ("- [ ] a", "task --set done=true", "use --done"),
    ("- a", "item --done", "an item, not a task"),
    ("- [ ] a", "task --compute n=1/0", "cannot hold"),
    ("- [ ] a", "task --compute 'n=nothing()'", "no function"),
    ("- [ ] a 🔁 every hour", "task --done", "no next date"),
    ("- [ ] a 🔁 every day 📅 2025-02-30", "task --done", "no day 2025-02-30"),
    ("- [ ] a", "'task group by page' --done", "cannot be changed"),
    ("- [ ] a", "link --set n=1", "not 'link'"),
    ("Text #t", "t --set n=1", "not 'paragraph'"),
    ("- [ ] a", "task --done --expect 2", "expected 2 rows, but the query gives 1"),
    (b"- [ ] th\xe9", "task --set n=\u0142", "Windows-1252, which has no \u0142"),
    (b"a\0b\0", "page --set n=1", "NUL bytes"),
]


class UpdateTest(ProgramTest):
    def check(self, query, cases, *options):
        for before, changes, after in cases:
            with self.subTest(note=before, changes=changes):
                self.write({"A.md": before})
                arguments = (*shlex.split(changes), *options, "--now", "2025-03-14", "--write")
                self.assertEqual(self.output("update", query, *arguments), "")
                self.assertEqual((self.vault / "A.md").read_bytes().decode(), after)

    def test_tasks(self):
        self.check("task", TASKS)

    def test_tasks_whose_fields_stand_in_for_marks(self):
        self.write({SETTINGS: json.dumps({"taskFormat": "dataview"})})
        self.check("task", FIELDS)

    def test_the_plugins_settings(self):
        self.write({SETTINGS: json.dumps({"globalFilter": "#do", "recurrenceOnNextLine": True})})
        before = "- [ ] a 🔁 every day\n- [ ] #do b 🔁 every day\n  - c"
        after = (
            "- [x] a 🔁 every day\n- [x] #do b 🔁 every day ✅ 2025-03-14\n"
            "- [ ] #do b 🔁 every day\n  - c"
        )
        self.check("task", [(before, "--done", after)])

    def test_pages(self):
        self.check("page", PAGES)

    def test_rows_of_other_dialects(self):
        task = "- [ ] a [n:: 1] #t #u 📅 2025-01-01"
        later = "--compute 'deadline=addDays(deadline, n)'", task.replace("01-01", "01-02")
        self.check("not done\ngroup by tags", [(task, *later)], "-d", "tasks")
        later = "--compute 'deadline=due + dur(1 day)'", later[1]
        self.check("TASK WHERE !completed", [(task, *later)], "-d", "dataview")
        doubled = [("---\nn: 2\n---\n", "--compute 'n=n * 2'", "---\nn: 4\n---\n")]
        self.check("TABLE n + 1 AS n", doubled, "-d", "dataview")
        self.check("views: [{type: table, name: All, order: [file.name]}]", doubled, "-d", "base")

    def test_what_is_refused_changes_no_file(self):
        for note, arguments, message in REFUSED:
            with self.subTest(note=note, arguments=arguments):
                self.write({"A.md": note})
                before = snapshot(self.vault)
                self.assertIn(message, self.error("update", *shlex.split(arguments), "--write"))
                self.assertEqual(snapshot(self.vault), before)

    def test_the_word_alone_is_a_query(self):
        self.write({"A.md": "- [ ] a #update"})
        self.assertEqual(self.output("update", "--count"), "1\n")
        for wrong in ["task"], ["--done"], ["task", "--set", "n"], ["task", "--undo"]:
            self.error("update", *wrong, status=2)

    def test_a_preview_writes_nothing(self):
        self.write({"A.md": "x\r\n\r\n- [ ] a\x1b 🏁 delete\r\n- b\r\n- [ ] c"})
        before = snapshot(self.vault)
        self.assertIn("Nothing was written", self.run_program("update", "task", "--done").stderr)
        self.assertEqual(
            self.json("update", "task", "--done"),
            [
                {"file": "A.md", "line": 3, "old": "- [ ] a\x1b 🏁 delete", "new": None},
                {"file": "A.md", "line": 5, "old": "- [ ] c", "new": "- [x] c"},
            ],
        )
        screen = self.screen("update", "task", "--done")
        self.assertIn("\x1b[32m+- [x] c", screen)
        self.assertNotIn("a\x1b ", screen)
        self.assertEqual(snapshot(self.vault), before)
        self.assertFalse((self.home / ".local").exists())

    def test_git_applies_the_diff(self):
        if not shutil.which("git"):
            self.skipTest("needs git")
        text = "- [ ] é\n" + "- x\n" * 9 + "- [ ] b\n- y\n- [ ] c"
        self.write({'a "b".md': text, "d e/é.md": text.replace("\n", "\r\n"), "empty.md": ""})
        self.write(
            {"wide.md": text.encode("utf-16"), "old.md": text.replace("\n", "\r").encode("cp1252")}
        )
        for change in ("task", "--done"), ("page", "--set", "a=1"):
            diff = self.output("update", *change).encode(errors="surrogateescape")
            self.output("update", *change, "--write")
            written = {name: state[0] for name, state in snapshot(self.vault).items()}
            self.output("update", "--undo")
            git = ["git", "apply", "--whitespace=nowarn"]
            subprocess.run(git, input=diff, cwd=self.vault, env=self.env, check=True)
            self.assertEqual(
                {name: state[0] for name, state in snapshot(self.vault).items()}, written
            )
