#include "engine/dialects/tasks/placeholders.h"

#include <fmt/format.h>

#include <vector>

#include "engine/dialects/tasks/paths.h"
#include "parser/diagnostics.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::tasks {
namespace {

struct Part {
  std::string_view name;
  std::string_view (*of)(std::string_view path);
};
constexpr Part kParts[] = {
    {"query.file.path", [](std::string_view path) { return path; }},
    {"query.file.pathWithoutExtension", WithoutEnding},
    {"query.file.root", RootOf},
    {"query.file.folder", FolderOf},
    {"query.file.filename", index::LastSegment},
    {"query.file.filenameWithoutExtension", BaseNameOf},
};

// The key in `function('key')`.
std::optional<std::string_view> ArgumentOf(std::string_view function, std::string_view call) {
  if (!call.starts_with(function) || !call.ends_with(')')) return std::nullopt;
  call = Trim(call.substr(function.size(), call.size() - function.size() - 1));
  if (!call.starts_with('(')) return std::nullopt;
  call = Trim(call.substr(1));
  const bool is_quoted = call.starts_with('\'') || call.starts_with('"');
  if (!is_quoted || call.find(call[0], 1) != call.size() - 1) return std::nullopt;
  return call.substr(1, call.size() - 2);
}

std::string HintFor(std::string_view name, const std::vector<std::string_view>& known) {
  const std::optional<std::string_view> nearest = NearestName(name, known);
  if (nearest) return fmt::format("did you mean '{}'?", *nearest);
  return known.empty() ? "" : fmt::format("there are: {}", fmt::join(known, ", "));
}

}  // namespace

Value QueryFile::Property(std::string_view key) const {
  if (const Value* exact = frontmatter.Find(key)) return *exact;
  const std::string lower = ToLower(key);
  for (const auto& [name, value] : frontmatter) {
    if (ToLower(name) == lower) return value;
  }
  return {};
}

std::string PlaceholderText(std::string_view name, const std::optional<QueryFile>& file,
                            const Settings& settings) {
  constexpr std::string_view kPreset = "preset.";
  if (!file) {
    throw Failure(Code::kMisuse, "a placeholder needs the page that holds the query",
                  "name it with --page");
  }
  name = Trim(name);
  if (name.starts_with(kPreset)) return PresetText(name.substr(kPreset.size()), settings);
  if (const auto key = ArgumentOf("query.file.hasProperty", name)) {
    return file->Property(*key).is_null() ? "false" : "true";
  }
  if (const auto key = ArgumentOf("query.file.property", name)) {
    const Value value = file->Property(*key);
    if (!value.is_null()) return ToText(value);
    throw Failure(Code::kUnknownName, fmt::format("{} has no property '{}'", file->path, *key));
  }
  std::vector<std::string_view> known = {"query.file.property('key')",
                                         "query.file.hasProperty('key')", "preset.NAME"};
  for (const Part& part : kParts) {
    if (name == part.name) return std::string(part.of(file->path));
    known.push_back(part.name);
  }
  if (name.find('(') != std::string_view::npos) {
    throw Failure(Code::kMisuse, "this placeholder runs JavaScript, which is not supported");
  }
  throw Failure(Code::kUnknownName, "there is no such placeholder", HintFor(name, known));
}

const std::string& PresetText(std::string_view name, const Settings& settings) {
  const auto found = settings.presets.find(name);
  if (found != settings.presets.end()) return found->second;
  std::vector<std::string_view> known;
  for (const auto& [other, text] : settings.presets) known.push_back(other);
  throw Failure(Code::kUnknownName, fmt::format("there is no preset '{}'", name),
                HintFor(name, known));
}

}  // namespace vaultq::engine::tasks
