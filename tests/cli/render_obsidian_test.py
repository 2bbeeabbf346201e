"""`--plain` and `--blocks all`."""

import re
import urllib.parse

from support.program import PROJECT, ProgramTest, snapshot

GUEST = (
    "---\nk: 1\n---\n# Top\nSee [it](../P.md), [the web][w] and [[#Two: b]].\n\n"
    "## Two: b\n- a\n- b\n\n## Two: b\nOne line. ^Id\n\n[w]: https://example.org\n"
)


class RenderCase(ProgramTest):
    OPTIONS = ()

    def check(self, cases, *options):
        """Each page text must render as its value, without a warning."""
        for text, expected in cases.items():
            with self.subTest(text):
                self.write({"P.md": text})
                rendered = self.output("render", "P", *self.OPTIONS, *options, quiet=True)
                self.assertEqual(rendered, expected)


class PlainTest(RenderCase):
    OPTIONS = ("--plain",)
    FILES = {"a b/Guest (1).md": GUEST, "img/é.png": "", "doc.pdf": "", "Ids.md": "# A {#x}\n"}
    URL = "a%20b/Guest%20%281%29.md"

    def test_links(self):
        self.check(
            {
                "[[Guest (1)]] [[Guest (1)#Two b|x]]": (
                    f"[Guest (1)]({self.URL}) [x]({self.URL}#two-b)"
                ),
                "[[Guest (1)#^id]]": f"[Guest (1) > ^id]({self.URL}#id)",
                "# H {#i}\n[[#i]] [[Ids#x|y]] ^e": (
                    '# H<a id="i"></a>\n[i](#h) [y](Ids.md#a) <a id="e"></a>'
                ),
                "![[é.png|40]] ![[é.png|e|4x4]] ![[doc.pdf#page=2]]": (
                    "![é.png](img/é.png) ![e](img/é.png) [doc.pdf > page=2](doc.pdf#page=2)"
                ),
                "[![a](é.png)](Ids 't') [b](./Ids.md) [c](Gone)": (
                    "[![a](img/é.png)](Ids.md 't') [b](./Ids.md) [c](Gone)"
                ),
                "|a|\n|-|\n|[[Ids\\|b]]|": "|a|\n|-|\n|[b](Ids.md)|",
                "[[Gone|text]] `[[Ids]]` $[[Ids]]$": "text `[[Ids]]` $[[Ids]]$",
                "---\nup: '[[Ids]]'\n---\n": "---\nup: '[[Ids]]'\n---\n",
                "<!-- vaultq: x -->\n[[Ids]]\n<!-- /vaultq -->": (
                    "<!-- vaultq: x -->\n[Ids](Ids.md)\n<!-- /vaultq -->"
                ),
                "```template\n{{'[[Ids]]'}}\n```\nEnd": "[Ids](Ids.md)\n\nEnd",
            }
        )

    def test_comments_are_not_published(self):
        self.check({"a %% b %%\n%% c %%\nd\n%%\n![[Gone]]\n%%\ne": "a\nd\n\ne"})

    def test_embeds_stay_in_their_list_quote_or_cell(self):
        section = "![[Guest (1)#Two: b]]"
        self.check(
            {
                f"> [!note]\n> {section}\n> End": "> [!note]\n> ## Two: b\n> - a\n> - b\n>\n> End",
                f"1. {section}\n2. x": "1. ## Two: b\n   - a\n   - b\n2. x",
                f"a {section} b": "a\n\n## Two: b\n- a\n- b\n\nb",
                "- [ ] a ![[Guest (1)#^id]] b": "- [ ] a One line. b",
                f"|a|\n|-|\n|{section}|": "|a|\n|-|\n|## Two: b<br>- a<br>- b|",
            }
        )

    def test_an_embedded_page_keeps_its_links_and_is_its_blocks_page(self):
        self.write(
            {"P.md": "![[Guest (1)]]\n\n![](Own.md)", "x/Own.md": "```template\n{{name}}\n```"}
        )
        lines = self.output("render", "P", "--plain", quiet=True).splitlines()
        links = f"See [it](P.md), [the web](https://example.org) and [Two: b]({self.URL}#two-b)."
        self.assertEqual([*lines[:2], lines[-1]], ["# Top", links, "x/Own"])

    def test_a_cycle_is_cut_with_a_warning(self):
        self.write({"A.md": "a ![[B]]", "B.md": "b\n![[A]]", "S.md": "![[#H]]\n# H\nh"})
        done = self.run_program("render", "A", "--plain")
        self.assertEqual(done.stdout, "a\n\nb\n[A](A.md)")
        self.assertRegex(done.stderr, r"^B.md:2: warning: a cycle")
        self.assertEqual(self.output("render", "S", "--plain", quiet=True), "# H\nh\n# H\nh")

    def test_what_is_missing_is_named(self):
        self.write({"P.md": "![[Gone]]\n![[Ids#No]]"})
        done = self.run_program("render", "P", "--plain")
        self.assertEqual(done.stdout, "Gone\n[Ids > No](Ids.md)")
        self.assertRegex(done.stderr, r"^P.md:1: warning: .*Gone.*\nP.md:2: warning: .*#No")

    def test_embeds_that_multiply_meet_a_limit(self):
        self.write({f"{i}.md": f"![[{i + 1}]] ![[{i + 1}]]" for i in range(40)})
        self.write({"40.md": "x" * 400_000})
        done = self.run_program("render", "0", "--plain", "--out", self.scratch / "out")
        self.assertIn("value_bytes", done.stderr)


class AllBlocksTest(RenderCase):
    OPTIONS = ("--blocks", "all")
    FILES = {
        "Work/A.md": "---\nn: 2\n---\n- [ ] one\n- [ ] two\n",
        "V.base": "filters: n > 1\nviews:\n- {type: list, name: L, order: [n]}\n"
        "- {type: list, name: This, order: [formula.t]}\nformulas: {t: this.file.name}\n",
    }
    BAD = (
        "```dataview\nTABLE FROM\n```\n\n`= 1 +`\n\n![[V.base#No]]\n\n"
        "```dataviewjs\nx\n```\n\n`$= x`\n\n```tasks\nfilter by function true\n```\n"
    )

    def test_each_language_runs_where_it_stands(self):
        self.check(
            {
                "> [!todo]\n> ```tasks\n> not done\n> ```\n": (
                    "> [!todo]\n> - [ ] one\n> - [ ] two\n"
                ),
                "- ```dataview\n  LIST WITHOUT ID n WHERE n\n  ```\n  x": "- - 2\n\n  x",
                '# `= this.file.name`\n|a|\n|-|\n|`= "x\\|y"`|': "# P\n|a|\n|-|\n|x\\|y|",
                "![[V.base]]\n\n![[V.base#This]]": "- 2\n\n- P",
                "```base\nfilters: n > 1\nviews: [{type: list, name: a, order: [n]}]\n```": "- 2",
                "`=` `==` `=> x` [[A]]\n%%\n`= 1`\n%%": "`=` `==` `=> x` [[A]]\n%%\n`= 1`\n%%",
            }
        )

    def test_results_become_plain_too(self):
        tasks = "```dataview\nTASK GROUP BY file.link\n```"
        self.check({tasks: "# [A](Work/A.md)\n\n- [ ] one\n- [ ] two"}, "--plain")

    def test_without_the_flag_they_are_left_alone(self):
        self.write({"P.md": self.BAD})
        self.assertEqual(self.output("render", "P", quiet=True), self.BAD)
        self.assertEqual(self.output("check", quiet=True), "")

    def test_what_cannot_run_stays_and_is_named_with_its_place(self):
        self.write({"P.md": self.BAD})
        done = self.run_program("render", "P", *self.OPTIONS, status=1)
        self.assertEqual(done.stdout, self.BAD)
        lines = [int(line) for line in re.findall(r"^P.md:(\d+):", done.stderr, re.M)]
        self.assertEqual(lines, [2, 5, 7, 9, 13, 16])
        problems = self.json("check", *self.OPTIONS, status=1)
        self.assertEqual(
            [(p["line"], p["kind"]) for p in problems], [(n, "live-block") for n in lines]
        )

    def test_javascript_alone_is_no_failure_to_render(self):
        self.write({"P.md": self.BAD[self.BAD.index("```dataviewjs") :]})
        self.assertEqual(
            self.run_program("render", "P", *self.OPTIONS).stderr.count("JavaScript"), 3
        )

    def test_a_malformed_base_is_named_with_its_line(self):
        self.write({"P.md": "\n![[V.base]]", "V.base": "views: []\nfilters: 'n >'\n"})
        self.assertRegex(self.run_program("render", "P", *self.OPTIONS).stderr, r"^V.base:2:\d+: ")
        self.write({"V.base": "a: 1\nviews: b: c\n"})
        done = self.run_program("render", "P", *self.OPTIONS, status=1)
        self.assertRegex(done.stderr, r"^P.md:2: warning: .*\(in V.base:2\)")

    def test_one_text_gives_each_page_its_own_result(self):
        blocks = (
            "```query\npage where name = @page.name select name\n```\n"
            "```dataview\nLIST WHERE file = this.file\n```\n![[V.base#This]]"
        )
        self.write({"X.md": blocks, "Y.md": blocks})
        self.output("render", "--out", self.scratch / "out", *self.OPTIONS, quiet=True)
        for name in "XY":
            written = (self.scratch / "out" / f"{name}.md").read_text()
            self.assertEqual(written, self.output("render", name, *self.OPTIONS))
            self.assertNotIn("XY".replace(name, ""), written)

    def test_the_sample_becomes_a_site_whose_links_all_open(self):
        site = self.scratch / "site"
        arguments = ("--vault", PROJECT / "samples/obsidian", "--out", site, "--plain")
        self.output("render", *arguments, *self.OPTIONS, quiet=True)
        links = 0
        for name, (content, *_) in snapshot(site).items():
            if not name.endswith(".md"):
                continue
            body = re.sub(r"\A---\n.*?\n---\n", "", content.decode(), flags=re.S)
            self.assertNotRegex(body, r"\[\[|`|%%", name)
            for url in re.findall(r"\]\(([^)#]+)", body):
                self.assertTrue(((site / name).parent / urllib.parse.unquote(url)).is_file(), url)
                links += 1
        self.assertGreater(links, 15)
