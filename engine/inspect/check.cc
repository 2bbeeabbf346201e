#include "engine/inspect/check.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "engine/render/renderer.h"
#include "index/extract/extract.h"
#include "index/extract/frontmatter.h"
#include "index/extract/places.h"
#include "index/links/stored_links.h"
#include "index/scan/file_names.h"
#include "index/store/codec.h"
#include "index/store/contents.h"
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
    if (objects_.PlacesOf(link.target).Find(place)) return;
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

void CheckLiveBlocks(Session& session, bool all_blocks, std::vector<Diagnostic>& problems) {
  std::vector<std::string_view> signs = {"```", "~~~"};
  if (all_blocks) signs.insert(signs.end(), {"`=", "` =", "`$=", ".base"});
  Reading& reading = session.reading();
  Renderer renderer(session, {.all_blocks = all_blocks}, /*is_check=*/true);
  for (const Id id : index::PagesHolding(reading.database, signs)) {
    const ObjectPtr page = reading.objects.PageOf(id);
    // A template's blocks make sense only on the pages made from it.
    if (index::ContainsTag(page->record().tags, "template")) continue;
    for (Diagnostic& failure : renderer.Render(page).failures) {
      failure.message.insert(0, "failing live block: ");
      failure.kind = ProblemKind::kLiveBlock;
      problems.push_back(std::move(failure));
    }
  }
}

}  // namespace

std::vector<Diagnostic> CheckVault(Session& session, bool all_blocks) {
  std::vector<Diagnostic> problems;
  CheckFiles(session, problems);
  LinkChecker links(session, problems);
  index::ForEachDoubtfulLink(session.reading().database,
                             [&](const index::Record& link) { links.Check(link); });
  CheckLiveBlocks(session, all_blocks, problems);
  std::ranges::stable_sort(
      problems, {}, [](const Diagnostic& problem) { return std::tie(problem.file, problem.line); });
  return problems;
}

}  // namespace vaultq::engine
