#include "engine/api/state.h"

#include "parser/text/unicode.h"

namespace vaultq {
namespace {

// Notes are in NFC, so text from outside must be too, or it would equal nothing in them.
Value Normalised(const Value& value, const Limits& limits) {
  if (value.depth() > limits.syntax_depth) {
    throw Failure(LimitPassed("a variable's nesting", "syntax_depth", limits.syntax_depth));
  }
  if (value.is_text()) return ToNfc(value.text());
  if (value.is_list()) {
    List list;
    for (const Value& item : value.list()) list.push_back(Normalised(item, limits));
    return list;
  }
  if (!value.is_map()) return value;
  Map map;
  for (const auto& [key, item] : value.map()) map.Set(ToNfc(key), Normalised(item, limits));
  return map;
}

}  // namespace

void Vault::State::RunSession(const engine::FunctionLibrary& library, const RunOptions& options,
                              const std::function<void(engine::Session&)>& run) {
  const auto keep_global = [this](std::string_view name, const Value& value) {
    const std::lock_guard lock(mutex);
    globals.Set(name, value);
  };
  engine::RunState state{.index = index,
                         .functions = library,
                         .options = options,
                         .keep_global = keep_global,
                         .now = options.now.value_or(std::chrono::system_clock::now())};
  {
    const std::lock_guard lock(mutex);
    state.variables = globals;
  }
  const Limits& limits = index.options().limits;
  for (const auto& [name, value] : options.variables)
    state.variables.Set(ToNfc(name), Normalised(value, limits));
  if (options.object) state.object = Normalised(*options.object, limits);
  engine::Session::Run(state, run);
}

void PreparedText::RunSession(const RunOptions& options,
                              const std::function<void(engine::Session&)>& run) const {
  vault->RunSession(*functions, options, run);
}

Diagnostic CurrentError() {
  try {
    throw;
  } catch (const Failure& failure) {
    return failure.diagnostic();
  } catch (const std::bad_alloc&) {
    return {.code = Code::kLimit, .message = "out of memory"};
  } catch (const std::exception& exception) {
    return {.code = Code::kInternal, .message = exception.what()};
  } catch (...) {
    return {.code = Code::kInternal,
            .message = "a callback threw something that is not a std::exception"};
  }
}

}  // namespace vaultq
