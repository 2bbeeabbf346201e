// Prints the rows of a query, one JSON object a line: node query.mjs VAULT QUERY
import koffi from "koffi";

const library = koffi.load("libvaultq.so.0.1");
const Diagnostic = koffi.struct({
  code: "int",
  is_warning: "int",
  line: "int",
  column: "int",
  length: "int",
  message: "str",
  hint: "str",
  file: "str",
  formatted: "str",
});
koffi.proto("int RowCallback(void*, const char* row, const char* file, int line)");

const free = library.func("void vaultq_free(void*)");
const close = library.func("void vaultq_close(void*)");
const freeQuery = library.func("void vaultq_query_free(void*)");

// A function whose last parameter receives an error, which is thrown instead.
function fallible(name, parameters) {
  const call = library.func(`int ${name}(${parameters}, _Out_ void** error)`);
  return (...given) => {
    const error = [null];
    if (call(...given, error) === 0) return;
    const { formatted } = koffi.decode(error[0], Diagnostic);
    free(error[0]);
    throw new Error(formatted);
  };
}

const open = fallible("vaultq_open", "str root, str settings, void*, void*, _Out_ void**");
const refresh = fallible("vaultq_refresh", "void*, str settings, void*, void*, void*");
const prepare = fallible("vaultq_prepare", "void*, str, size_t, str dialect, _Out_ void**");
const run = fallible("vaultq_query_run", "void*, void* options, RowCallback*, void*");

function runQuery(root, text) {
  const [vault, query, rows] = [[null], [null], []];
  const keepRow = (_context, row) => {
    rows.push(JSON.parse(row));
    return 1;
  };
  try {
    open(root, null, null, null, vault);
    prepare(vault[0], text, Buffer.byteLength(text), null, query);
    refresh(vault[0], null, null, null, null);
    run(query[0], null, keepRow, null);
    return rows;
  } finally {
    freeQuery(query[0]);
    close(vault[0]);
  }
}

try {
  if (process.argv.length !== 4) throw new Error("usage: query.mjs VAULT QUERY");
  for (const row of runQuery(process.argv[2], process.argv[3])) console.log(JSON.stringify(row));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
