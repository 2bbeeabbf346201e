#include "index/search/full_text.h"

#include <algorithm>

#include "index/search/tokenizer.h"
#include "parser/text/unicode.h"

namespace vaultq::index {
namespace {

// Only words go into the quotes, so nothing that the user wrote can be FTS5 syntax.
void AppendPhrase(std::string_view text, std::string& expression) {
  std::string words;
  ForEachWord(text, [&words](std::string_view word, Span /*span*/) {
    words.append(words.empty() ? "" : " ").append(word);
    return true;
  });
  if (words.empty()) return;
  expression.append(expression.empty() ? "\"" : " \"").append(words);
  expression += text.ends_with('*') ? "\"*" : "\"";
}

}  // namespace

std::string MatchExpression(std::string_view search) {
  const std::string text = ToNfc(search);
  std::string expression;
  std::size_t begin = 0;
  bool quoted = false;
  for (std::size_t next = 0; next < text.size();) {
    std::size_t end = next;
    const char32_t c = NextCodePoint(text, next);
    if (c != '"' && (quoted || !IsSpace(c))) continue;
    if (quoted && next < text.size() && text[next] == '*') end = ++next;
    AppendPhrase(Span{begin, end}.In(text), expression);
    quoted = c == '"' && !quoted;
    begin = next;
  }
  AppendPhrase(std::string_view(text).substr(begin), expression);
  return expression.empty() ? "\"\"" : expression;  // The empty phrase matches nothing.
}

FullText::FullText(Database& database) : database_(database) { database.Extend(RegisterTokenizer); }

void FullText::Build() {
  database_.RunScript(R"(
CREATE VIRTUAL TABLE full_text USING fts5(body, content=content, content_rowid=id, tokenize=vaultq);
INSERT INTO full_text(full_text, rank) VALUES ('hashsize', 16000000);
INSERT INTO full_text(full_text) VALUES ('rebuild');
)");
}

void FullText::Add(Id page, std::string_view content) {
  database_.Run("INSERT INTO full_text(rowid, body) VALUES (?, ?)", page, content);
}

void FullText::Remove(Id page) {
  database_.Run(
      "INSERT INTO full_text(full_text, rowid, body) SELECT 'delete', id, body FROM content"
      " WHERE id = ?",
      page);
}

std::vector<Id> FullText::Pages(std::string_view search) {
  std::vector<Id> pages;
  Statement row =
      database_.Prepare("SELECT rowid FROM full_text WHERE full_text MATCH ? ORDER BY rowid",
                        MatchExpression(search));
  while (row.Step()) pages.push_back(row.Integer(0));
  return pages;
}

std::vector<SearchHit> FullText::Ranked(std::string_view search) {
  std::vector<SearchHit> hits;
  Statement row = database_.Prepare(kRankingSql, MatchExpression(search));
  while (row.Step()) hits.push_back({row.Integer(0), row.Number(1)});
  std::ranges::stable_sort(hits, std::greater(), &SearchHit::score);
  return hits;
}

std::string FullText::Snippet(std::string_view search, Id page) {
  Statement row = database_.Prepare(
      "SELECT snippet(full_text, 0, '', '', '…', 16) FROM full_text"
      " WHERE full_text MATCH ? AND rowid = ?",
      MatchExpression(search), page);
  std::string snippet;
  if (!row.Step()) return snippet;
  for (const char c : Trim(row.Bytes(0))) {
    const bool is_space = c == ' ' || c == '\n' || c == '\t';
    if (!is_space || !snippet.ends_with(' ')) snippet += is_space ? ' ' : c;
  }
  return snippet;
}

}  // namespace vaultq::index
