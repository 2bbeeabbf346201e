#include "engine/inspect/live_blocks.h"

#include "engine/inspect/obsidian_search.h"
#include "index/extract/extract.h"
#include "parser/dialects/parse.h"

namespace vaultq::engine {
namespace {

std::string Expand(Session& session, std::string_view text, const ParseOptions& options,
                   const Row& current) {
  const syntax::Program program = OrThrow(ParseTemplate(text, options));
  CheckCalls(program, session.state().functions);
  return ToText(session.evaluator().Evaluate(program.root,
                                             {.source = program.source.get(), .row = &current}));
}

std::string RunBlock(Session& session, const index::LiveBlock& block, const std::string& file,
                     const Row& page) {
  const ParseOptions options{
      .limits = session.state().index.options().limits, .file = file, .first_line = block.line + 1};
  std::string text = Expand(session, block.body, options, page);
  if (!block.is_query) return text;
  const auto query = OrThrow(ParseQuery(text, options));
  CheckCalls(*query, session.state().functions);
  const Value result = session.RunQuery(query, {});
  if (result.is_text()) return result.text();
  return result.list().empty() ? "No results" : Expand(session, "{{.}}", {}, ValueRow(result));
}

// The result goes where the fence was, so each further line has to stay in the same quote or item.
void AppendInPlace(std::string_view result, std::string_view prefix, std::string& out) {
  while (result.ends_with('\n')) result.remove_suffix(1);
  for (const char c : result) {
    out += c;
    if (c == '\n') out += prefix;
  }
}

// A fault in a template that the block uses is reported at the block, with its own place in the
// text.
Diagnostic AtBlock(Diagnostic failure, const std::string& file, int line) {
  if (failure.file == file) return failure;
  if (!failure.file.empty())
    failure.message += " (in " + failure.file + ':' + std::to_string(failure.line) + ')';
  failure.file = file;
  failure.line = line;
  failure.column = 0;
  return failure;
}

}  // namespace

RenderedPage RenderLiveBlocks(Session& session, const ObjectPtr& page, bool reports_searches) {
  const index::Record& record = page->record();
  const std::string text = session.reading().objects.ContentOf(record.id);
  RenderedPage rendered{.file = session.reading().objects.PathOnDiskOf(record.id)};
  std::size_t copied = 0;
  for (const index::LiveBlock& block :
       index::FindLiveBlocks(text, session.state().index.options().limits)) {
    session.SetPage(page);
    try {
      const std::string result = RunBlock(session, block, rendered.file, *page);
      rendered.text.append(text, copied, block.span.begin - copied);
      AppendInPlace(result, block.prefix, rendered.text);
      copied = block.span.end;
    } catch (const Failure& failure) {
      if (!IsAboutValues(failure) && failure.diagnostic().code != Code::kLimit) throw;
      const bool is_foreign = block.is_query && failure.diagnostic().code == Code::kSyntax;
      if (!reports_searches && is_foreign && IsObsidianSearch(session, block.body)) continue;
      rendered.failures.push_back(AtBlock(failure.diagnostic(), rendered.file, block.line));
    }
  }
  rendered.text.append(text, copied);
  return rendered;
}

}  // namespace vaultq::engine
