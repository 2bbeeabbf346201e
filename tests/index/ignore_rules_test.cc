// Patterns in gitignore's syntax.
#include "index/scan/ignore_rules.h"

#include <gtest/gtest.h>

namespace vaultq::index {
namespace {

TEST(IgnoreRules, FollowGit) {
  struct Case {
    std::string rules;
    std::vector<std::string> ignored, kept;  // A final slash marks a folder.
  };
  const std::vector<Case> cases = {
      {"a", {"a", "a/", "x/a"}, {"ab", "A"}},
      {"a/", {"a/", "x/a/"}, {"a"}},
      {"/a", {"a"}, {"x/a"}},
      {"a/b", {"a/b"}, {"x/a/b", "a/"}},
      {"*.md\n!keep.md", {"x.md", "d/.md"}, {"keep.md", "x.mdx"}},
      {"!keep.md\n*.md", {"keep.md"}, {}},
      {"a/*", {"a/b"}, {"a/", "a/b/c"}},
      {"**/a/b", {"a/b", "x/y/a/b"}, {"a/x/b"}},
      {"a/**", {"a/b", "a/b/c"}, {"a/"}},
      {"a/**/b", {"a/b", "a/x/y/b"}, {"a/xb"}},
      {"a/***/b", {"a/b", "a/x/y/b"}, {}},
      {"a/[^/]*", {"a/b"}, {"a/b/c"}},
      {"a//", {}, {"a/"}},
      {"a**b", {"ab", "axb"}, {"a/b"}},
      {"?.md", {"é.md"}, {"ab.md", ".md"}},
      {"[a-c][!0-9][]x-]", {"bx]", "cé-"}, {"dxx", "a1x"}},
      {"[[:digit:][:upper:]]", {"1", "Q"}, {"q"}},
      {"[a", {}, {"a", "[a"}},
      {"#a\n\n\\#b\n\\!c\n\\*\n\\?", {"#b", "!c", "*", "?"}, {"#a", "x"}},
      {"a  \nb\\ ", {"a", "b "}, {"a ", "b"}},
      {"\xEF\xBB\xBFx\r\ne\xCC\x81/\r\n", {"x", "é/"}, {}},
      {"*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*b", {}, {std::string(200, 'a')}},
  };
  for (const Case& test : cases) {
    IgnoreRules rules;
    rules.Add(test.rules);
    const auto ignores = [&](std::string_view path) {
      return rules.Ignores(path.substr(0, path.size() - path.ends_with('/')), path.ends_with('/'));
    };
    for (const std::string& path : test.ignored)
      EXPECT_TRUE(ignores(path)) << test.rules << " " << path;
    for (const std::string& path : test.kept)
      EXPECT_FALSE(ignores(path)) << test.rules << " " << path;
  }
}

}  // namespace
}  // namespace vaultq::index
