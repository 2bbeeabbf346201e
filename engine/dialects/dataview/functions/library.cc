#include "engine/dialects/dataview/functions/library.h"

#include <algorithm>
#include <bitset>
#include <string>
#include <unordered_map>

#include "engine/dialects/dataview/functions/function.h"
#include "engine/dialects/dataview/values/growing_list.h"

namespace vaultq::engine::dataview {
namespace {

constexpr std::size_t kMostVectorised = 3;

struct Form {
  explicit Form(const Function& defined) : function(&defined), arity(Arity::Of(defined.signature)) {
    std::size_t parameter = 0;
    for (const char c : defined.signature) {
      parameter += c == ',' ? 1 : 0;
      if (c == '*') vectorised.set(parameter);
    }
  }

  const Function* function;
  Arity arity;
  std::bitset<kMostVectorised> vectorised;
};

// All the functions of one name.
struct Entry {
  const Form* FormFor(std::size_t count) const {
    const auto form = std::ranges::find_if(forms, [=](auto& f) { return f.arity.Allows(count); });
    return form == forms.end() ? nullptr : &*form;
  }

  void Add(const Function& function) {
    builtin.arity.most = forms.emplace_back(function).arity.most;
    usage.append(usage.empty() ? "" : " or ").append(function.signature);
    std::erase(usage, '*');
    builtin.signature = usage;
  }

  Builtin builtin;
  std::string usage;  // The signatures, for hints.
  std::vector<Form> forms;
};

Value CallForm(const Form& form, const Call& call, std::span<const Value> values) {
  std::bitset<kMostVectorised> walked;
  std::size_t steps = Arity::kAny;
  for (std::size_t i = 0; i < std::min(values.size(), kMostVectorised); ++i) {
    walked[i] = form.vectorised[i] && values[i].is_list();
    if (walked[i]) steps = std::min(steps, values[i].list().size());
  }
  if (walked.none()) {
    const Nulls nulls = form.function->nulls;
    if (nulls == Nulls::kFirstGivesNull && values[0].is_null()) return {};
    if (nulls == Nulls::kAnyGivesNull && std::ranges::any_of(values, &Value::is_null)) return {};
    return form.function->body(Given(call, values));
  }
  GrowingList results(call.context().limits());
  List elements(values.begin(), values.end());
  for (std::size_t step = 0; step < steps; ++step) {
    for (std::size_t i = 0; i < kMostVectorised; ++i) {
      if (walked[i]) elements[i] = values[i].list()[step];
    }
    results.Add(CallForm(form, call, elements));
  }
  return results.Take();
}

Value Dispatch(Call& call);

const std::unordered_map<std::string_view, Entry>& Entries() {
  static const auto entries = [] {
    std::unordered_map<std::string_view, Entry> made;
    for (const auto group :
         {ValueFunctions(), NumberFunctions(), ArrayFunctions(), SearchFunctions(),
          StringFunctions(), TimeFunctions(), HiddenFunctions()}) {
      for (const Function& function : group) {
        const Builtin builtin = {.signature = function.signature,
                                 .body = Dispatch,
                                 .on_null = OnNull::kIsPassed,
                                 .dependence = function.dependence};
        made.try_emplace(builtin.name(), Entry{builtin}).first->second.Add(function);
      }
    }
    return made;
  }();
  return entries;
}

// The forms of a name come in order and leave no count out, so that one of them fits.
Value Dispatch(Call& call) {
  return CallForm(*Entries().at(call.name()).FormFor(call.size()), call, call.arguments());
}

}  // namespace

Callee FindFunction(std::string_view name) {
  const auto found = Entries().find(name);
  return {found == Entries().end() ? nullptr : &found->second.builtin};
}

std::vector<std::string_view> FunctionNames() {
  std::vector<std::string_view> names;
  for (const auto& [name, entry] : Entries()) {
    if (name.find('/') == std::string_view::npos) names.push_back(name);
  }
  std::ranges::sort(names);
  return names;
}

bool NeverFails(std::string_view name, std::size_t count) {
  const auto found = Entries().find(name);
  const Form* form = found == Entries().end() ? nullptr : found->second.FormFor(count);
  return form != nullptr && form->function->nulls == Nulls::kAreTaken;
}

}  // namespace vaultq::engine::dataview
