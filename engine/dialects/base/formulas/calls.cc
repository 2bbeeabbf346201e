// Finds the definition that a call means, and holds its arguments to the signature.
#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <string>
#include <unordered_map>

#include "engine/dialects/base/formulas/functions.h"
#include "engine/dialects/base/values/types.h"
#include "engine/language/bounds.h"
#include "parser/dialects/base.h"

namespace vaultq::engine::base {
namespace {

using syntax::base::kMethodPrefix;

using Types = std::uint32_t;  // A bit for each Type.
constexpr Types Only(Type type) { return Types{1} << static_cast<int>(type); }
constexpr Types kAnyType = ~Types{0};
constexpr Types kStrings = ~(Only(Type::kString) - 1);

struct Parameter {
  Types types = 0;
  std::string described;
};

// "s|file?", "n..."
Parameter ReadParameter(std::string_view written) {
  Parameter parameter;
  written = written.substr(0, written.find_first_of("?."));
  for (std::size_t at = 0; at < written.size();) {
    std::string_view name = written.substr(at, written.find('|', at) - at);
    at += name.size() + 1;
    if (name == "x" || name == "y" || name == "e") return {kAnyType};
    const Type type = name == "s" || name == "t" ? Type::kString
                      : name.size() == 1         ? Type::kNumber
                      : name == "date"           ? Type::kDate
                      : name == "file"           ? Type::kFile
                                                 : Type::kRegexp;
    parameter.types |= type == Type::kString ? kStrings : Only(type);
    parameter.described.append(parameter.described.empty() ? "a " : " or ").append(NameOf(type));
  }
  return parameter;
}

// A definition with its signature read.
struct Function {
  Function(const Definition& definition, Types receivers)
      : definition(definition), receivers(receivers), arity(Arity::Of(definition.signature)) {
    std::string_view rest = definition.signature.substr(name().size() + 1);
    while (!rest.starts_with(')')) {
      const std::size_t end = rest.find_first_of(",)");
      parameters.push_back(ReadParameter(rest.substr(0, end)));
      rest.remove_prefix(rest[end] == ',' ? end + 2 : end);
    }
  }

  std::string_view name() const {
    return definition.signature.substr(0, definition.signature.find('('));
  }

  const Definition& definition;
  Types receivers;  // None for a global function.
  Arity arity;
  std::vector<Parameter> parameters;
};

Value Invoke(const Function& function, Call& call) {
  const std::span<const Value> arguments = call.arguments().subspan(function.receivers ? 1 : 0);
  const auto fail = [&](std::string message) {
    throw Failure(Code::kEvaluation, fmt::format("{}: {}", function.name(), message),
                  fmt::format("it is {}", function.definition.signature));
  };
  if (!function.arity.Allows(arguments.size())) {
    fail(fmt::format("too {} arguments", arguments.size() < function.arity.least ? "few" : "many"));
  }
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Parameter& parameter = function.parameters[std::min(i, function.parameters.size() - 1)];
    if (parameter.types & Only(TypeOf(arguments[i]))) continue;
    if (arguments[i].is_null()) return {};
    fail(fmt::format("expected {}, found {}", parameter.described, Described(arguments[i])));
  }
  return Bounded(function.definition.body(call), call.context().limits());
}

Value CallGlobal(Call& call);
Value CallMethod(Call& call);

// To the evaluator a function takes anything, since even a wrong call of null's method is null.
Builtin Lenient(std::string_view signature, Value (*body)(Call&), Dependence dependence) {
  return {.signature = signature,
          .body = body,
          .on_null = OnNull::kIsPassed,
          .dependence = dependence,
          .arity = {0, Arity::kAny}};
}

struct Library {
  Library() {
    for (const Definitions group : {GlobalFunctions(), NameFunctions(), StepFunctions()}) {
      for (const Definition& definition : group) {
        const Function function(definition, 0);
        globals.try_emplace(function.name(), function,
                            Lenient(definition.signature, CallGlobal, definition.dependence));
      }
    }
    const std::pair<Types, Definitions> groups[] = {
        {kAnyType, MethodsOfAny()},
        {kStrings, StringMethods()},
        {Only(Type::kNumber), NumberMethods()},
        {Only(Type::kDate), DateMethods()},
        {Only(Type::kList), ListMethods()},
        {Only(Type::kObject), ObjectMethods()},
        {Only(Type::kRegexp), RegexpMethods()},
        {Only(Type::kLink), LinkMethods()},
        {Only(Type::kFile), FileMethods()},
    };
    for (const auto& [receivers, group] : groups) {
      for (const Definition& definition : group) {
        const Function method(definition, receivers);
        methods[method.name()].push_back(method);
      }
    }
  }

  static const Library& Get() {
    static const Library kLibrary;
    return kLibrary;
  }

  std::unordered_map<std::string_view, std::pair<Function, Builtin>> globals;
  std::unordered_map<std::string_view, std::vector<Function>> methods;
};

[[noreturn]] void FailNoMethod(const Value& receiver, std::string_view name) {
  std::vector<std::string_view> names;
  for (const auto& [known, methods] : Library::Get().methods) {
    for (const Function& method : methods) {
      if (method.receivers & Only(TypeOf(receiver))) names.push_back(known);
    }
  }
  std::ranges::sort(names);
  const std::optional<std::string_view> nearest = NearestName(name, names);
  throw Failure(Code::kEvaluation, fmt::format("{} has no method '{}'", Described(receiver), name),
                nearest ? fmt::format("try '{}'", *nearest) : "");
}

Value CallGlobal(Call& call) { return Invoke(Library::Get().globals.at(call.name()).first, call); }

Value CallMethod(Call& call) {
  const std::string_view name = call.name().substr(kMethodPrefix.size());
  const auto& methods = Library::Get().methods;
  if (const auto found = methods.find(name); found != methods.end()) {
    for (const Function& method : found->second) {
      if (method.receivers & Only(TypeOf(call[0]))) return Invoke(method, call);
    }
  }
  if (!call[0].is_null()) FailNoMethod(call[0], name);
  return name == "isEmpty" ? Value(true) : Value();
}

}  // namespace

Callee FindFunction(std::string_view name) {
  static const Builtin kMethod = Lenient("method()", CallMethod, Dependence::kArguments);
  if (name.starts_with(kMethodPrefix)) return {&kMethod};
  const auto found = Library::Get().globals.find(name);
  return {found == Library::Get().globals.end() ? nullptr : &found->second.second};
}

std::vector<std::string_view> FunctionNames() {
  std::vector<std::string_view> names;
  for (const Definition& definition : GlobalFunctions()) {
    names.push_back(Function(definition, 0).name());
  }
  return names;
}

std::pair<std::size_t, std::size_t> SliceOf(std::size_t size, const Call& call) {
  const auto position = [&, count = static_cast<std::int64_t>(size)](std::size_t argument) {
    const std::int64_t given = call.Integer(argument);
    return static_cast<std::size_t>(
        std::clamp<std::int64_t>(given < 0 ? given + count : given, 0, count));
  };
  const std::size_t begin = position(1);
  return {begin, std::max(begin, call.size() > 2 ? position(2) : size)};
}

}  // namespace vaultq::engine::base
