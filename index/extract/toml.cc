#include "index/extract/toml.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <vector>

#include "index/extract/toml_library.h"
#include "index/markdown/syntax.h"
#include "index/text/lines.h"
#include "parser/diagnostics.h"

namespace vaultq::index {
namespace {

// toml++ bounds the nesting of values but not that of dotted keys, and frees them by recursion.
// This may count dots in a text as well, so the bound is a loose one.
bool MayNestTooDeep(std::string_view source) {
  constexpr std::size_t kMostDots = 2000;
  std::size_t dots = 0;  // In the keys of this line, and of those that open a list round it.
  for (std::size_t at = 0; at < source.size(); at = LineEnd(source, at) + 1) {
    const std::string_view line = Trim(Span{at, LineEnd(source, at)}.In(source));
    const std::size_t end = line.starts_with('[') ? line.size() : line.rfind('=') + 1;
    const auto more = static_cast<std::size_t>(std::ranges::count(line.substr(0, end), '.'));
    if (dots + more > kMostDots) return true;
    if (line.find('{') != kNowhere) dots += more;
  }
  return false;
}

class TomlDocument {
 public:
  TomlDocument(std::string_view source, const Limits& limits) : source_(source), limits_(limits) {}

  // Adds its keys to `into`, with links counted from `base` on. Throws Failure.
  void Read(std::size_t base, YamlMap& into) {
    if (MayNestTooDeep(source_)) FailTooDeep();
    try {
      const toml::table table = toml::parse(source_);
      for (std::size_t at = 0; at < source_.size(); ++at) {
        if (at == 0 || source_[at - 1] == '\n') first_of_line_.push_back(offsets_.size());
        if (!IsContinuationByte(source_[at])) offsets_.push_back(at);
      }
      for (const auto& [key, value] : ToMap(table, 1)) into.entries.Set(key, value);
    } catch (const toml::parse_error& error) {
      throw Failure({.code = Code::kPage,
                     .message = ToNfc(fmt::format("invalid TOML: {}", error.description())),
                     .line = static_cast<int>(error.source().begin.line)});
    }
    std::ranges::sort(links_);
    for (const std::size_t link : links_) into.wiki_links.push_back(base + link);
  }

 private:
  [[noreturn]] void FailTooDeep() const {
    throw Failure(LimitPassed("the nesting of TOML", "yaml_depth", limits_.yaml_depth));
  }

  std::size_t OffsetOf(toml::source_position position) const {
    if (position.line == 0 || position.line > first_of_line_.size()) return source_.size();
    const std::size_t index = first_of_line_[position.line - 1] + position.column - 1;
    return index < offsets_.size() ? offsets_[index] : source_.size();
  }

  std::string_view AsWritten(const toml::node& node) const {
    const std::size_t begin = OffsetOf(node.source().begin);
    const std::size_t end = SkipBytes(source_, begin, [](char c) { return !IsOneOf(c, ",]}#\n"); });
    return Trim(Span{begin, end}.In(source_));
  }

  // The library sorts keys by name.
  Map ToMap(const toml::table& table, std::size_t depth) {
    std::vector<const toml::key*> keys;
    for (const auto& [key, value] : table) keys.push_back(&key);
    std::ranges::sort(keys, {},
                      [&](const toml::key* key) { return OffsetOf(key->source().begin); });
    Map map;
    for (const toml::key* key : keys) map.Set(ToNfc(key->str()), ToValue(*table.get(*key), depth));
    return map;
  }

  Value ToValue(const toml::node& node, std::size_t depth) {
    constexpr std::int64_t kFirstInexact = std::int64_t{1} << 53;
    if (!node.is_value() && depth >= limits_.yaml_depth) FailTooDeep();
    if (const toml::table* table = node.as_table()) return ToMap(*table, depth + 1);
    if (const toml::array* array = node.as_array()) {
      List items;
      for (const toml::node& item : *array) items.push_back(ToValue(item, depth + 1));
      return items;
    }
    if (const auto* text = node.as_string()) {
      const std::size_t begin = SkipBytes(source_, OffsetOf(node.source().begin),
                                          [](char c) { return IsOneOf(c, "\"'"); });
      const std::optional<LinkMatch> link = MatchWikiLink(text->get(), 0);
      if (link && link->end == text->get().size()) links_.push_back(begin);
      return ToNfc(text->get());
    }
    if (const auto* boolean = node.as_boolean()) return boolean->get();
    if (const auto* number = node.as_floating_point()) return number->get();
    const auto* integer = node.as_integer();
    if (integer && integer->get() < kFirstInexact && integer->get() > -kFirstInexact)
      return integer->get();
    return AsWritten(node);
  }

  std::string_view source_;
  const Limits& limits_;
  std::vector<std::size_t> offsets_;        // Of each code point, which is what columns count.
  std::vector<std::size_t> first_of_line_;  // Indexes into that.
  std::vector<std::size_t> links_;
};

// The fault that kept `part` of `source` from being read, if any.
std::optional<Diagnostic> TryToRead(std::string_view source, Span part, const Limits& limits,
                                    YamlMap& into) {
  try {
    TomlDocument(part.In(source), limits).Read(part.begin, into);
    return std::nullopt;
  } catch (const Failure& failure) {
    return failure.diagnostic();
  }
}

}  // namespace

YamlMap ReadToml(std::string_view source, std::size_t place, const Limits& limits,
                 Warnings& warnings) {
  YamlMap map;
  std::optional<Diagnostic> fault = TryToRead(source, {0, source.size()}, limits, map);
  if (!fault) return map;
  std::size_t line = 0;
  for (int number = 1; number < fault->line && LineEnd(source, line) + 1 < source.size(); ++number)
    line = LineEnd(source, line) + 1;
  fault->kind = ProblemKind::kFrontmatter;
  warnings.Add(place + line, std::move(*fault));

  for (std::size_t at = 0; at < source.size() && source[at] != '['; at = LineEnd(source, at) + 1)
    TryToRead(source, {at, LineEnd(source, at)}, limits, map);
  return map;
}

}  // namespace vaultq::index
