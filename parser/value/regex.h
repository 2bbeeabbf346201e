// A compiled regular expression, as held by a Value.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "vaultq/diagnostic.h"
#include "vaultq/limits.h"

namespace re2 {
class RE2;
}

namespace vaultq {

class Regex {
 public:
  enum class Case { kIgnore, kRespect };

  // The error has no position, and names lookaround and backreferences, which RE2 lacks.
  static Result<std::shared_ptr<const Regex>> Compile(std::string_view pattern, Case letter_case,
                                                      const Limits& limits);

  explicit Regex(std::unique_ptr<const re2::RE2> compiled);
  ~Regex();

  const std::string& pattern() const;
  bool FoundIn(std::string_view text) const;
  const re2::RE2& compiled() const { return *compiled_; }

 private:
  std::unique_ptr<const re2::RE2> compiled_;
};

}  // namespace vaultq
