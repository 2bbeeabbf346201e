#include "index/update/loader.h"

#include <cerrno>

#include "index/extract/extract.h"
#include "index/links/resolver.h"
#include "index/store/codec.h"
#include "index/support/hash.h"
#include "parser/diagnostics.h"

namespace vaultq::index {
namespace {

// Positions are 32 bits, and SQLite holds no text of a gigabyte, even after decoding triples it.
constexpr std::size_t kLargestPage = std::size_t{300} << 20;

Record FileRecord(const FileChange& file) {
  constexpr std::int64_t kPerMillisecond = 1'000'000;
  const FileStatus& status = file.found->status;
  return {.id = file.row.id,
          .number = status.size,
          .modified = status.modified / kPerMillisecond,
          .created = status.created / kPerMillisecond,
          .writable = status.is_writable(),
          .name = file.name.name,
          .label = std::string(PageEnding(file.found->path))};
}

// A page that cannot be read is an empty one with a warning.
std::string ReadPage(const FoundFile& file, const LoadOptions& options, LoadedFile& loaded) {
  const std::size_t most_bytes = std::min(options.limits.page_bytes, kLargestPage);
  int error = EFBIG;
  if (!file.text) {
    auto bytes = ReadFile(options.root, file.path.c_str(), file.is_symlink, most_bytes);
    if (bytes) return std::move(*bytes);
    error = errno;
  } else if (file.text->size() <= most_bytes) {
    return *file.text;
  }
  if (error == ENOENT || error == ENOTDIR) {
    loaded.outcome = LoadedFile::Outcome::kVanished;
  } else if (error == EFBIG) {
    loaded.warnings.push_back(LimitPassed("the page", "page_bytes", most_bytes));
  } else {
    loaded.warnings.push_back(
        {.code = Code::kVault, .message = "cannot read this page: " + ErrorText(error)});
    if (error != EACCES) loaded.row.stamp = kUnsureStamp;  // It may be a passing fault.
  }
  return {};
}

Record ObjectRecord(ExtractedObject& object, Id id, std::string_view content) {
  const bool is_link = object.kind == Kind::kLink;
  return {.id = id,
          .pos = object.pos,
          .line = object.line,
          .section = object.section + 1,
          .parent = object.parent + 1,
          .text_start = static_cast<std::int64_t>(object.text.begin),
          .text_size = static_cast<std::int64_t>(object.text.size()),
          .number = object.number,
          .done = object.label == "x" || object.label == "X",
          .to_file = object.to_file,
          .as_template = object.as_template,
          .traits = object.traits,
          .name_key = is_link ? LinkKey(object.name) : 0,
          .name = std::move(object.name),
          .text = object.kind == Kind::kTask ? std::string(object.text.In(content))
                                             : std::move(object.place),
          .label = std::move(object.label),
          .tags = EncodeTags(object.tags),
          .attributes = EncodeAttributes(object.attributes)};
}

void Parse(std::string bytes, bool is_page, const Limits& limits, LoadedFile& loaded) {
  loaded.content = DecodePage(std::move(bytes), loaded.warnings);
  ExtractedPage page = is_page ? ExtractPage(loaded.record.name, loaded.content, limits)
                               : ExtractCanvas(loaded.record.name, loaded.content);
  std::ranges::move(page.warnings, std::back_inserter(loaded.warnings));
  constexpr std::size_t kMostObjects = kIdsPerFile - 1;
  if (page.objects.size() > kMostObjects) {
    page.objects.resize(kMostObjects);
    loaded.warnings.push_back(LimitPassed("the page", "of objects", kMostObjects));
  }
  page.aliases.resize(std::min(page.aliases.size(), kMostObjects));

  loaded.aliases = std::move(page.aliases);
  loaded.record.tags = EncodeTags(page.tags);
  loaded.record.all_tags = EncodeTags(page.all_tags);
  loaded.record.attributes = EncodeAttributes(page.attributes);
  ListAttributeEntries(Kind::kPage, loaded.record, page.attributes, loaded.entries);
  loaded.objects.reserve(page.objects.size());
  Id id = loaded.record.id;
  for (ExtractedObject& object : page.objects) {
    const Record& record =
        loaded.objects.emplace_back(object.kind, ObjectRecord(object, ++id, loaded.content)).second;
    if (!object.whole.empty()) loaded.whole_names[id] = std::move(object.whole);
    if (TableOf(object.kind).Has("attributes")) {
      ListAttributeEntries(object.kind, record, object.attributes, loaded.entries);
    }
  }
}

}  // namespace

LoadedFile LoadFile(const FileChange& file, const LoadOptions& options) {
  const FoundFile& found = *file.found;
  LoadedFile loaded{.record = FileRecord(file)};
  const Record& record = loaded.record;
  // The stamp is from before the read, so a change in between shows at the next scan.
  loaded.row = {
      .id = record.id,
      .path = found.path,
      .stamp = IsTooFresh(found, options.scan_start) ? kUnsureStamp : StampOf(found),
      .times = HashNumbers({record.number, record.modified, record.created, record.writable})};
  const bool is_stored = file.action == FileChange::Action::kReread;
  if (!file.name.is_page && !IsCanvas(record.name)) {
    if (is_stored) loaded.outcome = LoadedFile::Outcome::kSameContent;
    // A base is a query that pages embed, so an edit counts even if it keeps the size and time.
    if (found.path.ends_with(".base")) {
      loaded.row.hash = Hash(
          ReadFile(options.root, found.path.c_str(), found.is_symlink, options.limits.page_bytes)
              .value_or(""));
    }
    return loaded;
  }

  std::string bytes = ReadPage(found, options, loaded);
  if (loaded.outcome == LoadedFile::Outcome::kVanished) return loaded;
  loaded.row.hash = loaded.warnings.empty() ? Hash(bytes) : Hash(loaded.warnings[0].message, 1);
  if (is_stored && loaded.row.hash == file.row.hash) {
    loaded.outcome = LoadedFile::Outcome::kSameContent;
    loaded.warnings.clear();
    return loaded;
  }
  Parse(std::move(bytes), file.name.is_page, options.limits, loaded);
  for (Diagnostic& warning : loaded.warnings) {
    warning.severity = Severity::kWarning;
    warning.file = found.path;
  }
  return loaded;
}

}  // namespace vaultq::index
