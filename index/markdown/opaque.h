// The parts of a block's text in which nothing is looked for: code, math, HTML comments and
// directives.
#pragma once

#include <string_view>
#include <unordered_map>
#include <vector>

namespace vaultq::index {

// Each method gives the end of the part that starts at `at`, or kNowhere if it is never closed. A
// search that fails leaves a record that spares the next one, so all together take linear time.
class OpaqueParts {
 public:
  // `text` ends where the block does.
  OpaqueParts(std::string_view text, std::size_t begin) : text_(text), begin_(begin) {}

  std::size_t SkipCode(std::size_t at);  // If it is never closed, the end of its backticks.
  std::size_t SkipMath(std::size_t at);
  std::size_t SkipHtmlComment(std::size_t at);
  std::size_t SkipBraces(std::size_t at);

 private:
  std::size_t FindDollars(std::size_t at, std::string_view dollars);

  std::string_view text_;
  std::size_t begin_;
  std::unordered_map<std::size_t, std::size_t> last_backticks_;  // The last run of each length.
  std::vector<std::size_t> unclosed_braces_;
  std::size_t shortest_unclosed_math_ = 3;  // In dollar signs.
  bool comments_close_ = true;
};

}  // namespace vaultq::index
