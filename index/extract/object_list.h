// The objects of one page, added in the order of its text.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "index/extract/extracted_page.h"
#include "index/extract/links.h"
#include "index/markdown/inlines.h"
#include "index/text/position.h"

namespace vaultq::index {

class ObjectList {
 public:
  ObjectList(std::string_view page, std::string_view text, Warnings& warnings);

  // Gives the new object's index. A header becomes the section of what follows.
  std::int32_t Add(Kind kind, std::size_t offset);
  ExtractedObject& operator[](std::int32_t index) { return objects_[index]; }
  std::int32_t size() const { return static_cast<std::int32_t>(objects_.size()); }
  std::uint32_t PosOf(std::size_t offset);

  // Adds the link or anchor that `mark` stands for, if any. A live block has no external links.
  void AddReference(const Mark& mark, bool in_comment, bool as_template = false);
  ExtractedObject& AddLink(LinkDestination named, std::size_t offset);

  // These make an object for the first use only. `parent` and `state` must outlive the list.
  void NoteTag(std::string_view name, std::string_view parent, std::size_t offset);
  void NoteTaskState(std::string_view state, std::size_t offset);

  std::vector<ExtractedObject> Take() { return std::move(objects_); }

 private:
  std::string_view page_;
  std::string_view text_;
  Warnings& warnings_;
  PositionCursor cursor_;
  std::vector<ExtractedObject> objects_;
  std::int32_t section_ = ExtractedObject::kNone;
  std::size_t referred_bytes_ = 0;
  std::set<std::string_view> anchors_;
  std::set<std::pair<std::string, std::string_view>> tags_;
  std::map<std::string_view, std::int32_t> states_;
};

}  // namespace vaultq::index
