#include "vaultq/to_value.h"

namespace vaultq {
namespace {

Value ToValue(const Explanation::Part& part) {
  constexpr std::string_view kOutcomes[] = {"exact", "superset", "declined"};
  return Map{{"text", part.text},
             {"outcome", kOutcomes[static_cast<int>(part.outcome)]},
             {"reason", part.reason}};
}

}  // namespace

Value ToValue(const AttributeInfo& attribute) {
  List types;
  for (const Value::Type type : attribute.types) types.emplace_back(TypeName(type));
  List common;
  for (const auto& [value, count] : attribute.common)
    common.emplace_back(Map{{"value", value}, {"count", count}});
  return Map{{"attribute", attribute.name},
             {"types", std::move(types)},
             {"count", attribute.count},
             {"common", std::move(common)}};
}

Value ToValue(const Diagnostic& diagnostic) {
  return Map{{"code", CodeName(diagnostic.code)},
             {"severity", diagnostic.severity == Severity::kError ? "error" : "warning"},
             {"message", diagnostic.message},
             {"hint", diagnostic.hint},
             {"file", diagnostic.file},
             {"line", diagnostic.line},
             {"column", diagnostic.column},
             {"length", diagnostic.length},
             {"kind", ProblemKindName(diagnostic.kind)}};
}

Value ToValue(const Explanation& explanation) {
  List scans;
  for (const Explanation::Scan& scan : explanation.scans) {
    List parts;
    for (const Explanation::Part& part : scan.parts) parts.push_back(ToValue(part));
    const Value plan = ToValue(scan.sqlite_plan);  // Readers know it by two names.
    scans.emplace_back(Map{{"kind", scan.kind},
                           {"sql", scan.sql},
                           {"parameters", ToValue(scan.parameters)},
                           {"plan", plan},
                           {"sqlite_plan", plan},
                           {"parts", std::move(parts)}});
  }
  return scans;
}

Value ToValue(const FunctionInfo& function) {
  return Map{{"name", function.name},
             {"signature", function.signature},
             {"description", function.description},
             {"example", function.example},
             {"group", function.group}};
}

Value ToValue(const RefreshReport& report) {
  return Map{{"pages", report.pages},
             {"attachments", report.attachments},
             {"rebuilt", report.rebuilt},
             {"added", ToValue(report.added)},
             {"changed", ToValue(report.changed)},
             {"removed", ToValue(report.removed)},
             {"warnings", ToValue(report.warnings)}};
}

Value ToValue(const RenderedPage& page) {
  return Map{{"file", page.file}, {"text", page.text}, {"failures", ToValue(page.failures)}};
}

Value ToValue(const SourceInfo& source) {
  return Map{
      {"source", source.name}, {"type", source.is_kind ? "kind" : "tag"}, {"count", source.count}};
}

}  // namespace vaultq
