// Frontmatter as a formula sees it, typed by value.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vaultq/value.h"

namespace vaultq::engine::base {

// `value` with links, dates and urls for the texts that are wholly one, at any depth. `holder` is
// the path of the file that it is written in.
Value Typed(const Value& value, const std::string& holder);
// The same for each entry, but `tags` becomes a list of tags.
Map TypedProperties(const Map& frontmatter, const std::string& holder);

bool IsTagsKey(std::string_view key);
// The tags that the value of that key gives, each with one leading #.
std::vector<std::string> TagsIn(const Value& written);
// What tags are matched by: without the #, and in no case.
std::string TagKey(std::string_view tag);
// Whether the tag is that whose key is `wanted`, or one below it.
bool IsTagWithin(std::string_view tag, std::string_view wanted);

// The link that `text` is, if it is wholly [[target]] or [[target|display]].
std::optional<Value> ReadLink(std::string_view text, const std::string& holder);
bool IsUrl(std::string_view text);
// As in frontmatter, and also YYYYMMDD and YYYYMMDDHHmm.
std::optional<Value::Date> ReadDate(std::string_view text);

// The entry of that name, else the first that has it in another case; else null.
const Value* FindMember(const Map& object, std::string_view name);

}  // namespace vaultq::engine::base
