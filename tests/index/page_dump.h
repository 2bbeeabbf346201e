// Compares a page with a dump of its objects of some kinds.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "index/extract/extract.h"
#include "tests/fuzz/page_invariants.h"

namespace vaultq::index {

inline constexpr std::array<std::string_view, kKindCount> kKindNames = {
    "page", "task", "state",  "item", "para", "header", "row",
    "data", "link", "anchor", "tag",  "",     "",       "url"};

inline std::string DumpNotes(const std::vector<std::string>& tags, const Map& attributes) {
  std::string dump;
  for (const std::string& tag : tags) dump += " #" + tag;
  if (attributes.empty()) return dump;
  std::string json = ToJson(attributes);
  std::ranges::replace(json, '"', '\'');
  return dump + " " + json;
}

// KIND@POS, then whichever it has of: name, (label), =number, ^parent's pos, tags and attributes.
inline std::string DumpObject(const ExtractedObject& object, const ExtractedPage& page,
                              std::string_view text) {
  std::string dump(object.to_file ? "file" : kKindNames.at(static_cast<int>(object.kind)));
  dump += "@" + std::to_string(object.pos);
  if (object.kind == Kind::kParagraph) dump += " " + std::string(object.text.In(text));
  if (!object.name.empty()) dump += " " + object.name;
  if (!object.label.empty() && object.label != " ") dump += " (" + object.label + ")";
  if (object.number != 0) dump += " =" + std::to_string(object.number);
  if (object.parent >= 0) dump += " ^" + std::to_string(page.objects[object.parent].pos);
  if (object.as_template) dump += " live";
  return dump + DumpNotes(object.tags, object.attributes);
}

struct Case {
  std::string page;
  std::string dump;
};

// Dumps the objects of `kinds`, then the line and the first words of each warning.
inline void Check(std::string_view kinds, const std::vector<Case>& cases) {
  const auto wanted = [&](std::string_view kind) { return kinds.find(kind) != kinds.npos; };
  for (const auto& [source, expected] : cases) {
    std::vector<Diagnostic> warnings;
    const std::string text = DecodePage(source, warnings);
    const ExtractedPage page = ExtractPage("dir/Page", text, {});
    warnings.insert(warnings.end(), page.warnings.begin(), page.warnings.end());
    std::string dump;
    const auto add = [&](const std::string& part) { dump += (dump.empty() ? "" : "; ") + part; };
    if (wanted("page")) add("page" + DumpNotes(page.tags, page.attributes));
    for (const ExtractedObject& object : page.objects) {
      if (wanted(kKindNames.at(static_cast<int>(object.kind)))) add(DumpObject(object, page, text));
    }
    for (const Diagnostic& warning : warnings) {
      add("!" + std::to_string(warning.line) + " " + warning.message.substr(0, 12));
    }
    EXPECT_EQ(dump, expected) << source;
    EXPECT_EQ(fuzz::BrokenInvariant(source, {}), "") << source;
  }
}

inline std::string Repeat(std::string_view part, int times) {
  std::string text;
  for (int i = 0; i < times; ++i) text += part;
  return text;
}

}  // namespace vaultq::index
