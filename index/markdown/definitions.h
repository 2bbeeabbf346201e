// The lines "[label]: path" of a page, which reference links such as [text][label] stand for.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "vaultq/diagnostic.h"

namespace vaultq::index {

struct Definition {
  Span label;
  Span target;
};

// These look at `text` from `at` on, as those of syntax.h do.
std::optional<Span> MatchLabel(std::string_view text, std::size_t at);  // Inside [ ]; may be empty.
std::optional<Definition> MatchDefinition(std::string_view text, std::size_t at);
bool StartsFootnote(std::string_view text, std::size_t at);  // [^1]:

class Definitions {
 public:
  // Of several with one label, the first counts.
  void Add(std::string_view label, Span target);
  // Whatever the label's case and spacing.
  std::optional<Span> Find(std::string_view label) const;
  bool empty() const { return targets_.empty(); }

 private:
  std::unordered_map<std::string, Span> targets_;
};

}  // namespace vaultq::index
