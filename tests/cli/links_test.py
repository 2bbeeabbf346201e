"""What links reach, also as files come and go, and what else needs more than one page."""

import json

from support.program import ProgramTest


class LinkTest(ProgramTest):
    def rows(self, query):
        rows = self.json(query)
        self.assertEqual(rows, self.json(query, "--no-pushdown"))
        self.assertEqual(rows, self.json(query, "--index", ":memory:"))
        return [tuple(row.values()) for row in rows]

    def test_a_markdown_link_is_also_tried_as_a_wiki_link(self):
        self.write({"a/P.md": "[x](b/Q.md) [y](r.png)", "b/Q.md": "", "c/r.png": ""})
        query = "link select toPage ?? toFile as name, target"
        self.assertEqual(self.rows(query), [("a/b/Q", "b/Q"), ("a/r.png", "c/r.png")])
        self.write({"a/r.png": ""})
        self.assertEqual(self.rows(query)[1], ("a/r.png", "a/r.png"))

    def test_a_fragment_follows_a_file_unless_that_is_a_page(self):
        self.write({"P.md": "![[v1.2#a]]"})
        query = "link select toFile ?? 0 as f, toPage ?? 0 as p, place, embed"
        self.assertEqual(self.rows(query), [("v1.2", 0, "#a", True)])
        self.write({"v1.2.md": ""})
        self.assertEqual(self.rows(query), [(0, "v1.2", "#a", True)])

    def test_a_whole_name_comes_before_a_place(self):
        self.write({"P.md": "[[Set $PATH]] [a](Talk@0900)", "Set.md": ""})
        query = "link select target, place"
        before = [("Set", "$PATH"), (None, "@0900")]
        self.assertEqual(self.rows(query), before)
        self.write({"x/Set $PATH.md": "", "Talk@0900.md": ""})
        self.assertEqual(self.rows(query), [("x/Set $PATH", None), ("Talk@0900", None)])
        self.assertEqual(self.output("check"), "")
        for name in ("x/Set $PATH.md", "Talk@0900.md"):
            (self.vault / name).unlink()
        self.assertEqual(self.rows(query), before)

    def test_many_pages_with_one_alias(self):
        self.write({f"{i}/n.md": "---\naliases: [home]\n---\n[[home]]" for i in range(5)})
        self.assertEqual(
            self.rows("link select page, target"), [(f"{i}/n", "0/n") for i in range(5)]
        )
        self.write({f"{i}/n.md": "[[home]]" for i in range(2)})
        self.assertEqual(
            self.rows("link select page, target"), [(f"{i}/n", "2/n") for i in range(5)]
        )

    def test_a_canvas_links_to_its_cards(self):
        cards = [{"file": "É.md", "type": "file", "subpath": "#h"}, {"type": "text", "file": "x"}]
        canvas = json.dumps({"edges": [cards[0]], "nodes": cards})
        self.write({"B.canvas": canvas, "New.canvas": ""})
        query = 'link where page = "B.canvas" select page, pos, toPage, place, target, snippet'
        card = ("B.canvas", canvas.rindex("\\u00c9"), "É", "#h")
        self.assertEqual(self.rows(query), [(*card, None, "")])
        self.write({"É.md": "# h"})
        self.assertEqual(self.rows(query), [(*card, "É", "")])
        self.assertEqual(self.rows("page select backlinks"), [(["B.canvas"],)])
        self.assertEqual(self.rows('page where search("file")'), [])
        self.write({"B.canvas": "{}"})
        self.assertEqual(self.rows("page select backlinks"), [([],)])

    def test_external_link_yields_to_a_tag_of_that_name(self):
        self.write({"P.md": "[a](https://example.org)"})
        self.assertEqual(self.rows("external-link select url"), [("https://example.org",)])
        self.write({"Q.md": "#external-link"})
        self.assertEqual(self.rows("external-link select tag"), [("page",)])
        sources = [row["type"] for row in self.json("schema") if row["source"] == "external-link"]
        self.assertEqual(sources, ["tag"])

    def test_all_tags_are_there_only_when_named(self):
        self.write({"P.md": "- a #b\n\nc #d #b", "Q.md": "#d"})
        self.assertEqual(self.rows('page where allTags = "b" select allTags'), [(["b", "d"],)])
        self.assertNotIn("allTags", self.json("page")[0])


class TextTest(ProgramTest):
    def test_only_accents_and_points_are_dropped(self):
        words = ("Éte", "שָׁלוֹם", "كَتَب", "दिन", "दान", "ที่", "ที")
        self.write({f"{i}.md": word for i, word in enumerate(words)})
        for i, word in enumerate(("ete", "שלום", "كتب", *words[3:])):
            self.assertEqual(
                self.json(f'page where search("{word}") select name'), [{"name": f"{i}"}]
            )
        self.assertEqual(self.json("eval", 'natural("Éά दिन が й")'), "eα दिन が и")

    def test_a_link_to_a_daily_note_is_a_date(self):
        dates = '[addDays("[[Days/2025-03-04|then]]", 1), niceDate("[[2025-03-04]]")]'
        self.assertEqual(self.json("eval", dates), ["2025-03-05", "2025-03-04"])
        self.assertIn("not a date", self.error("eval", 'year("[[Plan]]")'))
