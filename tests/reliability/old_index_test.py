"""An index that an earlier release left behind."""

import gzip
from pathlib import Path

from support.program import ProgramTest

# What `vaultq index` of release 0.1 made of the page below.
FORMAT_1 = Path(__file__).with_name("index-format-1.db.gz")


class OldIndexTest(ProgramTest):
    FILES = {"Plan.md": "- [ ] shown\n\n%%\n- [ ] hidden\n%%\n"}

    def test_format_1_is_rebuilt_even_when_it_is_to_be_trusted(self):
        index = self.scratch / "index.db"
        for options in ((), ("--no-refresh",)):
            with self.subTest(options):
                index.write_bytes(gzip.decompress(FORMAT_1.read_bytes()))
                arguments = ("task select name", "--index", str(index), *options)
                done = self.run_program(*arguments)
                self.assertEqual(done.stdout, '{"name":"shown"}\n')
                self.assertIn("has another format version", done.stderr)
                self.assertEqual(self.output(*arguments, quiet=True), done.stdout)
