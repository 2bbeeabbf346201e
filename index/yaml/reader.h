// YAML as people write it in notes: whatever is wrong with it, nothing that they wrote is lost.
#pragma once

#include <string_view>
#include <vector>

#include "index/text/warnings.h"
#include "vaultq/limits.h"
#include "vaultq/value.h"

namespace vaultq::index {

struct YamlMap {
  Map entries;
  std::vector<std::size_t> wiki_links;  // As in YamlDocument.
};

// Reads all the YAML of one page.
class YamlReader {
 public:
  YamlReader(const Limits& limits, Warnings& warnings) : limits_(limits), warnings_(warnings) {}

  // A document of keys and values. If it is invalid, each key is read alone, and one that still
  // fails keeps its text. `place` is the start of its first line in the page, and `page` the
  // page's text, which may have the marks of quotes and lists before each line.
  YamlMap ReadMap(std::string_view source, std::string_view page, std::size_t place);

  // An attribute's value, which stays text if YAML fails on it or would drop a part of it.
  Value ReadValue(std::string_view source, std::size_t place);

  // Makes {"a.b": 1} into {"a": {"b": 1}}, at any depth.
  Map NestDottedKeys(Map map, std::size_t place);

  const Limits& limits() const { return limits_; }
  Warnings& warnings() const { return warnings_; }

 private:
  void Warn(std::size_t place, Diagnostic warning);
  void ReadEntry(std::string_view source, Span entry, YamlMap& into);

  const Limits& limits_;
  Warnings& warnings_;
  std::size_t alias_nodes_ = 0;
};

}  // namespace vaultq::index
