"""Prints the rows of a query, one JSON object a line: python3 query.py VAULT QUERY"""

import json
import os
import sys
from contextlib import ExitStack
from ctypes import CDLL, POINTER, Structure, byref, c_char_p, c_int, c_size_t, c_void_p, string_at

library = CDLL("libvaultq.so.0.1")


class Diagnostic(Structure):
    _fields_ = [
        *((name, c_int) for name in ("code", "is_warning", "line", "column", "length")),
        *((name, c_char_p) for name in ("message", "hint", "file", "formatted")),
    ]


class VaultqError(Exception):
    pass


def call(name: str, *arguments: object) -> None:
    """Calls a function whose last parameter receives an error, and raises that."""
    error = POINTER(Diagnostic)()
    if library[name](*arguments, byref(error)) != 0:
        message = error.contents.formatted.decode(errors="replace")
        library.vaultq_free(error)
        raise VaultqError(message)


def run_query(root: str, text: str) -> list[dict[str, object]]:
    vault, query, result = c_void_p(), c_void_p(), c_void_p()
    source = text.encode()
    with ExitStack() as cleanup:
        cleanup.callback(library.vaultq_close, vault)
        cleanup.callback(library.vaultq_query_free, query)
        cleanup.callback(library.vaultq_free, result)
        call("vaultq_open", os.fsencode(root), None, None, None, byref(vault))
        call("vaultq_prepare", vault, source, c_size_t(len(source)), None, byref(query))
        call("vaultq_refresh", vault, None, None, None, None)
        call("vaultq_query_evaluate", query, None, byref(result))
        rows = json.loads(string_at(result))
    return rows if isinstance(rows, list) else [{"text": rows}]  # A render clause gives text.


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit("usage: query.py VAULT QUERY")
    try:
        for row in run_query(sys.argv[1], sys.argv[2]):
            print(json.dumps(row))
    except VaultqError as problem:
        sys.exit(str(problem))
