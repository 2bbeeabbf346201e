// libFuzzer's entry point for page extraction and ignore rules.
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "index/scan/ignore_rules.h"
#include "tests/fuzz/page_invariants.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string input(reinterpret_cast<const char*>(data), size);
  // Small enough for short inputs to pass them.
  const vaultq::Limits limits = {
      .page_bytes = 4096, .markdown_depth = 8, .yaml_depth = 8, .yaml_alias_nodes = 100};
  if (const std::string broken(vaultq::fuzz::BrokenInvariant(input, limits)); !broken.empty()) {
    std::fprintf(stderr, "broken invariant: %s\n", broken.c_str());
    std::abort();
  }

  // The first line is a path, and the rest are rules.
  const std::string_view head = std::string_view(input).substr(0, 200);
  const std::string_view path = head.substr(0, head.find('\n'));
  vaultq::index::IgnoreRules rules;
  rules.Add(head.substr(path.size()));
  rules.Ignores(path, size % 2 == 0);
  return 0;
}
