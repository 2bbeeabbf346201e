#include "engine/language/library.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "engine/language/builtin.h"
#include "parser/diagnostics.h"
#include "parser/text/unicode.h"

namespace vaultq::engine {
namespace {

struct Group {
  std::string_view name;
  std::span<const Builtin> (*functions)();
};

constexpr Group kGroups[] = {
    {"text", TextFunctions},   {"patterns", PatternFunctions}, {"numbers", NumberFunctions},
    {"lists", ListFunctions},  {"values", ValueFunctions},     {"dates", DateFunctions},
    {"clock", ClockFunctions}, {"vault", VaultFunctions},      {"conditions", ConditionFunctions}};

// One that every dialect can spell.
bool IsValidName(std::string_view name) {
  return !name.empty() && !IsAsciiDigit(name[0]) &&
         std::all_of(name.begin(), name.end(),
                     [](char c) { return IsAsciiLetter(c) || IsAsciiDigit(c) || c == '_'; });
}

bool IsTaken(std::string_view name) {
  constexpr std::string_view kWords[] = {"list", "true", "false", "null", "not"};
  return FindBuiltin(name) ||
         std::find(std::begin(kWords), std::end(kWords), name) != std::end(kWords);
}

}  // namespace

const Builtin* FindBuiltin(std::string_view name) {
  static const auto kByName = [] {
    std::unordered_map<std::string_view, const Builtin*> by_name;
    for (const Group& group : kGroups) {
      for (const Builtin& function : group.functions()) by_name[function.name()] = &function;
    }
    return by_name;
  }();
  if (name.ends_with(syntax::kStrictVariant)) name = syntax::BaseName(name);
  const auto found = kByName.find(name);
  return found == kByName.end() ? nullptr : found->second;
}

void FunctionLibrary::Add(Function function) {
  const std::string name = function.info.name;
  const auto refuse = [&](std::string_view reason) {
    throw Failure(Code::kInvalidArgument,
                  fmt::format("cannot add the function '{}': {}", name, reason));
  };
  if (!IsValidName(name)) refuse("a name is an ASCII letter or '_', then those or digits");
  if (IsTaken(name)) refuse("that name is built in");
  if (!function.call) refuse("it has nothing to call");
  if (function.min_arguments > function.max_arguments)
    refuse("it needs more arguments than it takes");
  added_.insert_or_assign(name, std::move(function));
}

const Function* FunctionLibrary::FindAdded(std::string_view name) const {
  const auto found = added_.find(name);
  return found == added_.end() ? nullptr : &found->second;
}

Dependence FunctionLibrary::DependenceOf(std::string_view name) const {
  if (const Builtin* builtin = FindBuiltin(name)) return builtin->dependence;
  const Function* added = FindAdded(name);
  return added && added->pure ? Dependence::kArguments : Dependence::kAnything;
}

bool FunctionLibrary::IsCalledBare(std::string_view name) const {
  if (const Builtin* builtin = FindBuiltin(name)) return builtin->called_bare;
  const Function* added = FindAdded(name);
  return added && added->min_arguments == 0;
}

std::vector<FunctionInfo> FunctionLibrary::Describe() const {
  std::vector<FunctionInfo> described;
  for (const Group& group : kGroups) {
    for (const Builtin& function : group.functions()) {
      if (function.description.empty()) continue;
      described.push_back({std::string(function.name()), std::string(function.signature),
                           std::string(function.description), std::string(function.example),
                           std::string(group.name)});
    }
  }
  for (const auto& entry : added_) described.push_back(entry.second.info);
  return described;
}

}  // namespace vaultq::engine
