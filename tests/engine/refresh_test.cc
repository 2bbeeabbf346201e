// After any change to the notes, a refreshed index equals a rebuilt one.
#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/stat.h>

#include <array>
#include <set>

#include "tests/support/random_notes.h"
#include "tests/support/scratch_vault.h"

namespace vaultq::testing {
namespace {

using Paths = std::vector<std::string>;

// What is found through the secondary indexes must agree too.
std::string Everything(const Vault& vault) {
  std::string all = DumpVault(vault);
  for (const char* query :
       {"task where v = 5 select ref", "page where m.k != null select name",
        "item where s select ref", "task where n > 0 order by n limit 9 select ref",
        "link where target = 'ab' select ref", "full-text where phrase = 'abc'",
        "page where search('caf*') select name"}) {
    all += Answer(vault, query) + '\n';
  }
  return all;
}

// Gives the paths that it touched.
Paths EditAtRandom(const ScratchVault& scratch, Dice& dice, std::set<std::string>& files) {
  const std::string fresh =
      Cat({RandomPageName(dice), dice.Pick({".md", ".md", ".md", ".md", ".markdown", ".png", ""})});
  const std::string old = files.empty() ? fresh : dice.Among({files.begin(), files.end()});
  const std::size_t choice = files.empty() ? 0 : dice.Below(8);
  if (choice == 7) {
    scratch.Write(".vaultqignore", dice.Pick({"", "", "w/", "ab*", "x/\n*.png"}));
    return {".vaultqignore"};
  }
  if (choice >= 5) {
    choice == 5 ? scratch.Remove(old) : scratch.Move(old, fresh);
    files.erase(old);
    if (choice == 6) files.insert(fresh);
    return {old, fresh};
  }
  const std::string path = choice < 3 ? fresh : old;
  scratch.Write(path, RandomPage(dice, true));
  files.insert(path);
  return {path};
}

TEST(Refresh, EqualsARebuildAfterRandomEdits) {
  for (std::uint32_t seed = 0; seed < 4; ++seed) {
    Dice dice(seed);
    const ScratchVault scratch;
    const Vault vault = scratch.Open({.index = seed % 2 == 0 ? "" : ":memory:"});
    std::set<std::string> files;
    for (int step = 0; step < 50; ++step) {
      Paths touched;
      do {
        for (std::string& path : EditAtRandom(scratch, dice, files))
          touched.push_back(std::move(path));
      } while (dice.OneIn(2));
      const Result<RefreshReport> report =
          vault.Refresh({.paths = dice.OneIn(2) ? touched : Paths()});
      ASSERT_TRUE(report) << Format(report.error());
      ASSERT_EQ(report->rebuilt, step == 0);
      ASSERT_EQ(Everything(vault), Everything(scratch.Open({.index = ":memory:"})))
          << "seed " << seed << ", step " << step;
    }
  }
}

TEST(Refresh, KeepsOrderAndLinksWhenPagesCrowdIntoOneGap) {
  const ScratchVault scratch;
  scratch.Write("a.md", "[[day 100]] [[z]]");
  scratch.Write("z.md", "- [ ] last [n: 1]");
  const Vault vault = scratch.Open();
  ASSERT_EQ(Answer(vault, "full-text where phrase = 'last' select name"), R"([{"name":"z"}])");
  for (int day = 100; day < 190; ++day) {
    const std::string path = "day " + std::to_string(day) + ".md";
    scratch.Write(path, "- [ ] abc [[day " + std::to_string(day - 1) + "]] [n: 1]");
    const RefreshReport report = *vault.Refresh({.paths = day % 2 == 0 ? Paths{path} : Paths()});
    ASSERT_EQ(report.added, Paths{path});
    ASSERT_TRUE(report.changed.empty() && report.removed.empty());
  }
  EXPECT_EQ(Everything(vault), Everything(scratch.Open({.index = ":memory:"})));
}

TEST(Refresh, SeesAnEditThatKeepsSizeAndModificationTime) {
  const ScratchVault scratch;
  const std::string file = scratch.root() + "/a.md";
  const std::array<timespec, 2> long_ago = {{{1'000'000'000, 0}, {1'000'000'000, 0}}};
  const Vault vault = scratch.Open();
  for (int i = 0; i < 30; ++i) {  // Quicker than the file system's clock ticks.
    const std::string name = std::to_string(100 + i);
    scratch.Write("a.md", "- " + name);
    ASSERT_EQ(utimensat(AT_FDCWD, file.c_str(), long_ago.data(), 0), 0);
    ASSERT_TRUE(vault.Refresh());
    ASSERT_EQ(Answer(vault, "item select name"), R"([{"name":")" + name + R"("}])");
  }
}

TEST(Refresh, ReportsOnlyWhatChanged) {
  const ScratchVault scratch;
  for (const char* path : {"same.md", "edited.md", "old.md"})
    scratch.Write(path, "---\na: b: c\n---\n");
  const Vault vault = scratch.Open();
  EXPECT_EQ(vault.Refresh()->warnings.size(), 3);
  scratch.Write("same.md", "---\na: b: c\n---\n");
  scratch.Write("edited.md", "mended");
  scratch.Move("old.md", "new.md");
  const RefreshReport report = *vault.Refresh();
  EXPECT_EQ(report.added, Paths{"new.md"});
  EXPECT_EQ(report.changed, Paths{"edited.md"});
  EXPECT_EQ(report.removed, Paths{"old.md"});
  EXPECT_EQ(report.warnings.size(), 1);
  EXPECT_EQ(vault.Check()->size(), 2);
}

TEST(Refresh, DropsFilesThatVanishWhileItRuns) {
  const ScratchVault scratch;
  scratch.Write("a.md", "[[z]] " + std::string(200'000, 'x'));  // A batch of its own.
  scratch.Write("z.md", "- [ ] soon gone");
  const Vault vault = scratch.Open({.threads = 1});
  const auto remove = [&scratch](std::size_t, std::size_t) {
    scratch.Remove("z.md");
    return true;
  };
  EXPECT_EQ(vault.Refresh({.progress = remove})->added, Paths{"a.md"});
  EXPECT_EQ(Everything(vault), Everything(scratch.Open({.index = ":memory:"})));
}

}  // namespace
}  // namespace vaultq::testing
