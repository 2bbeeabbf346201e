#include "engine/dialects/base/formulas/operators.h"

#include <fmt/core.h>

#include <cmath>

#include "engine/dialects/base/formulas/comparison.h"
#include "engine/dialects/base/values/durations.h"
#include "engine/dialects/base/values/text.h"
#include "engine/dialects/base/values/types.h"
#include "engine/language/bounds.h"

namespace vaultq::engine::base {
namespace {

using syntax::BinaryOp;

double OnNumbers(BinaryOp op, double a, double b) {
  switch (op) {
    case BinaryOp::kAdd:
      return a + b;
    case BinaryOp::kSubtract:
      return a - b;
    case BinaryOp::kMultiply:
      return a * b;
    case BinaryOp::kDivide:
      return a / b;
    default:
      return std::fmod(a, b);
  }
}

Duration Sum(BinaryOp op, Duration a, Duration b) {
  return {OnNumbers(op, a.months, b.months), OnNumbers(op, a.milliseconds, b.milliseconds)};
}

// Only a whole multiple keeps the months.
Duration Scaled(BinaryOp op, Duration duration, double number, const Context& context) {
  const double factor = OnNumbers(op, 1, number);
  if (factor != std::trunc(factor)) duration = {.milliseconds = LengthOf(duration, context)};
  return {duration.months * factor, OnNumbers(op, duration.milliseconds, number)};
}

std::optional<Value> OnTimes(BinaryOp op, const Value& a, const Value& b, const Context& context) {
  const bool is_sum = op == BinaryOp::kAdd || op == BinaryOp::kSubtract;
  if (a.is_date() && b.is_date() && op == BinaryOp::kSubtract) {
    return Duration{0, static_cast<double>(a.date().milliseconds - b.date().milliseconds)}
        .ToValue();
  }
  if (a.is_date() && is_sum && (b.is_duration() || IsString(b))) {
    const auto duration = b.is_duration() ? Duration::Of(b) : ReadDuration(StringOf(b));
    if (duration) return Value(Add(a.date(), Sum(op, {}, *duration)));
  }
  if (a.is_duration() && b.is_duration() && is_sum) {
    return Sum(op, Duration::Of(a), Duration::Of(b)).ToValue();
  }
  if (a.is_duration() && b.is_number() && !is_sum && op != BinaryOp::kRemainder) {
    return Scaled(op, Duration::Of(a), b.number(), context).ToValue();
  }
  return std::nullopt;
}

// The first rule that fits.
Value Arithmetic(BinaryOp op, char sign, const Value& a, const Value& b, const Context& context) {
  if (a.is_number() && b.is_number()) return OnNumbers(op, a.number(), b.number());
  if (std::optional<Value> time = OnTimes(op, a, b, context)) return *std::move(time);
  if (op == BinaryOp::kAdd && a.is_list() && b.is_list()) {
    CheckBytes(a.weight() + b.weight(), context.limits());
    List items = a.list();
    items.insert(items.end(), b.list().begin(), b.list().end());
    return items;
  }
  if (op == BinaryOp::kAdd && (IsString(a) || IsString(b))) {
    std::string text = CellText(a, context);
    if (!b.is_null()) AppendText(b, context, text);
    return text;
  }
  if (a.is_null() || b.is_null()) return {};
  throw Failure(Code::kEvaluation,
                fmt::format("'{}' does not take {} and {}", sign, Described(a), Described(b)));
}

}  // namespace

Value Negate(const Value& operand, const Context& /*context*/) {
  if (operand.is_null()) return {};
  if (operand.is_number()) return -operand.number();
  throw Failure(Code::kEvaluation, "'-' does not take " + Described(operand));
}

Value Binary(BinaryOp op, const Value& left, const Value& right, const Context& context) {
  const auto ordered = [&](bool (*holds)(std::partial_ordering)) {
    return left.is_null() || right.is_null() ? Value() : holds(Compare(left, right, context));
  };
  switch (op) {
    case BinaryOp::kEqual:
      return AreEqual(left, right, context);
    case BinaryOp::kLess:
      return ordered([](std::partial_ordering order) { return std::is_lt(order); });
    case BinaryOp::kLessEqual:
      return ordered([](std::partial_ordering order) { return std::is_lteq(order); });
    case BinaryOp::kGreater:
      return ordered([](std::partial_ordering order) { return std::is_gt(order); });
    case BinaryOp::kGreaterEqual:
      return ordered([](std::partial_ordering order) { return std::is_gteq(order); });
    case BinaryOp::kAdd:
      return Arithmetic(op, '+', left, right, context);
    case BinaryOp::kSubtract:
      return Arithmetic(op, '-', left, right, context);
    case BinaryOp::kMultiply:
      return Arithmetic(op, '*', left, right, context);
    case BinaryOp::kDivide:
      return Arithmetic(op, '/', left, right, context);
    default:
      return Arithmetic(BinaryOp::kRemainder, '%', left, right, context);
  }
}

}  // namespace vaultq::engine::base
