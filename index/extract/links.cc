#include "index/extract/links.h"

#include <charconv>

#include "index/extract/extract.h"
#include "index/markdown/syntax.h"
#include "index/text/lines.h"

namespace vaultq::index {
namespace {

// What follows the last dot of `name`, if that is all letters and digits.
std::string_view Ending(std::string_view name) {
  const std::size_t dot = name.rfind('.');
  if (dot == kNowhere) return {};
  const auto is_word = [](char c) { return IsAsciiLetter(c) || IsAsciiDigit(c); };
  return SkipBytes(name, dot + 1, is_word) == name.size() ? name.substr(dot + 1) : "";
}

bool IsPageEnding(std::string_view ending) {
  if (ending.empty()) return false;
  const std::string folded = FoldCase(ending);
  return folded == "md" || folded == "markdown";
}

// Whether `place` is "@120", "@L3" or "@L3C2".
bool IsPosition(std::string_view place) {
  const bool by_line = IsOneOf(ByteAt(place, 1), "Ll");
  std::size_t at = by_line ? 2 : 1;
  if (!IsAsciiDigit(ByteAt(place, at))) return false;
  at = SkipBytes(place, at, IsAsciiDigit);
  if (by_line && IsOneOf(ByteAt(place, at), "Cc") && IsAsciiDigit(ByteAt(place, at + 1))) {
    at = SkipBytes(place, at + 1, IsAsciiDigit);
  }
  return at == place.size();
}

std::size_t FindPlaceMark(std::string_view reference) {
  // A name may end in #, as "C#" does.
  const std::size_t hash = reference.find('#');
  if (hash == 0 || (hash != kNowhere && hash + 1 < reference.size())) return hash;
  const std::size_t at = reference.rfind('@');
  if (at != kNowhere && IsPosition(reference.substr(at))) return at;
  const std::size_t dollar = reference.rfind('$');
  const std::optional<NameMatch> anchor = MatchAnchor(reference, dollar);
  return anchor && anchor->end == reference.size() ? dollar : reference.size();
}

// `path` as seen from the folder of `page`. Steps above the vault are kept, and reach nothing.
std::string FromRoot(std::string_view path, std::string_view page) {
  std::string result(path.starts_with('/') ? "" : page.substr(0, page.rfind('/') + 1));
  std::size_t above = 0;  // The size of the leading run of "../".
  for (std::size_t at = 0; at < path.size();) {
    const std::string_view step = Span{at, std::min(path.find('/', at), path.size())}.In(path);
    at += step.size() + 1;
    if (step == ".." && result.size() > above) {
      result.pop_back();
      result.resize(result.rfind('/') + 1);
    } else if (!step.empty() && step != ".") {
      result.append(step) += '/';
      if (step == "..") above = result.size();
    }
  }
  if (!result.empty()) result.pop_back();
  return result;
}

}  // namespace

std::string Unescaped(std::string_view path) {
  std::string plain;
  for (std::size_t at = 0; at < path.size(); ++at) {
    const char* digits = path.data() + at + 1;
    unsigned char byte = 0;
    if (path[at] == '%' && at + 2 < path.size() &&
        std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2 && byte >= ' ') {
      plain += static_cast<char>(byte);
      at += 2;
    } else {
      at += path[at] == '\\' && IsOneOf(ByteAt(path, at + 1), "!\"#$%&'()*+,-.:;<=>?@[\\]^_`{|}~");
      plain += path[at];
    }
  }
  return IsValidUtf8(plain) ? ToNfc(plain) : std::string(path);
}

PageReference SplitReference(std::string_view reference) {
  if (reference.starts_with('^')) reference.remove_prefix(1);
  const std::size_t mark = FindPlaceMark(reference);
  std::string_view page = Trim(reference.substr(0, mark));
  if (const std::string_view ending = Ending(page); IsPageEnding(ending)) {
    page.remove_suffix(ending.size() + 1);
  }
  return {page, reference.substr(mark)};
}

bool IsLocal(const Mark& link) {
  const std::string_view target = link.name;
  const bool is_remote = link.type == Mark::Type::kWikiLink
                             ? HasScheme(target) && HasAt(target, target.find(':'), "://")
                             : HasScheme(target) || target.starts_with("//");
  return !target.empty() && !is_remote;
}

std::optional<LinkDestination> NameOfLink(const Mark& link, std::string_view page) {
  const std::string_view target = link.name;
  const bool is_wiki = link.type == Mark::Type::kWikiLink;
  if (!IsLocal(link)) return std::nullopt;

  const PageReference reference = SplitReference(target);
  const std::string_view ending = Ending(target);
  const bool is_file =
      !ending.empty() && !IsPageEnding(ending) && !reference.place.starts_with('#');
  std::string_view name = is_file ? target : reference.page;
  if (name.empty()) return LinkDestination{std::string(page)};
  if (is_wiki) {
    if (name.size() > 1 && name.starts_with('/')) name.remove_prefix(1);
    return LinkDestination{std::string(name), is_file};
  }
  std::string path = FromRoot(Unescaped(name), page);
  if (path.empty()) return std::nullopt;
  return LinkDestination{std::move(path), is_file};
}

std::string PlaceOfLink(std::string_view text, std::size_t offset) {
  if (offset > text.size()) return {};
  std::size_t opener = offset;
  while (opener > 0 && IsOneOf(text[opener - 1], " \t\n<")) --opener;
  if (const auto link = MatchDestination(text, opener - 1)) {
    return Unescaped(SplitReference(link->target.In(text)).place);
  }
  const std::optional<LinkMatch> link = MatchWikiLink(text, text.rfind("[[", offset));
  return link ? std::string(SplitReference(link->target.In(text)).place) : "";
}

Span SnippetAround(std::string_view text, std::size_t offset) {
  constexpr int kCharacters = 100;
  constexpr int kBefore = 40;
  Span snippet = {offset, offset};
  int count = 0;
  const auto extend_back = [&](int most) {
    while (count < most && snippet.begin > 0 && text[snippet.begin - 1] != '\n') {
      count += !IsContinuationByte(text[--snippet.begin]);
    }
  };
  extend_back(kBefore);
  snippet.end = SkipBytes(text, offset, [&](char c) {
    return c != '\n' && (IsContinuationByte(c) || ++count <= kCharacters);
  });
  extend_back(kCharacters);
  return Trimmed(snippet, text);
}

}  // namespace vaultq::index
