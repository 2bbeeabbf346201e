// Lists of edits to one text. Unless said otherwise they are in order and do not overlap.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "vaultq/edit.h"

namespace vaultq::edit {

using Edits = std::vector<TextEdit>;

inline TextEdit Insertion(std::size_t at, std::string text) { return {{at, at}, std::move(text)}; }

// Puts them in order. Insertions at one place keep theirs, and precede a replacement from there.
void Sort(Edits& edits);

// Throws if they overlap or leave the text.
std::string Spliced(std::string_view text, std::span<const TextEdit> edits);

// The same edits, widened to the lines that they change.
std::vector<LineEdit> WholeLines(std::string_view text, std::span<const TextEdit> edits);

// Each with its line break, if it has one.
std::vector<std::string_view> SplitLines(std::string_view text);

}  // namespace vaultq::edit
