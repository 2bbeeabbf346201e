#include "engine/edit/change/page.h"

#include "index/extract/page_reader.h"
#include "index/text/lines.h"
#include "index/text/position.h"

namespace vaultq::edit {

Page::Page(std::string_view name, std::string text, const Limits& limits)
    : text_(std::move(text)),
      limits_(limits),
      frontmatter_(index::FindFrontmatter(text_)),
      frontmatter_keys_(index::ReadFrontmatter(text_, limits)) {
  std::vector<index::HeldMark> held;
  extracted_ = index::PageReader(name, text_, limits, &held).Read();

  for (const index::ExtractedObject& object : objects()) offsets_[object.pos];
  std::size_t at = 0;
  std::uint32_t pos = 0;
  for (auto& [wanted, offset] : offsets_) {
    while (at < text_.size() && (pos < wanted || IsContinuationByte(text_[at])))
      pos += index::Utf16Units(text_[at++]);
    offset = at;
  }
  for (const index::ExtractedObject& object : objects()) {
    if (object.kind == index::Kind::kTask || object.kind == index::Kind::kItem) {
      items_[OffsetOf(object)].object = &object;
    }
  }
  for (const auto& [mark, item] : held) {
    (item == index::kNowhere ? page_marks_ : items_[item].marks).push_back(mark);
  }
}

std::size_t Page::OffsetOf(const index::ExtractedObject& object) const {
  return offsets_.at(object.pos);
}

int Page::LineOf(std::size_t offset) const {
  return static_cast<int>(index::CountLineBreaks(std::string_view(text_).substr(0, offset))) + 1;
}

Holder Page::whole() const {
  return {nullptr, 0, extracted_.tags, extracted_.attributes, page_marks_};
}

std::optional<Holder> Page::ItemAt(std::size_t offset) const {
  const auto found = items_.find(offset);
  if (found == items_.end() || !found->second.object) return std::nullopt;
  const auto& [object, marks] = found->second;
  return Holder{object, offset, object->tags, object->attributes, marks};
}

}  // namespace vaultq::edit
