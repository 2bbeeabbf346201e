// A query's text as instructions, one a line.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "vaultq/diagnostic.h"

namespace vaultq::syntax::tasks {

// Where an instruction, or the line that it was expanded from, is written.
struct Place {
  std::string file;
  int line = 1;
  int column = 1;
  bool is_exact = true;  // The instruction stands there as it is.
  std::string within;    // Such as "the global query"; empty for the query itself.
};

struct Instruction {
  // Throws `error` at a part of `text`. It quotes the instruction, and names where that is written.
  [[noreturn]] void Fail(Span span, Diagnostic error) const;
  [[noreturn]] void Fail(Span span, std::string message, std::string hint = {}) const;

  std::string text;  // Trimmed, and without a line break.
  Place place;
};

// Joins continued lines, and leaves out blank ones and comments. `text` starts at `start`; unless
// that is exact, all instructions are placed there.
std::vector<Instruction> SplitInstructions(std::string_view text, const Place& start);

// The first `{{...}}` from the offset `from` on that holds no brace; empty if there is none.
Span FindPlaceholder(std::string_view text, std::size_t from = 0);
// The NAME of `preset NAME`; empty for another instruction.
Span FindPresetName(const Instruction& instruction);
bool IgnoresGlobalQuery(const Instruction& instruction);

}  // namespace vaultq::syntax::tasks
