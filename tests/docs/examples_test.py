"""Runs every example of the README and the docs, and compares its output with the one shown.

They run on samples/vault, unless their page tells the reader to `export` another setting.
With VAULTQ_UPDATE_DOCS=1 it rewrites the output shown instead.
"""

import os
import subprocess

from support.program import BINARY, PROJECT, ProgramTest
from support.terminal import TIMEOUT

from .transcript import examples, exports, with_outputs


class ExampleTest(ProgramTest):
    def setUp(self):
        super().setUp()
        programs = self.scratch / "bin"
        programs.mkdir()
        (programs / "vaultq").symlink_to(BINARY)
        self.env.update(
            PATH=f"{programs}:{self.env['PATH']}",
            VAULTQ_VAULT="samples/vault",
            VAULTQ_NOW="2025-03-14T12:00:00Z",
            VAULTQ_FORMAT="table",
        )

    def printed(self, command, settings=None):
        """Standard output, then standard error. A fence cannot show a missing final line break."""
        done = subprocess.run(
            ["bash", "-c", command],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            env=self.environment(settings),
            cwd=PROJECT,
            timeout=TIMEOUT,
            check=False,
        )
        return "".join(
            text.removesuffix("\n") + "\n" for text in (done.stdout, done.stderr) if text
        )

    def test_every_example_prints_what_it_shows(self):
        count = 0
        for path in (*PROJECT.glob("README.md"), *sorted(PROJECT.glob("docs/*.md"))):
            page = path.read_text(encoding="utf-8")
            settings = exports(page)
            if os.environ.get("VAULTQ_UPDATE_DOCS"):
                outputs = [self.printed(each.command, settings) for each in examples(page)]
                page = with_outputs(page, outputs)
                path.write_text(page, encoding="utf-8")
            for example in examples(page):
                count += 1
                with self.subTest(f"{path.name}:{example.line}"):
                    printed = self.printed(example.command, settings)
                    self.assertEqual(printed, example.shown, example.command)
        self.assertGreater(count, 0, "no examples were found")

    def test_how_a_page_is_read_and_updated(self):
        page = "```sh\n$ no\n```\n```console\n$ echo a >&2; printf b\nold\n$ echo c |\n  cat\n```\n"
        found = list(examples(page))
        self.assertEqual([(each.line, each.shown) for each in found], [(5, "old\n"), (7, "")])
        self.assertEqual(
            with_outputs(page, [self.printed(each.command) for each in found]),
            page.replace("old\n", "b\na\n").replace("cat\n", "cat\nc\n"),
        )
        for unchecked in (
            "```console\nvaultq\n```\n",
            "  ```console\n  $ a\n  ```\n",
            "```console\n",
        ):
            self.assertRaises(ValueError, list, examples(unchecked))

    def test_a_page_may_choose_its_vault(self):
        page = "export VAULTQ_A=no\n```sh\nexport VAULTQ_VAULT=samples/obsidian B=2  # Why.\n```\n"
        self.assertEqual(exports(page), {"VAULTQ_VAULT": "samples/obsidian", "B": "2"})
        self.assertEqual(self.printed("vaultq author --count", exports(page)), "2\n")
