// Values as the program shows them to people.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "vaultq/value.h"

namespace vaultq {

// `text` with control codes, marks that reorder text, and bytes that are not UTF-8 written as
// escapes, so that a note cannot command the terminal. Line breaks and tabs are escaped too.
VAULTQ_API std::string Printable(std::string_view text);
// The same, but line breaks and tabs stay.
VAULTQ_API std::string PrintableLines(std::string_view text);
// The same, but each line break or tab, with the white space after it, becomes one space.
VAULTQ_API std::string PrintableLine(std::string_view text);

// A value in one cell: its text, with a space after the commas of a list.
VAULTQ_API std::string CellText(const Value& value);

// The maps `rows` as `--format markdown` prints them, with a final line break. Without `columns`,
// those are all their keys; with no keys either, the table is empty text.
VAULTQ_API std::string ToMarkdownTable(const List& rows, std::span<const std::string> columns = {});

}  // namespace vaultq
