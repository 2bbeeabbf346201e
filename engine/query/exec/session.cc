#include "engine/query/exec/session.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/query/exec/unknown_names.h"
#include "index/extract/extract.h"
#include "parser/text/unicode.h"

namespace vaultq::engine {
namespace {

constexpr int kMostAttempts = 10;
// Text that is built and run for each row must not make the session's caches grow without end.
constexpr std::size_t kMostCached = 256;

}  // namespace

void Session::Run(RunState& state, const std::function<void(Session&)>& run) {
  for (int attempt = 1;; ++attempt) {
    bool needs_full_text = false;
    {
      Session session(state);
      try {
        session.CheckCancelled();
        return run(session);
      } catch (const Failure&) {
        needs_full_text = session.needs_full_text_;
        const bool is_damaged = session.snapshot_ && session.snapshot_->database().damaged();
        if (!(needs_full_text || is_damaged) || attempt == kMostAttempts) throw;
      }
    }
    if (needs_full_text) state.index.BuildFullText();
  }
}

Session::Session(RunState& state) : state_(state) { StartEvaluator(); }

void Session::StartEvaluator() {
  Environment environment{.notes = *this,
                          .functions = state_.functions,
                          .limits = state_.index.options().limits,
                          .now = state_.now,
                          .variables = state_.variables,
                          .warn = [this](const Diagnostic& warning) { Warn(warning); },
                          .keep_global = state_.keep_global};
  if (page_ || !state_.options.page.empty()) environment.page = [this] { return CurrentPage(); };
  if (state_.options.cancellation || state_.options.deadline) {
    environment.check_cancelled = [this] { CheckCancelled(); };
  }
  evaluator_ = std::make_unique<Evaluator>(std::move(environment));
}

void Session::CheckCancelled() {
  constexpr unsigned kPollsPerClockReading = 16;
  const RunOptions& options = state_.options;
  if (options.cancellation && options.cancellation->cancelled()) {
    throw Failure(Code::kCancelled, "the query was cancelled");
  }
  if (options.deadline && polls_++ % kPollsPerClockReading == 0 &&
      std::chrono::steady_clock::now() >= *options.deadline) {
    throw Failure(Code::kCancelled, "the query passed its deadline");
  }
}

void Session::Warn(const Diagnostic& warning) {
  if (state_.options.on_warning && state_.warned.insert(Format(warning)).second)
    state_.options.on_warning(warning);
}

Reading& Session::reading() {
  if (reading_) return *reading_;
  const RunOptions& options = state_.options;
  if (!std::exchange(state_.has_prepared_to_read, true) && options.before_reading)
    OrThrow(options.before_reading());
  const index::Transaction& snapshot =
      snapshot_.emplace(state_.index.Read([this](const Diagnostic& warning) { Warn(warning); }));
  index::Database& database = snapshot.database();
  if (options.cancellation || options.deadline)
    database.InterruptWith([this] { CheckCancelled(); });
  const auto full_text = [this, &snapshot] {
    needs_full_text_ = !snapshot.state().has_full_text;
    if (needs_full_text_) throw Failure(Code::kIndex, "the full-text index could not be built");
    return index::FullText(snapshot.database());
  };
  return reading_.emplace(
      Reading{database, {database, state_.index.options().limits}, Catalog(database), full_text});
}

const index::IndexState& Session::index_state() {
  reading();
  return snapshot_.value().state();
}

void Session::SetPage(ObjectPtr page) {
  page_ = std::move(page);
  StartEvaluator();
}

ObjectPtr Session::CurrentPage() {
  const std::string& name = state_.options.page;
  if (page_ || name.empty()) return page_;
  page_ = Resolve(ToNfc(name), "");
  if (!page_) page_ = Resolve(index::SplitReference(ToNfc(name)).page, "");
  if (!page_)
    throw Failure(Code::kNotFound, fmt::format("there is no page '{}' to be @page", name));
  return page_;
}

ObjectPtr Session::Resolve(std::string_view name, std::string_view from) {
  Reading& index = reading();
  if (!resolver_) resolver_.emplace(&index.database);
  const ObjectPtr file =
      index.objects.FindFile(resolver_->Resolve(name, index::LinkKey(name), from));
  return file && file->kind() == index::Kind::kPage ? file : nullptr;
}

ObjectPtr Session::FindPage(std::string_view reference) {
  const std::string text = ToNfc(reference);
  ObjectPtr current = CurrentPage();
  const std::string from = current ? current->record().name : "";
  // A page's name may hold the very signs that mark a place.
  if (ObjectPtr exact = reading().objects.FindPage(text)) return exact;
  const index::PageReference parts = index::SplitReference(text);
  if (parts.page.empty()) return parts.place.empty() ? nullptr : current;
  return Resolve(parts.page, from);
}

ObjectPtr Session::RequirePage(std::string_view reference) {
  if (ObjectPtr page = FindPage(reference)) return page;
  const std::string_view name = index::SplitReference(reference).page;
  std::vector<std::string> names;
  for (index::Statement row = reading().database.Prepare("SELECT name FROM page ORDER BY id");
       row.Step();)
    names.emplace_back(row.Bytes(0));
  const std::vector<std::string_view> candidates(names.begin(), names.end());
  const auto nearest = NearestName(name, candidates);
  throw Failure(Code::kNotFound,
                fmt::format("there is no page '{}'", name.empty() ? reference : name),
                nearest ? fmt::format("did you mean '{}'?", *nearest) : "");
}

std::string Session::ReadPage(std::string_view reference) {
  const ObjectPtr page = RequirePage(reference);
  const std::string& name = page->record().name;
  const std::string& text = reading().objects.ContentOf(page->record().id);
  const std::string_view place = index::SplitReference(reference).place;
  if (place.empty() || name == reference) return text;
  const std::optional<Span> span = index::FindPlace(text, place, state_.index.options().limits);
  if (!span) throw Failure(Code::kNotFound, fmt::format("the page '{}' has no '{}'", name, place));
  return std::string(span->In(text));
}

bool Session::PageExists(std::string_view exact_name) {
  return reading().objects.FindPage(ToNfc(exact_name)) != nullptr;
}

bool Session::Search(std::string_view phrase, std::string_view page) {
  auto known = searches_.find(phrase);
  if (known == searches_.end()) {
    if (searches_.size() == kMostCached) searches_.clear();
    known = searches_.emplace(phrase, reading().full_text().Pages(phrase)).first;
  }
  const ObjectPtr found = reading().objects.FindPage(page);
  return found && std::ranges::binary_search(known->second, found->record().id);
}

void Session::Execute(const BoundQuery& query, const Row* outer,
                      const std::function<void(Execution&)>& use) {
  Reading& index = reading();
  if (state_.options.on_warning && checked_.size() < kMostCached &&
      checked_.insert(query.syntax).second) {
    for (const Diagnostic& warning : FindUnknownNames(query, state_.variables, index.catalog))
      Warn(warning);
  }
  Memo memo;
  const bool is_embedded =
      frame_.query != nullptr && frame_.query->embedded.contains(query.syntax.get());
  struct Restore {
    Frame& frame;
    Frame enclosing;
    ~Restore() { frame = enclosing; }
  } const restore{frame_, std::exchange(frame_, {&query, is_embedded ? frame_.memo : &memo})};
  Execution execution(query, index, *evaluator_, outer, state_.options.pushdown);
  use(execution);
}

Value Session::Evaluate(const BoundQuery& query, const Row* outer) {
  List rows;
  MemoryBudget budget(state_.index.options().limits);
  Execute(query, outer, [&](Execution& execution) {
    execution.Run([&](const ResultRow& row) {
      budget.Spend(rows.emplace_back(row.value()).weight());
      return true;
    });
  });
  if (!query.syntax->render) return rows;
  return evaluator_->RenderRows(*query.syntax, std::move(rows));
}

Value Session::Answer(const std::shared_ptr<const syntax::Query>& query, const Scope& scope,
                      bool counts) {
  const auto compute = [&](const BoundQuery& bound) {
    if (!counts) return Evaluate(bound, scope.row);
    Value count;
    Execute(bound, scope.row, [&count](Execution& execution) { count = execution.Count(); });
    return count;
  };
  if (frame_.query == nullptr || !frame_.query->embedded.contains(query.get())) {
    if (bound_.size() == kMostCached) bound_.clear();
    std::shared_ptr<const BoundQuery>& cached = bound_[query.get()];
    if (!cached) cached = Bind(query, state_.functions);
    return compute(*std::shared_ptr(cached));
  }

  const BoundQuery& bound = *frame_.query->embedded.at(query.get());
  if (!bound.is_repeatable) return compute(bound);
  Memo& memo = *frame_.memo;
  const std::pair key(&bound, counts);
  if (!memo.contains(key)) {
    try {
      memo.emplace(key, compute(bound));
    } catch (const Failure& failure) {
      memo.emplace(key, failure);
    }
  }
  if (const auto* failure = std::get_if<Failure>(&memo.at(key))) throw Failure(*failure);
  return std::get<Value>(memo.at(key));
}

Value Session::RunQuery(const std::shared_ptr<const syntax::Query>& query, const Scope& scope) {
  return Answer(query, scope, /*counts=*/false);
}

std::size_t Session::CountQuery(const std::shared_ptr<const syntax::Query>& query,
                                const Scope& scope) {
  return static_cast<std::size_t>(Answer(query, scope, /*counts=*/true).number());
}

}  // namespace vaultq::engine
