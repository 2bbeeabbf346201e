// The YAML of a base, in which each value knows its place.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "index/yaml/document.h"
#include "parser/dialects/parse.h"
#include "parser/syntax/tree.h"

namespace vaultq::engine::base {

// A value in a Document, which must outlive it. A missing one is null, at its parent's place.
class Node {
 public:
  Node(const Value& value, Span span, std::span<const index::YamlPlace> parts = {})
      : value_(&value), span_(span), parts_(parts) {}

  const Value& value() const { return *value_; }
  Span span() const { return span_; }
  bool is_null() const { return value_->is_null(); }
  bool is_scalar() const { return !value_->is_list() && !value_->is_map(); }
  std::string text() const { return ToText(*value_); }

  Node operator[](std::string_view key) const;
  // None if it is no list, or no map.
  std::vector<Node> items() const;
  std::vector<std::pair<std::string, Node>> entries() const;

 private:
  Node Part(const Value& value, std::size_t number) const;

  const Value* value_;
  Span span_;
  std::span<const index::YamlPlace> parts_;
};

class Document {
 public:
  // Throws Failure if `text` is no YAML. `options` must outlive the document.
  Document(std::string_view text, const ParseOptions& options);

  const std::shared_ptr<const syntax::Source>& source() const { return source_; }
  const Limits& limits() const { return options_.limits; }
  Node root() const { return {yaml_.value, yaml_.place.span, yaml_.place.parts}; }

  // The formula that `node` holds, with spans in the document. If it is blank or does not parse,
  // null and a warning.
  syntax::Expr Formula(Node node);
  // A formula of ours, all of which is placed at `node`.
  syntax::Expr Formula(std::string_view text, Node node) const;

  [[noreturn]] void Fail(Node node, Diagnostic error) const;
  [[noreturn]] void Fail(Node node, std::string message, std::string hint = {}) const;
  void Warn(Span span, std::string message, std::string hint = {});

 private:
  const ParseOptions& options_;
  std::shared_ptr<const syntax::Source> source_;
  index::YamlDocument yaml_;
  int warnings_ = 0;
};

}  // namespace vaultq::engine::base
