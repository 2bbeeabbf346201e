#include "engine/inspect/check.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "engine/inspect/live_blocks.h"
#include "index/extract/extract.h"
#include "index/store/codec.h"
#include "index/store/warnings.h"

namespace vaultq::engine {
namespace {

using index::Id;
using index::Kind;

class LinkChecker {
 public:
  explicit LinkChecker(ObjectReader& objects) : objects_(objects) {}

  // What is wrong with `link`, or nothing. Links must come in the order of their ids.
  std::string Check(const index::Record& link) {
    // The first is another site's page, and the second is filled in by a template.
    if (link.name.starts_with('!') || link.name.find("{{") != std::string::npos) return {};
    if (link.target == 0) {
      return fmt::format("broken link: there is no {} '{}'", link.to_file != 0 ? "file" : "page",
                         link.name);
    }
    const std::string place = PlaceOf(link);
    if (place.empty() || place.starts_with('@') || place.find("{{") != std::string::npos) return {};
    const ObjectPtr target = objects_.FindFile(link.target);
    if (target->kind() != Kind::kPage) return {};
    const auto [known, is_new] = has_place_.try_emplace({link.target, place});
    if (is_new)
      known->second =
          index::FindPlace(objects_.ContentOf(link.target), place, objects_.limits()).has_value();
    return known->second ? ""
                         : fmt::format("broken link: the page '{}' has no '{}'",
                                       target->record().name, place);
  }

 private:
  // Goes on from the last link of the page, so that a page of many links is walked once.
  std::string PlaceOf(const index::Record& link) {
    if (page_ != index::FileOf(link.id) || link.pos < pos_) pos_ = offset_ = 0;
    page_ = index::FileOf(link.id);
    const std::string_view text = objects_.ContentOf(link.id);
    offset_ += index::OffsetOfPos(text.substr(offset_), link.pos - pos_);
    pos_ = link.pos;
    return index::PlaceOfLink(text, offset_);
  }

  ObjectReader& objects_;
  std::map<std::pair<Id, std::string>, bool> has_place_;
  Id page_ = 0;
  std::int64_t pos_ = 0;
  std::size_t offset_ = 0;
};

void CheckLinks(Reading& reading, std::vector<Diagnostic>& problems) {
  LinkChecker checker(reading.objects);
  for (index::Statement row = reading.database.Prepare(index::SelectRecord(Kind::kLink) +
                                                       " FROM link o ORDER BY o.id");
       row.Step();) {
    const index::Record link = index::ReadRecord(Kind::kLink, row);
    std::string message = checker.Check(link);
    if (message.empty()) continue;
    const index::Record& page = reading.objects.PageOf(link.id)->record();
    problems.push_back({.code = Code::kNotFound,
                        .message = std::move(message),
                        .file = page.name + page.label,
                        .line = static_cast<int>(link.line)});
  }
}

void CheckLiveBlocks(Session& session, std::vector<Diagnostic>& problems) {
  Reading& reading = session.reading();
  for (index::Statement row = reading.database.Prepare(
           "SELECT id FROM content WHERE instr(body, '```') OR instr(body, '~~~')");
       row.Step();) {
    const ObjectPtr page = reading.objects.PageOf(row.Integer(0));
    // A template's blocks make sense only on the pages made from it.
    if (index::ContainsTag(page->record().tags, "template")) continue;
    for (Diagnostic& failure : RenderLiveBlocks(session, page).failures) {
      failure.message.insert(0, "failing live block: ");
      problems.push_back(std::move(failure));
    }
  }
}

}  // namespace

std::vector<Diagnostic> CheckVault(Session& session) {
  Reading& reading = session.reading();
  std::vector<Diagnostic> problems =
      index::ReadWarnings(reading.database, 0, std::numeric_limits<Id>::max());
  CheckLinks(reading, problems);
  CheckLiveBlocks(session, problems);
  std::ranges::stable_sort(
      problems, {}, [](const Diagnostic& problem) { return std::tie(problem.file, problem.line); });
  return problems;
}

}  // namespace vaultq::engine
