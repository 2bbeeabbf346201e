// The first line of a task or item, read from its end as the Tasks plugin does, and the marks that
// stand for attributes there.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "engine/dialects/tasks/settings.h"
#include "engine/edit/change/page.h"
#include "engine/edit/text/edits.h"

namespace vaultq::edit {

namespace tasks = engine::tasks;

// How a vault's apps write things.
struct Habits {
  tasks::Settings tasks;
  bool single_colon = false;  // SilverBullet's [key: value].

  bool has_fields() const { return tasks.format == tasks::TaskFormat::kDataview; }
};

// An attribute that the plugin has a mark for.
struct MarkedAttribute {
  std::string_view key;
  std::string_view field_key;  // What the plugin calls it when it writes fields instead.
  tasks::Field field;
};
// By its key, or with `by_field` also by its field's. Null if there is none.
const MarkedAttribute* FindMarked(std::string_view key, bool by_field);

// All spans and offsets are in the page.
struct FirstLine {
  FirstLine(const Page& page, const Holder& holder, tasks::TaskFormat format);

  const tasks::WrittenField* Find(tasks::Field field) const;  // The leftmost, or null.
  // Where the blanks before `offset` start, but not before `lead_end`.
  std::size_t BlanksBefore(std::size_t offset) const;
  // Adds `text`, which starts with a space, last before a block id, or else before the fields.
  TextEdit Append(std::string_view text, bool before_fields) const;

  std::string_view text;  // The page's.
  Span line;
  Span state;                               // In a task's box.
  std::size_t lead_end = 0;                 // After the box or the list marker.
  std::size_t words_end = 0;                // Before the fields and blanks.
  std::size_t body_end = 0;                 // Before a block id and blanks.
  std::size_t id_end = 0;                   // After the block id, if there is one.
  std::vector<tasks::WrittenField> fields;  // None for an item.
};

}  // namespace vaultq::edit
