// The server against the protocol's official clients, which check each message against its schema.
// The argument is the sample vault.
import assert from "node:assert/strict";
import { test } from "node:test";

const server = {
  command: process.env.VAULTQ_BINARY,
  args: ["mcp", "--vault", process.argv[2], "--index", ":memory:", "--now", "2025-03-14"],
};

async function useEveryTool(clientModule, transportModule, options) {
  const { Client } = await import(clientModule);
  const { StdioClientTransport } = await import(transportModule);
  const client = new Client({ name: "test", version: "1" }, options);
  const protocolErrors = [];
  client.onerror = (error) => protocolErrors.push(error);
  const call = (name, given) => client.callTool({ name, arguments: given });
  const json = async (name, given) => JSON.parse((await call(name, given)).content[0].text);

  await client.connect(new StdioClientTransport(server));
  try {
    assert.equal(client.getServerVersion().name, "vaultq");
    assert.match(client.getInstructions(), /schema/);
    const { tools } = await client.listTools();
    assert.deepEqual(
      tools.map((tool) => [tool.name, tool.annotations.readOnlyHint]),
      ["query", "schema", "read_page", "search"].map((name) => [name, true]),
    );

    const examples = tools[0].description.split("Examples:\n")[1].split("\n");
    assert.ok(examples.length > 3);
    for (const query of examples) {
      const { content, isError } = await call("query", { query });
      assert.deepEqual([isError, content.length], [false, 1], JSON.stringify(content));
      assert.notEqual(JSON.parse(content[0].text).rows.length, 0, query);
    }

    const cut = await json("query", { query: "task select name", limit: 2 });
    assert.deepEqual([cut.rows.length, cut.truncated, cut.total > 2], [2, true, true]);
    assert.ok((await json("schema", {})).rows.some((row) => row.source === "project"));
    assert.equal((await json("search", { query: "compost heap" })).rows[0].name, "Notes/Compost");
    assert.match((await call("read_page", { name: "Podcast" })).content[0].text, /# Podcast/);

    const failed = await call("query", { query: "task where uper(name)" });
    assert.equal(failed.isError, true);
    assert.match(failed.content[0].text, /1:12.*upper/s);
    await assert.rejects(call("write_page", {}), { code: -32602 });
    assert.deepEqual(protocolErrors, []);
  } finally {
    await client.close();
  }
}

test("with a handshake", () =>
  useEveryTool(
    "@modelcontextprotocol/sdk/client/index.js",
    "@modelcontextprotocol/sdk/client/stdio.js",
  ));

const skip = Number.parseInt(process.versions.node, 10) < 20 && "this client needs Node 20";
test("stateless", { skip }, () =>
  useEveryTool("@modelcontextprotocol/client", "@modelcontextprotocol/client/stdio", {
    versionNegotiation: { mode: { pin: "2026-07-28" } },
  }),
);
