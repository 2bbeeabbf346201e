// Makes pages into what their owner sees: blocks run, embeds in place, links that work anywhere.
#pragma once

#include <memory>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/render/live_blocks.h"
#include "engine/render/splice.h"
#include "index/extract/links.h"
#include "vaultq/inspect.h"

namespace vaultq::engine {

// Use one for all the pages of a session: it reads a page once, however many others embed it.
class Renderer {
 public:
  // With `is_check`, it is silent about blocks that their own app has no fault with.
  Renderer(Session& session, const RenderOptions& options, bool is_check = false);

  RenderedPage Render(const ObjectPtr& page);

 private:
  // A page's text, or a result on it, taken apart.
  struct Text {
    ObjectPtr page;
    std::string text;
    std::size_t body = 0;
    std::vector<index::PagePart> parts;
    const index::PagePart* origin = nullptr;  // The part of the page that gave this result.
  };
  struct Target {
    ObjectPtr file;  // Null if the link reaches nothing.
    std::string place;
  };

  // renderer.cc
  std::shared_ptr<Text> Load(const ObjectPtr& page);
  std::string RenderSpan(const Text& text, Span span);
  std::string RenderResult(std::string result, const Text& text, const index::PagePart& origin);
  void RenderPart(const Text& text, const index::PagePart& part, Splice& out);
  void RenderBlock(const Text& text, const index::PagePart& block, const Target& base, Splice& out);
  void Put(const index::PagePart& part, std::string_view markdown, Splice& out);
  void Report(const Text& text, const index::PagePart& part, Diagnostic failure);

  // renderer_links.cc
  Target Resolve(const Text& text, const index::Mark& link);
  void RenderLink(const Text& text, const index::PagePart& part, Splice& out);
  bool Embed(const Text& text, const index::PagePart& part, const Target& target, Splice& out);
  void RewriteMarkdownLink(const Text& text, const index::Mark& link, const Target& target,
                           Splice& out);
  std::string UrlOf(const Target& target);

  Session& session_;
  const RenderOptions options_;
  const bool is_check_;
  const Limits& limits_;
  BlockRunner blocks_;
  index::LinkResolver resolver_;
  std::unordered_map<index::Id, std::shared_ptr<Text>> texts_;
  std::size_t text_bytes_ = 0;

  // Of the page being rendered.
  RenderedPage rendered_;
  std::vector<std::pair<index::Id, std::size_t>> embeds_;  // Where those under way are written.
  std::size_t embedded_bytes_ = 0;
  std::set<std::string> reported_;
};

}  // namespace vaultq::engine
