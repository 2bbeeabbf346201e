// Edits to the value of a `tags` key, which keep its style: a list in brackets, or a text.
#pragma once

#include <string_view>

#include "engine/edit/text/edits.h"
#include "vaultq/limits.h"

namespace vaultq::edit {

// Whether the item of a list that is written as `item` is `tag`.
bool NamesTag(std::string_view item, std::string_view tag, const Limits& limits);

void AddToTagList(std::string_view text, Span value, std::string_view tag, bool quotes_all,
                  const Limits& limits, Edits& edits);
void RemoveFromTagList(std::string_view text, Span value, std::string_view tag,
                       const Limits& limits, Edits& edits);

}  // namespace vaultq::edit
