#include "engine/edit/change/frontmatter.h"

#include <algorithm>

#include "engine/edit/change/entries.h"
#include "engine/edit/change/tag_lists.h"
#include "index/text/lines.h"

namespace vaultq::edit {
namespace {

using index::LineBegin;
using index::LineEnd;

// The entries that bear on one key.
class Lookup {
 public:
  Lookup(const Page& page, std::string_view key)
      : page_(page),
        text_(page.text()),
        key_(SpelledKey(page, key)),
        is_toml_(page.frontmatter().is_toml) {
    const Span body = page.frontmatter().yaml;
    entries_ = is_toml_ ? TomlEntries(text_, body) : JsonEntries(text_, body, page.limits());
    is_json_ = !is_toml_ && !entries_.empty();
    if (entries_.empty()) entries_ = YamlEntries(text_, body, key_, page.limits());
    above_ = &entries_.front();
    for (const Entry& entry : std::span(entries_).subspan(1)) {
      if (entry.path == key_ && !(is_toml_ && entry.is_section)) exact_ = &entry;
      const Value* value =
          IsBelow(key_, entry.path) ? FindPath(page.frontmatter_keys(), entry.path) : nullptr;
      if (value && value->is_map() && entry.path.size() >= above_->path.size()) above_ = &entry;
    }
  }

  const Entry* exact() const { return exact_; }
  bool quotes_all() const { return is_toml_ || is_json_; }

  void Set(const Given& given, Edits& edits) const {
    RemoveAllBut(exact_, edits);
    if (exact_) return Replace(*exact_, given, edits);
    if (!above_->is_section)
      return Replace(*above_, {WithPath(MapAbove(), Rest(), given.value)}, edits);
    if (is_json_) {
      const std::string entry = ToJson(Rest()) + ": " + ToJson(given.value);
      return edits.push_back(Insertion(above_->next_key, above_->indent + entry));
    }
    std::string line = above_->indent + (is_toml_ ? TomlKey(Rest()) + " = " + given.Toml()
                                                  : YamlKey(Rest()) + ": " + given.Yaml());
    if (line.ends_with(' ')) line.pop_back();
    if (page_.frontmatter().body == 0)
      return edits.push_back(Insertion(0, "---\n" + line + "\n---\n"));
    edits.push_back(Insertion(above_->next_key, line + "\n"));
  }

  void Unset(Edits& edits) const {
    if (above_->is_section) return RemoveAllBut(nullptr, edits);
    Replace(*above_, {WithoutPath(MapAbove(), Rest())}, edits);
  }

  // The value of a YAML entry whose key has nothing after it.
  void Fill(const Entry& entry, std::string_view value, Edits& edits) const {
    const bool has_room = index::HasAt(text_, entry.value.begin, " \n");
    if (value.empty()) return;
    edits.push_back(Insertion(entry.value.begin + (has_room ? 1 : 0),
                              (has_room ? "" : " ") + std::string(value)));
  }

 private:
  std::string_view Rest() const {
    return std::string_view(key_).substr(above_ == entries_.data() ? 0 : above_->path.size() + 1);
  }
  const Map& MapAbove() const { return FindPath(page_.frontmatter_keys(), above_->path)->map(); }

  void Replace(const Entry& entry, const Given& given, Edits& edits) const {
    if (is_toml_) return edits.push_back({entry.value, TomlValue(entry, given)});
    if (is_json_) return edits.push_back({entry.value, ToJson(given.value)});
    if (entry.below.size() > 0) edits.push_back({entry.below, ""});
    if (entry.value.size() == 0) return Fill(entry, given.Yaml(), edits);
    const bool is_cramped = text_[entry.value.begin - 1] == ':';
    edits.push_back({entry.value, (is_cramped ? " " : "") + given.Yaml()});
  }

  // A date that TOML had without quotes stays one.
  std::string TomlValue(const Entry& entry, const Given& given) const {
    const auto is_date = [](std::string_view text) {
      return text.size() >= 10 && IsAsciiDigit(text[0]) && text[4] == '-' && text[7] == '-' &&
             text.find_first_not_of("0123456789-+:.TZ ") == index::kNowhere;
    };
    const bool stays_date =
        is_date(entry.value.In(text_)) && given.value.is_text() && is_date(given.value.text());
    return stays_date ? given.value.text() : given.Toml();
  }

  // The key may be there twice, or as the start of dotted ones.
  void RemoveAllBut(const Entry* kept, Edits& edits) const {
    std::size_t passed = 0;
    for (const Entry& entry : std::span(entries_).subspan(1)) {
      if (entry.lines.begin < passed || (entry.path != key_ && !IsBelow(entry.path, key_)))
        continue;
      if (&entry != kept) edits.push_back({entry.lines, ""});
      passed = entry.lines.end;
    }
  }

  const Page& page_;
  const std::string_view text_;
  const std::string key_;
  const bool is_toml_;
  bool is_json_ = false;
  std::vector<Entry> entries_;
  const Entry* exact_ = nullptr;
  const Entry* above_ = nullptr;  // The innermost map that the key is in.
};

// A value that only starts on the next line, and is no block list, is like one on the key's.
Span ValueOf(const Page& page, const Entry& entry) {
  return entry.below.size() > 0 ? index::Trimmed(entry.below, page.text()) : entry.value;
}

// What precedes the last item of a block list of tags, such as "  - "; empty for another style.
std::string ItemStart(const Page& page, const Entry* entry) {
  const std::vector<Span> items =
      entry ? BlockItems(page.text(), entry->below) : std::vector<Span>();
  if (items.empty()) return "";
  std::string start(
      Span{LineBegin(page.text(), items.back().begin), items.back().begin}.In(page.text()));
  return start.ends_with('-') ? start + " " : start;
}

}  // namespace

std::string SpelledKey(const Page& page, std::string_view key) {
  const Map& keys = page.frontmatter_keys();
  if ((key != "tags" && key != "aliases") || keys.Find(key)) return std::string(key);
  const auto found = std::find_if(keys.begin(), keys.end(),
                                  [&](const auto& entry) { return ToLower(entry.first) == key; });
  return found == keys.end() ? std::string(key) : found->first;
}

void SetInFrontmatter(const Page& page, std::string_view key, const Given& given, Edits& edits) {
  Lookup(page, key).Set(given, edits);
}

void UnsetInFrontmatter(const Page& page, std::string_view key, Edits& edits) {
  Lookup(page, key).Unset(edits);
}

void AddTagToFrontmatter(const Page& page, const Page& original, std::string_view tag,
                         Edits& edits) {
  const Lookup tags(page, "tags");
  const Entry* entry = tags.exact();
  if (!entry) return tags.Set({List{tag}}, edits);
  const Lookup old_tags(original, "tags");
  const bool is_empty = ValueOf(page, *entry).size() == 0;
  const std::string start =
      is_empty ? ItemStart(original, old_tags.exact()) : ItemStart(page, entry);
  if (!start.empty())
    return edits.push_back(Insertion(entry->lines.end, start + Given{tag}.Yaml() + "\n"));
  if (!is_empty) {
    return AddToTagList(page.text(), ValueOf(page, *entry), tag, tags.quotes_all(), page.limits(),
                        edits);
  }
  const Value* old = original.frontmatter_keys().Find(SpelledKey(original, "tags"));
  const bool stays_text = old && old->is_text() && tag.find_first_of(", ") == index::kNowhere;
  tags.Fill(*entry, stays_text ? Given{tag}.Yaml() : FlowYaml(List{tag}), edits);
}

void RemoveTagFromFrontmatter(const Page& page, std::string_view tag, Edits& edits) {
  const std::string_view text = page.text();
  for (const auto& [key, value] : page.frontmatter_keys()) {
    if (ToLower(key) != "tags") continue;
    const Lookup tags(page, key);
    if (!tags.exact()) continue;
    const std::vector<Span> items = BlockItems(text, tags.exact()->below);
    if (items.empty())
      RemoveFromTagList(text, ValueOf(page, *tags.exact()), tag, page.limits(), edits);
    for (const Span item : items) {
      if (!NamesTag(item.In(text), tag, page.limits())) continue;
      edits.push_back({{LineBegin(text, item.begin), LineEnd(text, item.end) + 1}, ""});
    }
  }
}

}  // namespace vaultq::edit
