// A page's text as the index reads it, with the place where each tag and attribute is written.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "index/extract/extract.h"
#include "index/extract/frontmatter.h"
#include "index/markdown/inlines.h"

namespace vaultq::edit {

using Marks = std::vector<index::Mark>;

// A task or an item; or the page, which has no object.
struct Holder {
  bool is_page() const { return object == nullptr; }
  bool is_task() const { return object != nullptr && object->kind == index::Kind::kTask; }

  const index::ExtractedObject* object = nullptr;
  std::size_t offset = 0;  // Of a task's box or an item's marker.
  const std::vector<std::string>& tags;
  const Map& attributes;
  const Marks& marks;  // Its tags, attributes and emoji marks, in order.
};

class Page {
 public:
  Page(std::string_view name, std::string text, const Limits& limits);
  Page(const Page&) = delete;

  const std::string& text() const { return text_; }
  const Limits& limits() const { return limits_; }
  const index::Frontmatter& frontmatter() const { return frontmatter_; }
  const Map& frontmatter_keys() const { return frontmatter_keys_; }
  std::size_t warnings() const { return extracted_.warnings.size(); }

  // Also those of a template, which other apps' queries do see.
  const std::vector<index::ExtractedObject>& objects() const { return extracted_.objects; }
  std::size_t OffsetOf(const index::ExtractedObject& object) const;
  int LineOf(std::size_t offset) const;

  Holder whole() const;
  std::optional<Holder> ItemAt(std::size_t offset) const;

 private:
  const std::string text_;
  const Limits& limits_;
  index::Frontmatter frontmatter_;
  Map frontmatter_keys_;
  index::ExtractedPage extracted_;
  std::map<std::uint32_t, std::size_t> offsets_;  // By `pos`.
  Marks page_marks_;
  struct Item {
    const index::ExtractedObject* object = nullptr;
    Marks marks;
  };
  std::map<std::size_t, Item> items_;
};

}  // namespace vaultq::edit
