// From a link as written to the name that it asks for.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "index/extract/extracted_page.h"
#include "index/markdown/inlines.h"

namespace vaultq::index {

struct LinkDestination {
  std::string name;  // From the vault's root.
  bool is_file = false;
  std::uint8_t traits = 0;  // These three as in ExtractedObject.
  std::string place;
  std::string whole;
  std::string_view path;  // These two are parts of the link's target.
  std::string_view written_place;
};

// Undoes percent and backslash escapes. Escapes that would not give text are left as they are.
std::string Unescaped(std::string_view path);

// Whether `link` names something in the vault, rather than a URL.
bool IsLocal(const Mark& link);

// What `link`, on the page `page`, names; nothing if it is not local.
std::optional<LinkDestination> NameOfLink(const Mark& link, std::string_view page);
// Likewise for a path from the root, in which no sign has a meaning.
LinkDestination NameOfPath(std::string_view path);
// Whether a "!" leads `link`, which lies in `text`.
bool IsEmbed(const Mark& link, std::string_view text);
// Whether `link` leads out of the vault.
bool IsRemote(const Mark& link);

// About 100 characters of the line around `offset`.
Span SnippetAround(std::string_view text, std::size_t offset);

}  // namespace vaultq::index
