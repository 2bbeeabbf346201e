#include "engine/render/plain_links.h"

#include <fmt/core.h>

#include "engine/query/objects/content_type.h"
#include "index/scan/file_names.h"
#include "index/text/lines.h"

namespace vaultq::engine {
namespace {

// Letters outside ASCII stay readable, as browsers and forges take them.
std::string Encoded(std::string_view path) {
  const bool is_text = IsValidUtf8(path);
  std::string encoded;
  for (const char c : path) {
    const auto byte = static_cast<unsigned char>(c);
    const bool stays =
        byte < 0x80 ? index::IsAsciiWord(c) || index::IsOneOf(c, "/.-_~,'+=@!") : is_text;
    encoded += stays ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return encoded;
}

// "300" or "300x200", which Obsidian takes in place of an image's alias.
bool IsSize(std::string_view text) {
  return IsAsciiDigit(index::ByteAt(text, 0)) &&
         text.find_first_not_of("0123456789x") == index::kNowhere;
}

}  // namespace

std::string RelativeUrl(std::string_view from, std::string_view to, std::string_view fragment) {
  std::string place = fragment.empty() ? "" : '#' + Encoded(fragment);
  if (from == to && !place.empty()) return place;
  std::string url;
  std::string_view folder = index::FolderOf(from);
  for (; !index::IsWithin(to, folder); folder = index::FolderOf(folder)) url += "../";
  return url + Encoded(to.substr(folder.empty() ? 0 : folder.size() + 1)) + place;
}

std::string ShownText(const index::Mark& link) {
  if (!Trim(link.value).empty()) return std::string(Trim(link.value));
  std::string shown;
  for (const char& c : link.name) {
    const bool starts_place = c == '#' && &c != &link.name.back();
    shown += !starts_place ? std::string(1, c) : shown.empty() ? "" : " > ";
  }
  return shown;
}

std::string MarkdownLink(const index::Mark& wiki_link, std::string_view to, std::string_view url,
                         bool embeds) {
  const bool is_image = embeds && ContentTypeOf(to).starts_with("image/");
  std::string shown = ShownText(wiki_link);
  if (is_image) {
    const std::size_t last = shown.rfind('|') + 1;
    if (IsSize(Trim(std::string_view(shown).substr(last)))) shown.erase(last == 0 ? 0 : last - 1);
    if (shown.empty() || wiki_link.value.empty())
      shown = index::NormalisePath(index::LastSegment(to));
  }
  std::string link = is_image ? "![" : "[";
  for (const char c : shown) link.append(c == '[' && !link.ends_with('\\') ? "\\" : "") += c;
  return link.append(link.ends_with('\\') ? " " : "").append("](").append(url) += ')';
}

}  // namespace vaultq::engine
