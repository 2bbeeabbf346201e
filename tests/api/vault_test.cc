// Opening and refreshing a vault, pages in memory, and the log.
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>

#include "tests/api/inbox.h"
#include "tests/support/scratch_vault.h"
#include "vaultq/to_value.h"

namespace vaultq::testing {
namespace {

constexpr std::string_view kTasks = "task select name";

TEST(Open, RefusesWhatIsNoFolder) {
  const ScratchVault folder;
  folder.Write("a.md", "");
  for (const char* name : {"/missing", "/a.md"}) {
    const Result<Vault> vault = Vault::Open(folder.root() + name);
    ASSERT_FALSE(vault);
    EXPECT_EQ(vault.error().code, Code::kVault);
    EXPECT_NE(vault.error().message.find(name), std::string::npos);
  }
}

TEST(Open, StaysOpenForItsQueries) {
  const ScratchVault folder;
  folder.Write("a.md", "- [ ] one");
  const Query query = *folder.Open().Prepare(kTasks);
  EXPECT_EQ(*query.Count(), 1);
}

TEST(Refresh, LooksOnlyAtNamedPaths) {
  const ScratchVault folder;
  folder.Write("a.md", "old");
  folder.Write("gone.md", "old");
  const Vault vault = folder.Open();
  EXPECT_EQ(vault.Refresh()->added, (Texts{"a.md", "gone.md"}));

  folder.Write("a.md", "newer");
  folder.Write("sub/b.md", "");
  folder.Write("unnamed.md", "");
  folder.Remove("gone.md");
  const RefreshReport report =
      *vault.Refresh({.paths = {folder.root() + "/a.md", "sub", "gone.md"}});
  EXPECT_EQ(report.changed, Texts{"a.md"});
  EXPECT_EQ(report.added, Texts{"sub/b.md"});
  EXPECT_EQ(report.removed, Texts{"gone.md"});
  EXPECT_EQ(vault.Refresh()->added, Texts{"unnamed.md"});
  EXPECT_EQ(vault.Refresh({.paths = {"../outside.md"}}).error().code, Code::kInvalidArgument);
}

TEST(Refresh, ReportsProgressAndCanBeCancelledByIt) {
  const ScratchVault folder;
  const Vault vault = folder.Open();
  ASSERT_TRUE(vault.Refresh());
  for (int i = 0; i < 20; ++i) folder.Write(std::to_string(i) + ".md", "- [ ] task");

  EXPECT_EQ(vault.Refresh({.progress = [](auto...) { return false; }}).error().code,
            Code::kCancelled);
  EXPECT_EQ(Answer(vault, kTasks), "[]");

  std::vector<std::size_t> steps;
  ASSERT_TRUE(vault.Refresh({.progress = [&](std::size_t done, std::size_t total) {
    EXPECT_EQ(total, 20);
    steps.push_back(done);
    return true;
  }}));
  ASSERT_FALSE(steps.empty());
  EXPECT_TRUE(std::is_sorted(steps.begin(), steps.end()));
  EXPECT_EQ(steps.back(), 20);
}

TEST(Refresh, GivesWarningsAsDataAndPrintsNothing) {
  const ScratchVault folder;
  folder.Write("bad.md", "---\nkey: [unclosed\n---\n- [ ] kept");
  const Vault vault = folder.Open();
  ::testing::internal::CaptureStdout();
  ::testing::internal::CaptureStderr();
  const Result<RefreshReport> report = vault.Refresh();
  EXPECT_EQ(::testing::internal::GetCapturedStdout() + ::testing::internal::GetCapturedStderr(),
            "");

  ASSERT_EQ(report->warnings.size(), 1);
  const Value warning = ToValue(*report)["warnings"].list()[0];
  EXPECT_EQ(warning["code"], "page");
  EXPECT_EQ(warning["severity"], "warning");
  EXPECT_EQ(warning["file"], "bad.md");
  EXPECT_GT(warning["line"].number(), 0);
  EXPECT_EQ(Answer(vault, kTasks), R"([{"name":"kept"}])");
}

TEST(Log, GoesToTheSinkOfItsOwnVault) {
  const ScratchVault folder;
  const ScratchVault other;
  folder.Write("a.md", "");
  std::string info;
  std::string debug;
  const Vault vault = folder.Open({.log = [&](LogLevel level, std::string_view message) {
    (level == LogLevel::kInfo ? info : debug) += message;
  }});
  ASSERT_TRUE(other.Open().Refresh());
  EXPECT_EQ(info + debug, "");

  ASSERT_TRUE(vault.Refresh());
  folder.Write("a.md", "edited");
  ASSERT_TRUE(vault.Refresh());
  EXPECT_NE(info.find("1 changed"), std::string::npos) << info;
  EXPECT_NE(debug.find("reading a"), std::string::npos) << debug;
}

TEST(PutPage, StandsInForTheFileUntilRemoved) {
  const ScratchVault folder;
  folder.Write("a.md", "- [ ] saved");
  const Vault vault = folder.Open();
  ASSERT_TRUE(vault.PutPage("a", "- [ ] unsaved [[b]]"));
  ASSERT_TRUE(vault.PutPage("sub/b", "new"));
  ASSERT_TRUE(vault.Refresh());
  EXPECT_EQ(Answer(vault, "link select target"), R"([{"target":"sub/b"}])");
  EXPECT_EQ(Answer(vault, "task where search('unsaved') select page"), R"([{"page":"a"}])");

  ASSERT_TRUE(vault.RemovePage("a"));
  ASSERT_TRUE(vault.RemovePage("sub/b"));
  EXPECT_EQ(Answer(vault, kTasks), R"([{"name":"saved"}])");
  EXPECT_EQ(Answer(vault, "page select name"), R"([{"name":"a"}])");
}

TEST(PutPage, NeverReachesTheSharedIndexOrTheFolder) {
  const ScratchVault folder;
  folder.Write("a.md", "- [ ] saved");
  const Vault editor = folder.Open();
  ASSERT_TRUE(editor.Refresh());
  ASSERT_TRUE(editor.PutPage("a", "- [ ] confidential"));
  folder.Write("b.md", "- [ ] later");
  ASSERT_TRUE(editor.Refresh());
  EXPECT_EQ(Answer(editor, kTasks), R"([{"name":"confidential"},{"name":"later"}])");

  EXPECT_EQ(Answer(folder.Open(), kTasks), R"([{"name":"saved"}])");
  const auto above = std::filesystem::path(folder.index()).parent_path();
  for (const auto& entry : std::filesystem::recursive_directory_iterator(above)) {
    if (!entry.is_regular_file()) continue;
    EXPECT_EQ(ReadWholeFile(entry.path()).find("confidential"), std::string::npos) << entry.path();
  }
}

TEST(PutPage, FillsAVaultWithNoFolder) {
  const Vault vault = Vault::Empty();
  EXPECT_EQ(Answer(vault, kTasks), "[]");
  ASSERT_TRUE(vault.PutPage("a", "- [ ] one"));
  EXPECT_EQ(Answer(vault, kTasks), R"([{"name":"one"}])");
  EXPECT_EQ(Answer(Vault::Empty(), kTasks), "[]");
  for (const char* name : {"", "/a", "../a", "a//b", "\xff"})
    EXPECT_EQ(vault.PutPage(name, "").error().code, Code::kInvalidArgument) << name;
}

TEST(PutPage, RefusesARefreshThatWouldWaitForItself) {
  const Vault vault = Vault::Empty();
  ASSERT_TRUE(vault.PutPage("a", "- [ ] one"));
  Result<RefreshReport> inner;
  ASSERT_TRUE(vault.Prepare(kTasks)->Run([&](const ResultRow&) {
    inner = vault.Refresh();
    return true;
  }));
  ASSERT_FALSE(inner);
  EXPECT_EQ(inner.error().code, Code::kMisuse);
}

}  // namespace
}  // namespace vaultq::testing
