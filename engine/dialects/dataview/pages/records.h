// How Dataview's view of a page is stored. view.cc writes the records, and the rows read them.
//
// A record depends on its page's text alone. So it holds links as they are written, and local dates
// as the clock shows them; Loaded() in links.h makes of them what they are in this run.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "index/views/view.h"

namespace vaultq::engine::dataview {

// A page's record comes first, then one for each list item, then one for each path that it links
// to. The last are apart so that finding a page's inlinks decodes no page.
enum RecordKind { kPageRecord, kTaskRecord, kItemRecord, kLinkRecord };

// The attribute that holds a field, which no built-in one can be mistaken for.
inline constexpr char kFieldMark = '.';
inline std::string FieldKey(std::string_view name) { return kFieldMark + std::string(name); }

// Null if the record has none.
Value Attribute(const index::StoredRecord& record, std::string_view key);
// Nothing if the record has no such field.
std::optional<Value> StoredField(const index::StoredRecord& record, std::string_view name);
Map StoredFields(const index::StoredRecord& record);

// The keys of entries. A page's field has them under FieldKey.
inline std::string TaskFieldKey(std::string_view name) { return '-' + std::string(name); }
inline constexpr std::string_view kPathKey = "path";
inline constexpr std::string_view kNameKey = "name";
inline constexpr std::string_view kTagKey = "tag";        // Each of file.tags, case-folded.
inline constexpr std::string_view kLinkKey = "link";      // By LinkStem.
inline constexpr std::string_view kStatusKey = "status";  // Of a task.
inline constexpr std::string_view kDayKey = "day";        // By AddEntries.

// A file's name, less its folder and a page's ending.
std::string_view TitleOf(std::string_view path);
// What a link's path, and the path of the file that it reaches, always have in common.
std::string LinkStem(std::string_view path);
// Each tag followed by its ancestors, without repeats.
List WithAncestors(const List& tags);

// `value` as a record holds it, on the page at `path`.
Value Stored(const Value& value, std::string_view path);

// Adds the entries of a stored value: its own, and those of an array's elements.
void AddEntries(std::string_view key, const Value& value, std::vector<index::ViewEntry>& entries);
// Bounds on the entries of values that are not null,
index::Bounds NotNull();
// that are equal to `value`, whose links must be resolved,
index::Bounds EqualTo(const Value& value);
// that are at least `value`,
index::Bounds AtLeast(const Value& value);
// or that contains() can find `value` in.
index::Bounds Containing(const Value& value);

}  // namespace vaultq::engine::dataview
