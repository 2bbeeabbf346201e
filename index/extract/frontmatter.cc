#include "index/extract/frontmatter.h"

#include "index/extract/extract.h"
#include "index/markdown/syntax.h"
#include "index/text/lines.h"

namespace vaultq::index {
namespace {

// The tag #template among the tags that `text` starts with.
std::optional<Span> FindTemplateTag(std::string_view text) {
  for (std::size_t at = 0;;) {
    at = SkipCodePoints(text, at, IsSpace);
    const std::optional<NameMatch> tag = MatchTag(text, at);
    if (!tag) return std::nullopt;
    if (tag->name.In(text) == "template") return Span{at, tag->end};
    at = tag->end;
  }
}

}  // namespace

Frontmatter FindFrontmatter(std::string_view text) {
  if (!text.starts_with("---") || !IsDashLine(text.substr(0, LineEnd(text, 0)))) return {};
  const std::size_t begin = LineEnd(text, 0) + 1;
  for (std::size_t at = begin; at < text.size();) {
    const Span line = {at, LineEnd(text, at)};
    at = std::min(line.end + 1, text.size());
    if (IsDashLine(line.In(text))) return {.yaml = {begin, line.begin}, .body = at};
  }
  return {};
}

YamlMap ReadFrontmatter(std::string_view text, const Frontmatter& frontmatter, YamlReader& yaml) {
  YamlMap map = yaml.ReadMap(frontmatter.yaml.In(text), text, frontmatter.yaml.begin);
  map.entries = yaml.NestDottedKeys(std::move(map.entries), frontmatter.yaml.begin);
  for (std::size_t& link : map.wiki_links) link += frontmatter.yaml.begin;
  return map;
}

Map ReadFrontmatter(std::string_view text, const Limits& limits) {
  Warnings reported_when_indexed(text);
  YamlReader yaml(limits, reported_when_indexed);
  return ReadFrontmatter(text, FindFrontmatter(text), yaml).entries;
}

bool StartsWithTemplateTag(std::string_view text) {
  const std::optional<Span> tag = FindTemplateTag(text);
  return tag && tag->begin == SkipCodePoints(text, 0, IsSpace);
}

std::string TemplateBody(std::string_view text) {
  std::string body(text.substr(FindFrontmatter(text).body));
  if (const std::optional<Span> tag = FindTemplateTag(body)) body.erase(tag->begin, tag->size());
  body.erase(0, SkipCodePoints(body, 0, IsSpace));
  return body;
}

}  // namespace vaultq::index
