// Dates are text, which people take for more: in how they write one, reckon with it and name it.
#include <fmt/core.h>

#include <algorithm>

#include "engine/dialects/vaultq/advice/date_text.h"
#include "engine/dialects/vaultq/advice/rules.h"
#include "index/query/bounds.h"
#include "index/query/probes.h"

namespace vaultq::engine::advice {
namespace {

using syntax::BinaryOp;
using Kind = Expr::Kind;

bool IsBareDate(const Expr& node, const Review& review) {
  if (!IsBinary(node, BinaryOp::kSubtract) && !IsBinary(node, BinaryOp::kDivide)) return false;
  const std::string_view text = review.TextOf(node);
  return text.size() <= kDaySize && text.find_first_not_of("0123456789-/") == text.npos &&
         std::ranges::count(text, node.op == BinaryOp::kDivide ? '/' : '-') == 2 &&
         text.find_first_of("-/") == 4 && ShapeOf(text) != DateShape::kNone;
}

bool GivesDate(const Expr& node, const Review& review) {
  constexpr std::string_view kFunctions[] = {"dateAdd",  "addDays",   "addMonths",
                                             "addYears", "parseDate", "niceDate"};
  if (node.kind == Kind::kCall && std::ranges::count(kFunctions, node.name) > 0) return true;
  if (node.kind == Kind::kBinary) return false;
  if (const std::optional<Value> value = review.Constant(node)) {
    return value->is_text() && IsDate(ShapeOf(value->text()));
  }
  const std::optional<Field> field = review.FieldOf(node);
  if (!field) return false;
  if ((field->Is("lastModified") || field->Is("created")) && review.IsBuiltIn(*field)) return true;
  return std::ranges::any_of(review.KeysOf(*field), [&review](const FieldKey& key) {
    if (!key.has_texts || key.has_numbers) return false;
    const auto first = index::SeekText(review.reading().database, key.id, "1900-");
    return first && IsDate(ShapeOf(first->text));
  });
}

bool GivesNumber(const Expr& node, const Review& review) {
  if (const std::optional<Value> value = review.Constant(node)) return value->is_number();
  const std::optional<Field> field = review.FieldOf(node);
  return field && std::ranges::any_of(review.KeysOf(*field), &FieldKey::has_numbers);
}

}  // namespace

void CheckBareDate(const Expr& node, Review& review) {
  if (!IsBareDate(node, review)) return;
  const std::string_view text = review.TextOf(node);
  std::string date(text);
  std::ranges::replace(date, '/', '-');
  if (date[6] == '-') date.insert(5, "0");
  if (date.size() < kDaySize) date.insert(8, "0");
  review.Warn(node.span,
              fmt::format("without quotes, {} is a {}", text,
                          node.op == BinaryOp::kDivide ? "division" : "subtraction"),
              "write " + Quoted(date));
}

void CheckDateArithmetic(const Expr& node, Review& review) {
  const bool subtracts = IsBinary(node, BinaryOp::kSubtract);
  if (!subtracts && !IsBinary(node, BinaryOp::kAdd)) return;
  const Expr* date = node.operands.data();
  const Expr* other = &node.operands[1];
  if (!GivesDate(*date, review)) std::swap(date, other);
  if ((subtracts && date != node.operands.data()) || !GivesDate(*date, review)) return;
  const std::string_view date_text = review.TextOf(*date);
  const std::string_view other_text = review.TextOf(*other);
  std::string hint;
  if (GivesNumber(*other, review)) {
    const bool needs_brackets = subtracts && !other->operands.empty();
    hint = fmt::format(R"(write dateAdd({}, {}{}, "days"))", date_text, subtracts ? "-" : "",
                       needs_brackets ? fmt::format("({})", other_text) : std::string(other_text));
  } else if (subtracts) {
    hint = fmt::format("write daysBetween({}, {})", other_text, date_text);
  } else {
    return;
  }
  review.Warn(node.span,
              subtracts ? "a date is a text, and subtracting from it gives no number"
                        : "a date is a text, and + only joins the number to it",
              std::move(hint));
}

void CheckDeadline(const Expr& node, Review& review) {
  if (node.kind != Kind::kAttribute || (node.name != "deadline" && node.name != "due")) return;
  const std::string other = node.name == "due" ? "deadline" : "due";
  if (std::ranges::count(review.kinds(), index::Kind::kTask) == 0 || !review.FieldOf(node)) return;
  const Field field{{other}, {index::Kind::kTask}};
  const std::vector<FieldKey> keys = review.KeysOf(field);
  if (keys.empty() || review.Names(other)) return;
  Witness task(review, field, [&node](const Expr& part) { return LastName(part) == node.name; });
  const auto lacks_it = [&node](const Object& object) { return object.Get(node.name).is_null(); };
  index::VisitTexts(review.reading().database, keys[0].id, "", index::kAfterTexts,
                    [&](std::string_view /*text*/, index::Id id) {
                      return task.Offer(index::Kind::kTask, id, lacks_it);
                    });
  if (!task.object()) return;
  review.Warn(
      node.span,
      fmt::format("some tasks have '{}' and no '{}', as at {}", other, node.name, task.place()),
      "to read either, write (deadline ?? due)");
}

}  // namespace vaultq::engine::advice
