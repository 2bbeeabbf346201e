#include "engine/edit/text/diff.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/edit/text/edits.h"
#include "engine/edit/text/note.h"
#include "index/scan/file_names.h"

namespace vaultq::edit {
namespace {

constexpr std::size_t kContext = 3;

// As git writes a path.
std::string Quoted(std::string_view path) {
  std::string quoted;
  for (const char c : path) {
    if (c == '"' || c == '\\') {
      quoted += {'\\', c};
    } else if (static_cast<unsigned char>(c) < ' ' || c == '\x7F') {
      quoted += fmt::format("\\{:03o}", static_cast<int>(c));
    } else {
      quoted += c;
    }
  }
  return quoted == path ? quoted : '"' + quoted + '"';
}

void AppendLine(char sign, std::string_view line, std::string& out) {
  out.append(1, sign).append(line);
  if (!line.ends_with('\n')) out += "\n\\ No newline at end of file\n";
}

// An empty range is named by the line before it.
std::string Range(std::size_t first, std::size_t count) {
  return fmt::format("{},{}", count == 0 ? first : first + 1, count);
}

void AppendHunks(std::string_view text, const std::vector<LineEdit>& edits, std::string& out) {
  const std::vector<std::string_view> lines = SplitLines(text);
  const auto first_of = [&](const LineEdit& edit) {
    return std::min(static_cast<std::size_t>(edit.line) - 1, lines.size());
  };
  std::size_t at = 0;
  std::size_t new_at = 0;
  for (auto edit = edits.begin(); edit != edits.end();) {
    const std::size_t first = first_of(*edit) - std::min(first_of(*edit), kContext);
    const std::size_t new_first = new_at += first - at;
    std::string body;
    const auto keep_until = [&](std::size_t end) {
      for (; at < std::min(end, lines.size()); ++at, ++new_at) AppendLine(' ', lines[at], body);
    };
    at = first;
    do {
      keep_until(first_of(*edit));
      for (const std::string_view line : SplitLines(edit->old_lines)) {
        AppendLine('-', line, body);
        ++at;
      }
      for (const std::string_view line : SplitLines(edit->new_lines)) {
        AppendLine('+', line, body);
        ++new_at;
      }
    } while (++edit != edits.end() && first_of(*edit) <= at + 2 * kContext);
    keep_until(at + kContext);
    out += fmt::format("@@ -{} +{} @@\n", Range(first, at - first),
                       Range(new_first, new_at - new_first));
    out += body;
  }
}

// Without a `diff --git` line, paths count from where `git apply` runs, and not from the top of a
// repository that the vault may be only a part of.
void AppendFile(const FileEdit& file, DiffStyle style, std::string& out) {
  const char* const end = file.file.find(' ') == std::string::npos ? "\n" : "\t\n";
  out += "--- " + Quoted("a/" + file.file) + end + "+++ " + Quoted("b/" + file.file) + end;
  if (style == DiffStyle::kReadable) return AppendHunks(Decoded(file.before), file.lines, out);
  AppendHunks(file.before, WholeLines(file.before, file.edits), out);
}

void AppendRename(const std::string& from, const std::string& to, std::string& out) {
  out += fmt::format("diff --git {} {}\nrename from {}\nrename to {}\n", Quoted("a/" + from),
                     Quoted("b/" + to), Quoted(from), Quoted(to));
}

}  // namespace

std::string UnifiedDiff(const EditPlan& plan, DiffStyle style) {
  std::string out;
  for (const FileEdit& file : plan.files) AppendFile(file, style, out);
  for (const Move& move : plan.moves) {
    if (move.contents.empty()) AppendRename(move.from, move.to, out);
    for (const std::string& file : move.contents) {
      AppendRename(index::JoinPath(move.from, file), index::JoinPath(move.to, file), out);
    }
  }
  return out;
}

}  // namespace vaultq::edit
