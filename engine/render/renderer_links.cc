// The part of Renderer that puts embeds in place and rewrites links.
#include <fmt/core.h>

#include <algorithm>

#include "engine/render/plain_links.h"
#include "engine/render/renderer.h"
#include "index/extract/extract.h"
#include "index/extract/places.h"
#include "index/text/lines.h"

namespace vaultq::engine {
namespace {

using index::Mark;
using index::PagePart;

bool IsPage(const ObjectPtr& file) { return file && file->kind() == index::Kind::kPage; }

const index::Places& PlacesOf(const Object& page) {
  return page.reader().PlacesOf(page.record().id);
}

Diagnostic Warning(Code code, std::string message) {
  return {.code = code, .severity = Severity::kWarning, .message = std::move(message)};
}

}  // namespace

Renderer::Target Renderer::Resolve(const Text& text, const Mark& link) {
  const std::string& from = text.page->record().name;
  const std::optional<index::LinkDestination> named = index::NameOfLink(link, from);
  if (!named) return {};
  const index::ReachedFile reached = resolver_.Reach(
      {named->name, index::LinkKey(named->name), named->whole, named->traits}, from);
  return {session_.reading().objects.FindFile(reached.id),
          reached.by_whole_name ? "" : named->place};
}

std::string Renderer::UrlOf(const Target& target) {
  const std::string fragment = !target.place.starts_with('#') ? ""
                               : IsPage(target.file)
                                   ? PlacesOf(*target.file).FragmentOf(target.place)
                                   : target.place.substr(1);
  return RelativeUrl(rendered_.file, PathOf(*target.file), fragment);
}

void Renderer::RenderLink(const Text& text, const PagePart& part, Splice& out) {
  if (!options_.plain && !(options_.all_blocks && part.is_embed())) return;
  const Mark& link = part.link;
  const Target target = Resolve(text, link);
  const bool is_base =
      target.file && !IsPage(target.file) && target.file->record().name.ends_with(".base");
  if (part.is_embed() && is_base && options_.all_blocks && text.origin == nullptr) {
    RenderBlock(text, part, target, out);
    if (out.IsPast(part.span)) return;
  }
  if (!options_.plain || (part.is_embed() && IsPage(target.file) && Embed(text, part, target, out)))
    return;

  if (link.type != Mark::Type::kWikiLink) {
    if (IsPage(target.file)) out.Replace({part.span.begin, link.span.begin}, {});  // Any "!".
    RewriteMarkdownLink(text, link, target, out);
  } else if (target.file) {
    out.PutInline(part, MarkdownLink(link, PathOf(*target.file), UrlOf(target), part.is_embed()));
  } else if (index::IsRemote(link)) {
    out.PutInline(part,
                  MarkdownLink(link, link.name, fmt::format("<{}>", link.name), part.is_embed()));
  } else {
    if (part.is_embed())
      Report(text, part,
             Warning(Code::kNotFound, fmt::format("there is no '{}' to embed", link.name)));
    out.PutInline(part, ShownText(link));
  }
}

// It may have been written for another folder, or by name alone. A reference loses its definition
// when it is embedded.
void Renderer::RewriteMarkdownLink(const Text& text, const Mark& link, const Target& target,
                                   Splice& out) {
  if (!target.file && (link.label == 0 || embeds_.empty())) return;
  const std::string url = target.file ? UrlOf(target) : std::string(link.name);
  if (link.label == 0) {
    if (link.name != "./" + url) out.Defer(link, index::SpanOf(link.name, text.text), url);
  } else if (!embeds_.empty() || url != link.name) {
    out.Defer(
        link, {index::SpanOf(link.value, text.text).end, link.span.end},
        fmt::format(fmt::runtime(url.find(' ') == index::kNowhere ? "]({})" : "](<{}>)"), url));
  }
}

// False if it has to become a link instead.
bool Renderer::Embed(const Text& text, const PagePart& part, const Target& target, Splice& out) {
  constexpr std::size_t kLeastCost = 1024;  // Empty pages can multiply too.
  const auto refuse = [&](Diagnostic warning) {
    warning.severity = Severity::kWarning;
    Report(text, part, std::move(warning));
    return false;
  };
  if (part.within == PagePart::Within::kHeader) return false;
  const auto is_spent = [&] { return embedded_bytes_ > limits_.value_bytes; };
  const auto refuse_size = [&] {
    return refuse(LimitPassed("what the page embeds", "value_bytes", limits_.value_bytes));
  };
  if (is_spent()) return refuse_size();
  if (embeds_.size() >= limits_.template_depth)
    return refuse(LimitPassed("the nesting of embeds", "template_depth", limits_.template_depth));

  const std::shared_ptr<Text> guest = Load(target.file);
  const index::Record& record = target.file->record();
  std::optional<Span> span = target.place.starts_with('@')
                                 ? index::FindPlace(guest->text, target.place, limits_)
                             : target.place.empty() ? Span{0, guest->text.size()}
                                                    : PlacesOf(*target.file).Find(target.place);
  if (!span)
    return refuse(Warning(Code::kNotFound, fmt::format("the page '{}' has no '{}' to embed",
                                                       record.name, target.place)));
  span->begin = std::min(std::max(span->begin, guest->body), span->end);
  const std::size_t line = index::LineBegin(guest->text, span->begin);
  if (guest->text[line] == '>') span->begin = line;  // Its later lines have the quote's marks.

  embeds_.emplace_back(text.page->record().id,
                       (text.origin != nullptr ? *text.origin : part).span.begin);
  const bool is_cycle = std::ranges::any_of(embeds_, [&](const auto& embed) {
    return embed.first == record.id && embed.second >= span->begin && embed.second < span->end;
  });
  const std::string markdown = is_cycle ? "" : RenderSpan(*guest, *span);
  embeds_.pop_back();
  if (is_cycle)
    return refuse(Warning(
        Code::kMisuse,
        fmt::format("a cycle of embeds is cut here: '{}' would hold itself", part.link.name)));
  embedded_bytes_ +=
      kLeastCost + markdown.size() + part.margin.size() * index::CountLineBreaks(markdown);
  if (is_spent()) return refuse_size();
  const std::size_t begin = index::SkipRun(markdown, 0, '\n');
  Put(part, Span{begin, std::max(begin, markdown.find_last_not_of(" \t\n") + 1)}.In(markdown), out);
  return true;
}

}  // namespace vaultq::engine
