// What must hold of extraction, whatever the bytes. The fuzzer and the unit tests share it.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "index/extract/extract.h"
#include "index/extract/page_parts.h"
#include "parser/text/unicode.h"

namespace vaultq::fuzz {

inline bool IsTextRange(Span span, std::string_view text) {
  return span.begin <= span.end && span.end <= text.size() && IsValidUtf8(span.In(text));
}

inline bool AreValidNames(const std::vector<std::string>& names) {
  return std::ranges::all_of(names,
                             [](const auto& name) { return !name.empty() && IsValidUtf8(name); });
}

inline bool AreValidNotes(const std::vector<std::string>& tags, const Map& attributes) {
  for (const char* reserved : {"tag", "ref", "page", "pos", "tags", "itags"}) {
    if (attributes.Find(reserved)) return false;
  }
  return AreValidNames(tags) && IsValidUtf8(ToJson(attributes));
}

inline std::string_view BrokenInvariant(const index::ExtractedPage& page, std::string_view text) {
  using index::Kind;
  if (!AreValidNotes(page.tags, page.attributes)) return "the page's tags and attributes";
  if (!AreValidNames(page.aliases) || !AreValidNames(page.all_tags)) return "aliases and all tags";
  const auto lines = 1 + std::ranges::count(text, '\n');
  for (const Diagnostic& warning : page.warnings) {
    if (warning.line < 1 || warning.line > lines || !IsValidUtf8(warning.message)) return "warning";
  }
  if (!std::ranges::is_sorted(page.objects, {}, &index::ExtractedObject::pos)) return "order";
  for (const index::ExtractedObject& object : page.objects) {
    const auto is_earlier = [&](std::int32_t other, Kind kind) {
      return other < 0 ||
             (other < &object - page.objects.data() && page.objects[other].kind == kind);
    };
    if (!is_earlier(object.section, Kind::kHeader)) return "section";
    if (!is_earlier(object.parent, Kind::kItem) && !is_earlier(object.parent, Kind::kTask))
      return "parent";
    if (object.pos >= text.size() || object.line < 1 || object.line > lines) return "position";
    if (!IsTextRange(object.text, text)) return "text";
    if (!IsValidUtf8(object.name) || !IsValidUtf8(object.label)) return "name and label";
    if (!AreValidNotes(object.tags, object.attributes)) return "an object's tags and attributes";
  }
  return "";
}

// Runs all of extract.h on `bytes`. Gives the name of what does not hold, or nothing.
inline std::string_view BrokenInvariant(const std::string& bytes, const Limits& limits) {
  std::vector<Diagnostic> warnings;
  const std::string text = index::DecodePage(bytes, warnings);
  if (!IsValidUtf8(text) || text.find('\r') != text.npos || text.find('\0') != text.npos)
    return "decoding";
  const index::ExtractedPage page = index::ExtractPage("dir/Page", text, limits);
  if (const std::string_view broken = BrokenInvariant(page, text); !broken.empty()) return broken;

  if (!BrokenInvariant(index::ExtractCanvas("a.canvas", text), text).empty()) return "canvas";

  int places_left = 3;  // Each reads the whole page again.
  for (const index::ExtractedObject& object : page.objects) {
    if (object.kind != index::Kind::kLink || places_left-- <= 0) continue;
    const std::string& place = object.place;
    if (!IsTextRange(object.written, text) || !IsTextRange(object.extent, text)) return "link";
    const std::optional<Span> span = index::FindPlace(text, place, limits);
    if (!IsValidUtf8(place) || (span && !IsTextRange(*span, text))) return "place";
  }
  std::size_t previous = 0;
  for (const index::PagePart& part : index::FindPageParts(text, 0, limits)) {
    if (part.span.begin < previous || !IsTextRange(part.span, text) || !IsValidUtf8(part.body))
      return "page part";
    previous = part.span.begin;
  }
  return IsValidUtf8(index::TemplateBody(text)) ? "" : "template body";
}

}  // namespace vaultq::fuzz
