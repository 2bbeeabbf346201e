#include "engine/query/steps/accumulator.h"

#include <cmath>
#include <utility>

#include "parser/value/convert.h"
#include "parser/value/order.h"

namespace vaultq::engine {

using Function = Aggregate::Function;

void Accumulator::Add(Value value) {
  ++count_;
  if (function_ == Function::kSum || function_ == Function::kAvg) {
    sum_ += ToNumber(value);
  } else if (function_ == Function::kList) {
    items_.push_back(std::move(value));
  } else if (function_ != Function::kCount) {
    AddToExtreme(std::move(value));
  }
}

void Accumulator::AddToExtreme(Value value) {
  const bool is_first = count_ == 1;
  const auto beats = [this](const auto& a, const auto& b) {
    return function_ == Function::kMin ? a < b : b < a;
  };
  std::optional<double> number;
  if (value.is_number() && !std::isnan(value.number())) number = value.number();
  if (value.is_text()) number = SpelledNumber(value.text());
  if (!number || is_first || (extreme_number_ && beats(*number, *extreme_number_))) {
    extreme_number_ = number;
    extreme_numeral_ = number ? value : Value();
  }
  if (is_first || beats(SortKey(value), SortKey(extreme_))) extreme_ = std::move(value);
}

Value Accumulator::TakeResult() {
  switch (function_) {
    case Function::kCount:
      return count_;
    case Function::kSum:
      return sum_;
    case Function::kAvg:
      return count_ == 0 ? Value() : Value(sum_ / static_cast<double>(count_));
    case Function::kList:
      return std::move(items_);
    default:
      return extreme_number_ ? extreme_numeral_ : extreme_;
  }
}

}  // namespace vaultq::engine
