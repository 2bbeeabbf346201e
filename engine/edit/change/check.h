// Compares a page before and after one change, both as the index reads them.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/edit/change/page.h"
#include "engine/edit/text/edits.h"

namespace vaultq::edit {

// How the page, or one of its tasks or items, is meant to differ.
struct Intent {
  std::optional<std::string> state;
  std::map<std::string, std::optional<Value>> attributes;  // Nothing for one that goes.
  std::optional<std::vector<std::string>> tags;            // All of them, in any order.
  bool may_change_tags = false;                            // They may be a part of a value.
  bool is_completed = false;   // Its marks follow the Tasks plugin's rules, and it may be copied.
  bool may_hand_over = false;  // The lines below it may go to another item, or to none.
};

struct Intents {
  std::optional<Intent> page;
  std::map<std::size_t, Intent> items;  // By offset.
};

struct Difference {
  std::optional<std::size_t> offset;  // In the old text; nothing for the page as a whole.
  std::string what;
};

// The first way in which `after` is not `before` with `intents` carried out.
std::optional<Difference> FindDifference(const Page& before, const Page& after,
                                         const Shifts& shifts, const Intents& intents);

}  // namespace vaultq::edit
