// The types of a formula's values, and how each is held in a Value.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "parser/value/row.h"
#include "vaultq/value.h"

namespace vaultq::engine::base {

enum class Type {
  kNull,
  kBoolean,
  kNumber,
  kDate,      // Always local.
  kDuration,  // Only months and milliseconds.
  kList,
  kObject,
  kFile,
  kRegexp,
  kString,  // Those after it are strings too.
  kLink,    // Its `path` is the whole target, as written.
  kTag,
  kUrl,
  kHtml,
  kImage,
};

// A file or regexp, which Value has no type for.
class Opaque : public Row {
 public:
  virtual Type type() const = 0;
  virtual std::string text() const = 0;

  std::optional<Value> Find(std::string_view /*name*/) const final { return std::nullopt; }
  Value ToValue() const final { return Map{{"text", text()}}; }
};

Type TypeOf(const Value& value);
std::string_view NameOf(Type type);
// "a number", "an object", "null".
std::string Described(const Value& value);

inline bool IsString(const Value& value) { return value.is_text() || value.is_link(); }
// What the methods of a string see: a link's target, and the text of the others.
inline const std::string& StringOf(const Value& string) {
  return string.is_text() ? string.text() : string.link().path;
}

// A tag, url, html or image.
Value MakeString(Type type, std::string text);
// `holder` is the path of the file from which the target is sought.
Value MakeLink(std::string target, std::optional<std::string> display, std::string holder);

bool IsTrue(const Value& value);

// What a number, boolean or string is when compared as a number; NaN for all else.
double ComparedAsNumber(const Value& value);

}  // namespace vaultq::engine::base
