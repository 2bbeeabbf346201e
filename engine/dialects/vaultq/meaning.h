// The default dialect, as docs/language.md describes it, and the parts of it that the dialects for
// templates start from.
#pragma once

#include <compare>
#include <optional>
#include <span>
#include <string_view>

#include "engine/language/meaning.h"

namespace vaultq::engine {

const Meaning& VaultqMeaning();

Value VaultqBinary(syntax::BinaryOp op, const Value& left, const Value& right,
                   const Context& context);
// Unordered with a null; by text if both are texts or lists, else by number.
std::partial_ordering VaultqOrder(const Value& left, const Value& right);
// Maps as a table, other lists as "- item" lines, null as nothing.
void PrintMarkdown(const Value& value, const Context& context, std::string& out);

// A function that a dialect defines as the strict variant of one in the library.
struct StrictFunction {
  std::string_view name;
  std::string_view library_name = name;
};

// The library's function of that name, unless `strict` has it.
Callee FindInLibrary(std::string_view name, std::span<const StrictFunction> strict = {});

// The error for a name that is no variable, for the dialects in which that is one.
Value FailOnUnknownVariable(const syntax::Expr& name, const Context& context);

}  // namespace vaultq::engine
