#include "engine/cli/mcp/definitions.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "vaultq/dialect.h"

namespace vaultq::cli::mcp {
namespace {

constexpr std::string_view kQueryGuide =
    R"(Query the notes. Gives JSON: {"rows": [...], "truncated": false}, with a note and the total if it was cut.

A query is a SOURCE, then any of these clauses:
  where E | flatten E as NAME | group by E, ... | having E | order by E [desc], ... | select E [as NAME], ... | limit N | offset N
The source is a tag used in the notes (without #), or a kind:
  page: name, folder, lastModified, tags, its frontmatter keys; if named, also content, backlinks, outlinks, allTags (with those in its text)
  task: name, done, state, deadline, and inline [key: value] attributes
  item (list item), paragraph (text), header (name, level), table (one row), link (toPage, target), external-link (url), tag, attachment
Objects in a page also have page, line, section, tags and itags (with inherited ones). page.KEY reads their page's attribute.
Operators: = != < <= > >= =~ /regex/ (ignores case), in, and, or, not, is null, ??, c ? a : b, + - * /. On a list, = means "contains". Write `a != b`, never `not a = b`. Put spaces around minus, as a-b is a name. A missing attribute is null. Dates are text, "2025-03-14", and compare as such; today is the date. Text has no escapes: pass awkward text in `variables` and write @name.
After group by: count(), sum(E), avg(E), min(E), max(E), list(E). {QUERY} nests a query, in which @outer is the outer row. The schema tool lists all functions.
Use select: whole objects are long. Examples:
  task where not done and page.status = "active" order by deadline select name, page, deadline
  task where not done and deadline <= dateAdd(today, 7, "days") select name, deadline
  page where tags = "project" order by lastModified desc select name, status limit 5
  task where not done group by page select page, count() as open order by open desc
  page where count({task where page = @outer.name and not done}) > 2 select name
  link where target = "Projects/Podcast" select page, snippet
  task where search("budget") select name, page)";

Map Parameter(std::string_view type, std::string_view description) {
  return {{"type", type}, {"description", description}};
}

Map Choice(std::string_view description, List choices) {
  Map schema = Parameter("string", description);
  schema.Set("enum", std::move(choices));
  return schema;
}

Map Integer(std::string_view description, int least, int usual, int most) {
  Map schema = Parameter("integer", description);
  schema.Set("minimum", least);
  schema.Set("maximum", most);
  schema.Set("default", usual);
  return schema;
}

Map DialectParameter() {
  return Choice(
      "The language of the query, if not the one described here. dataview takes a Dataview query, "
      "tasks a query of Obsidian's Tasks plugin, and base a base's YAML or the name of a .base "
      "file.",
      List(DialectNames().begin(), DialectNames().end()));
}

Value Tool(std::string_view name, std::string_view description, Map properties, List required) {
  return Map{{"name", name},
             {"description", description},
             {"inputSchema", Map{{"type", "object"},
                                 {"properties", std::move(properties)},
                                 {"required", std::move(required)},
                                 {"additionalProperties", false}}},
             {"annotations", Map{{"readOnlyHint", true}, {"openWorldHint", false}}}};
}

Value WritingTool(std::string_view name, std::string_view description, Map properties,
                  List required) {
  Map tool = Tool(name, description, std::move(properties), std::move(required)).map();
  tool.Set("annotations",
           Map{{"readOnlyHint", false}, {"destructiveHint", true}, {"openWorldHint", false}});
  return tool;
}

Value UpdateTool() {
  Map kind = Parameter("string",
                       "done: complete a task. undone: reopen it. state: put `value` in its box. "
                       "set: give `key` the `value`, read as YAML. compute: the same from the "
                       "expression in `value`; null unsets. "
                       "unset: remove `key`. add-tag, remove-tag: the tag in `value`.");
  kind.Set("enum",
           List{"done", "undone", "state", "set", "compute", "unset", "add-tag", "remove-tag"});
  Map changes = Parameter("array", "What to do to each row, in this order.");
  changes.Set("items", Map{{"type", "object"},
                           {"properties",
                            Map{{"change", kind},
                                {"key", Parameter("string", "An attribute, such as deadline.")},
                                {"value", Parameter("string", "As `change` says.")}}},
                           {"required", List{"change"}},
                           {"additionalProperties", false}});
  Map expect =
      Parameter("integer", "Fail unless the query gives this many rows. Give it when you write.");
  expect.Set("minimum", 0);
  expect.Set("maximum", 1'000'000'000);
  return WritingTool(
      "update",
      "Change the tasks, list items or pages that a query gives. Without `write` it only "
      "shows the diff: "
      "look at that first. The query is as for the tool query, with no select or group by. "
      "The user can take back the last write with `vaultq update --undo`.",
      {{"query", Parameter("string", "The rows to change.")},
       {"changes", changes},
       {"dialect", DialectParameter()},
       {"variables", Parameter("object", "Values that the query and expressions read as @name.")},
       {"expect", expect},
       {"write", Parameter("boolean", "Change the files.")}},
      {"query", "changes"});
}

Value MoveTool() {
  return WritingTool(
      "mv",
      "Move or rename a page, attachment or folder, and rewrite the links that would break. "
      "Without `write` it only shows the diff. The user can take back the last write with `vaultq "
      "update --undo`.",
      {{"from", Parameter("string", "A page's name, or a path from the vault's root.")},
       {"to", Parameter("string", "Its new name, or a folder to move it into, ending in /.")},
       {"write", Parameter("boolean", "Change the files.")}},
      {"from", "to"});
}

// What `value` should have been; empty if it is that.
std::string Mismatch(const Value& value, const Value& schema) {
  const Value& type = schema["type"];
  if (const Value& choices = schema["enum"]; choices.is_list()) {
    return std::ranges::count(choices.list(), value) > 0 ? "" : "one of " + ToJson(choices);
  }
  if (type == "string") return value.is_text() ? "" : "a string";
  if (type == "boolean") return value.is_boolean() ? "" : "true or false";
  if (type == "array") return value.is_list() ? "" : "a list";
  if (type == "object") return value.is_map() ? "" : "an object";
  const double least = schema["minimum"].number();
  const double most = schema["maximum"].number();
  const double number = value.is_number() ? value.number() : least - 1;
  if (number >= least && number <= most && number == std::floor(number)) return "";
  return fmt::format("a whole number from {} to {}", least, most);
}

Diagnostic Refusal(std::string message, std::string hint = {}) {
  return {.code = Code::kInvalidArgument, .message = std::move(message), .hint = std::move(hint)};
}

}  // namespace

const Value& ToolDefinitions(bool allows_writes) {
  static const Value kTools = List{
      Tool("query", kQueryGuide,
           {{"query", Parameter("string", "The query.")},
            {"dialect", DialectParameter()},
            {"view", Parameter("string", "The view of a base, if not its first.")},
            {"page", Parameter("string", "The page that the query calls @page, or `this`.")},
            {"variables", Parameter("object", "Values that the query reads as @name.")},
            {"limit", Integer("The most rows to give.", 1, 100, 1000)},
            {"timeout_seconds", Integer("When to give up.", 1, 20, 300)}},
           {"query"}),
      Tool("schema",
           "Learn what can be queried. With no source: every kind and tag with its count, and the "
           "functions of the language. With one: its attributes, their types and commonest values.",
           {{"source", Parameter("string", "A kind, such as task, or a tag.")}}, {}),
      Tool("read_page",
           "Read a note's Markdown. A long one is cut, and a second text says how to go on.",
           {{"name", Parameter("string",
                               "As in a [[link]]: Projects/Podcast, Podcast, or Podcast#Header "
                               "for one section.")},
            {"render", Parameter("boolean",
                                 "Give the whole page, with the results of its query and template "
                                 "blocks in their place.")},
            {"blocks", Choice("With all, render, and run Dataview, Tasks and Bases blocks too.",
                              {"own", "all"})},
            {"plain",
             Parameter("boolean", "Render, with embedded notes in place and Markdown links.")},
            {"offset", Integer("The byte to start at.", 0, 0, 1'000'000'000)}},
           {"name"}),
      Tool("search",
           "Find the pages that hold all of some words, best first, each with a snippet. For a "
           "pattern or part of a word, use query with =~ on paragraph, item or task.",
           {{"query", Parameter("string", "The words.")},
            {"limit", Integer("The most pages to give.", 1, 20, 1000)}},
           {"query"})};
  if (!allows_writes) return kTools;
  static const Value kWithWriting = [] {
    List tools = kTools.list();
    tools.push_back(UpdateTool());
    tools.push_back(MoveTool());
    return tools;
  }();
  return kWithWriting;
}

Result<Value> CheckArguments(const Value& tool, const Value& arguments) {
  const Map& properties = tool["inputSchema"]["properties"].map();
  Map checked;
  List names;
  for (const auto& [name, schema] : properties) {
    const Value& given = arguments[name];
    const std::string wanted = given.is_null() ? "" : Mismatch(given, schema);
    if (!wanted.empty()) return Refusal(fmt::format("the argument '{}' must be {}", name, wanted));
    checked.Set(name, given.is_null() ? schema["default"] : given);
    names.emplace_back(name);
  }
  for (const auto& [name, value] : arguments.is_map() ? arguments.map() : Map()) {
    if (!properties.Find(name))
      return Refusal(fmt::format("there is no argument '{}'", name), "use " + ToJson(names));
  }
  for (const Value& name : tool["inputSchema"]["required"].list()) {
    if (arguments[name.text()].is_null())
      return Refusal(fmt::format("the argument '{}' is missing", name.text()));
  }
  return Value(std::move(checked));
}

}  // namespace vaultq::cli::mcp
