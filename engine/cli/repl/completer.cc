// Guesses from the text before the cursor what may follow. That text is unfinished, so it is
// scanned and not parsed.
#include "engine/cli/repl/completer.h"

#include <algorithm>
#include <locale>

#include "engine/cli/output/format.h"
#include "engine/cli/output/text.h"

namespace vaultq::cli {
namespace {

constexpr std::string_view kKeywords[] = {
    "where ",  "flatten ", "group by ", "having ", "order by ", "select ", "limit ",
    "offset ", "render ",  "and ",      "or ",     "not ",      "in ",     "as ",
    "asc",     "desc",     "true",      "false",   "null"};
constexpr std::string_view kSpaces = " \t\n";

bool IsNameByte(char c) {
  return (c & 0x80) != 0 || std::isalnum(c) != 0 || c == '_' || c == '-' || c == '/';
}

std::string AsName(const std::string& name) {
  return std::ranges::all_of(name, IsNameByte) ? name : "`" + name + "`";
}

std::string_view SkipSpaces(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(kSpaces), text.size()));
}

// What the cursor is inside of.
struct Context {
  std::string_view query;     // From the start of the innermost one.
  std::string_view closer;    // Of an open text, quoted name or page reference.
  std::string_view enclosed;  // What that holds so far.
};

Context ContextOf(std::string_view text) {
  std::vector<std::string_view> queries{text};
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '{') queries.push_back(text.substr(i + 1));
    if (text[i] == '}' && queries.size() > 1) queries.pop_back();
    const bool is_reference = text.substr(i).starts_with("[[");
    if (!is_reference && text[i] != '"' && text[i] != '\'' && text[i] != '`') continue;
    const std::string_view closer = is_reference ? "]]" : text.substr(i, 1);
    const std::size_t start = i + closer.size();
    i = text.find(closer, start);
    if (i == text.npos) return {SkipSpaces(queries.back()), closer, text.substr(start)};
  }
  return {SkipSpaces(queries.back())};
}

// Ignores the case of ASCII letters, unless some word matches as typed.
Completions Matching(std::string_view typed, Completer::Words words) {
  const auto exact = [typed](const std::string& word) { return word.starts_with(typed); };
  const auto lower = [](char c) { return std::tolower(c, std::locale::classic()); };
  const bool any_exact = std::ranges::any_of(words, exact);
  std::erase_if(words, [&](const std::string& word) {
    if (any_exact ? !exact(word)
                  : !std::ranges::equal(word.substr(0, typed.size()), typed, {}, lower, lower)) {
      return true;
    }
    return Printable(word) != word;
  });
  std::ranges::sort(words);
  words.erase(std::unique(words.begin(), words.end()), words.end());
  return {typed.size(), std::move(words)};
}

}  // namespace

Completions Completer::Complete(std::string_view text) {
  text = SkipSpaces(text);
  if (text.starts_with('.')) {
    const std::string_view directive = text.substr(0, text.find_first_of(kSpaces));
    if (directive == text) return Matching(text, directives_);
    text = SkipSpaces(text.substr(directive.size()));
    if (directive == ".format") {
      return Matching(text, Words(std::begin(kFormatNames), std::end(kFormatNames)));
    }
    if (directive == ".dialect")
      return Matching(text, Words(DialectNames().begin(), DialectNames().end()));
    if (directive == ".eval" || directive == ".functions")
      return Complete("() " + std::string(text));
  }
  const Context context = ContextOf(text);
  if (!context.closer.empty() && context.closer != "`") {
    return Matching(context.enclosed, PageNames(context.closer));
  }
  std::size_t start = text.size();
  while (start > 0 && IsNameByte(text[start - 1])) --start;
  if (!context.closer.empty()) start = text.size() - context.enclosed.size() - 1;
  const std::string_view word = text.substr(start);
  const std::string_view before = text.substr(0, start);

  if (context.query.size() == word.size()) {
    Completions sources = Matching(word, Sources());
    if (!sources.candidates.empty()) return sources;
  }
  if (before.ends_with("page.") || before.ends_with("target.")) {
    return Matching(word, AttributesOf("page"));
  }
  const std::string_view rest = context.query;
  const std::string_view source(rest.begin(), std::ranges::find_if_not(rest, IsNameByte));
  return Matching(word, WordsOfExpression(source));
}

Completer::Words Completer::Sources() const {
  Words words{"full-text "};
  if (const auto sources = vault_.Sources()) {
    for (const SourceInfo& source : *sources) words.push_back(AsName(source.name) + " ");
  }
  return words;
}

Completer::Words Completer::PageNames(std::string_view closer) const {
  Words words;
  const auto add = [&](const ResultRow& row) {
    words.push_back(ToText(row.value()["name"]).append(closer));
    return true;
  };
  const Result<Query> query = vault_.Prepare("page select name");
  return query && query->Run(add) ? words : Words();
}

const Completer::Words& Completer::AttributesOf(std::string_view source) {
  const auto [entry, is_new] = attributes_.try_emplace(std::string(source));
  if (!is_new || source.empty()) return entry->second;
  if (const auto attributes = vault_.Attributes(source)) {
    for (const AttributeInfo& info : *attributes) entry->second.push_back(AsName(info.name));
  }
  return entry->second;
}

Completer::Words Completer::WordsOfExpression(std::string_view source) {
  Words words = AttributesOf(source);
  words.insert(words.end(), std::begin(kKeywords), std::end(kKeywords));
  for (const FunctionInfo& function : vault_.Functions()) words.push_back(function.name + "(");
  return words;
}

}  // namespace vaultq::cli
