// Reading one page. These are pure functions that any thread may call; no input makes them fail.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "index/extract/extracted_page.h"
#include "vaultq/limits.h"

namespace vaultq::index {

// A file's bytes as the text that all offsets refer to: UTF-8 in NFC, with LF line ends.
std::string DecodePage(std::string bytes, std::vector<Diagnostic>& warnings);

// The objects of the page `name`, whose decoded text is `text`.
ExtractedPage ExtractPage(std::string_view name, std::string_view text, const Limits& limits);

// The links of the canvas at `path`.
ExtractedPage ExtractCanvas(std::string_view path, std::string_view text);
bool IsCanvas(std::string_view path);

// The frontmatter alone, with all its keys as written; empty if there is none.
Map ReadFrontmatter(std::string_view text, const Limits& limits);

// Whether `text` holds {{...}} or <% ... %>, which a template fills in.
bool HoldsPlaceholder(std::string_view text);

// What is left of a page used as a template: no frontmatter, #template tag or leading space.
std::string TemplateBody(std::string_view text);

// A reference such as "Page#Header", parted into its page and the place on it.
struct PageReference {
  std::string_view page;   // Less a leading ^ and a page's ending; empty for "this page".
  std::string_view place;  // "#Header", "#^block", "$anchor", "@120", "@L3C2", or empty.
};
PageReference SplitReference(std::string_view reference);

// The part of `text` that `place` names: a header's section, or all from a position on. To
// look for several, use Places.
std::optional<Span> FindPlace(std::string_view text, std::string_view place, const Limits& limits);

// The byte that a `pos` stands for.
std::size_t OffsetOfPos(std::string_view text, std::size_t pos);

}  // namespace vaultq::index
