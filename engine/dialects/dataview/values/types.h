// Dataview's types, and which of their values are true.
#pragma once

#include <string>
#include <string_view>

#include "vaultq/value.h"

namespace vaultq::engine::dataview {

// In their sort order. A widget is a link in Markdown's form.
enum class Type {
  kNull,
  kArray,
  kBoolean,
  kDate,
  kDuration,
  kFunction,
  kLink,
  kNumber,
  kObject,
  kString,
  kWidget,
};

Type TypeOf(const Value& value);
std::string_view NameOf(Type type);
// "a number", "an array", "null"
std::string Described(Type type);

bool IsTrue(const Value& value);

// "block", "file" or "header"; and the block's id or the header.
std::string_view KindOf(const Value::Link& link);
std::string_view SubpathOf(const Value::Link& link);

}  // namespace vaultq::engine::dataview
