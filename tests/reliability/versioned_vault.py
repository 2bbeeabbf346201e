"""A vault whose every answer follows from the version of each page."""

import os

from support.program import ProgramTest

# One run, and so one state of the index, seen through each of its tables.
EVERYTHING = """{
    pages: {page select name, version},
    tasks: {task select ref, page, name, done},
    links: {link select page, target},
    urgent: count({urgent}),
    odd: {full-text where phrase = "odd" order by name select name}
}"""


def task_names(name, version):
    return [f"Step {n} of {name} in version {version}" for n in range(10 + version % 7)]


def linked_page(version):
    return f"Page {version % 5:03}"


def page_text(name, version):
    tasks = "".join(f"- [ ] {task} #urgent\n" for task in task_names(name, version))
    parity = "odd" if version % 2 else "even"
    return f"---\nversion: {version}\n---\n{tasks}\nAn {parity} one: [[{linked_page(version)}]]\n"


class VersionedVaultTest(ProgramTest):
    PAGES = 0

    def setUp(self):
        super().setUp()
        self.index = self.scratch / "index.db"
        self.versions = {}
        self.names = [f"Page {n:03}" for n in range(self.PAGES)]
        for version, name in enumerate(self.names):
            self.save(name, version)

    def save(self, name, version):
        """In one step, so that a page is always of one version."""
        self.write({"draft": page_text(name, version)}, self.scratch)
        os.replace(self.scratch / "draft", self.vault / f"{name}.md")
        self.versions[name] = version

    def remove(self, name):
        (self.vault / f"{name}.md").unlink()
        del self.versions[name]

    def indexed_versions(self, *options):
        """The version of each page, having checked that all else in the index agrees with it."""
        answer = self.json("eval", EVERYTHING, "--index", self.index, *options, quiet=True)
        versions = {page["name"]: page["version"] for page in answer["pages"]}
        pages = sorted(versions.items())
        tasks = [(name, task) for name, version in pages for task in task_names(name, version)]
        targets = [(name, linked_page(version)) for name, version in pages]
        # Not assertEqual, whose comparison of two long lists takes minutes.
        for what, found, expected in (
            ("pages", [(page["name"], page["version"]) for page in answer["pages"]], pages),
            ("tasks", [(task["page"], task["name"]) for task in answer["tasks"]], tasks),
            (
                "links",
                [(link["page"], link["target"]) for link in answer["links"]],
                [(name, target if target in versions else None) for name, target in targets],
            ),
            ("words", [row["name"] for row in answer["odd"]], [n for n, v in pages if v % 2]),
        ):
            self.assertTrue(found == expected, f"{what} differ in {set(found) ^ set(expected)}")
        self.assertEqual(answer["urgent"], len(tasks))
        return versions
