#include "engine/render/renderer.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/render/obsidian_search.h"
#include "index/extract/extract.h"
#include "index/extract/frontmatter.h"
#include "index/text/lines.h"

namespace vaultq::engine {
namespace {

using index::PagePart;
using Type = PagePart::Type;

// Dataview indents the tasks of a group, which below a header would make them code.
std::string WithoutIndentBelowHeaders(std::string_view markdown) {
  std::string out;
  std::size_t indent = 0;
  for (std::size_t at = 0; at < markdown.size();) {
    const std::string_view line = markdown.substr(at, index::LineEnd(markdown, at) + 1 - at);
    at += line.size();
    const std::size_t spaces = index::SkipRun(line, 0, ' ');
    if (indent == index::kNowhere && line != "\n") indent = spaces;
    out += line.substr(std::min(spaces, indent));
    if (line.starts_with('#')) indent = index::kNowhere;
  }
  return out;
}

// As a Tasks query does that filters by a function. Its dialect says so in these words.
bool NeedsJavaScript(const Diagnostic& failure) {
  return failure.message.find("runs JavaScript") != index::kNowhere;
}

}  // namespace

Renderer::Renderer(Session& session, const RenderOptions& options, bool is_check)
    : session_(session),
      options_(options),
      is_check_(is_check),
      limits_(session.state().index.options().limits),
      blocks_(session),
      resolver_(&session.reading().database) {}

RenderedPage Renderer::Render(const ObjectPtr& page) {
  rendered_ = {.file = PathOf(*page)};
  embeds_.clear();
  embedded_bytes_ = 0;
  reported_.clear();
  const std::shared_ptr<Text> text = Load(page);
  rendered_.text = RenderSpan(*text, {0, text->text.size()});
  return std::move(rendered_);
}

std::shared_ptr<Renderer::Text> Renderer::Load(const ObjectPtr& page) {
  constexpr std::size_t kMostBytes = std::size_t{64} << 20;
  const index::Id id = page->record().id;
  if (const auto known = texts_.find(id); known != texts_.end()) return known->second;
  auto text =
      std::make_shared<Text>(Text{.page = page, .text = session_.reading().objects.ContentOf(id)});
  text->body = index::FindFrontmatter(text->text).body;
  text->parts = index::FindPageParts(text->text, text->body, limits_);
  if (!options_.plain) return text;  // Nothing will ask for it again.
  if (text_bytes_ > kMostBytes) {
    texts_.clear();
    text_bytes_ = 0;
  }
  text_bytes_ += text->text.size() + text->parts.size() * sizeof(PagePart);
  return texts_[id] = text;
}

std::string Renderer::RenderSpan(const Text& text, Span span) {
  Splice out(text.text, span);
  auto part = std::ranges::lower_bound(text.parts, span.begin, {},
                                       [](const PagePart& each) { return each.span.begin; });
  for (; part != text.parts.end() && part->span.begin < span.end; ++part) {
    session_.CheckCancelled();
    if (!out.IsPast(part->span)) RenderPart(text, *part, out);
  }
  return std::move(out).Finish();
}

// A result has links and embeds of its own, but the blocks that it quotes do not run.
std::string Renderer::RenderResult(std::string result, const Text& text, const PagePart& origin) {
  if (!options_.plain) return result;
  Text inner = {.page = text.page, .text = std::move(result), .origin = &origin};
  inner.parts = index::FindPageParts(inner.text, 0, limits_);
  return RenderSpan(inner, {0, inner.text.size()});
}

void Renderer::RenderPart(const Text& text, const PagePart& part, Splice& out) {
  if (part.type == Type::kLink) return RenderLink(text, part, out);
  if (const BlockKind kind = KindOfBlock(part); kind != BlockKind::kNone) {
    if (text.origin == nullptr && (kind == BlockKind::kOurs || options_.all_blocks))
      RenderBlock(text, part, {}, out);
    return;
  }
  if (!options_.plain) return;
  // An id is for links to its own page, and must not recur where that is embedded.
  const bool is_guest = !embeds_.empty() || text.origin != nullptr;
  if (part.type == Type::kComment || (part.type == Type::kId && is_guest)) {
    out.Remove(part.span);
  } else if (part.type == Type::kId && part.name.find_first_of("\"&<") == index::kNowhere) {
    const bool is_label = text.text[part.span.begin] == '^';
    Span span = part.span;
    while (!is_label && !out.IsPast({span.begin - 1, span.end}) &&
           index::IsBlank(text.text[span.begin - 1]) && text.text[span.begin - 2] != '#')
      --span.begin;  // Or the header's own id would end in a dash.
    out.Replace(span, fmt::format("<a id=\"{}\"></a>",
                                  is_label ? FoldCase(part.name) : std::string(part.name)));
  } else if (part.type == Type::kKeptResult && text.origin == nullptr) {
    out.Replace(part.span, RenderResult(std::string(part.span.In(text.text)), text, part));
  }
}

// `base` has a file if the block is its embed.
void Renderer::RenderBlock(const Text& text, const PagePart& block, const Target& base,
                           Splice& out) {
  const BlockKind kind = KindOfBlock(block);
  if (kind == BlockKind::kJavaScript) {
    return Report(text, block,
                  {.code = Code::kMisuse,
                   .severity = Severity::kWarning,
                   .message = "this dataviewjs needs JavaScript, which vaultq does not run"});
  }
  std::string result;
  try {
    result = base.file ? blocks_.RunBase(
                             base.file,
                             Trim(std::string_view(base.place).substr(base.place.empty() ? 0 : 1)),
                             text.page)
                       : blocks_.Run(block, text.page);
  } catch (const Failure& error) {
    Diagnostic failure = error.diagnostic();
    if (!IsAboutValues(error) && failure.code != Code::kLimit && failure.code != Code::kVault)
      throw;
    const bool is_search = block.name == "query" && failure.code == Code::kSyntax &&
                           IsObsidianSearch(session_, block.body);
    const bool awaits_template = kind == BlockKind::kForeign && failure.code == Code::kSyntax &&
                                 index::HoldsPlaceholder(block.span.In(text.text)) &&
                                 block.body.find("{{query.") == index::kNowhere;
    if (is_check_ && (is_search || awaits_template)) return;
    if (is_search && options_.all_blocks) {
      failure = {.code = Code::kMisuse,
                 .severity = Severity::kWarning,
                 .message = "this is a search of Obsidian's, which vaultq does not run"};
    }
    if (NeedsJavaScript(failure)) failure.severity = Severity::kWarning;
    return Report(text, block, std::move(failure));
  }
  if (kind == BlockKind::kOurs && !options_.plain) return out.PutLines(block, result);
  if (block.type == Type::kCode)
    return out.PutInline(block, RenderResult(std::move(result), text, block));
  if (options_.plain && kind != BlockKind::kOurs) result = WithoutIndentBelowHeaders(result);
  Put(block, RenderResult(std::move(result), text, block), out);
}

void Renderer::Put(const PagePart& part, std::string_view markdown, Splice& out) {
  if (part.within != PagePart::Within::kText || (part.type == Type::kLink && IsPhrase(markdown))) {
    out.PutInline(part, markdown);
  } else {
    out.PutBlocks(part, markdown);
  }
}

// A fault in a template or base that the part uses is reported at the part, with its own place in
// the text.
void Renderer::Report(const Text& text, const PagePart& part, Diagnostic failure) {
  const std::string file = PathOf(*text.page);
  if (failure.file != file) {
    if (!failure.file.empty())
      failure.message += fmt::format(" (in {}:{})", failure.file, std::max(failure.line, 1));
    failure.file = file;
    failure.line = (text.origin != nullptr ? *text.origin : part).line;
    failure.column = 0;
  }
  if (part.type == Type::kCode) failure.column = 0;  // It would count from the backtick.
  if (reported_.insert(Format(failure)).second) rendered_.failures.push_back(std::move(failure));
}

}  // namespace vaultq::engine
