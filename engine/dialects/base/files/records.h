// What the index keeps of each file for bases: one record, and the entries that find it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "index/views/view.h"

namespace vaultq::engine::base {

const index::View& FileView();
inline constexpr int kFileRecord = 0;

// The attributes of a record. All but the path are left out when empty.
inline constexpr std::string_view kPathAttribute = "path";
inline constexpr std::string_view kFrontmatterAttribute = "frontmatter";  // As written.
inline constexpr std::string_view kTagsAttribute = "tags";
// These two are lists of a target, its display, the next target, and so on.
inline constexpr std::string_view kLinksAttribute = "links";  // Without the embeds.
inline constexpr std::string_view kEmbedsAttribute = "embeds";

// The keys of entries. None depends on the time zone or on another file.
inline constexpr std::string_view kPathKey = "file.path";
inline constexpr std::string_view kNameKey = "file.name";
inline constexpr std::string_view kExtensionKey = "file.ext";
inline constexpr std::string_view kTagKey = "file.tags";     // The TagKey of each.
inline constexpr std::string_view kLinkKey = "file.links";   // The Stem of each.
inline constexpr std::string_view kListKey = "lists";        // Properties that are lists, by name
inline constexpr std::string_view kLoneKey = "lone values";  // in no case; and all other ones.
// Under these are a property's value, or the items of its list at any depth: the Stem of a string,
// and what it is ComparedAsNumber; and the DayNumber of a date, or of a string that reads as one.
std::string ValueKey(std::string_view property);
std::string DateKey(std::string_view property);

// A target less its #place and a page's ending: the name of the file that it means.
std::string_view NameIn(std::string_view target);
// A name's last segment in no case, which a link shares with some name of the file it reaches.
std::string Stem(std::string_view name);
// The Stem of a string that is read as a link.
std::string StemOfString(const Value& string);

// Since 1970. Between two time zones it differs by kMostDaysApart at most.
double DayNumber(const Value::Date& date);
inline constexpr double kMostDaysApart = 2;

// file.name and file.ext.
std::string_view FileNameOf(std::string_view path);
std::string_view ExtensionOf(std::string_view path);
// What the paths in or below a folder start with. Slashes around `folder` do not count.
std::string FolderPrefix(std::string_view folder);

// The records with an entry under `key` that is one of `texts`.
index::Lookup OneOf(std::string_view key, const std::vector<std::string>& texts);

}  // namespace vaultq::engine::base
