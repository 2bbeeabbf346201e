// Turns a page's frontmatter, blocks and inline marks into objects, in one pass.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "index/extract/attributes.h"
#include "index/extract/object_list.h"
#include "index/markdown/blocks.h"
#include "index/yaml/reader.h"

namespace vaultq::index {

// A tag, attribute or emoji mark, and whose it is.
struct HeldMark {
  Mark mark;
  std::size_t item = 0;  // The offset of the task or item that has it; else kNowhere: the page's.
};

class PageReader {
 public:
  // `held` gets the marks of the page itself and of its tasks and items, for changing them.
  PageReader(std::string_view name, std::string_view text, const Limits& limits,
             std::vector<HeldMark>* held = nullptr);

  // Gives every object, even for a template. Call it once.
  ExtractedPage Read();
  bool is_template() const { return is_template_; }
  const Outline& outline() const { return outline_; }  // After Read.

 private:
  // An object whose tags, attributes and name are still being gathered.
  struct Holder {
    std::int32_t index = ExtractedObject::kNone;
    std::string_view tag_parent;  // Of the tag objects that it gives; empty for none.
    Span text;                    // What its name is made from.
    std::size_t named_up_to = 0;
    std::string name;
    Annotations annotations;
    std::size_t offset = 0;
  };

  std::size_t ReadFrontmatter();
  void ReadFrontmatterLink(std::size_t offset);
  void ReadBlock(const Block& block, const Block* next);
  void OpenItem(const Block& item, const Block* next);
  void ReadParagraph(const Block& block);
  void ReadComment(const Block& block);
  void ReadHeader(const Block& block);
  void ReadTableHead(const Block& block);
  void ReadTableRow(const Block& block);
  void ReadFence(const Block& block);
  void ReadData(const Block& block, std::string_view tag);

  Holder Open(Kind kind, std::size_t offset, std::string_view tag_parent, Span text = {});
  void Close(Holder& holder);
  void CloseItems(std::size_t keep);

  void Scan(Span span, InlineMode mode);
  // These use up the marks of the last Scan. Without a holder only links and anchors count,
  // and tags as far as `allTags`.
  void ApplyMarks(Holder* holder);
  void AddReference(const Mark& mark, bool as_template = false);
  static void ApplyEmoji(const Mark& mark, Holder& holder);
  void ApplyAttribute(const Mark& mark, Holder& holder);
  void ApplyTag(std::string_view tag, std::size_t offset, Holder& holder);
  void TagPage(const Mark& tag);
  void NoteHeld(const Mark& mark, const Holder& holder);
  void LeaveOutOfName(Span span, Holder& holder) const;
  std::size_t CountLeadingTags(Span paragraph, bool& is_all) const;

  std::string_view text_;
  const Limits& limits_;
  Warnings warnings_;
  YamlReader yaml_;
  ObjectList objects_;
  std::vector<HeldMark>* held_;
  Outline outline_;
  Annotations page_;
  Annotations anywhere_;                    // Tags only.
  std::vector<std::string> other_aliases_;  // From keys such as "Aliases".
  bool is_template_ = false;
  std::vector<Mark> marks_;
  std::vector<Holder> items_;  // Those that enclose the current block, outermost first.

  std::vector<std::string> columns_;  // Of the current table.
  std::uint32_t table_pos_ = 0;
  std::size_t table_bytes_ = 0;  // What the page's rows have taken beyond their own text.
};

// The {#id} that ends a header's `content`.
struct HeaderId {
  Span name;
  std::size_t begin = 0;
};
std::optional<HeaderId> FindHeaderId(Span content, std::string_view text);

// The first word after a fence's opening mark.
std::string_view FenceLanguage(const Block& fence, std::string_view text);

}  // namespace vaultq::index
