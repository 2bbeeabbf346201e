// Functions that read the vault or the current object, or run text as code.
#include <algorithm>

#include "engine/language/builtin.h"
#include "engine/language/run.h"
#include "parser/text/unicode.h"

namespace vaultq::engine {
namespace {

Value Attribute(const Call& call, std::string_view name) {
  return call.scope().row ? call.scope().row->Get(name) : Value();
}

Value HasTag(Call& call) {
  const std::string_view written = call.Text(0);
  const std::string wanted = FoldCase(written.substr(written.starts_with('#') ? 1 : 0));
  const Value tags = Attribute(call, "itags");
  return tags.is_list() &&
         std::any_of(tags.list().begin(), tags.list().end(), [&](const Value& tag) {
           const std::string folded = FoldCase(ToText(tag));
           return folded.starts_with(wanted) &&
                  (folded.size() == wanted.size() || folded[wanted.size()] == '/');
         });
}

Value Search(Call& call) {
  const Value page = Attribute(call, Attribute(call, "tag") == Value("page") ? "name" : "page");
  return page.is_text() && call.run().notes().Search(call.Text(0), page.text());
}

Value LookUp(Call& call) {
  const RowPtr page = call.run().LookUp(call[0]);
  return page ? page->ToValue() : Value();
}

Value Template(Call& call) {
  if (call[0].is_null()) return {};
  return call.run().RenderText(call.Text(0), call[1], call.scope());
}

// A function that also depends on the current object.
constexpr Builtin OfRow(std::string_view signature, std::string_view description,
                        std::string_view example, Value (*body)(Call&),
                        OnNull on_null = OnNull::kGivesNull) {
  return {signature, description, example, body, on_null, /*called_bare=*/false, Dependence::kRow};
}

constexpr Builtin kFunctions[] = {
    OfRow("hasTag(tag)", "Whether the current object has or inherits the tag, or one below it.",
          R"(hasTag("work"))", HasTag, OnNull::kGivesFalse),
    OfRow("search(words)", "Whether a full-text search finds the current object's page.",
          R"(search("compost"))", Search, OnNull::kGivesFalse),
    {"lookup(name)", "The page that a name or `\"[[link]]\"` leads to, or null.",
     R"(lookup("[[Podcast]]").status)", LookUp},
    {"pageExists(name)", "Whether a page has exactly that name.", R"(pageExists("Inbox"))",
     [](Call& call) -> Value { return call.run().notes().PageExists(call.Text(0)); },
     OnNull::kGivesFalse},
    {"readPage(name)", "The page's text, as `[[name]]` gives it.", R"(readPage("Inbox"))",
     [](Call& call) -> Value { return call.run().notes().ReadPage(call.Text(0)); }},
    OfRow("query(text)", "The rows of a query in the current dialect.",
          R"(query("page select name"))",
          [](Call& call) { return call.run().RunQueryText(call.Text(0), call.scope()); }),
    OfRow("template(text, value?)", "The text rendered as a template, with the value as `.`.",
          R"(template("Dear {{name}}", {name: "Ada"}))", Template, OnNull::kIsPassed),
};

}  // namespace

std::span<const Builtin> VaultFunctions() { return kFunctions; }

}  // namespace vaultq::engine
