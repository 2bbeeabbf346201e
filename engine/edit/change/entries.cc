#include "engine/edit/change/entries.h"

#include <algorithm>
#include <utility>

#include "engine/edit/change/values.h"
#include "index/text/lines.h"

namespace vaultq::edit {
namespace {

using index::ByteAt;
using index::HasAt;
using index::IsBlank;
using index::IsOneOf;
using index::kNowhere;
using index::LineEnd;
using index::SkipBytes;

bool IsWhiteAt(std::string_view text, std::size_t at) {
  return at >= text.size() || IsOneOf(text[at], " \t\n");
}

bool StartsComment(std::string_view text, std::size_t at) {
  return ByteAt(text, at) == '#' && (at == 0 || IsWhiteAt(text, at - 1));
}

// TOML has three quotes for a text of several lines, and YAML two for one within single quotes.
std::size_t SkipQuoted(std::string_view text, std::size_t at, bool is_toml) {
  const char quote = text[at];
  const std::string mark(is_toml && HasAt(text, at, std::string(3, quote)) ? 3 : 1, quote);
  for (at += mark.size(); at < text.size(); ++at) {
    if (quote == '"' ? text[at] == '\\' : !is_toml && HasAt(text, at, "''")) {
      ++at;
    } else if (HasAt(text, at, mark)) {
      return mark.size() == 1 ? at + 1 : index::SkipRun(text, at, quote);
    }
  }
  return text.size();
}

// The value from `at` on, up to one of `stops` outside its quotes and brackets, less a comment.
Span ScanValue(std::string_view text, std::size_t& at, std::string_view stops, bool is_toml) {
  Span value{at, at};
  int depth = 0;
  char last = ',';
  while (at < text.size() && (depth > 0 || !IsOneOf(text[at], stops))) {
    const char c = text[at];
    if (is_toml ? c == '#' : StartsComment(text, at)) {
      at = LineEnd(text, at);
    } else if (IsWhiteAt(text, at)) {
      ++at;
    } else {
      if (value.size() == 0) value.begin = at;
      const bool is_quote = IsOneOf(c, "\"'") && (is_toml || IsOneOf(last, ",[{:"));
      depth += static_cast<int>(IsOneOf(c, "[{")) - static_cast<int>(IsOneOf(c, "]}"));
      value.end = at = is_quote ? SkipQuoted(text, at, is_toml) : at + 1;
      last = c;
    }
  }
  return value;
}

// Where the YAML value that starts at `at` ends. It has all of `text` but a last comment.
std::size_t YamlValueEnd(std::string_view text, std::size_t at) {
  if (IsOneOf(text[at], "|>")) return text.size();
  if (IsOneOf(text[at], "[{\"'")) return ScanValue(text, at, "", false).end;
  std::size_t end = std::max(at, index::LineBegin(text, text.size()));
  while (end < text.size() && !StartsComment(text, end)) ++end;
  return index::Trimmed({at, end}, text).end;
}

bool StartsItem(std::string_view text, std::size_t at) {
  return ByteAt(text, at) == '-' && IsWhiteAt(text, at + 1);
}

// As the index does, it takes a colon without a space for want of a better one.
std::size_t FindColon(std::string_view line, std::size_t at) {
  if (IsOneOf(line[at], "\"'")) at = SkipQuoted(line, at, false);
  std::size_t colon = line.find(':', at);
  while (colon != kNowhere && !IsWhiteAt(line, colon + 1)) colon = line.find(':', colon + 1);
  return colon == kNowhere ? line.find(':', at) : colon;
}

// Where the last line with content ends, of the entry whose first line ends at `end`.
std::size_t YamlEntryEnd(std::string_view text, std::size_t end, std::size_t indent,
                         bool is_literal) {
  for (std::size_t line = end + 1; line < text.size(); line = LineEnd(text, line) + 1) {
    const std::size_t first = SkipBytes(text, line, IsBlank);
    const bool is_inside = first - line > indent;
    if (IsWhiteAt(text, first) || (text[first] == '#' && !(is_literal && is_inside))) continue;
    if (!is_inside && !StartsItem(text, first) && !IsOneOf(text[first], "]}")) break;
    end = LineEnd(text, line);
  }
  return end;
}

// Adds the entries in the lines of `text` from `line` on to the section at the end of `entries`.
void ReadYamlSection(std::string_view text, std::size_t line, std::string_view wanted,
                     const Limits& limits, std::vector<Entry>& entries) {
  const std::size_t section = entries.size() - 1;
  const std::string prefix = section == 0 ? "" : entries[section].path + ".";
  for (; line < text.size(); line = LineEnd(text, line) + 1) {
    const std::size_t first = SkipBytes(text, line, IsBlank);
    const std::size_t line_end = LineEnd(text, line);
    if (first == line_end || text[first] == '#') continue;
    if (StartsItem(text, first)) return;
    const std::size_t colon = FindColon(text.substr(0, line_end), first);
    if (colon == kNowhere) continue;
    entries[section].is_section = true;
    entries[section].indent = Span{line, first}.In(text);

    const std::string_view key = Trim(Span{first, colon}.In(text));
    const std::size_t begin = SkipBytes(text, colon + 1, IsBlank);
    const std::size_t end =
        YamlEntryEnd(text, line_end, first - line, IsOneOf(ByteAt(text, begin), "|>"));
    Entry entry{.path = prefix + (IsOneOf(text[first], "\"'") ? ToText(ReadYaml(key, limits))
                                                              : std::string(key)),
                .lines = {line, end + 1},
                .value = {colon + 1, colon + 1},
                .below = {line_end, end},
                .next_key = end + 1};
    if (begin < line_end && !StartsComment(text, begin)) {
      entry.value = {begin, YamlValueEnd(text.substr(0, end), begin)};
      entry.below = {};
    }
    entries.push_back(entry);
    if (entry.below.size() > 0 && IsBelow(wanted, entry.path)) {
      ReadYamlSection(text.substr(0, end), line_end + 1, wanted, limits, entries);
    }
    line = end;
  }
}

// The keys from `at` on, up to a bracket or an equals sign.
std::string ReadTomlPath(std::string_view line, std::size_t& at) {
  std::string path;
  while (at < line.size() && !IsOneOf(line[at], "]=")) {
    if (IsOneOf(line[at], "\"'")) {
      const std::size_t begin = std::exchange(at, SkipQuoted(line, at, true)) + 1;
      path += line.substr(begin, at - 1 - begin);
    } else if (const char c = line[at++]; !IsBlank(c) && c != '[') {
      path += c;
    }
  }
  return path;
}

}  // namespace

std::vector<Entry> YamlEntries(std::string_view text, Span body, std::string_view path,
                               const Limits& limits) {
  std::vector<Entry> entries{{.lines = body, .is_section = true, .next_key = body.end}};
  ReadYamlSection(text.substr(0, body.end), body.begin, path, limits, entries);
  return entries;
}

std::vector<Entry> JsonEntries(std::string_view text, Span body, const Limits& limits) {
  const Span map = index::Trimmed(body, text);
  if (!map.In(text).starts_with('{') || !map.In(text).ends_with('}')) return {};
  const std::vector<Span> items = FlowItems(text, map);
  std::vector<Entry> entries{{.lines = map, .is_section = true, .next_key = map.begin + 1}};
  for (std::size_t i = 0; i < items.size(); ++i) {
    const Span item = items[i];
    const std::size_t line = index::LineBegin(text, item.begin);
    const bool starts_line = SkipBytes(text, line, IsBlank) == item.begin;
    entries[0].indent = starts_line ? ",\n" + std::string(Span{line, item.begin}.In(text)) : ", ";
    entries[0].next_key = item.end;
    const std::size_t colon = FindColon(text.substr(0, item.end), item.begin);
    if (colon == kNowhere) continue;
    const bool is_last = i + 1 == items.size();
    entries.push_back({.path = ToText(ReadYaml(Span{item.begin, colon}.In(text), limits)),
                       .lines = {is_last && i > 0 ? items[i - 1].end : item.begin,
                                 is_last ? item.end : items[i + 1].begin},
                       .value = index::Trimmed({colon + 1, item.end}, text)});
  }
  return entries;
}

std::vector<Entry> TomlEntries(std::string_view text, Span body) {
  text = text.substr(0, body.end);
  std::vector<Entry> entries{{.lines = body, .is_section = true, .next_key = body.begin}};
  std::size_t table = 0;
  for (std::size_t line = body.begin, at = 0; line < text.size(); line = LineEnd(text, at) + 1) {
    at = SkipBytes(text, line, IsBlank);
    if (IsWhiteAt(text, at) || text[at] == '#') continue;
    const bool is_header = text[at] == '[';
    Entry entry{.path = ReadTomlPath(text.substr(0, LineEnd(text, at)), at),
                .is_section = is_header};
    if (is_header) {
      table = entries.size();
    } else if (ByteAt(text, at) == '=') {
      if (table > 0) entry.path.insert(0, entries[table].path + ".");
      entry.value = ScanValue(text, ++at, "\n", true);
    } else {
      continue;
    }
    entry.lines = {line, std::min(LineEnd(text, at) + 1, text.size())};
    entries.push_back(entry);
    entries[table].next_key = entry.lines.end;
    if (table > 0) entries[table].lines.end = entry.lines.end;
    if (!is_header) entries[table].indent = Span{line, SkipBytes(text, line, IsBlank)}.In(text);
  }
  if (table == 0) entries[0].next_key = body.end;
  return entries;
}

bool IsBelow(std::string_view path, std::string_view above) {
  return path.starts_with(above) && ByteAt(path, above.size()) == '.';
}

std::vector<Span> FlowItems(std::string_view text, Span list) {
  text = text.substr(0, list.end - 1);
  std::vector<Span> items;
  for (std::size_t at = list.begin + 1; at < text.size(); ++at) {
    if (const Span item = ScanValue(text, at, ",", false); item.size() > 0) items.push_back(item);
  }
  return items;
}

std::vector<Span> BlockItems(std::string_view text, Span lines) {
  std::vector<Span> items;
  for (std::size_t line = lines.begin; line < lines.end; line = LineEnd(text, line) + 1) {
    const std::string_view upto = text.substr(0, LineEnd(text, line));
    const std::size_t dash = SkipBytes(upto, line, IsBlank);
    if (!StartsItem(upto, dash)) continue;
    const std::size_t begin = SkipBytes(upto, dash + 1, IsBlank);
    items.push_back({begin, begin == upto.size() ? begin : YamlValueEnd(upto, begin)});
  }
  return items;
}

}  // namespace vaultq::edit
