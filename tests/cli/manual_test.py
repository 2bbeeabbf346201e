"""Help, the man page and shell completions, and that the reference page agrees with them."""

import re
import shutil
import subprocess

from support.program import PROJECT, ProgramTest
from support.terminal import TIMEOUT

# What is typed after `vaultq `, and the one word that it must become.
COMPLETIONS = (
    ("sche", "schema"),
    ("--vault . expl", "explain"),
    ("index --reb", "--rebuild"),
    ("task --cou", "--count"),
    ("eval --dialect tw", "twig"),
    ("task -f gr", "grep"),
    ("completions fi", "fish"),
    ("check --vault Fol", "Folder"),
)


class ManualTest(ProgramTest):
    FILES = {"Folder/a.md": "", "Follow.md": ""}

    def commands(self):
        section = self.output("--help").split("Commands:\n")[1].split("\n\n")[0]
        return re.findall(r"^  (\w+)", section, re.M)

    def tool(self, *command, stdin=None):
        if not shutil.which(command[0]):
            self.skipTest(f"needs {command[0]}")
        done = subprocess.run(
            command,
            input=stdin,
            capture_output=True,
            text=True,
            env=self.env,
            cwd=self.vault,
            timeout=TIMEOUT,
            check=False,
        )
        self.assertEqual(done.stderr, "")
        return done.stdout

    def script(self, shell):
        self.write({"script": self.output("completions", shell)}, self.home)
        return self.home / "script"

    def test_version(self):
        self.assertRegex(self.output("--version"), r"^vaultq \d+\.\d+\.\d+\n$")

    def test_every_command_and_option_is_in_every_document(self):
        documents = [
            self.output("--man").replace("\\-", "-"),
            (PROJECT / "docs/cli.md").read_text(),
        ]
        self.assertIn("render", self.commands())
        for command in self.commands():
            text = self.output(command, "--help")
            self.assertRegex(text, "Examples:\n.*vaultq ")
            self.assertLessEqual(max(map(len, text.splitlines())), 80, command)
            for name in [command, *re.findall(r"^  (?:-., |    )(--[a-z-]+)", text, re.M)]:
                for document in documents:
                    self.assertTrue(name in document, f"{name} is not in {document[:20]!r}")

    def test_the_man_page_is_sound_roff(self):
        page = self.tool("groff", "-man", "-ww", "-Tascii", "-P-cbou", stdin=self.output("--man"))
        self.assertIn("vaultq 'task where not done", page)

    def test_bash_completion(self):
        call = 'source "$0"; COMP_WORDS=(vaultq $1); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _vaultq'
        script = self.script("bash")
        for typed, word in (*COMPLETIONS, ("eval --cou", ""), ("--format = ts", "tsv")):
            offered = self.tool("bash", "-c", call + '; echo "${COMPREPLY[@]}"', script, typed)
            self.assertEqual(offered, word + "\n", typed)

    def test_fish_completion(self):
        call = "source $argv[1]; complete -C $argv[2]"
        script = self.script("fish")
        for typed, word in COMPLETIONS:
            offered = self.tool("fish", "--no-config", "-c", call, script, f"vaultq {typed}")
            self.assertEqual(re.findall(r"^[\w.-]+", offered, re.M), [word], typed)

    def test_zsh_completion(self):
        self.tool("zsh", "-n", self.script("zsh"))
        setup = 'autoload compinit; compinit -u -D; source ~/script; vaultq() { echo "<$@[-1]>" }'
        self.write({".zshrc": f"{setup}; PS1='ready '"}, self.home)
        shell = self.terminal("-d", "-i", program="zsh")
        for typed, word in COMPLETIONS:
            shell.expect("ready ")
            shell.type(f"vaultq {typed}\t\n")
            self.assertRegex(shell.expect(">"), f"<{word}/?>", typed)
