#include "vaultq/query.h"

#include "engine/api/state.h"
#include "engine/query/exec/colleagues.h"

namespace vaultq {
namespace {

using engine::Execution;
using engine::Session;

template <typename T>
Result<T> FromExecution(const Query::Prepared& prepared, const RunOptions& options,
                        T (Execution::*get)()) {
  return Guarded([&] {
    T result{};
    prepared.RunSession(options, [&](Session& session) {
      engine::ExecuteOnAllCores(session, *prepared.query,
                                [&](Execution& execution) { result = (execution.*get)(); });
    });
    return result;
  });
}

}  // namespace

Status Query::Run(const std::function<bool(const ResultRow&)>& on_row,
                  const RunOptions& options) const {
  // If the index is mended in mid-run, the rows that were already delivered are passed over.
  std::size_t delivered = 0;
  std::int64_t contents = 0;
  const auto run = [&](Session& session) {
    const std::int64_t before = std::exchange(contents, session.index_state().contents);
    if (delivered > 0 && before != contents) {
      throw Failure(Code::kIndex,
                    "the index had to be mended in mid-query, and the notes changed meanwhile",
                    "run the query again");
    }
    std::size_t seen = 0;
    engine::ExecuteOnAllCores(session, *prepared_->query, [&](Execution& execution) {
      execution.Run([&](const ResultRow& row) {
        if (++seen <= delivered) return true;
        row.value();  // If decoding fails, it must do so before the caller has begun on the row.
        const bool wants_more = on_row(row);
        ++delivered;
        return wants_more;
      });
    });
  };
  return Guarded([&] { prepared_->RunSession(options, run); });
}

Result<Value> Query::Evaluate(const RunOptions& options) const {
  return Guarded([&] {
    Value result;
    prepared_->RunSession(
        options, [&](Session& session) { result = session.Evaluate(*prepared_->query, nullptr); });
    return result;
  });
}

Result<std::size_t> Query::Count(const RunOptions& options) const {
  return FromExecution(*prepared_, options, &Execution::Count);
}

Result<Explanation> Query::Explain(const RunOptions& options) const {
  return FromExecution(*prepared_, options, &Execution::Explain);
}

const std::string& Query::source() const { return prepared_->query->syntax->from; }

Result<std::string> Query::Markdown(const RunOptions& options) const {
  return FromExecution(*prepared_, options, &Execution::Markdown);
}

std::vector<std::string> Query::columns() const { return layout().columns; }

Layout Query::layout() const { return prepared_->query->layout(); }

bool Query::has_markdown() const { return prepared_->query->rules().markdown != nullptr; }

bool Query::renders() const { return prepared_->query->syntax->render.has_value(); }
const std::vector<Diagnostic>& Query::warnings() const { return prepared_->warnings; }

Result<Value> Expression::Evaluate(const RunOptions& options) const {
  return Guarded([&] {
    Value result;
    prepared_->RunSession(
        options, [&](Session& session) { result = session.EvaluateProgram(prepared_->program); });
    return result;
  });
}

const std::vector<Diagnostic>& Expression::warnings() const { return prepared_->warnings; }

}  // namespace vaultq
