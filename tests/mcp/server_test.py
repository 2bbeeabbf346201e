"""`vaultq mcp` on the wire: the protocol's rules, and each tool at its limits."""

import json
import threading

from support.program import ProgramTest

VERSION = "io.modelcontextprotocol/protocolVersion"
CAPABILITIES = "io.modelcontextprotocol/clientCapabilities"
# Hours of work on the page Many.
ENDLESS = (
    "task flatten {task}.pos as a flatten {task}.pos as b flatten {task}.pos as c"
    " where a + b + c < 0"
)


def request(method, id=1, **params):
    return {"jsonrpc": "2.0", "id": id, "method": method, "params": params}


def notification(method, **params):
    return {"jsonrpc": "2.0", "method": method, "params": params}


class ServerTest(ProgramTest):
    FILES = {
        "Plan.md": "# Plan\n\n- [ ] Sow beans [cost: 3]\n\n## Live\n```template\n{{6 * 7}}\n```\n",
        "Many.md": "- [x] chore\n" * 1000,
    }

    def setUp(self):
        super().setUp()
        self.server = self.start("mcp")
        watchdog = threading.Timer(300, self.server.kill)
        watchdog.start()
        self.addCleanup(watchdog.cancel)

    def send(self, message):
        line = message if isinstance(message, bytes) else json.dumps(message).encode()
        self.server.stdin.write(line + b"\n")

    def ask(self, message):
        self.send(message)
        return json.loads(self.server.stdout.readline())

    def call(self, tool, /, is_error=False, **arguments):
        result = self.ask(request("tools/call", name=tool, arguments=arguments))["result"]
        self.assertEqual(result["isError"], is_error, result)
        return [part["text"] for part in result["content"]]

    def result(self, tool, /, **arguments):
        return json.loads(self.call(tool, **arguments)[0])


class ProtocolTest(ServerTest):
    def test_handshake_agrees_on_a_version(self):
        for asked, given in ("2024-11-05",) * 2, ("2025-06-18",) * 2, ("1999", "2025-11-25"):
            result = self.ask(request("initialize", protocolVersion=asked))["result"]
            self.assertEqual(result["protocolVersion"], given)
            self.assertEqual(result["capabilities"], {"tools": {}})

    def test_stateless_requests_name_their_version(self):
        meta = {VERSION: "2026-07-28", CAPABILITIES: {}}
        result = self.ask(request("server/discover", _meta=meta))["result"]
        self.assertEqual(result["supportedVersions"], ["2026-07-28"])
        self.assertEqual(result["resultType"], "complete")
        error = self.ask(request("tools/list", _meta={**meta, VERSION: "2099-01-01"}))["error"]
        self.assertEqual(error["code"], -32022)
        self.assertEqual(error["data"], {"supported": ["2026-07-28"], "requested": "2099-01-01"})
        error = self.ask(request("tools/list", _meta={VERSION: "2026-07-28"}))["error"]
        self.assertEqual(error["code"], -32602)

    def test_faulty_messages_get_their_error_codes(self):
        for message, code, id in [
            (b"{", -32700, "absent"),
            (b"[" * 100_000, -32700, "absent"),
            (b'"' + b"x" * (5 << 20) + b'"', -32700, "absent"),
            (b"null", -32600, "absent"),
            ([], -32600, "absent"),
            (request("ping", id=None), -32600, "absent"),
            ({"id": "a", "method": "ping"}, -32600, "a"),
            (request("resources/list", id=0), -32601, 0),
            ({**request("ping"), "params": 5}, -32600, 1),
            ({**request("ping"), "params": [5]}, -32602, 1),
            (request("tools/list", cursor="next"), -32602, 1),
            (request("initialize"), -32602, 1),
            (request("tools/call", name="query", arguments=[]), -32602, 1),
        ]:
            response = self.ask(message)
            self.assertEqual((response["error"]["code"], response.get("id", "absent")), (code, id))

    def test_an_unreadable_id_is_null_in_the_revisions_that_follow_json_rpc(self):
        for version, id in ("2025-06-18", None), ("2025-11-25", "absent"):
            self.ask(request("initialize", protocolVersion=version))
            for message in b'{"id":1,', b'{"id":true}', b"[]":
                self.assertEqual(self.ask(message).get("id", "absent"), id)

    def test_an_id_comes_back_as_it_was_written(self):
        for id in b"9007199254740993", b"1.50", rb'"\ud83d"', rb'"a\",}:"', b'""':
            ping = b'{"params":{"id":0},"jsonrpc":"2.0","method":"ping", "id" : %s }' % id
            self.assertEqual(self.ask(ping)["id"], json.loads(id))
            answers = self.ask(b"[1,[2,3],%s]" % ping)
            self.assertEqual([answer.get("id") for answer in answers], [None, None, json.loads(id)])

    def test_a_request_beyond_a_limit_is_refused_by_its_id(self):
        for value in b"[" * 5000 + b"]" * 5000, b'"%s"' % (b"x" * (5 << 20)), b"1e999":
            answer = self.ask(b'{"jsonrpc":"2.0","method":"ping","params":{"a":%s},"id":5}' % value)
            self.assertEqual((answer["id"], answer["error"]["code"]), (5, -32600))

    def test_half_a_surrogate_pair_is_a_replacement_character(self):
        rows = self.result("query", query='page limit 1 select "\ud83d" as cut')["rows"]
        self.assertEqual(rows, [{"cut": "\ufffd"}])

    def test_a_call_in_a_batch_can_be_cancelled(self):
        arguments = {"query": ENDLESS, "timeout_seconds": 300}
        self.send([request("tools/call", name="query", arguments=arguments), request("ping", id=2)])
        answer = self.ask([notification("notifications/cancelled", requestId=1)])
        self.assertEqual([each["id"] for each in answer], [2])

    def test_notifications_get_no_answer_also_in_a_batch(self):
        self.send(notification("notifications/initialized"))
        self.send(b"")
        batch = [notification("unknown"), request("ping", id="last")]
        self.assertEqual(self.ask(batch), [{"jsonrpc": "2.0", "id": "last", "result": {}}])

    def test_a_long_call_lets_pings_through_and_can_be_cancelled(self):
        arguments = {"query": ENDLESS, "timeout_seconds": 300}
        self.send(request("tools/call", id="slow", name="query", arguments=arguments))
        self.assertEqual(self.ask(request("ping", id=2))["id"], 2)
        self.send(notification("notifications/cancelled", requestId="slow"))
        self.assertEqual(self.ask(request("tools/call", id=3, name="schema"))["id"], 3)

    def test_answers_what_was_asked_before_the_input_ends(self):
        line = json.dumps(request("tools/call", id=7, name="schema"))
        done = self.run_program("mcp", stdin=line)
        self.assertEqual((json.loads(done.stdout)["id"], done.stderr), (7, ""))

    def test_refuses_to_start_without_a_vault(self):
        self.assertIn("missing", self.error("mcp", "--vault", "missing"))


class ToolTest(ServerTest):
    def test_query_takes_variables_and_sees_edits(self):
        asked = {"query": "task where cost > @least select name", "variables": {"least": 2}}
        expected = {"rows": [{"name": "Sow beans"}], "truncated": False}
        self.assertEqual(self.result("query", **asked), expected)
        self.write({"Plan.md": "- [ ] Dig [cost: 9]"})
        self.assertEqual(self.result("query", **asked)["rows"], [{"name": "Dig"}])

    def test_query_says_when_and_only_when_it_cut(self):
        cut = self.result("query", query="task select pos")
        self.assertEqual((len(cut["rows"]), cut["truncated"], cut["total"]), (100, True, 1001))
        self.assertIn("100 rows", cut["note"])
        self.assertFalse(self.result("query", query="page", limit=2)["truncated"])
        (text,) = self.call("query", query="task", limit=1000)
        self.assertLess(len(text), 41_000)
        self.assertIn("40000 bytes", json.loads(text)["note"])

    def test_query_passes_on_warnings(self):
        self.assertIn("'cost'", self.call("query", query="task where cots > 1")[1])

    def test_failures_are_tool_errors(self):
        for arguments, expected in [
            ({"query": "task where"}, "query:1:11"),
            ({"query": ENDLESS, "timeout_seconds": 1}, "deadline"),
            ({}, "'query' is missing"),
            ({"query": 5}, "must be a string"),
            ({"query": "task", "limit": 0}, "from 1 to 1000"),
            ({"query": "task", "max": 1}, "no argument 'max'"),
        ]:
            self.assertIn(expected, self.call("query", is_error=True, **arguments)[0])

    def test_schema(self):
        overview = self.result("schema")
        self.assertIn({"source": "task", "type": "kind", "count": 1001}, overview["rows"])
        self.assertIn("dateAdd(date, n, unit)", overview["functions"])
        attributes = {row["attribute"]: row for row in self.result("schema", source="task")["rows"]}
        self.assertEqual(attributes["cost"]["types"], ["number"])

    def test_search_takes_any_text(self):
        for words in "beans", 'sow" (beans':
            rows = self.result("search", query=words)["rows"]
            self.assertEqual([row["name"] for row in rows], ["Plan"])

    def test_read_page_whole_by_section_or_rendered(self):
        self.assertEqual(self.call("read_page", name="Plan"), [self.FILES["Plan.md"]])
        self.assertNotIn("beans", self.call("read_page", name="Plan#Live")[0])
        self.assertIn("42", self.call("read_page", name="Plan", render=True)[0])

    def test_read_page_runs_all_blocks_and_makes_plain_markdown(self):
        self.write({"Host.md": "`= 1 + 1` ![[Guest]]", "Guest.md": "[[Host]]"})
        self.assertEqual(self.call("read_page", name="Host", blocks="all"), ["2 ![[Guest]]"])
        plain = self.call("read_page", name="Host", plain=True)
        self.assertEqual(plain, ["`= 1 + 1` [Host](Host.md)"])
        self.assertIn("all", self.call("read_page", is_error=True, name="Host", blocks="x")[0])

    def test_read_page_goes_on_where_it_cut(self):
        text = "€" * 20_000
        self.write({"Long.md": text})
        first, note = self.call("read_page", name="Long")
        offset = int(note.split()[-1].rstrip("."))
        self.assertEqual([first + self.call("read_page", name="Long", offset=offset)[0]], [text])

    def test_read_page_reaches_only_what_is_indexed(self):
        self.write({"../Outside.md": "secret", "Hidden.md": "secret", ".vaultqignore": "Hidden.md"})
        for name in "../Outside", str(self.scratch / "Outside.md"), "Hidden", ".vaultqignore":
            for render in False, True:
                (message,) = self.call("read_page", is_error=True, name=name, render=render)
                self.assertNotIn("secret", message)
