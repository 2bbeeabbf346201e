#include "index/text/warnings.h"

#include <algorithm>

#include "index/text/lines.h"

namespace vaultq::index {

void Warnings::Add(std::size_t offset, Diagnostic warning) {
  if (warnings_.size() > kMost) return;
  offset = std::min(offset, text_.size());
  const bool repeats = !warnings_.empty() && offset >= last_line_.begin &&
                       offset <= last_line_.end && warnings_.back().message == warning.message;
  if (repeats) return;
  if (warnings_.size() == kMost) {
    warning = {.code = Code::kPage, .message = "further warnings about this page are left out"};
  }
  last_line_ = {LineBegin(text_, offset), LineEnd(text_, offset)};
  warning.severity = Severity::kWarning;
  warning.line = 1 + static_cast<int>(CountLineBreaks(text_.substr(0, offset)));
  warnings_.push_back(std::move(warning));
}

void Warnings::Add(std::size_t offset, std::string message, std::string hint) {
  Add(offset, {.code = Code::kPage, .message = std::move(message), .hint = std::move(hint)});
}

}  // namespace vaultq::index
