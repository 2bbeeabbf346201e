// The current object of an expression. Attributes are read one by one, so that a row of the index
// decodes only those that a query names.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "vaultq/value.h"

namespace vaultq::engine {

class Row {
 public:
  virtual ~Row() = default;

  // Nothing if the row has no such attribute, which differs from having null in it.
  virtual std::optional<Value> Find(std::string_view name) const = 0;
  // The row as `.` shows it, less the attributes that are computed only when named.
  virtual Value ToValue() const = 0;
  // The page that the built-in attribute `name` ("page" or "target") stands for, if it does.
  virtual std::shared_ptr<const Row> Follow(std::string_view /*name*/) const { return nullptr; }
  // The value that this row merely wraps, if it does.
  virtual const Value* Wrapped() const { return nullptr; }

  Value Get(std::string_view name) const { return Find(name).value_or(Value()); }
};

using RowPtr = std::shared_ptr<const Row>;

// Any value as the current object. Only a map has attributes.
class ValueRow final : public Row {
 public:
  explicit ValueRow(Value value) : value_(std::move(value)) {}

  std::optional<Value> Find(std::string_view name) const override {
    const Value* found = value_.is_map() ? value_.map().Find(name) : nullptr;
    return found ? std::optional(*found) : std::nullopt;
  }
  Value ToValue() const override { return value_; }
  const Value* Wrapped() const override { return &value_; }

 private:
  Value value_;
};

}  // namespace vaultq::engine
