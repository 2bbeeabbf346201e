// An array in the making, which fails as soon as it passes Limits::value_bytes.
#pragma once

#include <utility>

#include "engine/language/bounds.h"

namespace vaultq::engine::dataview {

class GrowingList {
 public:
  explicit GrowingList(const Limits& limits) : limits_(limits) {}

  void Add(Value element) {
    CheckBytes(bytes_ += element.weight(), limits_);
    elements_.push_back(std::move(element));
  }
  Value Take() { return std::move(elements_); }

 private:
  const Limits& limits_;
  List elements_;
  std::size_t bytes_ = 0;
};

}  // namespace vaultq::engine::dataview
