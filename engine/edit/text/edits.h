// Lists of edits to one text. Unless said otherwise they are in order and do not overlap.
#pragma once

#include <cstddef>
#include <optional>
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

// The edits that do both: `first`, which gives the text `between`, and then `second`.
Edits Composed(const Edits& first, std::string_view between, const Edits& second);

// Relates the places in a text to those after some edits.
class Shifts {
 public:
  explicit Shifts(const Edits& edits);

  // Where the byte at `offset` goes. Nothing if it is replaced.
  std::optional<std::size_t> After(std::size_t offset) const;
  // The same from the new text to the old.
  Shifts Reversed() const;
  // Whether an edit is in `span` or next to it.
  bool Touch(Span span) const;

 private:
  Shifts() = default;

  std::vector<Span> before_;
  std::vector<Span> after_;
};

// The same edits, widened to the lines that they change.
std::vector<LineEdit> WholeLines(std::string_view text, std::span<const TextEdit> edits);

// Each with its line break, if it has one.
std::vector<std::string_view> SplitLines(std::string_view text);

}  // namespace vaultq::edit
