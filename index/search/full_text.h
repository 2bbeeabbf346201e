// Full-text search over the table `content`, on FTS5. The index is made on first use.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "index/store/schema.h"

namespace vaultq::index {

struct SearchHit {
  Id page = 0;
  double score = 0;  // BM25; more is better.
};

// A search is words, "quoted phrases" and prefix*, all of which a page must have. Other
// punctuation only parts words, so `e-mail` is the phrase "e mail".
class FullText {
 public:
  static constexpr std::string_view kRankingSql =
      "SELECT rowid, -bm25(full_text) FROM full_text WHERE full_text MATCH ? ORDER BY rowid";

  explicit FullText(Database& database);

  void Build();
  // Follow the insertion of a page's content, and precede its deletion.
  void Add(Id page, std::string_view content);
  void Remove(Id page);

  std::vector<Id> Pages(std::string_view search);          // By name.
  std::vector<SearchHit> Ranked(std::string_view search);  // The best first, then by name.
  // A few words around the best match, on one line.
  std::string Snippet(std::string_view search, Id page);

 private:
  Database& database_;
};

// `search` in FTS5's syntax, with everything quoted.
std::string MatchExpression(std::string_view search);

}  // namespace vaultq::index
