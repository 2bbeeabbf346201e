#include "engine/cli/session/input.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "engine/cli/base/errors.h"
#include "engine/cli/output/text.h"
#include "engine/cli/platform/system.h"

namespace vaultq::cli {
namespace {

constexpr std::string_view kBaseEnding = ".base";

bool StartsAsDataview(std::string_view text) {
  constexpr std::string_view kTypes[] = {"LIST", "TABLE", "TASK", "CALENDAR"};
  text = Trim(text);
  const std::string_view word = text.substr(0, text.find_first_of(" \t\r\n(\"["));
  return std::ranges::count(kTypes, word) > 0;
}

struct BaseName {
  std::string file;
  std::string view;
};

// `Books.base` or `Books.base#View`. A base's own text has a colon and a space, or a line break.
std::optional<BaseName> AsBaseName(std::string_view text) {
  text = Trim(text);
  const std::size_t mark = text.find(".base#");
  const std::string_view file =
      mark == text.npos ? text : text.substr(0, mark + kBaseEnding.size());
  if (!file.ends_with(kBaseEnding) || text.find('\n') != text.npos) return std::nullopt;
  if (file.find(": ") != file.npos) return std::nullopt;
  return BaseName{std::string(file),
                  std::string(text.substr(std::min(file.size() + 1, text.size())))};
}

// Empty if the file is elsewhere.
std::string PathInVault(const std::filesystem::path& path, const std::string& root) {
  const std::filesystem::path folder = RealPath(path.has_parent_path() ? path.parent_path() : ".");
  return IsWithin(folder.native(), root) ? (folder / path.filename()).lexically_relative(root) : "";
}

}  // namespace

std::string ReadText(const std::string& path) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  std::optional<std::string> text = ReadFile(path);
  if (!text) FailOnFile("read", path);
  if (text->starts_with(kByteOrderMark)) text->erase(0, kByteOrderMark.size());
  return *std::move(text);
}

std::string FindIndexedBase(const Vault& vault, const std::string& name, RunOptions options) {
  options.variables = {{"name", name}};
  options.on_warning = nullptr;  // A vault need not have attachments.
  std::string path;
  const auto keep = [&](const ResultRow& row) {
    path = vault.root() + "/" + row.location().value_or(Location()).file;
    return false;
  };
  const Query query = Must(vault.Prepare(
      R"(attachment where endsWith("/" + name, "/" + @name) order by length(name) select name)"));
  Must(query.Run(keep, options));
  if (path.empty()) {
    Fail(Code::kNotFound, fmt::format("there is no base '{}'", name),
         R"(to list them, query: attachment where endsWith(name, ".base"))");
  }
  return path;
}

Input IdentifyQuery(Input input, const QueryChoices& choices, const Vault& vault) {
  if (input.language) return input;
  PrepareOptions language{.dialect = choices.dialect.value_or(Dialect::kVaultq)};
  const auto is_foreign = [&] { return !choices.dialect && !vault.Prepare(input.text); };
  const std::optional<BaseName> base = input.is_file ? std::nullopt : AsBaseName(input.text);
  if (base && (choices.dialect == Dialect::kBase || is_foreign())) {
    const std::string path = choices.find_base(base->file);
    input = {.text = ReadText(path), .origin = path, .is_file = true};
    language.dialect = Dialect::kBase;
    language.view = base->view;
  } else if (input.is_file && input.origin.ends_with(kBaseEnding) && !choices.dialect) {
    language.dialect = Dialect::kBase;
  } else if (StartsAsDataview(input.text) && is_foreign()) {
    language.dialect = Dialect::kDataview;
  }
  if (language.dialect == Dialect::kBase) {
    language.view = choices.view.value_or(language.view);
    if (input.is_file) language.file = PathInVault(input.origin, vault.root());
  } else if (choices.view) {
    Fail(Code::kInvalidArgument, "only a base has views", "name a .base file, or the dialect base");
  }
  input.language = std::move(language);
  return input;
}

}  // namespace vaultq::cli
