"""`mv`: which links are rewritten and how, and what is refused."""

import os

from support.program import ProgramTest, snapshot


class MoveTest(ProgramTest):
    def after(self, old, new, files, page="A.md"):
        """The text of `page` after the move."""
        self.write(files)
        self.run_program("mv", old, new, "--write")
        return (self.vault / page).read_bytes().decode()

    def refusal(self, old, new, files=None):
        self.write({"Oak.md": "", **(files or {})})
        before = snapshot(self.vault)
        message = self.error("mv", old, new, "--write")
        self.assertEqual(self.error("mv", old, new), message)
        self.assertEqual(snapshot(self.vault), before)
        return message

    def test_a_preview_writes_nothing(self):
        self.write({"Oak.md": "", "A.md": "[[Oak]]\n"})
        before = snapshot(self.vault)
        done = self.run_program("mv", "Oak", "Elm")
        self.assertIn("-[[Oak]]\n+[[Elm]]\n", done.stdout)
        self.assertIn("rename from Oak.md\nrename to Elm.md\n", done.stdout)
        self.assertIn("Nothing was written", done.stderr)
        self.assertEqual(snapshot(self.vault), before)

    def test_each_link_keeps_its_style(self):
        links = {
            "[[Oak]]": "[[Old (1]]",
            "![[ Oak.MD#^b|it ]]": "![[ Old (1.MD#^b|it ]]",
            "[[^Oak$here]]": "[[^Old (1$here]]",
            "[[In/Oak@L2]]": "[[Out/Old (1@L2]]",
            "[[/In/Oak]]": "[[/Out/Old (1]]",
            "[[./Oak]]": "[[../Out/Old (1]]",
            "[a](Oak)": "[a](../Out/Old%20%281)",
            "[a](<./Oak.md#top> 'Oak')": "[a](<../Out/Old (1.md#top> 'Oak')",
            "[one][r], [r]\n\n[r]: /In/Oak.md": "[one][r], [r]\n\n[r]: /Out/Old%20%281.md",
            "`[[Oak]]` [[Oaks]] [[#Oak]]": "`[[Oak]]` [[Oaks]] [[#Oak]]",
        }
        files = {"In/Oak.md": "", "In/A.md": "\n\n".join(links)}
        after = self.after("In/Oak", "Out/Old (1", files, "In/A.md")
        self.assertEqual(after, "\n\n".join(links.values()))

    def test_a_link_through_an_alias_stays_unless_it_is_captured(self):
        files = {"Oak.md": "---\naliases: [Tree, Wood]\n---\n", "B.md": ""}
        files["A.md"] = "[[Tree]] [[Wood]]"
        self.assertEqual(self.after("B", "Tree", files), "[[Oak]] [[Wood]]")

    def test_links_that_only_an_alias_keeps_are_counted(self):
        self.write({"oak.md": "---\naliases: [Oak, Tree]\n---\n", "A.md": "[[oak]] [[Tree]]"})
        self.assertIn("(1 of them)", self.run_program("mv", "oak", "Elm").stderr)
        self.assertNotIn("warning", self.run_program("mv", "oak", "Trees/").stderr)

    def test_a_tie_between_names_goes_by_the_new_ones(self):
        files = {"a/Oak.md": "", "m/Oak.md": "", "A.md": "[[Oak]]"}
        self.assertEqual(self.after("a", "z", files), "[[z/Oak]]")

    def test_quotes_in_frontmatter_and_canvases(self):
        card = '{"nodes":[{"type":"file","file":"%s.md"}]}'
        files = {"Oak.md": "", "A.md": '---\nup: "[[Oak]]"\n---\n', "M.canvas": card % "Oak"}
        self.assertEqual(self.after("Oak", "Bob's", files), '---\nup: "[[Bob\'s]]"\n---\n')
        (self.vault / "A.md").unlink()
        self.assertEqual(self.after("Bob's", 'a "b"', {}, "M.canvas"), card % r"a \"b\"")

    def test_what_the_two_names_mean(self):
        for old, new, moved in (
            ("Oak", "Elm.md", "Elm.markdown"),
            ("Elm.markdown", "Trees/", "Trees/Elm.markdown"),
            ("Trees/Elm", "Caf\u00e9", "Cafe\u0301/Elm.markdown"),
            ("Caf\u00e9/Elm", ".", "Elm.markdown"),
            ("Elm", "elm", "elm.markdown"),
            ("Caf\u00e9", "Bar", "Bar.md"),
            ("Caf\u00e9", "Bar/", "Bar/Cafe\u0301/x.png"),
        ):
            if old == "Oak":
                self.write({"Oak.markdown": "it", "Cafe\u0301/x.png": "it", "Cafe\u0301.md": "it"})
            self.assertEqual(self.after(old, new, {}, moved), "it")

    def test_queries_that_name_it_are_pointed_out(self):
        text = (
            "```query\ntask render [[Oak]]\n```\n```dataview\nLIST\nFROM [[Oak]]\n```\n"
            "`= [[Oak]].age`\n\n```js\nOak\n```\n```tasks\npath includes Oakland\n```\n"
            "<!-- vaultq: task where page = 'Oak' -->\n"
        )
        self.write({"Oak.md": "", "A.md": text, "B.base": "filters:\n  file.hasLink('Oak')"})
        warnings = self.run_program("mv", "Oak", "Elm", "--write").stderr.splitlines()
        places = [line.split(": ")[0] for line in warnings if "warning" in line]
        self.assertEqual(places, ["A.md:6", "A.md:8", "A.md:16", "B.base:2"])
        self.assertEqual((self.vault / "A.md").read_text(), text.replace("Oak", "Elm", 1))

    def test_no_such_warning_is_left_out(self):
        self.write({"Oak.md": "", "A.md": "`= [[Oak]].age`\n" * 30})
        self.assertEqual(self.run_program("mv", "Oak", "Elm").stderr.count("warning"), 30)

    def test_refusals(self):
        self.write(
            {".vaultqignore": "Private/\nWood/*.png\n", "Trees/p.png": "", "Trees/Ash.md": ""}
        )
        self.assertIn("did you mean 'Trees/Ash'", self.refusal("Ash", "Elm"))
        self.assertIn("exists", self.refusal("Oak", "Trees/Ash"))
        self.assertIn("Elm.markdown", self.refusal("Oak", "Elm", {"Elm.markdown": ""}))
        self.assertIn("hidden", self.refusal("Oak", ".trash/"))
        self.assertIn("excluded", self.refusal("Oak", "Private/"))
        self.assertIn("Wood/p.png", self.refusal("Trees", "Wood"))
        self.assertIn("itself", self.refusal("Trees", "Trees/Inner"))
        for outside in ("../Oak", str(self.scratch / "Oak"), ""):
            self.assertIn("inside the vault", self.refusal("Oak", outside))
        for name in ("a|b", "a#b", "a[b", "a]b", "Oak "):
            self.assertIn("A.md:2", self.refusal("Oak", name, {"A.md": "\n[[Oak]]"}))

    def test_symlinks_that_would_lead_nowhere_are_refused(self):
        os.symlink("Oak.md", self.vault / "Twin.md")
        self.assertIn("Twin.md", self.refusal("Twin", "Trees/", {"A.md": "[[Twin]]"}))
        self.assertIn("Twin.md", self.refusal("Oak", "Elm"))
        self.assertEqual(self.after("Twin", "Double", {}), "[[Double]]")

    def test_the_word_alone_is_a_tag(self):
        self.write({"A.md": "#mv\n"})
        self.assertEqual([row["name"] for row in self.json("mv")], ["A"])
        self.assertIn("two arguments", self.error("mv", "A", status=2))
