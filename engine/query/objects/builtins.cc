#include "engine/query/objects/builtins.h"

#include <fmt/core.h>

#include <array>
#include <unordered_set>

#include "engine/language/calendar/dates.h"
#include "engine/language/calendar/iso.h"
#include "engine/query/objects/content_type.h"
#include "engine/query/objects/object.h"
#include "index/extract/extract.h"
#include "index/links/stored_links.h"
#include "index/scan/file_names.h"
#include "index/store/codec.h"

namespace vaultq::engine {
namespace {

using index::Kind;
using index::Record;
using enum index::Kind;
namespace column = index::column;
using Got = std::optional<Value>;

template <typename... Kinds>
constexpr std::uint32_t On(Kinds... kinds) {
  return ((1U << static_cast<unsigned>(kinds)) | ...);
}

constexpr std::uint32_t kEveryKind = ~0U;
constexpr std::uint32_t kFiles = On(kPage, kAttachment);
constexpr std::uint32_t kOnPages = ~kFiles;

template <auto kMember>
Got Stored(const Object& object) {
  return Value(object.record().*kMember);
}

template <auto kMember>
Got Flag(const Object& object) {
  return Value(object.record().*kMember != 0);
}

const Record& PageOf(const Object& object) {
  if (index::TableOf(object.kind()).is_file()) return object.record();
  return object.reader().PageOf(object.record().id)->record();
}

std::string Place(const Object& object, std::int64_t pos) {
  const std::string& page = PageOf(object).name;
  const std::string number = std::to_string(pos);
  std::string place;
  place.reserve(page.size() + 1 + number.size());
  place.append(page).append(1, '@').append(number);
  return place;
}

Got Ref(const Object& object) {
  const Record& record = object.record();
  switch (object.kind()) {
    case kHeader:
      return fmt::format("{}#{}@{}", PageOf(object).name, record.name, record.pos);
    case kAnchor:
      return PageOf(object).name + '$' + record.name;
    case kTag:
      return record.label == "data" ? record.name : record.name + ':' + record.label;
    default:
      return Place(object, record.pos);
  }
}

std::string_view KindName(const Object& object) {
  return object.kind() == kData ? object.record().name : index::TableOf(object.kind()).kind_name;
}

template <auto kMember>
Got Tags(const Object& object) {
  const std::vector<std::string_view> tags = index::DecodeTags(object.record().*kMember);
  return List(tags.begin(), tags.end());
}

Got InheritedTags(const Object& object) {
  constexpr std::size_t kFewTags = 16;  // Up to here a search beats a hash table.
  List tags;
  tags.reserve(4);
  tags.emplace_back(KindName(object));
  std::unordered_set<std::string_view> later;
  const auto add = [&](const Record& record) {
    for (const std::string_view tag : index::DecodeTags(record.tags)) {
      const auto few_end =
          tags.begin() + static_cast<std::ptrdiff_t>(std::min(tags.size(), kFewTags));
      if (std::any_of(tags.begin(), few_end,
                      [tag](const Value& known) { return known.text() == tag; }))
        continue;
      if (tags.size() < kFewTags || later.insert(tag).second) tags.emplace_back(tag);
    }
  };
  add(PageOf(object));
  for (const Record* up = &object.record(); up != nullptr; up = object.reader().ParentOf(*up))
    add(*up);
  return tags;
}

Got Text(const Object& object) {
  const Record& record = object.record();
  if (record.text_size == 0) return "";  // As for a link in a canvas, whose content is not kept.
  return std::string_view(object.reader().ContentOf(record.id))
      .substr(record.text_start, record.text_size);
}

Got Parent(const Object& object) {
  const Record* parent = object.reader().ParentOf(object.record());
  return parent != nullptr ? Got(Place(object, parent->pos)) : std::nullopt;
}

Got Section(const Object& object) {
  const Record& record = object.record();
  if (record.section == 0) return Value();
  return object.reader().HeaderName(index::FileOf(record.id) + record.section);
}

Got Target(const Object& object) {
  const ObjectPtr target = object.reader().FindFile(object.record().target);
  return target ? Value(target->record().name) : Value();
}

template <bool kToFile>
Got Destination(const Object& object) {
  return (object.record().to_file != 0) == kToFile ? Got(object.record().name) : std::nullopt;
}

template <auto kMember>
Got LocalTime(const Object& object) {
  return calendar::TimestampText(calendar::LocalDate(object.record().*kMember));
}

template <auto kFind>
Got Neighbours(const Object& page) {
  const std::vector<std::string> names = kFind(page.reader().database(), page.record().id);
  return List(names.begin(), names.end());
}

Got LinkedPlace(const Object& link) {
  const Record& record = link.record();
  return record.text.empty() || (record.traits & index::kReachesWhole) != 0 ? Value()
                                                                            : Value(record.text);
}

Got Content(const Object& page) { return page.reader().ContentOf(page.record().id); }

Got Frontmatter(const Object& page) {
  return index::ReadFrontmatter(page.reader().ContentOf(page.record().id), page.reader().limits());
}

// clang-format off
constexpr std::array kBuiltins = std::to_array<BuiltinAttribute>({
  {"ref", kFiles, Stored<&Record::name>, &column::kName},
  {"ref", kOnPages, Ref},
  {"tag", On(kData), Stored<&Record::name>, &column::kName},
  {"tag", ~On(kData), [](const Object& o) -> Got { return KindName(o); }},
  {"name", kFiles | On(kTask, kItem, kHeader, kAnchor, kTag, kAspiringPage),
   Stored<&Record::name>, &column::kName},
  {"text", On(kTask), Stored<&Record::text>, &column::kText},
  {"text", On(kItem, kParagraph), Text},
  {"done", On(kTask), Flag<&Record::done>, &column::kDone},
  {"state", On(kTask, kTaskState), Stored<&Record::label>, &column::kState},
  {"count", On(kTaskState), Stored<&Record::number>, &column::kCount},
  {"level", On(kHeader), Stored<&Record::number>, &column::kLevel},
  {"tableref", On(kTable), [](const Object& o) -> Got { return Place(o, o.record().number); }},
  {"toPage", On(kLink), Destination<false>, &column::kToPage},
  {"toFile", On(kLink), Destination<true>, &column::kToFile},
  {"target", On(kLink), Target, &column::kTarget},
  {"url", On(kExternalLink), Stored<&Record::name>, &column::kName},
  {"alias", On(kLink, kExternalLink),
   [](const Object& o) { return o.record().label.empty() ? Got() : Got(o.record().label); },
   &column::kAlias},
  {"place", On(kLink), LinkedPlace},
  {"embed", On(kLink), [](const Object& o) -> Got { return (o.record().traits & index::kEmbed) != 0; },
   &column::kIsEmbed},
  {"snippet", On(kLink), Text},
  {"asTemplate", On(kLink), Flag<&Record::as_template>, &column::kAsTemplate},
  {"parent", On(kTask, kItem), Parent},
  {"parent", On(kTag), Stored<&Record::label>, &column::kUsedOn},
  {"size", kFiles, Stored<&Record::number>, &column::kSize},
  {"created", kFiles, LocalTime<&Record::created>},
  {"lastModified", kFiles, LocalTime<&Record::modified>},
  {"contentType", kFiles,
   [](const Object& o) -> Got { return ContentTypeOf(o.record().name + o.record().label); }},
  {"perm", kFiles, [](const Object& o) -> Got { return o.record().writable != 0 ? "rw" : "ro"; },
   &column::kPermission},
  {"folder", On(kPage), [](const Object& o) -> Got { return index::FolderOf(o.record().name); }},
  {"basename", On(kPage), [](const Object& o) -> Got { return index::LastSegment(o.record().name); }},
  {"tags", kEveryKind, Tags<&Record::tags>},
  {"itags", kEveryKind, InheritedTags},
  {"page", kOnPages, [](const Object& o) -> Got { return PageOf(o).name; },
   &column::kPageName},
  {"pos", kOnPages & ~On(kTag), Stored<&Record::pos>, &column::kPos},
  {"file", kEveryKind, [](const Object& o) -> Got { return PageOf(o).name + PageOf(o).label; }},
  {"line", kOnPages, Stored<&Record::line>, &column::kLine},
  {"section", kOnPages, Section},
  {"frontmatter", On(kPage), Frontmatter},
  {"content", On(kPage), Content},
  {"backlinks", On(kPage), Neighbours<index::Backlinks>},
  {"outlinks", On(kPage), Neighbours<index::Outlinks>},
  {"allTags", On(kPage), Tags<&Record::all_tags>},
});
// clang-format on

struct KindBuiltins {
  std::array<const BuiltinAttribute*, kBuiltins.size()> builtins{};
  std::size_t size = 0;
};

constexpr auto kByKind = [] {
  std::array<KindBuiltins, index::kKindCount> by_kind{};
  for (std::size_t kind = 0; kind < by_kind.size(); ++kind) {
    for (const BuiltinAttribute& builtin : kBuiltins) {
      if ((builtin.kinds & On(kind)) != 0) by_kind[kind].builtins[by_kind[kind].size++] = &builtin;
    }
  }
  return by_kind;
}();

}  // namespace

std::span<const BuiltinAttribute* const> BuiltinsOf(Kind kind) {
  const KindBuiltins& of_kind = kByKind[static_cast<std::size_t>(kind)];
  return {of_kind.builtins.data(), of_kind.size};
}

const BuiltinAttribute* FindBuiltin(Kind kind, std::string_view name) {
  for (const BuiltinAttribute* builtin : BuiltinsOf(kind)) {
    if (builtin->name == name) return builtin;
  }
  return nullptr;
}

}  // namespace vaultq::engine
