// One view of a base as a query.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/dialects/base/formulas/row.h"
#include "parser/dialects/parse.h"
#include "parser/syntax/tree.h"

namespace vaultq::engine::base {

// What each row of a result has beside its columns.
inline constexpr std::string_view kPathColumn = "file.path";
inline constexpr std::string_view kGroupColumn = "$group";

struct Summary {
  std::string name;
  syntax::Expr formula;  // Of the list `values`. It gives null rather than fail.
};

struct Column {
  std::string name;  // In the rows.
  std::string heading;
  std::optional<Summary> summary;
};

// What the query's steps do not say: its `details`.
struct View {
  static const View& Of(const syntax::Query& query);

  Formulas formulas;
  std::vector<Column> columns;
  std::optional<std::string> group_heading;  // If the rows are grouped.
  bool is_list = false;
  bool is_numbered = false;
  std::string separator = ", ";
};

// The view that `options` names, else the first. Throws Failure if the base is malformed.
std::shared_ptr<const syntax::Query> ReadView(std::string_view yaml, const ParseOptions& options);

}  // namespace vaultq::engine::base
