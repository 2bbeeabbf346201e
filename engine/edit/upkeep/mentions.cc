#include "engine/edit/upkeep/mentions.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "engine/edit/text/note.h"
#include "engine/edit/upkeep/live_queries.h"
#include "engine/edit/upkeep/query_files.h"
#include "index/extract/extract.h"
#include "index/query/files.h"
#include "index/scan/file_names.h"
#include "index/text/lines.h"
#include "index/text/position.h"
#include "parser/text/unicode.h"

namespace vaultq::edit {
namespace {

bool IsPartOfName(char c) {
  return IsAsciiLetter(c) || IsAsciiDigit(c) || c == '_' || c == '-' || (c & 0x80) != 0;
}

// The old name from the vault's root, and its last segment if that changes too.
std::vector<std::string> OldNames(const Move& move) {
  std::vector<std::string> names = {index::FileName::Of(move.from).name};
  const std::string last(index::LastSegment(names[0]));
  if (last != names[0] && last != index::LastSegment(index::FileName::Of(move.to).name))
    names.push_back(last);
  return names;
}

// Where one of `names` stands whole, and not as the end of another path.
std::set<std::size_t> FindNames(std::string_view text, const std::vector<std::string>& names) {
  std::set<std::size_t> places;
  for (const std::string& name : names) {
    for (std::size_t at = text.find(name); at != text.npos; at = text.find(name, at + 1)) {
      const char before = index::ByteAt(text, at - 1);
      if (before != '/' && !IsPartOfName(before) &&
          !IsPartOfName(index::ByteAt(text, at + name.size()))) {
        places.insert(at);
      }
    }
  }
  return places;
}

// Those of `places` that lie in a query, and not in one of its links that are kept right.
std::set<std::size_t> InQueries(const std::set<std::size_t>& places, std::string_view text,
                                const Limits& limits) {
  std::set<std::size_t> kept;
  for (const Span query : FindQueryTexts(text, limits))
    kept.insert(places.lower_bound(query.begin), places.lower_bound(query.end));
  if (kept.empty()) return kept;
  for (const index::ExtractedObject& object : index::ExtractPage("", text, limits).objects) {
    if (object.kind != index::Kind::kLink) continue;
    kept.erase(kept.lower_bound(object.written.begin), kept.lower_bound(object.written.end));
  }
  return kept;
}

}  // namespace

std::vector<Diagnostic> FindMentions(engine::Session& session, const Move& move) {
  const index::Index& vault = session.state().index;
  const OpenOptions& options = vault.options();
  index::Database& database = session.reading().database;
  const std::vector<std::string> names = OldNames(move);
  std::vector<Diagnostic> warnings;
  const auto warn = [&](index::Id file, std::string_view text,
                        const std::set<std::size_t>& places) {
    index::PositionCursor cursor(text);
    int last_line = 0;
    for (const std::size_t place : places) {
      cursor.MoveTo(place);
      const auto line = static_cast<int>(cursor.line());
      if (std::exchange(last_line, line) == line) continue;
      warnings.push_back(
          {.code = Code::kPage,
           .severity = Severity::kWarning,
           .message = fmt::format("this query may name '{}', and stays as it is", names[0]),
           .hint = fmt::format("the new name is '{}'", index::FileName::Of(move.to).name),
           .file = index::ReadPathOnDisk(database, file),
           .line = line});
    }
  };
  for (const index::Id page : FindQueryFiles(session, QueryFile::kLive)) {
    session.CheckCancelled();
    const std::string text = session.reading().objects.ContentOf(page);
    const std::set<std::size_t> places = FindNames(text, names);
    if (!places.empty()) warn(page, text, InQueries(places, text, options.limits));
  }
  for (const index::Id base : FindQueryFiles(session, QueryFile::kBase)) {
    const std::string path = index::JoinPath(vault.root(), index::ReadPathOnDisk(database, base));
    const std::string text =
        Decoded(index::ReadFile(path, true, options.limits.page_bytes).value_or(""));
    warn(base, text, FindNames(text, names));
  }
  return warnings;
}

}  // namespace vaultq::edit
