#include "engine/query/exec/session.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/query/advisor.h"
#include "engine/query/exec/attached.h"
#include "engine/query/exec/unknown_names.h"
#include "index/extract/extract.h"
#include "index/query/files.h"
#include "parser/text/unicode.h"

namespace vaultq::engine {
namespace {

// Each is lost only if the index breaks, or a view is outdated, between building and reading it.
constexpr int kMostAttempts = 50;
// Text that is built and run for each row must not make the session's caches grow without end.
constexpr std::size_t kMostCached = 256;

// Else true, so that it can serve as KeepWaiting.
bool ThrowIfStopped(const RunOptions& options, bool reads_clock) {
  if (options.cancellation && options.cancellation->cancelled()) {
    throw Failure(Code::kCancelled, "the query was cancelled");
  }
  if (options.deadline && reads_clock && std::chrono::steady_clock::now() >= *options.deadline) {
    throw Failure(Code::kCancelled, "the query passed its deadline");
  }
  return true;
}

}  // namespace

void Session::Run(RunState& state, const std::function<void(Session&)>& run) {
  for (int attempt = 1;; ++attempt) {
    decltype(build_) build;
    {
      Session session(state);
      try {
        session.CheckCancelled();
        return run(session);
      } catch (const Failure&) {
        build = std::move(session.build_);
        const bool is_damaged = session.snapshot_ && session.snapshot_->database().damaged();
        if (!(build || is_damaged) || attempt == kMostAttempts) throw;
      }
    }
    if (build) build(state.index, [&state] { return ThrowIfStopped(state.options, true); });
  }
}

std::unique_ptr<Session> Session::At(const index::IndexState& index_state, RunState& state) {
  std::optional<index::Transaction> snapshot = state.index.ReadAgain(index_state);
  if (!snapshot) return nullptr;
  std::unique_ptr<Session> session(new Session(state));
  session->snapshot_.emplace(*std::move(snapshot));
  return session;
}

void Session::RestartAfter(std::string_view part, decltype(build_) build) {
  build_ = std::move(build);
  throw Failure(Code::kIndex, fmt::format("{} could not be built", part));
}

Session::Session(RunState& state) : state_(state) { StartEvaluator(); }

void Session::StartEvaluator() {
  Environment environment{.notes = *this,
                          .functions = state_.functions,
                          .limits = state_.index.options().limits,
                          .now = state_.now,
                          .variables = Attached(state_.variables, *this).map(),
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
  ThrowIfStopped(state_.options, polls_++ % kPollsPerClockReading == 0);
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
      snapshot_ ? *snapshot_
                : snapshot_.emplace(
                      state_.index.Read([this](const Diagnostic& warning) { Warn(warning); },
                                        [&options] { return ThrowIfStopped(options, true); }));
  index::Database& database = snapshot.database();
  if (options.cancellation || options.deadline)
    database.InterruptWith([this] { CheckCancelled(); });
  const auto full_text = [this, &snapshot] {
    if (!snapshot.state().has_full_text)
      RestartAfter("the full-text index", &index::Index::BuildFullText);
    return index::FullText(snapshot.database());
  };
  return reading_.emplace(Reading{database,
                                  {database, state_.index.options().limits},
                                  Catalog(database),
                                  full_text,
                                  [this](const index::View& view) { return OpenView(view); }});
}

index::ViewReader Session::OpenView(const index::View& view) {
  if (auto reader = index::ViewReader::Open(reading().database, view)) return *reader;
  RestartAfter(fmt::format("the view '{}'", view.name),
               [view](index::Index& index, const index::KeepWaiting& keep_waiting) {
                 index.BuildView(view, keep_waiting);
               });
}

const index::IndexState& Session::index_state() {
  reading();
  return snapshot_.value().state();
}

void Session::SetPage(ObjectPtr page) {
  page_ = std::move(page);
  bound_.clear();  // Links lead elsewhere from another page.
  checked_.clear();
  StartEvaluator();
}

ObjectPtr Session::CurrentPage() {
  ++page_uses_;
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
  const bool may_be_whole = !parts.place.empty() && !parts.place.starts_with('#');
  const ObjectPtr whole = may_be_whole ? Resolve(text, from) : nullptr;
  return whole ? whole : Resolve(parts.page, from);
}

ObjectPtr Session::RequirePage(std::string_view reference) {
  if (ObjectPtr page = FindPage(reference)) return page;
  const std::string_view name = index::SplitReference(reference).page;
  const std::vector<std::string> names = index::PageNames(reading().database);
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
  if (place.empty() || FoldCase(name).ends_with(FoldCase(reference))) return text;
  const std::optional<Span> span =
      place.starts_with('@') ? index::FindPlace(text, place, state_.index.options().limits)
                             : reading().objects.PlacesOf(page->record().id).Find(place);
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

// Advice says more about a name than that it is unknown.
void Session::WarnAbout(const BoundQuery& query) {
  std::vector<Diagnostic> advice;
  if (const Advisor* advisor = query.meaning->advisor) {
    const Scope scope{.source = query.syntax->source.get()};
    advice = advisor->on_query(*query.syntax, evaluator_->ContextOf(scope));
  }
  for (const Diagnostic& warning : FindUnknownNames(query, state_.variables, reading().catalog)) {
    const auto is_there = [&warning](const Diagnostic& other) {
      return other.line == warning.line && other.column == warning.column;
    };
    if (std::ranges::none_of(advice, is_there)) Warn(warning);
  }
  for (const Diagnostic& warning : advice) Warn(warning);
}

void Session::Execute(const BoundQuery& prepared, const Row* outer,
                      const std::function<void(Execution&)>& use) {
  Reading& index = reading();
  std::shared_ptr<const BoundQuery> completed;
  if (const auto complete = prepared.rules().complete) {
    const Scope scope{.source = prepared.syntax->source.get()};
    completed = Bind(complete(*prepared.syntax, evaluator_->ContextOf(scope)), state_.functions);
  }
  const BoundQuery& query = completed ? *completed : prepared;
  if (state_.options.on_warning && !query.rules().open && checked_.size() < kMostCached &&
      checked_.insert(query.syntax).second) {
    WarnAbout(query);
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

Value Session::Collect(const BoundQuery& query, const Row* outer) {
  List rows;
  MemoryBudget budget(state_.index.options().limits);
  Execute(query, outer, [&](Execution& execution) {
    execution.Rows([&](const RowPtr& row) {
      budget.Spend(rows.emplace_back(row->AsValue()).weight());
      return true;
    });
  });
  if (!query.syntax->render) return rows;
  return evaluator_->RenderRows(*query.syntax, std::move(rows));
}

Value Session::Evaluate(const BoundQuery& query, const Row* outer) {
  if (query.syntax->render) return Collect(query, outer);
  List rows;
  MemoryBudget budget(state_.index.options().limits);
  Execute(query, outer, [&](Execution& execution) {
    execution.Run([&](const ResultRow& row) {
      budget.Spend(rows.emplace_back(row.value()).weight());
      return true;
    });
  });
  return rows;
}

std::string Session::Markdown(const BoundQuery& query) {
  std::string text;
  Execute(query, nullptr, [&text](Execution& execution) { text = execution.Markdown(); });
  return text;
}

RowPtr Session::CurrentFor(const syntax::Program& program) {
  const QueryRules& rules = RulesOf(state_.functions.In(program.source->dialect).meaning);
  if (rules.current) return rules.current(*this);
  return state_.object ? std::make_shared<ValueRow>(Attached(*state_.object, *this))
                       : RowPtr(CurrentPage());
}

Value Session::EvaluateProgram(const syntax::Program& program, RowPtr row) {
  if (!row) row = CurrentFor(program);
  const Scope scope{.source = program.source.get(), .row = row.get()};
  const Context context = evaluator_->ContextOf(scope);
  const Advisor* advisor = context.run.MeaningOf(scope).advisor;
  if (advisor && state_.options.on_warning &&
      std::exchange(advised_, program.source) != program.source) {
    for (const Diagnostic& warning : advisor->on_expression(program.root, context)) Warn(warning);
  }
  Value value = evaluator_->Evaluate(program.root, scope);
  const auto exported = RulesOf(context.run.MeaningOf(scope)).exported;
  return Detached(exported ? exported(value, context) : std::move(value));
}

std::string Session::Print(const syntax::Program& program) {
  const RowPtr row = CurrentFor(program);
  const Scope scope{.source = program.source.get(), .row = row.get()};
  const Context context = evaluator_->ContextOf(scope);
  std::string text;
  context.run.MeaningOf(scope).print(evaluator_->Evaluate(program.root, scope), context, text);
  return text;
}

Value Session::Answer(const std::shared_ptr<const syntax::Query>& query, const Scope& scope,
                      bool counts) {
  const auto compute = [&](const BoundQuery& bound) {
    if (!counts) return Collect(bound, scope.row);
    Value count;
    Execute(bound, scope.row, [&count](Execution& execution) { count = execution.Count(); });
    return count;
  };
  if (frame_.query == nullptr || !frame_.query->embedded.contains(query.get())) {
    if (bound_.size() == kMostCached) bound_.clear();
    std::shared_ptr<TemplateQuery>& cached = bound_[query.get()];
    if (!cached) cached = std::make_shared<TemplateQuery>(Bind(query, state_.functions));
    return std::shared_ptr(cached)->Get(counts, scope.row, *evaluator_, compute);
  }

  const BoundQuery& bound = *frame_.query->embedded.at(query.get());
  return frame_.memo->Get(bound, counts, scope.row, *evaluator_, [&] { return compute(bound); });
}

Value Session::RunQuery(const std::shared_ptr<const syntax::Query>& query, const Scope& scope) {
  return Answer(query, scope, /*counts=*/false);
}

std::size_t Session::CountQuery(const std::shared_ptr<const syntax::Query>& query,
                                const Scope& scope) {
  return static_cast<std::size_t>(Answer(query, scope, /*counts=*/true).number());
}

}  // namespace vaultq::engine
