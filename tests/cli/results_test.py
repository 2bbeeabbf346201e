"""`update --results`."""

import os
import subprocess

from support.program import BINARY, PROJECT, ProgramTest, snapshot
from support.terminal import Reader

OPEN = "<!-- vaultq: task where not done select name -->"
END = "<!-- /vaultq -->"


def table(*names):
    return "".join(f"| {cell} |\n" for cell in ("name", "---", *names))


class ResultsTest(ProgramTest):
    FILES = {"A.md": "- [ ] salt\n"}

    def text(self, page="H.md"):
        return (self.vault / page).read_bytes().decode()

    def updated(self, text):
        """A page with this text after a run. A second run must leave it alone."""
        self.write({"H.md": text})
        self.run_program("update", "--results", "--write")
        before = snapshot(self.vault)
        self.run_program("update", "--results", "--write")
        self.assertEqual(snapshot(self.vault), before)
        return self.text()


class WriteTest(ResultsTest):
    def test_the_page_keeps_its_line_ends(self):
        done = f"{OPEN}\n{table('salt')}{END}"
        self.assertEqual(self.updated(OPEN), done)
        self.assertEqual(self.updated(f"{OPEN}\r\n"), f"{done}\n".replace("\n", "\r\n"))

    def test_an_open_query_does_not_take_the_next_ones_end(self):
        done = f"{OPEN}\n{table('salt')}{END}\n"
        self.assertEqual(self.updated(f"{OPEN}\nMine\n{OPEN}\nold\n{END}\n"), f"{done}Mine\n{done}")

    def test_the_result_is_what_the_markdown_format_prints(self):
        self.write({"B.md": "- [ ] a | b\\ [n: [1, 2]] #t\n", "Row.md": "* {{name}}\n"})
        for dialect, query in (
            ("vaultq", "task"),
            ("vaultq", "task where false select name"),
            ("vaultq", "page where name = @page.name\n\nselect name"),
            ("vaultq", "task render [[Row]]"),
            ("dataview", "TABLE this.file.name"),
            ("tasks", "not done"),
        ):
            marker = f"<!-- vaultq {dialect}: {query} -->\n"
            written = self.updated(marker)
            printed = self.output(query, "-d", dialect, "--page", "H", "--format", "markdown")
            self.assertEqual(written, f"{marker}{printed.rstrip()}\n{END}\n")

    def test_it_sees_its_page_as_a_live_block_does(self):
        query = "page where name = '{{name}}' and name = @page.name select name"
        self.assertIn(table("H"), self.updated(f"<!-- vaultq: {query} -->"))

    def test_a_marker_in_a_result_is_escaped(self):
        self.write({"Row.md": "{{@v}}"})
        self.write({"H.md": "<!-- vaultq: task render [[Row]] -->\n"})
        self.run_program("update", "--results", "--write", "--var", f"v={END}\n{OPEN}")
        self.assertIn(f"\n&lt;{END[1:]}\n&lt;{OPEN[1:]}\n{END}\n", self.text())

    def test_faults_name_their_place_and_nothing_is_written(self):
        self.write({"G.md": OPEN, "Fence.md": "```"})
        for marker, fault in (
            ("vaultq: task\nwhere (", "H.md:3"),
            ("vaultq datavew: LIST", "H.md:2: error: there is no dialect"),
            ("vaultq: task render [[Nowhere]]", "H.md:2"),
            ("vaultq: task render [[Fence]]", "H.md:2"),
        ):
            self.write({"H.md": f"\n<!-- {marker} -->\n\n```\ncode\n```\n"})
            self.assertIn(fault, self.error("update", "--results", "--write"))
            self.assertEqual(self.text("G.md"), OPEN)

    def test_check_lists_stale_pages(self):
        self.write({"G.md": OPEN, "H.md": OPEN, "I.md": OPEN})
        self.run_program("update", "--results", "G", "I.md", "--write")
        self.assertEqual(self.output("update", "--results", "--check", status=1), "H.md\n")
        self.assertEqual(self.output("update", "--results", "--check", "G", "I", quiet=True), "")
        self.assertIn("no page", self.error("update", "--results", "Gone"))
        self.run_program("update", "--undo")
        self.assertEqual(self.text("G.md"), OPEN)

    def test_options_that_do_not_go_together(self):
        for options in ("--check", "--results --watch", "--results --check --write"):
            self.error("update", *options.split(), status=2)


class SerializerTest(ResultsTest):
    def block(self, query, result):
        return (
            f"<!-- QueryToSerialize: {query} -->\n<!-- SerializedQuery: {query} -->\n"
            f"{result}<!-- SerializedQuery END -->\n"
        )

    def test_tasks_lose_their_boxes(self):
        self.write({"A.md": "- [ ] salt\n\t- [x] fine\n"})
        self.assertRegex(self.updated(self.block("TASK", "old\n")), r"-->\n- salt\n\s+- fine\n<!--")

    def test_a_table_has_an_empty_line_before_it(self):
        written = self.updated('<!-- QueryToSerialize: TABLE\n  FROM "A" -->\nMine\n')
        self.assertRegex(written, r'Query: TABLE FROM "A" -->\n\n\| File[^<]*<!--.* END -->\nMine')

    def test_other_forms_are_left_alone(self):
        text = "".join(
            self.block("LIST", "old\n").replace("ToSerialize", "ToSerialize" + form)
            for form in ("Manual", "Once", "OnceAndEject")
        )
        text += "\n```\n<!-- QueryToSerialize: LIST -->\n```\n"
        self.assertEqual(self.updated(text), text)


class WatchTest(ResultsTest):
    def save(self, name, text):
        self.write({"draft": text}, self.scratch)
        os.replace(self.scratch / "draft", self.vault / name)

    def test_it_follows_changes_but_not_its_own(self):
        restless = "<!-- vaultq: page where name = 'H' select size, lastModified -->\n"
        self.write({"H.md": restless, "T.md": OPEN})
        process = self.start("update", "--results", "--watch", "--write")
        out, messages = Reader(process.stdout.fileno()), Reader(process.stderr.fileno())
        self.assertEqual(out.expect("T.md\n"), "H.md\nT.md\n")
        for task in ("pepper", "flour"):
            self.save("A.md", f"- [ ] {task}\n")
            self.assertEqual(out.expect("T.md\n"), "H.md\nT.md\n")
            self.assertIn(table(task), self.text("T.md"))
        self.save("T.md", "<!-- vaultq: task where ( -->\n")
        messages.expect("T.md:1")
        self.save("T.md", OPEN)
        self.assertEqual(out.expect("T.md\n"), "H.md\nT.md\n")


class HookTest(ResultsTest):
    def test_the_guides_hook_commits_a_current_dashboard(self):
        guide = (PROJECT / "docs/guide.md").read_text(encoding="utf-8")
        hook = guide[guide.index("#!/bin/sh\n# .git/hooks/pre-commit") :].partition("```")[0]
        self.write({"Dashboard.md": OPEN, ".git/hooks/pre-commit": hook})
        (self.vault / ".git/hooks/pre-commit").chmod(0o755)
        (self.home / "vaultq").symlink_to(BINARY)
        env = self.environment({"PATH": f"{self.home}:{self.env['PATH']}", "VAULTQ_VAULT": None})
        script = (
            "git init -q && git add . && git -c user.name=t -c user.email=t@example.org "
            "commit -qm notes && git show HEAD:Dashboard.md"
        )
        done = subprocess.run(["sh", "-c", script], cwd=self.vault, env=env, capture_output=True)
        self.assertEqual(done.stdout.decode(), f"{OPEN}\n{table('salt')}{END}", done.stderr)
