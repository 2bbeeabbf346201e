// What people guess from other tools, and is well-formed here but means something else.
#include <fmt/core.h>

#include <algorithm>

#include "engine/dialects/vaultq/advice/rules.h"

namespace vaultq::engine::advice {
namespace {

using syntax::BinaryOp;
using Kind = Expr::Kind;

struct FileField {
  std::string_view name;
  std::string_view ours;  // With `$` where the way to the page goes.
};

constexpr FileField kFileFields[] = {
    {"name", "$basename"},
    {"basename", "$basename"},
    {"path", "$file"},
    {"folder", "$folder"},
    {"link", "$name"},
    {"ext", "$contentType"},
    {"size", "$size"},
    {"mtime", "$lastModified"},
    {"mday", "parseDate($lastModified)"},
    {"ctime", "$created"},
    {"cday", "parseDate($created)"},
    {"day", "$basename"},
    {"tags", "$allTags"},
    {"etags", "$allTags"},
    {"inlinks", "$backlinks"},
    {"backlinks", "$backlinks"},
    {"outlinks", "$outlinks"},
    {"links", "$outlinks"},
    {"aliases", "$aliases"},
    {"frontmatter", "$frontmatter"},
    {"tasks", "{task where page = @outer.$name}"},
    {"lists", "{item where page = @outer.$name}"},
    {"starred", ""},
};

bool IsAnyOf(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::count(names, name) > 0;
}

bool IsAlwaysList(const Expr& node, const Review& review) {
  if (node.kind == Kind::kQuery) return !node.query->render;
  if (!IsAnyOf(LastName(node), {"tags", "itags", "allTags", "backlinks", "outlinks"})) return false;
  const std::optional<Field> field = review.FieldOf(node);
  return field && review.IsBuiltIn(*field);
}

}  // namespace

void CheckFileField(const Expr& node, Review& review) {
  if (node.kind != Kind::kMember || LastName(node.operands[0]) != "file") return;
  const auto* known = std::ranges::find(kFileFields, node.name, &FileField::name);
  if (known == std::end(kFileFields)) return;
  const Expr& file = node.operands[0];
  const std::optional<Field> field = review.FieldOf(file);
  const bool is_of_this = file.kind == Kind::kMember && file.operands[0].kind == Kind::kAttribute &&
                          file.operands[0].name == "this";
  if (is_of_this ? field && !review.KeysOf(*field).empty() : !field || !review.IsBuiltIn(*field))
    return;
  const bool is_page =
      !is_of_this && !field->is_of_page && field->kinds == std::vector{index::Kind::kPage};
  std::string ours(known->ours);
  if (const std::size_t way = ours.find('$'); way != ours.npos) {
    if (is_of_this && ours.starts_with('{')) {
      ours.replace(ours.find('@'), way + 1 - ours.find('@'), "@page.");
    } else {
      ours.replace(way, 1, is_of_this ? "@page." : is_page ? "" : "page.");
    }
  }
  review.Warn(node.span,
              fmt::format("{} is Dataview's; here 'file' is only the path", review.TextOf(node)),
              (ours.empty() ? "" : "write " + ours + ", or ") +
                  "run a Dataview query with --dialect dataview");
}

void CheckPageText(const Expr& node, Review& review) {
  const bool is_in = IsBinary(node, BinaryOp::kIn);
  const bool contains =
      node.kind == Kind::kCall && node.name == "contains" && node.operands.size() >= 2;
  const bool equals = IsBinary(node, BinaryOp::kEqual) || IsBinary(node, BinaryOp::kIdentical);
  if (!is_in && !contains && !equals) return;
  const bool is_first = is_in || (equals && node.operands[0].kind == Kind::kPageText);
  const Expr& page = node.operands[is_first ? 0 : 1];
  const Expr& other = node.operands[is_first ? 1 : 0];
  const std::string_view name = LastName(other);
  if (page.kind != Kind::kPageText || name.empty() || name == "content") return;
  const std::string link = Quoted("[[" + page.name + "]]");
  std::string hint = "for the link, write " + link;
  if (IsAnyOf(name, {"page", "name", "ref", "target", "toPage", "backlinks", "outlinks"})) {
    hint = fmt::format("for its name, write lookup({}).name", link);
  } else if (equals) {
    hint += fmt::format("; however it is spelt, lookup({}).name = lookup({}).name",
                        review.TextOf(other), link);
  }
  review.Warn(page.span,
              fmt::format("[[{}]] is the text of that page, not a link to it", page.name), hint);
}

void CheckListAsTruth(const Expr& node, Review& review) {
  if (!IsAlwaysList(node, review)) return;
  const std::vector<const Expr*>& above = review.above();
  const std::string_view list = review.TextOf(node);
  if (!above.empty() && above.back()->kind == Kind::kNot) {
    // The parser has warned of `not tags = "x"`.
    if (above.size() > 1 && above[above.size() - 2]->kind == Kind::kBinary) return;
    return review.Warn(above.back()->span, "a list is never false, not even an empty one",
                       fmt::format("write {} is empty", list));
  }
  const auto is_junction = [](const Expr* parent) {
    return parent->kind == Kind::kAnd || parent->kind == Kind::kOr;
  };
  if (review.step() && review.step()->kind == syntax::Step::Kind::kFilter &&
      std::ranges::all_of(above, is_junction)) {
    review.Warn(node.span, "a list is always true, even an empty one",
                fmt::format("write {} is not empty", list));
  }
}

}  // namespace vaultq::engine::advice
