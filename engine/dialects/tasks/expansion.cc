#include "engine/dialects/tasks/expansion.h"

#include <fmt/core.h>

#include <algorithm>
#include <any>
#include <utility>
#include <vector>

#include "engine/dialects/tasks/placeholders.h"
#include "engine/dialects/tasks/task_list.h"
#include "engine/dialects/tasks/view.h"
#include "engine/query/exec/session.h"
#include "index/extract/extract.h"
#include "index/scan/app_settings.h"
#include "index/text/lines.h"
#include "parser/dialects/tasks/filters.h"
#include "parser/dialects/tasks/query.h"

namespace vaultq::engine::tasks {
namespace {

using syntax::Expr;
using syntax::tasks::Details;
using syntax::tasks::FindPlaceholder;
using syntax::tasks::Instruction;
using syntax::tasks::Place;
using syntax::tasks::SplitInstructions;
using Instructions = std::vector<Instruction>;

constexpr std::string_view kExtra = "TQ_extra_instructions";

// The result of `action`, whose failure is placed at `span` of `where`.
template <typename Where, typename Action>
decltype(auto) At(const Where& where, Span span, Action action) {
  try {
    return action();
  } catch (const Failure& failure) {
    where.Fail(span, failure.diagnostic());
  }
}

class Expander {
 public:
  explicit Expander(const Context& context)
      : session_(SessionOf(context)),
        limits_(context.limits()),
        list_(TaskList::Of(context)),
        settings_(list_.settings()) {}

  Instructions Expand(const Instructions& own) && {
    if (list_.reader().HasKey(kHasOptions)) {
      if (const std::optional<QueryFile>& file = File()) AddOptionsOf(*file);
    }
    for (const Instruction& instruction : own) Add(instruction, {});
    if (std::ranges::any_of(expanded_, syntax::tasks::IgnoresGlobalQuery)) {
      return std::move(expanded_);
    }
    const Instructions later = std::exchange(expanded_, {});
    AddText(settings_.global_query,
            {.file = std::string(index::kTasksSettings),
             .line = settings_.global_query_line,
             .within = "the global query"},
            {});
    expanded_.insert(expanded_.end(), later.begin(), later.end());
    return std::move(expanded_);
  }

 private:
  // How many of each an instruction has come out of.
  struct Depth {
    std::size_t presets = 0;
    std::size_t placeholders = 0;
  };

  // Asked for only when needed, since a block that ignores its page is rendered once for all pages.
  const std::optional<QueryFile>& File() {
    if (const ObjectPtr page = file_ ? nullptr : session_.CurrentPage()) {
      const std::string& text = session_.reading().objects.ContentOf(page->record().id);
      const std::string_view above = std::string_view(text).substr(0, text.find(kExtra));
      const std::size_t breaks = above.size() < text.size() ? index::CountLineBreaks(above) : 0;
      file_ = {page->Get("file").text(), index::ReadFrontmatter(text, limits_)};
      extra_line_ = static_cast<int>(breaks) + 1;
    }
    return file_;
  }

  void AddOptionsOf(const QueryFile& file) {
    if (const Value tree = file.Property("TQ_show_tree"); tree.is_boolean()) {
      AddText(tree.boolean() ? "show tree" : "hide tree", {}, {});
    }
    if (const Value extra = file.Property(kExtra); extra.is_text()) {
      AddText(extra.text(), {.file = file.path, .line = extra_line_, .within = std::string(kExtra)},
              {});
    }
  }

  void AddText(std::string_view text, Place place, Depth depth) {
    place.is_exact = false;
    for (const Instruction& instruction : SplitInstructions(text, place)) Add(instruction, depth);
  }

  void Add(const Instruction& instruction, Depth depth) {
    constexpr std::size_t kTreeBytes = 2048;  // Roughly what an instruction's nodes take.
    session_.CheckCancelled();
    Spend(instruction, instruction.text.size() + kTreeBytes);
    if (FindPlaceholder(instruction.text).size() > 0) return AddFilledIn(instruction, depth);
    const Span name = FindPresetName(instruction);
    if (name.size() == 0) return expanded_.push_back(instruction);

    if (++depth.presets > limits_.template_depth) {
      Diagnostic error =
          LimitPassed("the nesting of presets", "template_depth", limits_.template_depth);
      error.hint = "a preset must not run itself";
      instruction.Fail(name, std::move(error));
    }
    const std::string text =
        At(instruction, name, [&] { return PresetText(name.In(instruction.text), settings_); });
    Spend(instruction, text.size());
    Place place = instruction.place;
    place.within = fmt::format("the preset '{}'", name.In(instruction.text));
    AddText(text, std::move(place), depth);
  }

  void AddFilledIn(const Instruction& instruction, Depth depth) {
    constexpr std::size_t kMostRounds = 10;
    const std::string_view written = instruction.text;
    RefuseJavaScript(syntax::tasks::Cursor(instruction, 0, limits_));
    if (++depth.placeholders > kMostRounds) {
      instruction.Fail(FindPlaceholder(written),
                       fmt::format("placeholders are left after {} rounds", kMostRounds),
                       "a placeholder must not lead to itself");
    }
    const std::optional<QueryFile>& file = File();
    std::string text;
    std::size_t done = 0;
    for (Span span; (span = FindPlaceholder(written, done)).size() > 0; done = span.end) {
      const std::string_view name = Span{span.begin + 2, span.end - 2}.In(written);
      const std::string value =
          At(instruction, span, [&] { return PlaceholderText(name, file, settings_); });
      Spend(instruction, value.size());
      text.append(Span{done, span.begin}.In(written)).append(value);
    }
    text += written.substr(done);
    if (written.ends_with('\\')) text += '\\';  // It has been read as one backslash already.
    AddText(text, instruction.place, depth);
  }

  // Presets that each run several others multiply.
  void Spend(const Instruction& instruction, std::size_t bytes) {
    spent_ += bytes;
    if (spent_ <= limits_.value_bytes) return;
    instruction.Fail({0, instruction.text.size()},
                     LimitPassed("the expanded query", "value_bytes", limits_.value_bytes));
  }

  Session& session_;
  const Limits& limits_;
  TaskList& list_;
  const Settings& settings_;
  std::optional<QueryFile> file_;
  int extra_line_ = 1;
  Instructions expanded_;
  std::size_t spent_ = 0;
};

// This is done before any row is read, so that a fault shows even if none reaches the filter.
void FixDays(Expr& expr, const Details& details, const Context& context) {
  for (Expr& operand : expr.operands) FixDays(operand, details, context);
  if (expr.kind != Expr::Kind::kCall || expr.name != syntax::tasks::kDaysFunction) return;
  Value days = At(details, expr.span, [&] { return context.run.Evaluate(expr, context.scope); });
  expr = {.span = expr.span, .value = std::move(days)};
}

}  // namespace

std::shared_ptr<const syntax::Query> Complete(const syntax::Query& prepared,
                                              const Context& context) {
  const Instructions& own = std::any_cast<const Details&>(prepared.details).instructions;
  syntax::Query query = ReadQuery(Expander(context).Expand(own), context.limits());
  const Scope scope{.source = query.source.get()};
  for (syntax::Step& step : query.steps) {
    for (syntax::Term& term : step.terms) {
      FixDays(term.expr, std::any_cast<const Details&>(query.details), {context.run, scope});
    }
  }
  return std::make_shared<const syntax::Query>(std::move(query));
}

}  // namespace vaultq::engine::tasks
