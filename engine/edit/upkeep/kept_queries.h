// The kept queries of a page, ours and the Dataview Serializer plugin's, and how results are put
// between their markers.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "vaultq/edit.h"

namespace vaultq::edit {

struct Kept {
  Span query;
  std::string_view dialect;  // As named; empty for the default.
  bool is_serialized = false;
  Span indent;  // Before the marker.
  // The lines that a new result replaces. For the plugin, they include those round the result.
  Span result;
  bool is_closed = false;  // Whether our closing line follows them.
};

// Quick, and never wrongly false.
bool MayKeepQueries(std::string_view text);
// In the order of the text.
std::vector<Kept> FindKept(std::string_view text, const Limits& limits);

// The edit that makes the Markdown `result` that of `kept`. It may change nothing.
TextEdit PutResult(std::string_view text, const Kept& kept, std::string_view result);

}  // namespace vaultq::edit
