"""The tool that changes notes, which exists only with --allow-writes."""

import json

from support.program import snapshot

from . import server_test
from .server_test import request

BEANS = {"query": "task where name =~ /beans/", "changes": [{"change": "done"}]}


class UpdateTest(server_test.ServerTest):
    def tools(self):
        return {tool["name"]: tool for tool in self.ask(request("tools/list"))["result"]["tools"]}

    def test_it_is_not_there_unasked(self):
        before = snapshot(self.vault)
        self.assertNotIn("update", self.tools())
        call = request("tools/call", name="update", arguments={**BEANS, "write": True})
        self.assertIn("no tool", self.ask(call)["error"]["message"])
        self.assertEqual(snapshot(self.vault), before)

    def test_it_previews_unless_told_to_write(self):
        self.server = self.start("mcp", "--allow-writes")
        self.assertFalse(self.tools()["update"]["annotations"]["readOnlyHint"])
        before = snapshot(self.vault)
        summary, diff = self.call("update", **BEANS)
        self.assertEqual(json.loads(summary), {"rows": 1, "files": 1, "written": False})
        self.assertIn("+- [x] Sow beans", diff)
        self.assertIn("gives 1", self.call("update", True, **BEANS, write=True, expect=2)[0])
        wrong = {**BEANS, "changes": [{"change": "set", "key": "cost"}]}
        self.assertIn('a "value"', self.call("update", True, **wrong, write=True)[0])
        self.assertEqual(snapshot(self.vault), before)

        self.assertTrue(self.result("update", **BEANS, write=True, expect=1)["written"])
        self.assertTrue(self.result("query", query=BEANS["query"])["rows"][0]["done"])
        self.output("update", "--undo")
        self.assertEqual((self.vault / "Plan.md").read_text(), self.FILES["Plan.md"])

    def test_mv_is_offered_in_the_same_way(self):
        self.assertNotIn("mv", self.tools())
        self.write({"Oak.md": "", "Wood.md": "[[Oak]]\n"})
        self.server = self.start("mcp", "--allow-writes")
        names = {"from": "Oak", "to": "Elm"}
        self.assertIn("+[[Elm]]", self.call("mv", **names)[1])
        self.assertTrue((self.vault / "Oak.md").exists())
        self.assertTrue(self.result("mv", **names, write=True)["written"])
        self.assertEqual((self.vault / "Wood.md").read_text(), "[[Elm]]\n")
        self.assertIn("no page", self.call("mv", True, **names, write=True)[0])
