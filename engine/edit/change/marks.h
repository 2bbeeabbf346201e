// Edits to the tags and attributes that are written in the text of a page.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/edit/change/first_line.h"
#include "engine/edit/change/values.h"

namespace vaultq::edit {

// Those of `holder` that give the attribute `key`.
Marks MarksOf(const Holder& holder, std::string_view key);

// Removes each span with one space before it, or with its line if that holds nothing else.
void RemoveSpans(const Page& page, const Holder& holder, std::vector<Span> spans, Edits& edits);

// For [key:: value], (key:: value) or key:: value.
TextEdit ReplaceValue(const Page& page, const index::Mark& mark, const Given& given);

// What a task reads back when `value` is written with the attribute's mark or field: an id is a
// text, and what it depends on a list. Nothing if the plugin has no way to write it.
std::optional<Value> AsMarked(const MarkedAttribute& marked, const Value& value);
// With its leading space. `value` came from AsMarked.
std::string MarkText(const MarkedAttribute& marked, const Value& value, tasks::TaskFormat format);

// "#tag", or "#<a tag>" where it has to be.
std::string TagText(std::string_view tag);
void RemoveTagFromText(const Page& page, const Holder& holder, std::string_view tag, Edits& edits);

}  // namespace vaultq::edit
