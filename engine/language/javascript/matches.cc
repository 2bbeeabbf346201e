#include "engine/language/javascript/matches.h"

#include <re2/re2.h>

#include <vector>

#include "parser/diagnostics.h"
#include "parser/text/unicode.h"

namespace vaultq::engine {
namespace {

void CheckSize(std::size_t bytes, const Limits& limits) {
  if (bytes <= limits.value_bytes) return;
  throw Failure(LimitPassed("the result", "value_bytes", limits.value_bytes));
}

// The matches of a regex in a text, one after the other.
class Matcher {
 public:
  Matcher(std::string_view text, const Regex& regex)
      : text_(text.empty() ? "" : text),
        regex_(regex.compiled()),
        groups_(static_cast<std::size_t>(regex_.NumberOfCapturingGroups()) + 1) {}

  bool Next() {
    if (from_ > text_.size() ||
        !regex_.Match(re2::StringPiece(text_.data(), text_.size()), from_, text_.size(),
                      RE2::UNANCHORED, groups_.data(), static_cast<int>(groups_.size()))) {
      return false;
    }
    from_ = end();
    if (begin() < end()) return true;
    for (++from_; from_ < text_.size() && IsContinuationByte(text_[from_]);) ++from_;
    return true;
  }

  std::size_t begin() const { return static_cast<std::size_t>(groups_[0].data() - text_.data()); }
  std::size_t end() const { return begin() + groups_[0].size(); }
  std::size_t groups() const { return groups_.size() - 1; }
  std::string_view group(std::size_t n) const { return {groups_[n].data(), groups_[n].size()}; }

  // What the reference at the start of `with`, just after a $, stands for. Takes it off `with`.
  std::string_view Expand(std::string_view& with) const {
    const auto take = [&with](std::size_t size, std::string_view meant) {
      with.remove_prefix(size);
      return meant;
    };
    if (with.starts_with('$')) return take(1, "$");
    if (with.starts_with('&')) return take(1, group(0));
    if (with.starts_with('`')) return take(1, text_.substr(0, begin()));
    if (with.starts_with('\'')) return take(1, text_.substr(end()));
    if (with.starts_with('<') && !regex_.NamedCapturingGroups().empty()) {
      const std::size_t close = with.find('>');
      if (close == std::string_view::npos) return "$";
      const auto& names = regex_.NamedCapturingGroups();
      const auto named = names.find(std::string(with.substr(1, close - 1)));
      return take(close + 1,
                  named == names.end() ? "" : group(static_cast<std::size_t>(named->second)));
    }
    if (with.empty() || !IsAsciiDigit(with[0])) return "$";
    const auto first = static_cast<std::size_t>(with[0] - '0');
    if (with.size() > 1 && IsAsciiDigit(with[1])) {
      const std::size_t both = first * 10 + static_cast<std::size_t>(with[1] - '0');
      if (both >= 1 && both <= groups()) return take(2, group(both));
    }
    return first >= 1 && first <= groups() ? take(1, group(first)) : "$";
  }

 private:
  std::string_view text_;
  const RE2& regex_;
  std::vector<re2::StringPiece> groups_;
  std::size_t from_ = 0;
};

}  // namespace

std::string ReplaceMatches(std::string_view text, const Regex& regex, std::string_view with,
                           Matches which, const Limits& limits) {
  std::string result;
  const auto append = [&](std::string_view part) {
    CheckSize(result.size() + part.size(), limits);
    result += part;
  };
  std::size_t copied = 0;
  for (Matcher match(text, regex); match.Next();) {
    append(text.substr(copied, match.begin() - copied));
    copied = match.end();
    std::string_view rest = with;
    for (std::size_t dollar = 0; (dollar = rest.find('$')) != std::string_view::npos;) {
      append(rest.substr(0, dollar));
      rest.remove_prefix(dollar + 1);
      append(match.Expand(rest));
    }
    append(rest);
    if (which == Matches::kFirst) break;
  }
  append(text.substr(copied));
  return result;
}

List SplitAtMatches(std::string_view text, const Regex& regex, std::size_t most,
                    const Limits& limits) {
  List pieces;
  std::size_t bytes = 0;
  const auto add = [&](std::string_view piece) {
    CheckSize(bytes += sizeof(Value) + piece.size(), limits);
    if (pieces.size() < most) pieces.emplace_back(piece);
  };
  Matcher match(text, regex);
  if (text.empty() && match.Next()) return pieces;
  std::size_t start = 0;
  while (pieces.size() < most && match.Next() && match.begin() < text.size()) {
    if (match.end() == start) continue;
    add(text.substr(start, match.begin() - start));
    for (std::size_t n = 1; n <= match.groups(); ++n) add(match.group(n));
    start = match.end();
  }
  add(text.substr(start));
  return pieces;
}

}  // namespace vaultq::engine
