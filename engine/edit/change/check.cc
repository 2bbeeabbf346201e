#include "engine/edit/change/check.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "engine/edit/change/frontmatter.h"
#include "engine/edit/change/values.h"
#include "index/text/lines.h"

namespace vaultq::edit {
namespace {

using index::ExtractedObject;
using index::Kind;
using Fault = std::optional<std::string>;

// Removing a mark takes a space, and removing a line its margin.
std::string Squeezed(std::string text) {
  std::erase_if(text, [](char c) { return index::IsMargin(c) || c == '\n'; });
  return text;
}

bool SameTags(const std::vector<std::string>& a, const std::vector<std::string>& b) {
  return std::set(a.begin(), a.end()) == std::set(b.begin(), b.end());
}

Map Without(Map map, const Intent& intent) {
  for (const auto& [key, value] : intent.attributes) map = WithoutPath(map, key);
  return map;
}

Fault FindOtherKey(const Map& before, const Map& after, const Intent& intent) {
  const Map old_rest = Without(before, intent);
  const Map new_rest = Without(after, intent);
  const auto is_meant = [&](const std::string& key) {
    const std::string lower = ToLower(key);
    if (lower == "tags") return intent.tags.has_value() || intent.may_change_tags;
    return lower == "aliases" && std::ranges::any_of(intent.attributes, [](const auto& meant) {
             return ToLower(meant.first) == "aliases";
           });
  };
  for (const Map* side : {&old_rest, &new_rest}) {
    for (const auto& [key, value] : *side) {
      const Value* other = (side == &old_rest ? new_rest : old_rest).Find(key);
      if ((!other || !Same(value, *other)) && !is_meant(key))
        return fmt::format("'{}' would change too", key);
    }
  }
  return std::nullopt;
}

Fault CheckValue(const Value* found, const std::optional<Value>& wanted) {
  if (wanted ? found && Same(*found, *wanted) : !found) return std::nullopt;
  if (!wanted) return "it would still be there";
  if (!found) return "it would not be read there";
  return fmt::format("it would be read as {}", ToJson(*found));
}

Fault CheckTags(const std::vector<std::string>& before, const std::vector<std::string>& after,
                const Intent& intent) {
  if (intent.may_change_tags || SameTags(intent.tags.value_or(before), after)) return std::nullopt;
  return fmt::format("the tags would be {}", ToJson(List(after.begin(), after.end())));
}

Fault CheckPage(const Page& before, const Page& after, const Intent& intent) {
  for (const auto& [key, wanted] : intent.attributes) {
    // What a page does not take as an attribute can still be in its frontmatter.
    const Value* found = FindPath(after.whole().attributes, key);
    if (!found) found = FindPath(after.frontmatter_keys(), SpelledKey(after, key));
    if (Fault fault = CheckValue(found, wanted)) return fault;
  }
  if (Fault fault = FindOtherKey(before.whole().attributes, after.whole().attributes, intent))
    return fault;
  if (Fault fault = FindOtherKey(before.frontmatter_keys(), after.frontmatter_keys(), intent))
    return fault;
  if (after.warnings() > before.warnings()) return "the page would no longer be valid";
  return CheckTags(before.whole().tags, after.whole().tags, intent);
}

Fault CheckObject(const ExtractedObject& before, const ExtractedObject& after,
                  const Intent& intent) {
  if (after.label != intent.state.value_or(before.label)) return "the box would not hold that";
  if (intent.is_completed) return std::nullopt;
  for (const auto& [key, wanted] : intent.attributes) {
    if (Fault fault = CheckValue(after.attributes.Find(key), wanted)) return fault;
  }
  if (Fault fault = FindOtherKey(before.attributes, after.attributes, intent)) return fault;
  if (Fault fault = CheckTags(before.tags, after.tags, intent)) return fault;
  if (Squeezed(before.name) != Squeezed(after.name)) return "the text would change too";
  return std::nullopt;
}

class Comparison {
 public:
  Comparison(const Page& before, const Page& after, const Shifts& shifts, const Intents& intents)
      : before_(before), after_(after), shifts_(shifts), intents_(intents) {}

  std::optional<Difference> Run() {
    const auto any_intent = [&](bool Intent::*flag) {
      return std::ranges::any_of(intents_.items,
                                 [&](const auto& item) { return item.second.*flag; });
    };
    if (any_intent(&Intent::may_hand_over)) return FindLostTask();
    const Shifts back = shifts_.Reversed();
    std::vector<const ExtractedObject*> now = Compared(after_, back);
    if (any_intent(&Intent::is_completed)) {
      std::erase_if(
          now, [&](const ExtractedObject* copy) { return !back.After(after_.OffsetOf(*copy)); });
    }
    std::size_t next = 0;
    for (const ExtractedObject* old : Compared(before_, shifts_)) {
      const Fault fault = next < now.size() ? Compare(*old, *now[next++]) : kMoved;
      if (fault) return Difference{before_.OffsetOf(*old), *fault};
    }
    if (next < now.size()) return Difference{std::nullopt, kMoved};
    const Fault fault = CheckPage(before_, after_, intents_.page.value_or(Intent()));
    return fault ? std::optional(Difference{std::nullopt, *fault}) : std::nullopt;
  }

 private:
  static constexpr const char* kMoved = "the text around it would be read differently";

  // Paragraphs come and go with their lines, and links with the values that hold them. Tags, task
  // states and anchors follow from the rest.
  static std::vector<const ExtractedObject*> Compared(const Page& page, const Shifts& shifts) {
    std::vector<const ExtractedObject*> objects;
    for (const ExtractedObject& object : page.objects()) {
      const Kind kind = object.kind;
      if (kind == Kind::kTag || kind == Kind::kTaskState || kind == Kind::kAnchor) continue;
      if (kind == Kind::kParagraph &&
          shifts.Touch({index::LineBegin(page.text(), object.text.begin), object.text.end + 1}))
        continue;
      if (IsLink(object) && !shifts.After(page.OffsetOf(object))) continue;
      objects.push_back(&object);
    }
    return objects;
  }

  static bool IsLink(const ExtractedObject& object) {
    return object.kind == Kind::kLink || object.kind == Kind::kExternalLink;
  }

  static std::optional<std::size_t> ParentOf(const Page& page, const ExtractedObject& object) {
    if (object.parent == ExtractedObject::kNone) return std::nullopt;
    return page.OffsetOf(page.objects()[object.parent]);
  }

  Fault Compare(const ExtractedObject& old, const ExtractedObject& now) const {
    const std::size_t offset = before_.OffsetOf(old);
    const std::optional<std::size_t> parent = ParentOf(before_, old);
    if (old.kind != now.kind || (parent ? shifts_.After(*parent) : parent) != ParentOf(after_, now))
      return kMoved;
    if (IsLink(old)) return old.name == now.name ? Fault() : kMoved;
    if (old.kind == Kind::kTask || old.kind == Kind::kItem) {
      if (shifts_.After(offset) != after_.OffsetOf(now)) return kMoved;
      const auto intent = intents_.items.find(offset);
      return CheckObject(old, now, intent == intents_.items.end() ? Intent() : intent->second);
    }
    if (old.kind == Kind::kParagraph && old.text.In(before_.text()) != now.text.In(after_.text()))
      return kMoved;
    // A header or a table's row may be where an attribute of the page is written.
    if (!intents_.page || !shifts_.Touch({offset, index::LineEnd(before_.text(), offset)})) {
      return CheckObject(old, now, {});
    }
    return old.attributes.size() >= now.attributes.size() ? Fault() : kMoved;
  }

  // All that can be asked when lines change their item: no other task or item is lost.
  std::optional<Difference> FindLostTask() const {
    std::set<std::int32_t> loose;
    for (const ExtractedObject& old : before_.objects()) {
      if (old.kind != Kind::kTask && old.kind != Kind::kItem) continue;
      const auto intent = intents_.items.find(before_.OffsetOf(old));
      const bool is_meant = intent != intents_.items.end();
      if (loose.contains(old.parent) || (is_meant && intent->second.may_hand_over)) {
        loose.insert(static_cast<std::int32_t>(&old - before_.objects().data()));
        continue;
      }
      const std::optional<std::size_t> offset = shifts_.After(before_.OffsetOf(old));
      const std::optional<Holder> now = offset ? after_.ItemAt(*offset) : std::nullopt;
      if (!now ||
          now->object->label != (is_meant ? intent->second.state.value_or(old.label) : old.label)) {
        return Difference{before_.OffsetOf(old),
                          "this would no longer be the list item that it is"};
      }
    }
    return std::nullopt;
  }

  const Page& before_;
  const Page& after_;
  const Shifts& shifts_;
  const Intents& intents_;
};

}  // namespace

std::optional<Difference> FindDifference(const Page& before, const Page& after,
                                         const Shifts& shifts, const Intents& intents) {
  return Comparison(before, after, shifts, intents).Run();
}

}  // namespace vaultq::edit
