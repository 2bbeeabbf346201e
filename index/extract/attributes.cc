#include "index/extract/attributes.h"

#include "index/text/lines.h"

namespace vaultq::index {
namespace {

bool IsReserved(std::string_view key) {
  return key == "tag" || key == "ref" || key == "page" || key == "pos" || key == "tags" ||
         key == "itags";
}

}  // namespace

bool IsFileAttribute(std::string_view key) {
  return key == "name" || key == "size" || key == "lastModified" || key == "contentType" ||
         key == "perm";
}

std::vector<std::string> NamesIn(const Value& value, std::string_view separators) {
  std::vector<std::string> names;
  const auto add = [&](std::string_view name) {
    if (name = Trim(name); !name.empty()) names.emplace_back(name);
  };
  if (value.is_list()) {
    for (const Value& item : value.list()) add(ToText(item));
  } else if (!value.is_map()) {
    const std::string text = ToText(value);
    const bool at_spaces = separators.find(' ') != kNowhere;
    for (std::size_t at = 0; at < text.size();) {
      const std::size_t end = SkipCodePoints(text, at, [&](char32_t c) {
        return !IsOneOf(c, separators) && !(at_spaces && IsSpace(c));
      });
      add(Span{at, end}.In(text));
      at = end;
      if (at < text.size()) NextCodePoint(text, at);
    }
  }
  return names;
}

std::vector<std::string> TagsIn(const Value& value) {
  std::vector<std::string> tags = NamesIn(value, ", ");
  for (std::string& tag : tags) tag.erase(0, tag.starts_with('#'));
  std::erase(tags, "");
  return tags;
}

void Annotations::AddTag(std::string_view tag) {
  constexpr std::size_t kFew = 16;
  if (tags_.size() == kFew) many_tags_.insert(tags_.begin(), tags_.end());
  const bool is_new = tags_.size() < kFew ? std::ranges::find(tags_, tag) == tags_.end()
                                          : many_tags_.emplace(tag).second;
  if (is_new) tags_.emplace_back(tag);
}

void Annotations::Set(std::string_view key, Value value, bool gather) {
  if (IsReserved(key)) return;
  if (gather) {
    gathered_[std::string(key)].push_back(value);
  } else if (const auto earlier = gathered_.find(key); earlier != gathered_.end()) {
    gathered_.erase(earlier);
  }
  attributes_.Set(key, std::move(value));
}

void Annotations::MoveInto(std::vector<std::string>& tags, Map& attributes) {
  for (auto& [key, values] : gathered_) {
    if (values.size() > 1) attributes_.Set(key, std::move(values));
  }
  tags = std::move(tags_);
  attributes = std::move(attributes_);
}

}  // namespace vaultq::index
