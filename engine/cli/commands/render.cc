// `vaultq render`.
#include <fmt/core.h>

#include <fstream>
#include <sstream>

#include "engine/cli/base/errors.h"
#include "engine/cli/commands/commands.h"
#include "engine/cli/commands/evaluate.h"
#include "engine/cli/commands/output_folder.h"
#include "engine/cli/output/columns.h"
#include "engine/cli/output/text.h"
#include "engine/cli/platform/system.h"

namespace vaultq::cli {
namespace {

// The shell completes paths, so the path of a page does as well as its name.
std::string PageName(Session& session) {
  std::string name = session.ReadName();
  const std::string& root = session.UsableVault().root();
  const std::filesystem::path path = RealPath(name);
  std::error_code error;
  if (!IsWithin(path.native(), root) || !is_regular_file(path, error)) return name;
  return path.lexically_relative(root).replace_extension();
}

class Renderer {
 public:
  explicit Renderer(Session& session) : session_(session), options_(session.RunOptionsFor("page")) {
    if (!options_.now) options_.now = std::chrono::system_clock::now();  // One for all pages.
  }

  int exit_status() const { return failed_ ? kExitError : kExitSuccess; }

  RenderedPage Render(const std::string& name) {
    RenderedPage page = Must(session_.vault().RenderPage(name, options_));
    for (const Diagnostic& failure : page.failures) Report(failure);
    return page;
  }

  bool WritePage(const std::string& name, const OutputFolder& folder) {
    RenderedPage page = Render(name);
    std::istringstream text(std::move(page.text));
    return folder.Update(page.file, text);
  }

  // Attachments go along, so that images and links still work.
  void WriteVault(const OutputFolder& folder) {
    std::vector<Row> files = RowsOf("page select name, tag");
    for (Row& row : RowsOf("attachment select name, tag")) files.push_back(std::move(row));
    std::size_t done = 0;
    std::size_t written = 0;
    session_.messages().StartProgress();
    for (const Row& row : files) {
      session_.messages().Progress("Rendering", done++, files.size());
      try {
        written += row.value["tag"] == "page"
                       ? WritePage(ToText(row.value["name"]), folder)
                       : CopyAttachment(row.location.value_or(Location()).file, folder);
      } catch (const CommandError& error) {
        if (error.diagnostic.code == Code::kCancelled) throw;
        Report(error.diagnostic);  // One bad file does not hold back the others.
      }
    }
    session_.messages().EraseProgress();
    session_.messages().EndWarnings();
    if (session_.out().is_terminal() || session_.arguments().verbose) {
      session_.messages().Note(fmt::format("Wrote {} of {}", written, Counted(done, "file")));
    }
  }

 private:
  void Report(Diagnostic failure) {
    failed_ = true;
    failure.severity = Severity::kWarning;
    session_.messages().Warn(failure);
  }

  std::vector<Row> RowsOf(std::string_view query) const {
    RunOptions options = options_;
    options.on_warning = nullptr;  // A vault need not have attachments.
    std::vector<Row> rows;
    const auto keep = [&rows](const ResultRow& row) {
      rows.push_back({row.value(), row.location()});
      return true;
    };
    Must(Must(session_.vault().Prepare(query)).Run(keep, options));
    return rows;
  }

  bool CopyAttachment(const std::string& file, const OutputFolder& folder) const {
    std::ifstream content(session_.vault().root() + "/" + file, std::ios::binary);
    if (!content) FailOnFile("read", file);
    return folder.Update(file, content);
  }

  Session& session_;
  RunOptions options_;
  bool failed_ = false;
};

}  // namespace

int RunRender(Session& session) {
  const Arguments& arguments = session.arguments();
  if (!arguments.operand && !arguments.out) throw UsageError{"render needs a PAGE or --out DIR"};
  Renderer renderer(session);
  if (!arguments.out) {
    PrintRendered(session, renderer.Render(PageName(session)).text);
    return renderer.exit_status();
  }
  const OutputFolder folder(*arguments.out, session.UsableVault().root());
  if (arguments.operand) {
    renderer.WritePage(PageName(session), folder);
  } else {
    renderer.WriteVault(folder);
  }
  return renderer.exit_status();
}

}  // namespace vaultq::cli
