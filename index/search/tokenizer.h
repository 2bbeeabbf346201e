// How full-text search parts text into words.
#pragma once

#include <functional>
#include <string_view>

#include "index/sqlite/database.h"
#include "vaultq/diagnostic.h"

namespace vaultq::index {

// Calls `on_word` with each run of letters and digits, less case and accents, until it returns
// false. Scripts that are written without spaces give a word for each character, so that a search
// finds any run of them as a phrase.
void ForEachWord(std::string_view text,
                 const std::function<bool(std::string_view word, Span span)>& on_word);

// Makes that known to FTS5 as "vaultq". A connection needs it before it touches the full-text
// table.
void RegisterTokenizer(Database& database);

}  // namespace vaultq::index
