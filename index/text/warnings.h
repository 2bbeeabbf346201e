// The warnings about one page. Only the first few are kept, however bad the page is.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "vaultq/diagnostic.h"

namespace vaultq::index {

class Warnings {
 public:
  static constexpr std::size_t kMost = 20;  // One more says that the rest are left out.

  explicit Warnings(std::string_view text) : text_(text) {}

  // `offset` is a byte of the page's text.
  void Add(std::size_t offset, Diagnostic warning);
  void Add(std::size_t offset, std::string message, std::string hint = {});

  std::vector<Diagnostic> Take() { return std::move(warnings_); }

 private:
  std::string_view text_;
  std::vector<Diagnostic> warnings_;
  Span last_line_;
};

}  // namespace vaultq::index
