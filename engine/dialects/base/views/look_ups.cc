#include "engine/dialects/base/views/look_ups.h"

#include <cmath>
#include <limits>
#include <span>

#include "engine/dialects/base/files/files.h"
#include "engine/dialects/base/files/records.h"
#include "engine/dialects/base/formulas/comparison.h"
#include "engine/dialects/base/values/properties.h"
#include "engine/language/run.h"
#include "index/scan/file_names.h"
#include "parser/dialects/base.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::base {
namespace {

using index::Bounds;
using index::Lookup;
using syntax::BinaryOp;
using syntax::Expr;
using Found = std::optional<Lookup>;

constexpr double kInfinity = std::numeric_limits<double>::infinity();

Lookup Within(std::string_view key, Bounds bounds) {
  return {.key = std::string(key), .bounds = std::move(bounds)};
}
Lookup AnyOf(std::vector<Lookup> parts) {
  return parts.size() == 1 ? parts[0]
                           : Lookup{.kind = Lookup::Kind::kAny, .parts = std::move(parts)};
}

bool IsCall(const Expr& expr, std::string_view name) {
  return expr.kind == Expr::Kind::kCall && expr.name == name;
}

// The name in `owner.name` or `owner["name"]`, where `owner` is kFile or kNote.
std::optional<std::string> MemberOf(std::string_view owner, const Expr& expr) {
  if (expr.operands.empty() || !IsCall(expr.operands[0], owner)) return std::nullopt;
  if (expr.kind == Expr::Kind::kMember) return expr.name;
  const Expr& key = expr.operands.back();
  const bool has_name =
      expr.kind == Expr::Kind::kIndex && key.kind == Expr::Kind::kLiteral && key.value.is_text();
  return has_name ? std::optional(key.value.text()) : std::nullopt;
}

// The value that `expr` has on every row, but for where a link starts from: no look-up asks that.
std::optional<Value> ConstantOf(const Expr& expr) {
  if (expr.kind == Expr::Kind::kLiteral) return expr.value;
  if (!IsCall(expr, "link") || expr.operands.empty()) return std::nullopt;
  std::optional<Value> target = ConstantOf(expr.operands[0]);
  if (!target || !IsString(*target)) return target && AsFile(*target) ? target : std::nullopt;
  return AsLink(*target, {});
}

std::optional<Value::Date> DateIn(const Value& value) {
  if (value.is_date()) return value.date();
  return IsString(value) ? ReadDate(StringOf(value)) : std::nullopt;
}

class Narrower {
 public:
  explicit Narrower(const Context& context) : context_(context) {}

  Found Narrow(const Expr& test) const {
    if (const auto property = PropertyOf(test)) return Has(*property);
    if (test.kind == Expr::Kind::kIsTrue) return Narrow(test.operands[0]);
    if (test.kind == Expr::Kind::kBinary) return OfComparison(test);
    const bool is_method =
        test.kind == Expr::Kind::kCall && test.name.starts_with(syntax::base::kMethodPrefix);
    return is_method ? OfMethod(test) : std::nullopt;
  }

 private:
  std::optional<std::string> PropertyOf(const Expr& expr) const {
    if (expr.kind != Expr::Kind::kAttribute) return MemberOf(syntax::base::kNote, expr);
    const bool may_be_variable = context_.run.environment().variables.Find(expr.name) != nullptr;
    return may_be_variable ? std::nullopt : std::optional(expr.name);
  }

  static Lookup Has(std::string_view property) {
    return AnyOf({OneOf(kListKey, {FoldCase(property)}), OneOf(kLoneKey, {FoldCase(property)})});
  }

  static Found Tagged(const Value& tag) {
    if (!IsString(tag)) return std::nullopt;
    const std::string key = TagKey(StringOf(tag));
    Bounds bounds = Bounds::Prefix(key + '/');
    bounds.texts.insert(bounds.texts.begin(), {key, key});
    return Within(kTagKey, std::move(bounds));
  }

  // The strings under `key` that may equal a string or file. Equal strings have one stem, and so
  // have equal links that reach nothing; the others reach a file by its name or an alias.
  Found LinksLike(std::string_view key, const Value& wanted) const {
    const File* file = AsFile(wanted);
    if (!file && !IsString(wanted)) return std::nullopt;
    const Value::Link link = (file ? file->AsLink({}) : AsLink(wanted, {})).link();
    if (NameIn(link.path).empty()) return std::nullopt;
    Files& files = Files::Of(context_);
    std::vector<std::string> stems = files.StemsLike(NameIn(link.path));
    if (link.path.find('#') != std::string::npos) {  // It may be a part of a file's path.
      std::ranges::move(files.StemsLike(index::FileName::Of(link.path).name),
                        std::back_inserter(stems));
    }
    return OneOf(key, stems);
  }

  // Those whose property is equal to `wanted`, or has an item that is.
  Found Equal(const std::string& property, const Value& wanted) const {
    const double number = ComparedAsNumber(wanted);
    const std::optional<Value::Date> date = DateIn(wanted);
    std::vector<Lookup> parts;
    if (Found strings = LinksLike(ValueKey(property), wanted)) {
      parts.push_back(*std::move(strings));
    } else if (IsString(wanted)) {
      return std::nullopt;
    }
    if (!std::isnan(number))
      parts.push_back(Within(ValueKey(property), Bounds::Numbers(number, number)));
    if (date) parts.push_back(Days(property, DayNumber(*date), DayNumber(*date)));
    return parts.empty() || IsTagsKey(property) ? std::nullopt : Found(AnyOf(std::move(parts)));
  }

  static Lookup Days(const std::string& property, double first, double last) {
    return Within(DateKey(property),
                  Bounds::Numbers(first - kMostDaysApart, last + kMostDaysApart));
  }

  // Those whose property is on one side of `bound`. Any string may be, of another string.
  static Found Beyond(const std::string& property, const Value& bound, bool above) {
    const auto side = [above](double edge) {
      return above ? std::pair(edge, kInfinity) : std::pair(-kInfinity, edge);
    };
    std::vector<Lookup> parts;
    if (IsString(bound)) parts.push_back(Within(ValueKey(property), Bounds::Prefix("")));
    if (const double number = ComparedAsNumber(bound); !std::isnan(number)) {
      parts.push_back(Within(ValueKey(property), {.numbers = {side(number)}}));
    }
    if (const std::optional<Value::Date> date = DateIn(bound)) {
      const auto [first, last] = side(DayNumber(*date));
      parts.push_back(Days(property, first, last));
    }
    return parts.empty() ? std::nullopt : Found(AnyOf(std::move(parts)));
  }

  static Found FieldEqual(std::string_view field, const std::string& text) {
    if (field == "path") return OneOf(kPathKey, {text});
    if (field == "name") return OneOf(kNameKey, {text});
    if (field == "ext") return OneOf(kExtensionKey, {text});
    if (field == "folder") return Within(kPathKey, Bounds::Prefix(FolderPrefix(text)));
    return std::nullopt;
  }

  Found OfComparison(const Expr& test) const {
    const bool is_flipped = !ConstantOf(test.operands[1]);
    const Expr& subject = test.operands[is_flipped ? 1 : 0];
    const std::optional<Value> constant = ConstantOf(test.operands[is_flipped ? 0 : 1]);
    if (!constant) return std::nullopt;
    const auto field = MemberOf(syntax::base::kFile, subject);
    if (field && test.op == BinaryOp::kEqual && constant->is_text()) {
      return FieldEqual(*field, constant->text());
    }
    const auto property = PropertyOf(subject);
    if (!property) return std::nullopt;
    switch (test.op) {
      case BinaryOp::kEqual:
        return Equal(*property, *constant);
      case BinaryOp::kLess:
      case BinaryOp::kLessEqual:
        return Beyond(*property, *constant, /*above=*/is_flipped);
      case BinaryOp::kGreater:
      case BinaryOp::kGreaterEqual:
        return Beyond(*property, *constant, /*above=*/!is_flipped);
      default:
        return std::nullopt;
    }
  }

  Found Containing(const Expr& subject, const Value& wanted) const {
    const auto field = MemberOf(syntax::base::kFile, subject);
    if (field == "tags") return Tagged(wanted);
    if (field == "links") return LinksLike(kLinkKey, wanted);
    const bool is_listed = IsCall(subject, "list") && subject.operands.size() == 1;
    const auto property = PropertyOf(is_listed ? subject.operands[0] : subject);
    if (!property) return std::nullopt;
    if (IsTagsKey(*property)) return Tagged(wanted);
    Found items = Equal(*property, wanted);
    if (!items || is_listed) return items;
    // A lone string contains its parts.
    return AnyOf({*std::move(items), OneOf(kLoneKey, {FoldCase(*property)})});
  }

  // For a call with that one argument.
  Found OfMethod(const Expr& subject, std::string_view method, const Value& argument) const {
    if (method == "contains" || method == "containsAny" || method == "containsAll") {
      return Containing(subject, argument);
    }
    const bool is_file = IsCall(subject, syntax::base::kFile);
    if (is_file && method == "hasTag") return Tagged(argument);
    if (is_file && method == "hasLink") return LinksLike(kLinkKey, argument);
    if (!IsString(argument)) return std::nullopt;
    const std::string& text = StringOf(argument);
    if (is_file && method == "hasProperty") return Has(text);
    if (is_file && method == "inFolder")
      return Within(kPathKey, Bounds::Prefix(FolderPrefix(text)));
    const auto field = MemberOf(syntax::base::kFile, subject);
    if (method != "startsWith") return std::nullopt;
    if (field == "name") return Within(kNameKey, Bounds::Prefix(text));
    const bool starts_path = field == "path" || (field == "folder" && text != "/");
    return starts_path ? Found(Within(kPathKey, Bounds::Prefix(text))) : std::nullopt;
  }

  Found OfMethod(const Expr& call) const {
    const std::string method = call.name.substr(syntax::base::kMethodPrefix.size());
    std::vector<Lookup> parts;
    for (const Expr& argument : std::span(call.operands).subspan(1)) {
      const std::optional<Value> constant = ConstantOf(argument);
      Found part = constant ? OfMethod(call.operands[0], method, *constant) : std::nullopt;
      if (!part) return std::nullopt;
      parts.push_back(*std::move(part));
    }
    if (parts.empty()) return std::nullopt;
    if (method != "containsAll") return AnyOf(std::move(parts));
    return Lookup{.kind = Lookup::Kind::kAll, .parts = std::move(parts)};
  }

  const Context& context_;
};

}  // namespace

std::optional<Lookup> LookUpFor(const Expr& test, const Context& context) {
  return Narrower(context).Narrow(test);
}

}  // namespace vaultq::engine::base
