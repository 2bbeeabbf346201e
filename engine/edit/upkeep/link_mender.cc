#include "engine/edit/upkeep/link_mender.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "engine/edit/upkeep/link_spelling.h"
#include "index/extract/extract.h"
#include "index/query/files.h"
#include "index/scan/file_names.h"

namespace vaultq::edit {
namespace {

using index::Id;
using index::LinkForm;

Failure Unmendable(const std::string& file, const index::ExtractedObject& link,
                   std::string_view text, std::string_view target) {
  const bool has_sign = target.find_first_of("[]|#") != target.npos;
  return Failure({.code = Code::kInvalidArgument,
                  .message = fmt::format("the link to '{}' cannot be written so as to reach {}",
                                         link.written.In(text), target),
                  .hint = has_sign ? "no link can hold [ ] | or #" : "choose another name",
                  .file = file,
                  .line = static_cast<int>(link.line)});
}

}  // namespace

LinkMender::Reading LinkMender::Read(std::string path, std::string_view text) const {
  index::FileName file = index::FileName::Of(path);
  index::ExtractedPage page;
  if (file.is_page) {
    page = index::ExtractPage(file.name, text, limits_);
  } else if (index::IsCanvas(path)) {
    page = index::ExtractCanvas(file.name, text);
  }
  std::erase_if(page.objects, [](const Link& object) { return object.kind != index::Kind::kLink; });
  return {std::move(path), std::move(file.name), std::move(page.objects), page.warnings.size()};
}

bool LinkMender::Holds(const Link& link, const Reading& reading, const Target& target) {
  const index::ReachedFile file = after_.Reach(link, reading.name);
  return file.id == target.file && (file.by_whole_name ? "" : link.place) == target.place;
}

// Tries each spelling on a page that holds nothing but the link.
std::optional<std::string> LinkMender::Respell(const Link& link, std::string_view text,
                                               const Reading& moved, const Target& target) {
  std::vector<std::string> spellings =
      Spellings(link, text, moved.path, after_.PathOf(target.file));
  if (spellings.empty()) return std::nullopt;
  const auto reaches = [&](const std::string& spelling) {
    const Reading trial = Read(moved.path, fmt::format("[[{}{}]]", spelling, target.place));
    return trial.links.size() == 1 && Holds(trial.links[0], trial, target);
  };
  // The last needs no trial, as the whole text gets one.
  return Quoted(*std::find_if(spellings.begin(), spellings.end() - 1, reaches), link, text);
}

Edits LinkMender::Mend(Id file, std::string_view text) {
  const std::string on_disk = index::ReadPathOnDisk(database_, file);
  Reading old = Read(index::NormalisePath(on_disk), text);
  const std::string path = after_.PathOf(file);
  const Reading moved = path == old.path ? old : Read(path, text);
  std::vector<Target> targets;
  for (Link& link : old.links) {
    const index::ReachedFile reached = before_.Reach(link, old.name);
    targets.push_back({reached.id, reached.by_whole_name ? "" : link.place});
    if (reached.by_whole_name) link.written.end = link.written_place.end;
  }

  std::map<std::uint32_t, const Link*> moved_by_pos;
  for (const Link& link : moved.links) moved_by_pos.emplace(link.pos, &link);
  // Several links may share one definition.
  std::map<std::size_t, TextEdit> by_place;
  const Link* first_changed = nullptr;
  for (std::size_t i = 0; i < old.links.size(); ++i) {
    const Link& link = old.links[i];
    if (targets[i].file == 0) continue;
    const auto same = moved_by_pos.find(link.pos);
    // Its app finds a card's file by the exact path alone.
    const bool is_moved_card = link.form == LinkForm::kCanvas && after_.Moves(targets[i].file);
    if (!is_moved_card && same != moved_by_pos.end() && Holds(*same->second, moved, targets[i])) {
      if (after_.DropsName(targets[i].file, link.name)) ++left_to_aliases_;
      continue;
    }
    const std::optional<std::string> spelling = Respell(link, text, moved, targets[i]);
    if (!spelling) throw Unmendable(on_disk, link, text, after_.PathOf(targets[i].file));
    by_place.try_emplace(link.written.begin, TextEdit{link.written, *spelling});
    if (first_changed == nullptr) first_changed = &link;
  }
  if (first_changed == nullptr) return {};

  Edits edits;
  for (auto& [place, edit] : by_place) edits.push_back(std::move(edit));
  const Reading mended = Read(path, Spliced(text, edits));
  const bool is_intact = mended.links.size() == old.links.size() && mended.warnings <= old.warnings;
  for (std::size_t i = 0; i < old.links.size(); ++i) {
    const Link& link = old.links[i];
    const bool fails = is_intact
                           ? targets[i].file != 0 && !Holds(mended.links[i], mended, targets[i])
                           : &link == first_changed;
    if (fails) throw Unmendable(on_disk, link, text, after_.PathOf(targets[i].file));
  }
  return edits;
}

}  // namespace vaultq::edit
