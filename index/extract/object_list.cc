#include "index/extract/object_list.h"

#include "index/extract/links.h"
#include "index/text/lines.h"

namespace vaultq::index {

ObjectList::ObjectList(std::string_view page, std::string_view text, Warnings& warnings)
    : page_(page), text_(text), warnings_(warnings), cursor_(text) {
  constexpr std::size_t kUsualBytesPerObject = 50;
  constexpr std::size_t kMostReserved = 256;
  objects_.reserve(std::min(text.size() / kUsualBytesPerObject, kMostReserved));
}

std::uint32_t ObjectList::PosOf(std::size_t offset) {
  cursor_.MoveTo(offset);
  return cursor_.pos();
}

std::int32_t ObjectList::Add(Kind kind, std::size_t offset) {
  const std::int32_t index = size();
  ExtractedObject& object = objects_.emplace_back();
  object.kind = kind;
  object.pos = PosOf(offset);
  object.line = cursor_.line();
  object.section = section_;
  if (kind == Kind::kHeader) section_ = index;
  return index;
}

void ObjectList::AddReference(const Mark& mark, bool as_template) {
  if (mark.type == Mark::Type::kAnchor && anchors_.insert(mark.name).second) {
    (*this)[Add(Kind::kAnchor, mark.span.begin)].name = mark.name;
  }
  if (!mark.is_link()) return;
  std::optional<LinkDestination> named = NameOfLink(mark, page_);
  if (!named) return;
  const std::size_t offset = SpanOf(mark.name, text_).begin;
  if (mark.name.find(kNoBreakSpace) != kNowhere) {
    warnings_.Add(offset, "this link holds a non-breaking space, which matches no ordinary one");
  }
  ExtractedObject& link = (*this)[Add(Kind::kLink, offset)];
  link.name = std::move(named->name);
  link.to_file = named->is_file;
  link.label = mark.value;
  link.text = SnippetAround(text_, offset);
  link.as_template = as_template;
}

void ObjectList::NoteTag(std::string_view name, std::string_view parent, std::size_t offset) {
  if (!tags_.emplace(name, parent).second) return;
  ExtractedObject& tag = (*this)[Add(Kind::kTag, offset)];
  tag.name = name;
  tag.label = parent;
}

void ObjectList::NoteTaskState(std::string_view state, std::size_t offset) {
  if (state == " " || state == "x" || state == "X") return;
  const auto [known, is_new] = states_.try_emplace(state);
  if (is_new) {
    known->second = Add(Kind::kTaskState, offset);
    (*this)[known->second].label = state;
  }
  ++(*this)[known->second].number;
}

}  // namespace vaultq::index
