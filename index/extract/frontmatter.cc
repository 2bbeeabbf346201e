#include "index/extract/frontmatter.h"

#include "index/extract/extract.h"
#include "index/extract/toml.h"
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
  const std::string_view fence = text.substr(0, 3);
  const auto is_fence = [fence](std::string_view line) {
    return line.starts_with(fence) && Trim(line.substr(fence.size())).empty();
  };
  if ((fence != "---" && fence != "+++") || !is_fence(text.substr(0, LineEnd(text, 0)))) return {};
  const std::size_t begin = LineEnd(text, 0) + 1;
  for (std::size_t at = begin; at < text.size();) {
    const Span line = {at, LineEnd(text, at)};
    at = std::min(line.end + 1, text.size());
    if (is_fence(line.In(text))) return {{begin, line.begin}, at, fence == "+++"};
  }
  return {};
}

YamlMap ReadFrontmatter(std::string_view text, const Frontmatter& frontmatter, YamlReader& yaml) {
  const std::string_view source = frontmatter.yaml.In(text);
  const std::size_t place = frontmatter.yaml.begin;
  YamlMap map = frontmatter.is_toml ? ReadToml(source, place, yaml.limits(), yaml.warnings())
                                    : yaml.ReadMap(source, text, place);
  if (!frontmatter.is_toml) map.entries = yaml.NestDottedKeys(std::move(map.entries), place);
  for (std::size_t& link : map.wiki_links) link += frontmatter.yaml.begin;
  return map;
}

Map ReadFrontmatter(std::string_view text, const Limits& limits) {
  Warnings reported_when_indexed(text);
  YamlReader yaml(limits, reported_when_indexed);
  return ReadFrontmatter(text, FindFrontmatter(text), yaml).entries;
}

bool HoldsPlaceholder(std::string_view text) {
  return text.find("}}", text.find("{{")) != kNowhere ||
         text.find("%>", text.find("<%")) != kNowhere;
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
