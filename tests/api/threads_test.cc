// Several threads read while one changes the vault. `./dev tsan` checks this for data races.
#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <future>
#include <thread>

#include "tests/api/inbox.h"
#include "tests/support/scratch_vault.h"

namespace vaultq::testing {
namespace {

constexpr int kRounds = 25;
constexpr std::size_t kPages = 8;

std::string PageText(int round) {
  return "- [ ] water the plants #home [round: " + std::to_string(round) + "]";
}

// Calls each of `reads` in a thread of its own, at least once per round, while `change` goes on.
void ReadDuring(const std::vector<std::function<void()>>& reads,
                const std::function<void(int round)>& change) {
  std::vector<std::atomic<int>> counts(reads.size());
  std::atomic<bool> finished = false;
  std::vector<std::thread> threads;
  threads.reserve(reads.size());
  for (std::size_t i = 0; i < reads.size(); ++i) {
    threads.emplace_back([&, i] {
      for (; !finished; ++counts[i]) reads[i]();
    });
  }
  for (int round = 1; round <= kRounds; ++round) {
    for (std::atomic<int>& count : counts) count = 0;
    change(round);
    for (const std::atomic<int>& count : counts) {
      while (count == 0) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }
  finished = true;
  for (std::thread& thread : threads) thread.join();
}

// The parameter is the index; empty for a file.
class Threads : public ::testing::TestWithParam<const char*> {
 protected:
  Threads() {
    WriteRound(0);
    EXPECT_TRUE(vault_.Refresh());
  }

  void WriteRound(int round) const {
    for (std::size_t i = 0; i < kPages; ++i)
      folder_.Write(std::to_string(i) + ".md", PageText(round));
  }

  // Checks that each run finds all pages, and all of one round.
  std::function<void()> Reader(std::string_view text) const {
    return [query = *vault_.Prepare(text)] {
      const Result<Value> rows = query.Evaluate();
      ASSERT_TRUE(rows) << Format(rows.error());
      ASSERT_EQ(rows->list().size(), kPages);
      for (const Value& row : rows->list()) EXPECT_EQ(row["round"], rows->list()[0]["round"]);
    };
  }

  const ScratchVault folder_;
  const Vault vault_ = folder_.Open({.index = GetParam()});
};

INSTANTIATE_TEST_SUITE_P(File, Threads, ::testing::Values(""));
INSTANTIATE_TEST_SUITE_P(Memory, Threads, ::testing::Values(":memory:"));

TEST_P(Threads, EachRunSeesOneWholeRefresh) {
  const auto shared = Reader("task where name =~ /plants/");
  ReadDuring({shared, shared, Reader("task where search('water')"),
              Reader("page select name, {task where page = @outer.name}[0].round as round")},
             [&](int round) {
               WriteRound(round);
               EXPECT_TRUE(vault_.Refresh({.rebuild = round % 10 == 0}));
             });
  EXPECT_EQ(Answer(vault_, "task group by round select round"), R"([{"round":25}])");
}

TEST(Rebuild, IsAwaitedByARunThatFindsNoIndex) {
  const ScratchVault folder;
  folder.Write("a.md", "");
  const Vault vault = folder.Open();
  ASSERT_TRUE(vault.Refresh());
  std::future<std::string> pages;
  const auto start_run = [&](auto...) {
    std::filesystem::remove(folder.index());  // As just before the new one takes its place.
    folder.Write("late.md", "");              // Only a second refresh would find it.
    pages = std::async(std::launch::async, [&] { return Answer(vault, "page select name"); });
    EXPECT_EQ(pages.wait_for(std::chrono::milliseconds(100)), std::future_status::timeout);
    return true;
  };
  ASSERT_TRUE(vault.Refresh({.rebuild = true, .progress = start_run}));
  EXPECT_EQ(pages.get(), R"([{"name":"a"}])");
}

TEST_P(Threads, PagesAndFunctionsAreAddedDuringRuns) {
  const auto prepare = [&] { EXPECT_EQ(Answer(vault_, "home where done"), "[]"); };
  ReadDuring({Reader("task where page != 'draft'"), prepare}, [&](int round) {
    EXPECT_TRUE(round % 2 == 1 ? vault_.PutPage("draft", PageText(round))
                               : vault_.RemovePage("draft"));
    EXPECT_TRUE(vault_.AddFunction(
        {.info = {.name = "latest"}, .call = [round](auto) { return Value(round); }}));
  });
  EXPECT_EQ(Answer(vault_, "task where round = latest() select page"), R"([{"page":"draft"}])");
}

TEST_P(Threads, SubscriptionsComeAndGoUnderAWatcher) {
  constexpr std::string_view kRoundsSeen = "task group by round select round as name";
  Inbox rounds;
  const Subscription lasting = rounds.Subscribe(vault_, kRoundsSeen);
  const Watcher watcher = *vault_.Watch({.poll_interval = std::chrono::milliseconds(10)});
  const auto visit = [&] {
    Inbox brief;
    brief.Subscribe(vault_, kRoundsSeen).Wait();
    EXPECT_FALSE(brief.All().empty());
  };
  const auto refresh = [&] { EXPECT_TRUE(vault_.Refresh()); };
  ReadDuring({visit, visit, refresh}, [&](int round) { WriteRound(round); });
  EXPECT_ARRIVES(rounds, "25");
  Texts seen = rounds.All();
  EXPECT_EQ(std::ranges::adjacent_find(seen), seen.end());
}

}  // namespace
}  // namespace vaultq::testing
