// A row with one more attribute.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include "parser/value/row.h"

namespace vaultq::engine {

class ExtendedRow final : public Row {
 public:
  ExtendedRow(RowPtr base, std::string name, Value value)
      : base_(std::move(base)), name_(std::move(name)), value_(std::move(value)) {}

  std::optional<Value> Find(std::string_view name) const override {
    return name == name_ ? value_ : base_->Find(name);
  }
  Value ToValue() const override {
    Map map = base_->ToValue().map();
    map.Set(name_, value_);
    return map;
  }
  RowPtr Follow(std::string_view name) const override {
    return name == name_ ? nullptr : base_->Follow(name);
  }
  std::optional<Origin> origin() const override { return base_->origin(); }
  std::size_t weight() const override { return base_->weight() + value_.weight(); }

 private:
  RowPtr base_;
  std::string name_;
  Value value_;
};

}  // namespace vaultq::engine
