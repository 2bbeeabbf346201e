#include "engine/dialects/base/files/records.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_set>
#include <utility>

#include "engine/dialects/base/values/properties.h"
#include "engine/dialects/base/values/types.h"
#include "engine/dialects/obsidian/outline.h"
#include "engine/language/calendar/dates.h"
#include "index/scan/file_names.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::base {
namespace {

constexpr std::int64_t kVersion = 1;      // Raise it when a file's record or entries change.
constexpr std::size_t kLongestStem = 60;  // In code points. A summary need not be indexed whole.

class RecordWriter {
 public:
  explicit RecordWriter(std::string_view path) : path_(path) {
    record_.attributes.Set(kPathAttribute, path);
    Enter(kPathKey, path_);
    Enter(kNameKey, std::string(FileNameOf(path)));
    Enter(kExtensionKey, std::string(ExtensionOf(path)));
  }

  void AddPage(obsidian::Outline page) {
    AddTags(page);
    std::vector<obsidian::WrittenLink> links = obsidian::FrontmatterLinks(page.frontmatter);
    std::ranges::move(page.links, std::back_inserter(links));
    AddLinks(kLinksAttribute, links, /*embed=*/false);
    AddLinks(kEmbedsAttribute, links, /*embed=*/true);
    for (const auto& [name, value] : TypedProperties(page.frontmatter, path_)) {
      Enter(value.is_list() ? kListKey : kLoneKey, FoldCase(name));
      if (!IsTagsKey(name)) EnterValue(name, value);
    }
    if (page.frontmatter.empty()) return;
    record_.attributes.Set(kFrontmatterAttribute, std::move(page.frontmatter));
  }

  index::ViewRecord Finish() && {
    for (const auto& [key, value] : entries_) record_.entries.push_back({key, value});
    return std::move(record_);
  }

 private:
  using EntryValue = decltype(index::ViewEntry::value);

  void Enter(std::string_view key, EntryValue value) { entries_.emplace(key, std::move(value)); }

  // A target such as "#Header" reaches the file that holds it.
  void EnterStem(std::string_view key, const Value& string) {
    const std::string stem = StemOfString(string);
    if (stem.empty() || StringOf(string) == path_)
      Enter(key, Stem(index::FileName::Of(path_).name));
    Enter(key, stem);
  }

  void EnterValue(const std::string& name, const Value& value) {
    if (value.is_list()) {
      for (const Value& item : value.list()) EnterValue(name, item);
    }
    if (value.is_date()) Enter(DateKey(name), DayNumber(value.date()));
    if (const double number = ComparedAsNumber(value); !std::isnan(number)) {
      Enter(ValueKey(name), number);
    }
    if (!IsString(value)) return;
    EnterStem(ValueKey(name), value);
    if (const auto date = ReadDate(StringOf(value))) Enter(DateKey(name), DayNumber(*date));
  }

  void AddTags(const obsidian::Outline& page) {
    List tags;
    std::unordered_set<std::string> seen;
    const auto add = [&](const std::string& tag) {
      if (!seen.insert(tag).second) return;
      tags.emplace_back(tag);
      Enter(kTagKey, TagKey(tag));
    };
    for (const obsidian::Tag& tag : page.tags) add(std::string("#").append(tag.name));
    for (const auto& [key, value] : page.frontmatter) {
      if (IsTagsKey(key)) std::ranges::for_each(TagsIn(value), add);
    }
    if (!tags.empty()) record_.attributes.Set(kTagsAttribute, std::move(tags));
  }

  void AddLinks(std::string_view attribute, const std::vector<obsidian::WrittenLink>& links,
                bool embed) {
    List written;
    for (const obsidian::WrittenLink& link : links) {
      if (link.embed != embed) continue;
      written.emplace_back(link.target);
      written.emplace_back(link.display());
      EnterStem(kLinkKey, MakeLink(link.target, std::nullopt, {}));
    }
    if (!written.empty()) record_.attributes.Set(attribute, std::move(written));
  }

  std::string path_;
  index::ViewRecord record_{.kind = kFileRecord};
  std::set<std::pair<std::string, EntryValue>> entries_;
};

std::vector<index::ViewRecord> ReadFile(const index::ViewInput& input) {
  RecordWriter writer(input.path);
  if (input.is_page) writer.AddPage(obsidian::ReadOutline(input.text, input.limits));
  std::vector<index::ViewRecord> records;
  records.push_back(std::move(writer).Finish());
  return records;
}

}  // namespace

const index::View& FileView() {
  static const index::View kView = {.name = "base", .stamp = kVersion, .read = ReadFile};
  return kView;
}

std::string ValueKey(std::string_view property) { return "note." + FoldCase(property); }
std::string DateKey(std::string_view property) { return "day of note." + FoldCase(property); }

std::string_view NameIn(std::string_view target) {
  const std::string_view path = Trim(target.substr(0, target.find('#')));
  return path.substr(0, path.size() - index::PageEnding(path).size());
}

std::string Stem(std::string_view name) {
  std::string stem = FoldCase(index::LastSegment(name));
  stem.resize(OffsetOfCodePoint(stem, kLongestStem));
  return stem;
}

std::string StemOfString(const Value& string) {
  const std::optional<Value> link = string.is_text() ? ReadLink(string.text(), {}) : std::nullopt;
  return Stem(NameIn(StringOf(link ? *link : string)));
}

double DayNumber(const Value::Date& date) {
  return static_cast<double>(calendar::DayOf(date).time_since_epoch().count());
}

std::string_view FileNameOf(std::string_view path) {
  const std::string_view name = index::LastSegment(path);
  return name.substr(0, name.size() - (FoldCase(ExtensionOf(name)) == "md" ? 3 : 0));
}

std::string_view ExtensionOf(std::string_view path) {
  const std::string_view name = index::LastSegment(path);
  const std::size_t dot = name.rfind('.');
  return dot == name.npos || dot == 0 ? std::string_view() : name.substr(dot + 1);
}

std::string FolderPrefix(std::string_view folder) {
  const std::size_t begin = folder.find_first_not_of('/');
  if (begin == folder.npos) return "";
  return std::string(folder.substr(begin, folder.find_last_not_of('/') + 1 - begin)) + '/';
}

index::Lookup OneOf(std::string_view key, const std::vector<std::string>& texts) {
  index::Lookup lookup{.key = std::string(key)};
  const std::set<std::string> distinct(texts.begin(), texts.end());
  if (distinct.size() > index::kMostIntervals) {
    lookup.bounds = index::Bounds::Prefix("");
    return lookup;
  }
  for (const std::string& text : distinct) {
    lookup.bounds.texts.emplace_back(text, text);
  }
  return lookup;
}

}  // namespace vaultq::engine::base
