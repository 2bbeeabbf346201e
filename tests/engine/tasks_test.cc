// What only a long-lived query of the tasks dialect shows. The rest is in tests/cli.
#include <gtest/gtest.h>

#include <chrono>

#include "index/scan/app_settings.h"
#include "tests/support/scratch_vault.h"

namespace vaultq::testing {
namespace {

TEST(Tasks, APreparedQuerySeesTheSettingsAndTheClockOfEachRun) {
  const ScratchVault scratch;
  scratch.Write("A.md", "- [ ] a 📅 2024-03-14\n- [?] b #do 📅 2024-03-14\n- [ ] c 📅 2024-03-15\n");
  const Vault vault = scratch.Open();
  const Result<Query> query = vault.Prepare("not done\ndue today", Dialect::kTasks);
  ASSERT_TRUE(query);
  const auto lines_with = [&](std::string_view settings, int day = 14) {
    scratch.Write(std::string(index::kTasksSettings), settings);
    const auto now = std::chrono::sys_days(std::chrono::year(2024) / 3 / day);
    const Result<Value> rows = query->Evaluate({.now = now + std::chrono::hours(11)});
    if (!rows) return "fault in line " + std::to_string(rows.error().line);
    std::string lines;
    for (const Value& row : rows->list()) lines += ToText(row["line"]);
    return lines;
  };
  EXPECT_EQ(lines_with("{}"), "12");
  EXPECT_EQ(lines_with("{}", 15), "3");
  EXPECT_EQ(lines_with(R"({"globalFilter": "#do"})"), "2");
  EXPECT_EQ(lines_with(R"({"globalQuery": "sort by description reverse"})"), "21");
  EXPECT_EQ(lines_with("{\n\"globalQuery\"}"), "fault in line 2");
  EXPECT_EQ(
      lines_with(R"({"statusSettings": {"coreStatuses": [{"symbol": "?", "type": "DONE"}]}})"),
      "1");
}

}  // namespace
}  // namespace vaultq::testing
