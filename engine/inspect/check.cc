#include "engine/inspect/check.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "engine/inspect/live_blocks.h"
#include "index/extract/extract.h"
#include "index/extract/frontmatter.h"
#include "index/extract/places.h"
#include "index/links/stored_links.h"
#include "index/scan/file_names.h"
#include "index/store/codec.h"
#include "index/store/warnings.h"
#include "index/text/lines.h"

namespace vaultq::engine {
namespace {

using index::Id;
using index::Kind;

class LinkChecker {
 public:
  LinkChecker(Session& session, std::vector<Diagnostic>& problems)
      : session_(session), objects_(session.reading().objects), problems_(problems) {}

  // Links to one page should come together, so that it is read once.
  void Check(const index::Record& link) {
    session_.CheckCancelled();
    // The second is another site's page, and the third is filled in by a template.
    if ((link.traits & index::kUnseen) != 0 || link.name.starts_with('!') ||
        link.name.find("{{") != std::string::npos)
      return;
    if (link.target != 0) return CheckPlace(link);
    const std::string_view folder = std::string_view(link.name).substr(0, link.name.find('/'));
    if ((link.traits & index::kFromSiteRoot) != 0 && !index::HasFolder(objects_.database(), folder))
      return;
    Report(link, ProblemKind::kBrokenLink,
           fmt::format("there is no {} '{}'", link.to_file != 0 ? "file" : "page", link.name));
  }

 private:
  void CheckPlace(const index::Record& link) {
    const std::string& place = link.text;
    if (place.starts_with('@') || (link.traits & index::kReachesWhole) != 0) return;
    const ObjectPtr target = objects_.FindFile(link.target);
    if (target->kind() != Kind::kPage) return;
    if (!places_ || page_ != link.target)
      places_.emplace(objects_.ContentOf(link.target), objects_.limits());
    page_ = link.target;
    if (places_->Find(place)) return;
    Report(link, ProblemKind::kBrokenPlace,
           fmt::format("the page '{}' has no '{}'", target->record().name, place));
  }

  void Report(const index::Record& link, ProblemKind kind, const std::string& cause) {
    problems_.push_back({.code = Code::kNotFound,
                         .message = "broken link: " + cause,
                         .file = objects_.PathOnDiskOf(link.id),
                         .line = static_cast<int>(link.line),
                         .kind = kind});
  }

  Session& session_;
  ObjectReader& objects_;
  std::vector<Diagnostic>& problems_;
  Id page_ = 0;
  std::optional<index::Places> places_;  // Of that page.
};

// Such frontmatter is not meant to be valid until the template is used.
bool IsInTemplatedFrontmatter(const Diagnostic& warning, ObjectReader& objects) {
  const ObjectPtr page = objects.FindPage(index::FileName::Of(warning.file).name);
  if (!page) return false;
  const std::string_view text = objects.ContentOf(page->record().id);
  const std::string_view top = text.substr(0, index::FindFrontmatter(text).body);
  return std::cmp_less_equal(warning.line, index::CountLineBreaks(top)) &&
         index::HoldsPlaceholder(top);
}

void CheckFiles(Session& session, std::vector<Diagnostic>& problems) {
  Reading& reading = session.reading();
  for (Diagnostic& warning :
       index::ReadWarnings(reading.database, 0, std::numeric_limits<Id>::max())) {
    if (warning.kind == ProblemKind::kNone) warning.kind = ProblemKind::kFile;
    if (warning.kind == ProblemKind::kSync) {
      session.Warn(warning);
    } else if (warning.kind != ProblemKind::kFrontmatter ||
               !IsInTemplatedFrontmatter(warning, reading.objects)) {
      problems.push_back(std::move(warning));
    }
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
    for (Diagnostic& failure :
         RenderLiveBlocks(session, page, /*reports_searches=*/false).failures) {
      failure.message.insert(0, "failing live block: ");
      failure.kind = ProblemKind::kLiveBlock;
      problems.push_back(std::move(failure));
    }
  }
}

}  // namespace

std::vector<Diagnostic> CheckVault(Session& session) {
  std::vector<Diagnostic> problems;
  CheckFiles(session, problems);
  LinkChecker links(session, problems);
  index::ForEachDoubtfulLink(session.reading().database,
                             [&](const index::Record& link) { links.Check(link); });
  CheckLiveBlocks(session, problems);
  std::ranges::stable_sort(
      problems, {}, [](const Diagnostic& problem) { return std::tie(problem.file, problem.line); });
  return problems;
}

}  // namespace vaultq::engine
