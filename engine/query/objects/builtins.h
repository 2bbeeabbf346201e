// The attributes that objects have without a note defining them: each one's value, and its SQL.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "engine/language/left_out.h"
#include "index/extract/extracted_page.h"

namespace vaultq::engine {

class Object;

// What an attribute's SQL gives. The first three are never NULL.
enum class SqlType {
  kText,
  kNumber,
  kBoolean,  // 0 or 1.
  kAny,      // NULL if the attribute is absent, a text, a number, or a blob by EncodeValue.
};

struct BuiltinAttribute {
  std::string_view name;
  std::uint32_t kinds;  // A bit for each.
  std::optional<Value> (*get)(const Object&);
  std::string_view sql = {};  // On the kind's table as `o`. Empty if only `get` can work it out.
  SqlType type = SqlType::kAny;
  bool only_when_named = IsLeftOutOfPages(name);
};

// In the order that they print.
std::span<const BuiltinAttribute* const> BuiltinsOf(index::Kind kind);
const BuiltinAttribute* FindBuiltin(index::Kind kind, std::string_view name);

}  // namespace vaultq::engine
