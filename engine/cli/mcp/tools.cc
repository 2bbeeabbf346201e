#include "engine/cli/mcp/tools.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/cli/base/errors.h"
#include "engine/cli/mcp/definitions.h"
#include "engine/cli/output/text.h"
#include "engine/cli/session/input.h"
#include "vaultq/edit.h"
#include "vaultq/to_value.h"

namespace vaultq::cli::mcp {
namespace {

// Some ten thousand tokens: a result shares the model's context with the rest of its work.
constexpr std::size_t kMostBytes = 40'000;
constexpr std::size_t kMostMessageBytes = 1000;
constexpr std::size_t kMostExampleBytes = 100;
constexpr std::size_t kMostWarnings = 10;
constexpr std::chrono::seconds kUsualTimeout{20};

using Texts = std::vector<std::string>;

struct Request {
  const Vault& vault;
  const Value& arguments;
  RunOptions options;
};

std::string Clipped(std::string_view text, std::size_t most_bytes) {
  const std::size_t end = CodePointStart(text, most_bytes);
  return fmt::format("{}{}", text.substr(0, end), end < text.size() ? "… (cut)" : "");
}

// Collects rows until there are enough, by number or by size.
class CappedRows {
 public:
  explicit CappedRows(std::size_t most_rows = kMostBytes) : most_rows_(most_rows) {}

  bool Add(const Value& row) {
    if (rows_.size() == most_rows_) {
      cause_ = fmt::format("the limit of {} rows", most_rows_);
    } else if ((bytes_ += ToJson(row).size() + 1) > kMostBytes) {
      cause_ = fmt::format("the limit of {} bytes", kMostBytes);
    } else {
      rows_.push_back(row);
    }
    return !is_cut();
  }

  bool is_cut() const { return !cause_.empty(); }

  Map Result(std::string_view advice) const {
    Map result{{"rows", rows_}, {"truncated", is_cut()}};
    if (is_cut()) result.Set("note", fmt::format("Cut at {}. {}", cause_, advice));
    return result;
  }

 private:
  std::size_t most_rows_;
  List rows_;
  std::size_t bytes_ = 0;
  std::string cause_;
};

Texts Rows(const Query& query, const Request& request, std::string_view advice) {
  CappedRows rows(static_cast<std::size_t>(request.arguments["limit"].number()));
  Must(query.Run([&](const ResultRow& row) { return rows.Add(row.value()); }, request.options));
  Map result = rows.Result(advice);
  if (rows.is_cut()) {
    if (const auto total = query.Count(request.options)) result.Set("total", *total);
  }
  return {ToJson(result)};
}

struct Asked {
  Query query;
  Dialect dialect;
};

Asked PrepareQuery(Request& request) {
  const Value& arguments = request.arguments;
  // Only what is indexed may be read, so a base is never taken for a path.
  QueryChoices choices{.dialect = DialectNamed(ToText(arguments["dialect"])),
                       .find_base = [&request](const std::string& name) {
                         return FindIndexedBase(request.vault, name, request.options);
                       }};
  if (arguments["view"].is_text()) choices.view = arguments["view"].text();
  if (arguments["page"].is_text()) request.options.page = arguments["page"].text();
  const Input input = IdentifyQuery({arguments["query"].text()}, choices, request.vault);
  const Query query =
      Must(request.vault.Prepare(input.text, input.language.value_or(PrepareOptions())));
  for (const Diagnostic& warning : query.warnings()) request.options.on_warning(warning);
  if (const Value& variables = request.arguments["variables"]; variables.is_map()) {
    for (const auto& [name, value] : variables.map()) request.options.variables.Set(name, value);
  }
  return {query, input.language.value_or(PrepareOptions()).dialect};
}

Texts RunQuery(Request& request) {
  const auto [query, dialect] = PrepareQuery(request);
  if (query.renders()) return {Clipped(ToText(Must(query.Evaluate(request.options))), kMostBytes)};
  return Rows(query, request,
              dialect >= Dialect::kDataview
                  ? "Narrow the query, or raise the limit."
                  : "Narrow the query, select less, or go on with an offset clause.");
}

Texts Search(Request& request) {
  request.options.variables.Set("words", request.arguments["query"]);
  return Rows(
      Must(request.vault.Prepare("full-text where phrase = @words select name, score, snippet")),
      request, "Add words, or raise the limit.");
}

Texts Schema(Request& request) {
  CappedRows rows;
  if (const std::string source = ToText(request.arguments["source"]); !source.empty()) {
    auto attributes = Must(request.vault.Attributes(source, request.options));
    for (AttributeInfo& attribute : attributes) {
      for (auto& [value, count] : attribute.common) {
        const std::string text = ToText(value);
        if (text.size() > kMostExampleBytes) value = Clipped(text, kMostExampleBytes);
      }
      if (!rows.Add(ToValue(attribute))) break;
    }
    return {ToJson(rows.Result("The attributes left out can be queried all the same."))};
  }
  for (const SourceInfo& source : Must(request.vault.Sources(request.options))) {
    if (!rows.Add(ToValue(source))) break;
  }
  Map result = rows.Result("For more tags, query: tag group by name order by count desc");
  List functions;
  for (const FunctionInfo& function : request.vault.Functions())
    functions.emplace_back(function.signature);
  result.Set("functions", std::move(functions));
  return {ToJson(result)};
}

std::string PageText(Request& request) {
  const Value& name = request.arguments["name"];
  const RenderOptions render{request.arguments["blocks"] == "all",
                             request.arguments["plain"] == true};
  if (request.arguments["render"] == true || render.all_blocks || render.plain) {
    RenderedPage page = Must(request.vault.RenderPage(name.text(), request.options, render));
    for (const Diagnostic& failure : page.failures) request.options.on_warning(failure);
    return std::move(page.text);
  }
  request.options.variables.Set("name", name);
  const Result<Value> text =
      Must(request.vault.PrepareExpression("readPage(@name)")).Evaluate(request.options);
  if (text) return ToText(*text);
  // The position would be in an expression that the model did not write.
  const Diagnostic& error = text.error();
  throw CommandError{{.code = error.code, .message = error.message, .hint = error.hint}};
}

Texts ReadPage(Request& request) {
  const std::string text = PageText(request);
  const std::size_t begin =
      CodePointStart(text, static_cast<std::size_t>(request.arguments["offset"].number()));
  const std::size_t end = CodePointStart(text, begin + kMostBytes);
  Texts texts = {text.substr(begin, end - begin)};
  if (end < text.size()) {
    texts.push_back(fmt::format("Cut at byte {0} of {1}. To go on, call again with offset {0}.",
                                end, text.size()));
  }
  return texts;
}

// Previews what `planner` gives, or applies it.
Texts ShowOrWrite(Request& request, const std::function<Result<EditPlan>(const Editor&)>& planner) {
  const RunOptions& options = request.options;
  const Editor editor(request.vault, {.keep_waiting = [&] {
                        return !options.cancellation.value_or(Cancellation()).cancelled() &&
                               std::chrono::steady_clock::now() < options.deadline;
                      }});
  Result<EditPlan> plan;
  const auto make_plan = [&] { return plan = planner(editor); };
  const bool writes = request.arguments["write"] == true;
  const WriteReport report = writes ? editor.ApplyInTurn(make_plan) : WriteReport();
  for (const Diagnostic& warning : report.warnings) options.on_warning(warning);
  if (!report.ok()) {
    Diagnostic error = report.errors.front();
    if (!report.written.empty())
      error.hint = "these were written all the same: " + ToJson(ToValue(report)["written"]);
    throw CommandError{error};
  }
  const EditPlan made = Must(writes ? plan : make_plan());
  Texts texts = {ToJson(Map{
      {"rows", made.rows}, {"files", made.files.size()}, {"written", writes && !made.empty()}})};
  if (!made.empty()) texts.push_back(Clipped(Must(Diff(made, DiffStyle::kReadable)), kMostBytes));
  return texts;
}

Texts Update(Request& request) {
  const Value& arguments = request.arguments;
  const Query query = PrepareQuery(request).query;
  const std::vector<Change> changes = Must(ChangesFrom(arguments["changes"]));
  std::optional<std::size_t> expected;
  if (arguments["expect"].is_number())
    expected = static_cast<std::size_t>(arguments["expect"].number());

  return ShowOrWrite(request, [&](const Editor& editor) {
    return editor.Plan(query, changes, request.options, expected);
  });
}

Texts MoveFile(Request& request) {
  return ShowOrWrite(request, [&](const Editor& editor) {
    return editor.PlanMove(request.arguments["from"].text(), request.arguments["to"].text(),
                           request.options);
  });
}

Texts Dispatch(std::string_view name, Request& request) {
  if (name == "update") return Update(request);
  if (name == "mv") return MoveFile(request);
  if (name == "query") return RunQuery(request);
  if (name == "search") return Search(request);
  return name == "schema" ? Schema(request) : ReadPage(request);
}

Map ToolResult(const Texts& texts, bool is_error) {
  List content;
  for (const std::string& text : texts) content.emplace_back(Map{{"type", "text"}, {"text", text}});
  return {{"content", std::move(content)}, {"isError", is_error}};
}

}  // namespace

std::optional<Map> Toolbox::Call(std::string_view name, const Value& arguments,
                                 const Cancellation& cancellation) const {
  const List& tools = ToolDefinitions(allows_writes).list();
  const auto tool = std::ranges::find(tools, Value(name), [](const Value& t) { return t["name"]; });
  if (tool == tools.end()) return std::nullopt;

  Texts warnings;
  const auto warn = [&warnings](const Diagnostic& warning) {
    std::string text = Clipped(Format(warning), kMostMessageBytes);
    if (warnings.size() > kMostWarnings || std::ranges::count(warnings, text) != 0) return;
    warnings.push_back(warnings.size() < kMostWarnings ? text : "Further warnings were cut.");
  };
  try {
    const Value checked = Must(CheckArguments(*tool, arguments));
    if (refresh) {
      // Outside the deadline, or a vault whose first index takes longer could never be served.
      const auto go_on = [&](auto...) { return !cancellation.cancelled(); };
      const RefreshReport report = Must(vault.Refresh({.progress = go_on, .keep_waiting = go_on}));
      for (const Diagnostic& warning : report.warnings) {
        if (warning.code == Code::kVault) warn(warning);  // A file is missing from the answer.
      }
    }
    const Value& seconds = checked["timeout_seconds"];
    Request request{vault, checked, options};
    request.options.cancellation = cancellation;
    request.options.on_warning = warn;
    const std::chrono::steady_clock::duration asked =
        seconds.is_null() ? kUsualTimeout
                          : std::chrono::seconds(static_cast<int>(seconds.number()));
    request.options.deadline =
        std::chrono::steady_clock::now() + std::min(asked, timeout.value_or(asked));
    Texts texts = Dispatch(name, request);
    texts.insert(texts.end(), warnings.begin(), warnings.end());
    return ToolResult(texts, /*is_error=*/false);
  } catch (const CommandError& error) {
    return ToolResult({Clipped(Format(error.diagnostic), kMostMessageBytes)}, /*is_error=*/true);
  }
}

}  // namespace vaultq::cli::mcp
