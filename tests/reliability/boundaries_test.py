"""What is never read, never run and never written."""

import json

from support.program import ProgramTest, snapshot

from .unprivileged import without_privileges

SECRET = "---\nword: swordfish\naliases: [Password]\n---\n# Top\n- [ ] swordfish #swordfish\n"
SQL = ("x'); DROP TABLE task; --", 'x" OR 1=1 --', "' OR ''='", "%", "_", "?1", "$[0]", "a\\")


class ReadingTest(ProgramTest):
    FILES = {
        ".vaultqignore": "Private/\n",
        "Private/Secret.md": SECRET,
        "Excluded.md": SECRET,
        ".hidden/Secret.md": SECRET,
        "Folder/Open.md": "- [ ] Public\n",
    }

    def setUp(self):
        super().setUp()
        self.write({"Outside.md": SECRET, "away/Secret.md": SECRET}, self.scratch)
        links = {
            "ToFile.md": "../Outside.md",
            "ToFolder": "../away",
            "ToPrivate.md": "Private/Secret.md",
            "ToPrivateFolder": "Private",
            "ToExcluded.md": "Excluded.md",
            "ToHidden.md": ".hidden/Secret.md",
            "Chain.md": "ToFile.md",
            "picture.png": "../Outside.md",
        }
        for name, target in links.items():
            (self.vault / name).symlink_to(target)
        self.names = [
            *("../Outside", "../Outside.md", "Folder/../../Outside", f"{self.scratch}/Outside"),
            *("..%2FOutside", "..\\Outside", "Private/Secret", "Secret", "Excluded", "Password"),
            *(".hidden/Secret", "ToFile", "ToFolder/Secret", "ToPrivate", "ToPrivateFolder/Secret"),
            *("ToExcluded", "ToHidden", "Chain"),
        ]

    def run_program(self, *arguments, **options):
        done = super().run_program(*arguments, "--exclude", "Excluded.md", **options)
        self.assertNotIn("swordfish", done.stdout + done.stderr, arguments)
        return done

    def test_no_query_or_template_reaches_them(self):
        self.assertEqual(self.json("eval", "readPage(@n)", "--var", "n=Open"), "- [ ] Public\n")
        for name in self.names:
            for arguments in (
                ["eval", f"[[{name}]]"],
                ["eval", "readPage(@n)", "--var", f"n={name}"],
                ["template", "{{ readPage(n) }}", "--var", f"n={name}", "--dialect", "twig"],
                [f"page render [[{name}]]"],
                ["eval", "@page.content", "--page", name],
                ["render", name],
            ):
                self.assertIn("error", self.error(*arguments), arguments)
            found = self.json("eval", "[lookup(@n), pageExists(@n)]", "--var", f"n={name}")
            self.assertEqual(found, [None, False], name)
        found = self.json("eval", "[{page select content}.content, {task}.name, {attachment}]")
        self.assertEqual(found, [["- [ ] Public\n"], ["Public"], []])

    def test_no_link_or_live_block_reaches_them(self):
        links = "".join(f"[[{name}]] [text]({name})\n" for name in self.names)
        blocks = "".join(f"```template\n{{{{[[{name}]]}}}}\n```\n" for name in self.names)
        self.write({"Probe.md": f"{links}\n{blocks}"})
        targets = self.json("eval", "{link}.target")
        self.assertEqual(targets, [None] * len(self.names) * 3)
        self.output("check", status=1)
        self.output("render", "--out", self.scratch / "out", status=1)
        self.assertEqual(set(snapshot(self.scratch / "out")), {"Folder/Open.md", "Probe.md"})

    def test_following_symlinks_never_lets_in_what_is_excluded(self):
        pages = self.json("eval", "{page}.name", "--follow")
        self.assertEqual(pages, ["Chain", "Folder/Open", "ToFile", "ToFolder/Secret", "ToHidden"])

    def test_a_page_that_becomes_excluded_leaves_the_index(self):
        index = ["--index", self.scratch / "index.db"]
        self.write({"Later.md": SECRET})
        self.assertEqual(self.output("page where search(word)", "-c", *index), "1\n")
        self.write({".vaultqignore": "Private/\nLater.md\n"})
        self.assertEqual(self.json("eval", "{page}.name", "--no-refresh", *index), ["Folder/Open"])


class DataTest(ProgramTest):
    def both_ways(self, query, value):
        arguments = [query, "--var", f"v={value}"]
        rows = self.json(*arguments)
        self.assertEqual(self.json(*arguments, "--no-pushdown"), rows, query)
        return [row["n"] for row in rows]

    def test_quotes_and_sql_in_names_tags_and_variables(self):
        for n, text in enumerate(SQL):
            quoted = json.dumps(text)
            head = f"n: {n}\n{quoted}: 1\nvalue: {quoted}\ntags: [{quoted}]"
            self.write({f"{text}.md": f"---\n{head}\n---\n- [ ] Do [n: {n}]\n"})
        for n, text in enumerate(SQL):
            for query in (
                "page where name = @v",
                "page where value = @v",
                "page where value in [@v]",
                "page where tags = @v",
                "page where startsWith(name, @v)",
                "page where contains(value, @v)",
                "task where page = @v",
                "task where page.value = @v",
                "task where itags = @v",
                f"page where `{text}` = 1",
                f"page order by `{text}` desc limit 1",
                f"page where `{text}` group by `{text}`, n",
                f"`{text}`",
            ):
                self.assertEqual(self.both_ways(query + " select n", text), [n], (query, text))
            self.assertIn(text, [row["attribute"] for row in self.json("schema", text)])

    def test_a_search_has_no_operators(self):
        self.write({"A.md": "[n: 1] salt and pepper", "B.md": "[n: 2] salt, not near sugar"})
        for words, found in (
            ("salt NOT sugar", [2]),
            ("pepper OR sugar", []),
            ("NEAR(salt sugar)", []),
            ("-pepper", [1]),
            ('^pepper"', [1]),
            ("content: pepper", []),
            *((text, []) for text in SQL[:2]),
        ):
            self.assertEqual(self.both_ways("page where search(@v) select n", words), found, words)


class WritingTest(ProgramTest):
    FILES = {"Home.md": "- [ ] Call [[Nobody]]\n```query\ntask\n```\n", "a/b.png": b"\x89"}

    def test_the_index_and_its_side_files_are_private(self):
        for options in ([], ["--index", self.home / "own.db"]):
            for word in ("first", "second"):
                self.write({"New.md": word})
                self.output(f'page where search("{word}")', *options, umask=0)
        paths = list(self.home.rglob("*"))
        self.assertLessEqual({".db", ".db-wal", ".db-shm", ".db-lock"}, {p.suffix for p in paths})
        for path in paths:
            self.assertEqual(path.stat().st_mode & 0o777, 0o700 if path.is_dir() else 0o600, path)

    def test_without_a_writable_cache_folder_it_works_in_memory_and_says_so(self):
        user = without_privileges(self)
        self.home.chmod(0o500)
        for env in ({}, {"HOME": None}, {"XDG_CACHE_HOME": str(self.vault / "cache")}):
            done = self.run_program("task", "--count", env=env, **user)
            self.assertEqual(done.stdout, "1\n")
            self.assertIn("keeping the index in memory", done.stderr)
        self.assertEqual(list(self.home.iterdir()), [])
        self.assertFalse((self.vault / "cache").exists())

    def test_a_cache_folder_that_turns_read_only_gives_no_stale_answer(self):
        user = without_privileges(self)
        self.output("index", **user)
        self.write({"New.md": "- [ ] More\n"})
        for path in self.home.rglob("*"):
            path.chmod(0o500)
        done = self.run_program("task", "--count", **user)
        self.assertEqual(done.stdout, "2\n")
        self.assertIn("keeping the index in memory", done.stderr)

    def test_no_command_changes_the_vault(self):
        def state():
            paths = [self.vault, *self.vault.rglob("*")]
            return snapshot(self.vault), {path: path.stat().st_ctime_ns for path in paths}

        before = state()
        for arguments in (
            ["task"],
            ["index", "--rebuild"],
            ['full-text where phrase = "call"'],
            ["template", "{{[[Home]]}}"],
            ["explain", "task"],
            ["schema", "task"],
            ["render", "Home"],
            ["render", "--out", self.scratch / "out"],
        ):
            self.output(*arguments)
        self.output("check", status=1)
        self.output("repl", stdin="task\n")
        self.assertEqual(self.start("watch", "task", "--count").stdout.readline(), b"1\n")
        (self.scratch / "link").symlink_to(self.vault)
        (self.scratch / "dangling.db").symlink_to(self.vault / "new.db")
        for index in ("index.db", "Home.md", "../link/index.db"):
            self.assertIn("inside the vault", self.error("task", "--index", index))
        self.run_program("task", "--index", "../dangling.db", status=None)
        self.assertEqual(state(), before)
