// What the names `file`, `note`, `this` and `formula` stand for, and the literals that only the
// engine can make.
#include <memory>

#include "engine/dialects/base/files/files.h"
#include "engine/dialects/base/formulas/functions.h"
#include "engine/dialects/base/formulas/row.h"
#include "engine/dialects/base/values/regexp.h"
#include "engine/language/run.h"
#include "engine/query/exec/session.h"

namespace vaultq::engine::base {
namespace {

// The current page, else the file that holds the base.
Value This(Call& call) {
  Files& files = Files::Of(call.context());
  const ObjectPtr page = SessionOf(call.context()).CurrentPage();
  const FilePtr file =
      files.Get(page ? page->record().id : files.WithPath(call.scope().source->file));
  return file ? Value(RowPtr(std::make_shared<ThisFile>(file))) : Value();
}

Value MakeRegexp(Call& call) {
  const Value compiled(call.run().CompileRegex(call[1].text(), Regex::Case::kRespect));
  return Value(RowPtr(std::make_shared<Regexp>(call[0].text(), compiled)));
}

constexpr Definition kNames[] = {
    {"name/file()", [](Call& call) { return FileValue(FileRow::Of(call.context()).file()); },
     Dependence::kRow},
    {"name/note()", [](Call& call) { return FileRow::Of(call.context()).properties(); },
     Dependence::kRow},
    {"name/this()", This},
    {"name/formula(s)",
     [](Call& call) {
       return FileRow::Of(call.context()).Formula(StringOf(call[0]), call.context());
     },
     Dependence::kRow},
    {"literal/regexp(s, t)", MakeRegexp},
};

}  // namespace

Definitions NameFunctions() { return kNames; }

}  // namespace vaultq::engine::base
