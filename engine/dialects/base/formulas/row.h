// What a formula is evaluated on.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <variant>

#include "engine/dialects/base/files/file.h"
#include "engine/language/meaning.h"
#include "parser/diagnostics.h"
#include "parser/syntax/tree.h"

namespace vaultq::engine::base {

using Formulas = std::map<std::string, syntax::Expr, std::less<>>;

// Its attributes are the properties.
class FileRow final : public Row {
 public:
  // `formulas` must outlive the row, and may be null.
  FileRow(FilePtr file, const Formulas* formulas) : file_(std::move(file)), formulas_(formulas) {}
  // A row with no file.
  FileRow(Map properties, const Formulas* formulas)
      : properties_(std::move(properties)), formulas_(formulas) {}

  // The row of `context`. Without one it throws Failure, which is how the planner learns that an
  // expression such as `this.author == "Bo"` is no constant: the link "Bo" starts from the row.
  static const FileRow& Of(const Context& context);

  std::optional<Value> Find(std::string_view name) const override;
  Value ToValue() const override { return properties(); }
  std::optional<Origin> origin() const override { return file_ ? file_->origin() : std::nullopt; }

  const FilePtr& file() const { return file_; }
  std::string path() const { return file_ ? file_->path() : ""; }
  const Value& properties() const { return file_ ? file_->properties() : properties_; }

  // Each is worked out once, however many others name it.
  Value Formula(std::string_view name, const Context& context) const;

 private:
  struct Underway {};

  FilePtr file_;
  Value properties_;
  const Formulas* formulas_;
  mutable std::size_t underway_ = 0;
  mutable std::unordered_map<const syntax::Expr*, std::variant<Underway, Value, Failure>> results_;
};

}  // namespace vaultq::engine::base
