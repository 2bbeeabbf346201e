#include "index/extract/object_list.h"

#include "index/extract/extract.h"
#include "index/text/lines.h"

namespace vaultq::index {
namespace {

constexpr std::size_t kMostReferredBytes = std::size_t{64} << 20;

}  // namespace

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

ExtractedObject& ObjectList::AddLink(LinkDestination named, std::size_t offset) {
  ExtractedObject& link = (*this)[Add(Kind::kLink, offset)];
  link.name = std::move(named.name);
  link.to_file = named.is_file;
  link.traits = named.traits;
  link.place = std::move(named.place);
  link.whole = std::move(named.whole);
  return link;
}

void ObjectList::AddReference(const Mark& mark, bool in_comment, bool as_template) {
  const Span written = SpanOf(mark.name, text_);
  if (mark.type == Mark::Type::kAnchor) {
    if (!anchors_.insert(mark.name).second) return;
    ExtractedObject& anchor = (*this)[Add(Kind::kAnchor, mark.span.begin)];
    anchor.name = mark.name;
    anchor.extent = mark.span;
    return;
  }
  const std::size_t offset = mark.label > 0 ? mark.label : written.begin;
  // Each use of a definition copies it, so a small page could grow vast.
  if (mark.label > 0 && (referred_bytes_ += written.size()) > kMostReferredBytes) {
    return warnings_.Add(offset, "the page's reference links are too long to keep them all");
  }
  if (mark.type == Mark::Type::kUrl || IsRemote(mark)) {
    if (as_template) return;
    ExtractedObject& external = (*this)[Add(Kind::kExternalLink, offset)];
    external.name = mark.name;
    external.label = mark.value;
    return;
  }
  std::optional<LinkDestination> named = NameOfLink(mark, page_);
  if (!named) return;
  if (mark.name.find(kNoBreakSpace) != kNowhere) {
    warnings_.Add(offset, "this link holds a non-breaking space, which matches no ordinary one");
  }
  const Span path = SpanOf(named->path, text_);
  const Span place = SpanOf(named->written_place, text_);
  ExtractedObject& link = AddLink(std::move(*named), offset);
  link.label = mark.value;
  link.text = SnippetAround(text_, offset);
  link.as_template = as_template;
  link.form = mark.type == Mark::Type::kWikiLink ? LinkForm::kWiki
              : mark.label > 0                   ? LinkForm::kReference
                                                 : LinkForm::kMarkdown;
  link.written = path;
  link.written_place = place;
  link.extent = mark.span;
  if (IsEmbed(mark, text_)) link.traits |= kEmbed;
  if (in_comment || HoldsPlaceholder(mark.span.In(text_)) ||
      (mark.label > 0 && HoldsPlaceholder(mark.name)))
    link.traits |= kUnseen;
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
