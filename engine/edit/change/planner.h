// Changes to the rows of one page, as edits to its text. Nothing here touches a file or the index.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/edit/change/first_line.h"
#include "engine/edit/change/values.h"
#include "engine/edit/text/note.h"
#include "engine/language/calendar/days.h"

namespace vaultq::edit {

// A change whose texts are checked and in NFC.
struct Order {
  // Throws for a key, tag or state that is missing or no text.
  Order(const Change& change, const Limits& limits);

  std::string Describe() const;  // "set 'status'"

  Change::Kind kind;
  std::string subject;  // The key, tag or state.
  Given given;          // What is set; or the text of what is computed.
};

// A row to change.
struct Target {
  int line = 0;                      // 0 for the page.
  std::optional<std::uint32_t> pos;  // Without it, the innermost task or item on the line.
  // The value of an order that computes, counting only those, from the attributes as they were.
  std::function<Value(std::size_t number, const Map& written, const Habits& habits)> compute;
};

struct Request {
  std::vector<Order> orders;
  Habits habits;
  engine::calendar::Day today;
  Limits limits;
};

// Makes one change at a time, to all targets, and reads the text again after each. A target that is
// there twice counts once. Throws with the file and line.
FileEdit PlanChanges(const Note& note, const std::vector<Target>& targets, const Request& request);

}  // namespace vaultq::edit
