// Edits to a page's frontmatter, in YAML or TOML. A key with dots is a path through nested maps.
#pragma once

#include <string>
#include <string_view>

#include "engine/edit/change/page.h"
#include "engine/edit/change/values.h"
#include "engine/edit/text/edits.h"

namespace vaultq::edit {

// The key as the frontmatter spells it: `Tags` and `ALIASES` stand for `tags` and `aliases`.
std::string SpelledKey(const Page& page, std::string_view key);

// Creates the frontmatter if need be.
void SetInFrontmatter(const Page& page, std::string_view key, const Given& given, Edits& edits);
void UnsetInFrontmatter(const Page& page, std::string_view key, Edits& edits);

// If earlier changes have emptied the tags, `original` still shows their style.
void AddTagToFrontmatter(const Page& page, const Page& original, std::string_view tag,
                         Edits& edits);
void RemoveTagFromFrontmatter(const Page& page, std::string_view tag, Edits& edits);

}  // namespace vaultq::edit
