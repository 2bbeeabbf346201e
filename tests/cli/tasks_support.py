"""What the tests of the dialect `tasks` share. Today is Friday, 14 March 2025."""

import json

from support.program import ProgramTest

SETTINGS = ".obsidian/plugins/obsidian-tasks-plugin/data.json"
TASKS = ("-d", "tasks", "--now", "2025-03-14T12:00:00Z", "-")


def boxes(*texts):
    return "".join(f"- [ ] {text}\n" for text in texts)


class TasksTest(ProgramTest):
    def configure(self, **settings):
        self.write({SETTINGS: json.dumps(settings, indent=2)})

    def rows(self, text, *options, **more):
        return self.json("query", *TASKS, *options, stdin=text, **more)

    def column(self, name, text="", *options):
        return [row[name] for row in self.rows(text, *options)]

    def names(self, text="", *options, **more):
        """The first word of each description."""
        return " ".join(row["description"].split()[0] for row in self.rows(text, *options, **more))

    def markdown(self, text, *options):
        return self.output("query", *TASKS, "--format", "markdown", *options, stdin=text)

    def fault(self, text, *options):
        return self.error("query", *TASKS, *options, stdin=text)

    def check(self, answer, cases, *options):
        for text, expected in cases.items():
            with self.subTest(text):
                self.assertEqual(answer(text, *options), expected)

    def check_faults(self, cases, *options):
        for text, expected in cases.items():
            with self.subTest(text[:60]):
                self.assertIn(expected, self.fault(text, *options))
