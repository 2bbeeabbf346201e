#include "parser/dialects/tasks/instructions.h"

#include <algorithm>

#include "parser/diagnostics.h"
#include "parser/text/unicode.h"

namespace vaultq::syntax::tasks {

void Instruction::Fail(Span span, Diagnostic error) const {
  error = Located(std::move(error), text, span);
  error.file = place.file;
  error.line = place.line;
  error.column = place.is_exact ? place.column + error.column - 1 : place.column;
  if (!place.within.empty()) error.message += " (in " + place.within + ")";
  throw Failure(std::move(error));
}

void Instruction::Fail(Span span, std::string message, std::string hint) const {
  Fail(span, {.code = Code::kSyntax, .message = std::move(message), .hint = std::move(hint)});
}

std::vector<Instruction> SplitInstructions(std::string_view text, const Place& start) {
  std::vector<Instruction> instructions;
  Instruction next;
  bool is_continued = false;
  int number = 0;
  for (std::size_t begin = 0, end = 0; begin <= text.size(); begin = end + 1, ++number) {
    end = std::min(text.find('\n', begin), text.size());
    std::string_view line = text.substr(begin, end - begin);
    if (line.ends_with('\r')) line.remove_suffix(1);
    const bool continues = line.ends_with('\\') && !line.ends_with("\\\\");
    if (line.ends_with('\\')) line.remove_suffix(1);
    const std::string_view content = Trim(line);

    if (!is_continued) {
      next = {.place = start};
      if (start.is_exact) {
        const auto margin = static_cast<std::size_t>(content.data() - line.data());
        next.place.line += number;
        next.place.column = static_cast<int>(CountCodePoints(line.substr(0, margin))) + 1;
        next.place.is_exact = !continues;
      }
    }
    next.text.append(next.text.empty() || content.empty() ? "" : " ").append(content);
    is_continued = continues && end < text.size();
    if (!is_continued && !next.text.empty() && next.text[0] != '#') instructions.push_back(next);
  }
  return instructions;
}

Span FindPlaceholder(std::string_view text, std::size_t from) {
  for (std::size_t at = from; (at = text.find("{{", at)) != std::string_view::npos; ++at) {
    const std::size_t brace = text.find_first_of("{}", at + 2);
    if (brace == std::string_view::npos) break;
    if (text.substr(brace).starts_with("}}")) return {at, brace + 2};
  }
  return {};
}

Span FindPresetName(const Instruction& instruction) {
  constexpr std::string_view kKeyword = "preset ";
  const std::string_view text = instruction.text;
  if (ToLower(text.substr(0, kKeyword.size())) != kKeyword) return {};
  return {text.size() - Trim(text.substr(kKeyword.size())).size(), text.size()};
}

bool IgnoresGlobalQuery(const Instruction& instruction) {
  return ToLower(instruction.text) == "ignore global query";
}

}  // namespace vaultq::syntax::tasks
