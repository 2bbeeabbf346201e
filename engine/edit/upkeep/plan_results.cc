#include "engine/edit/upkeep/plan_results.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "engine/edit/read/note_reader.h"
#include "engine/edit/upkeep/kept_queries.h"
#include "engine/edit/upkeep/query_files.h"
#include "engine/edit/write/writer.h"
#include "engine/render/live_blocks.h"
#include "index/text/position.h"
#include "parser/dialects/parse.h"
#include "vaultq/display.h"

namespace vaultq::edit {
namespace {

using engine::Session;

Dialect DialectOf(const Kept& kept) {
  if (kept.dialect.empty()) return Dialect::kVaultq;
  if (const std::optional<Dialect> dialect = DialectNamed(kept.dialect)) return *dialect;
  const auto nearest = NearestName(kept.dialect, DialectNames());
  throw Failure(Code::kSyntax, fmt::format("there is no dialect '{}'", kept.dialect),
                nearest ? fmt::format("did you mean '{}'?", *nearest) : "");
}

std::string MarkdownOf(Session& session, std::string_view text, ParseOptions options) {
  std::vector<Diagnostic> warnings;
  options.warnings = &warnings;
  const auto query = engine::PrepareQuery(text, options, session.state().functions);
  for (const Diagnostic& warning : warnings) session.Warn(warning);
  if (query->rules().markdown != nullptr) return session.Markdown(*query);
  const Value result = session.Evaluate(*query, nullptr);
  return result.is_text() ? result.text() : ToMarkdownTable(result.list(), query->layout().columns);
}

// A fault that lies in a template, or nowhere, is reported at the query.
Diagnostic AtQuery(Diagnostic failure, const std::string& file, int line) {
  if (failure.file == file && failure.line > 0) return failure;
  if (!failure.file.empty() && failure.line > 0)
    failure.message += fmt::format(" (in {}:{})", failure.file, failure.line);
  failure.file = file;
  failure.line = line;
  failure.column = 0;
  return failure;
}

class PagePlanner {
 public:
  PagePlanner(Session& session, index::Id page)
      : session_(session),
        limits_(session.state().index.options().limits),
        page_(session.reading().objects.FindFile(page)),
        file_(session.reading().objects.PathOnDiskOf(page)),
        text_(session.reading().objects.ContentOf(page)) {}

  void AddTo(EditPlan& plan, const NoteReader& notes) {
    const std::vector<Kept> queries = FindKept(text_, limits_);
    plan.rows += queries.size();
    index::PositionCursor cursor(text_);
    Edits edits;
    for (const Kept& kept : queries) {
      cursor.MoveTo(kept.query.begin);
      lines_.push_back(static_cast<int>(cursor.line()));
      TextEdit edit = PutResult(text_, kept, results_.emplace_back(Run(kept, lines_.back())));
      if (edit.replacement != edit.span.In(text_)) edits.push_back(std::move(edit));
    }
    if (edits.empty()) return;
    RequireSettled(Spliced(text_, edits));
    plan.files.push_back(notes.Read(page_->record().id).Edit(std::move(edits)));
  }

 private:
  std::string Run(const Kept& kept, int line) {
    session_.SetPage(page_);
    try {
      const ParseOptions options{
          .dialect = DialectOf(kept), .limits = limits_, .file = file_, .first_line = line};
      std::string query(kept.query.In(text_));
      // As that of a `query` fence, its text is a template first.
      if (options.dialect == Dialect::kVaultq) {
        query = engine::BlockRunner(session_).Run(
            {.line = line - 1, .name = "template", .body = query}, page_);
      }
      return Decoded(MarkdownOf(session_, query, options));
    } catch (const Failure& failure) {
      if (!engine::IsAboutValues(failure) && failure.diagnostic().code != Code::kLimit) throw;
      throw Failure(AtQuery(failure.diagnostic(), file_, line));
    }
  }

  // A result that hid the marker after it would be inserted again by every run.
  void RequireSettled(std::string_view text) const {
    const std::vector<Kept> queries = FindKept(text, limits_);
    for (std::size_t i = 0; i < results_.size(); ++i) {
      if (i < queries.size()) {
        const TextEdit again = PutResult(text, queries[i], results_[i]);
        if (again.replacement == again.span.In(text)) continue;
      }
      throw Failure({.code = Code::kInvalidArgument,
                     .message = "this query's result would run on past its end",
                     .hint = "close the code fence or comment that the result opens",
                     .file = file_,
                     .line = lines_[i]});
    }
  }

  Session& session_;
  const Limits& limits_;
  const engine::ObjectPtr page_;
  const std::string file_;
  const std::string text_;
  std::vector<std::string> results_;  // Of each kept query.
  std::vector<int> lines_;
};

}  // namespace

EditPlan PlanResults(Session& session, const Bounds& bounds,
                     const std::vector<std::string>& pages) {
  std::set<index::Id> chosen;
  for (const std::string& name : pages) chosen.insert(session.RequirePage(name)->record().id);
  if (pages.empty()) {
    for (const index::Id page : FindQueryFiles(session, QueryFile::kKeeping)) chosen.insert(page);
  }
  EditPlan plan;
  const NoteReader notes(session);
  for (const index::Id page : chosen) PagePlanner(session, page).AddTo(plan, notes);
  Confine(bounds, plan);
  return plan;
}

}  // namespace vaultq::edit
