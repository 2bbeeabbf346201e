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

constexpr Group kGroups[] = {{"text", TextFunctions},      {"patterns", PatternFunctions},
                             {"numbers", NumberFunctions}, {"lists", ListFunctions},
                             {"values", ValueFunctions},   {"dates", DateFunctions},
                             {"clock", ClockFunctions},    {"vault", VaultFunctions}};

// One that every dialect can spell.
bool IsValidName(std::string_view name) {
  return !name.empty() && !IsAsciiDigit(name[0]) &&
         std::all_of(name.begin(), name.end(),
                     [](char c) { return IsAsciiLetter(c) || IsAsciiDigit(c) || c == '_'; });
}

bool IsTaken(std::string_view name) {
  constexpr std::string_view kWords[] = {"list", "true", "false", "null", "not"};
  return Library().Find(name) ||
         std::find(std::begin(kWords), std::end(kWords), name) != std::end(kWords);
}

}  // namespace

const BuiltinTable& Library() {
  static const BuiltinTable kTable = [] {
    BuiltinTable table;
    for (const Group& group : kGroups) table.Add(group.functions());
    return table;
  }();
  return kTable;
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

std::vector<std::string_view> FunctionLibrary::AddedNames() const {
  std::vector<std::string_view> names;
  names.reserve(added_.size());
  for (const auto& entry : added_) names.emplace_back(entry.first);
  return names;
}

Dependence Vocabulary::DependenceOf(std::string_view function) const {
  if (const Builtin* builtin = meaning.find_function(function).builtin) return builtin->dependence;
  const Function* added = library.FindAdded(function);
  return added && added->pure ? Dependence::kArguments : Dependence::kAnything;
}

bool Vocabulary::IsCalledBare(std::string_view name) const {
  if (const Builtin* builtin = meaning.find_function(name).builtin) return builtin->called_bare;
  const Function* added = library.FindAdded(name);
  return added && added->min_arguments == 0;
}

std::vector<FunctionInfo> FunctionLibrary::Describe() const {
  std::vector<FunctionInfo> described;
  for (const Group& group : kGroups) {
    for (const Builtin& function : group.functions()) {
      described.push_back({std::string(function.name()), std::string(function.signature),
                           std::string(function.description), std::string(function.example),
                           std::string(group.name)});
    }
  }
  for (const auto& entry : added_) described.push_back(entry.second.info);
  return described;
}

}  // namespace vaultq::engine
