// Subscribers are called when, and only when, their result changes.
#include <gtest/gtest.h>

#include <atomic>
#include <filesystem>
#include <future>
#include <stdexcept>

#include "tests/api/inbox.h"
#include "tests/support/scratch_vault.h"

namespace vaultq::testing {
namespace {

constexpr std::string_view kOpenTasks = "task where not done select name";

class Subscribe : public ::testing::Test {
 protected:
  Subscribe() { folder_.Write("a.md", "- [ ] one"); }

  // Saves a note, and lets the subscriber hear of it.
  void Save(const std::string& path, std::string_view text) {
    folder_.Write(path, text);
    EXPECT_TRUE(vault_.Refresh());
    subscription_.Wait();
  }

  void Start(std::string_view query, RunOptions options = {}) {
    subscription_ = results_.Subscribe(vault_, query, std::move(options));
    subscription_.Wait();
  }

  const ScratchVault folder_;
  const Vault vault_ = folder_.Open();
  Inbox results_;
  Subscription subscription_;
};

TEST_F(Subscribe, CallsWhenAndOnlyWhenTheResultChanges) {
  Start(kOpenTasks);
  Save("a.md", "- [ ] one");
  Save("a.md", "Other text.\n\n- [ ] one");
  Save("b.md", "- [x] done already");
  EXPECT_EQ(results_.All(), Texts{"one"});
  Save("b.md", "- [ ] two");
  Save("a.md", "- [x] one");
  Save("b.md", "");
  Save("a.md", "- [ ] one");
  EXPECT_EQ(results_.All(), (Texts{"one", "one,two", "two", "", "one"}));
}

TEST_F(Subscribe, HearsOfPagesInMemory) {
  Start(kOpenTasks);
  for (const char* text : {"- [ ] typed", "- [ ] typed\n\nmore"}) {
    ASSERT_TRUE(vault_.PutPage("a", text));
    subscription_.Wait();
  }
  ASSERT_TRUE(vault_.RemovePage("a"));
  subscription_.Wait();
  EXPECT_EQ(results_.All(), (Texts{"one", "typed", "one"}));
}

TEST_F(Subscribe, HearsOfWhatAnotherWriterPutInTheIndex) {
  Start(kOpenTasks);
  folder_.Write("a.md", "- [ ] other");
  ASSERT_TRUE(folder_.Open().Refresh());
  EXPECT_EQ(vault_.Refresh()->changed, Texts());
  subscription_.Wait();
  EXPECT_EQ(results_.All(), (Texts{"one", "other"}));
}

TEST_F(Subscribe, HearsOfAFileThatWasOnlyTouched) {
  Start("page select lastModified as name");
  const std::string file = folder_.root() + "/a.md";
  std::filesystem::last_write_time(file,
                                   std::filesystem::last_write_time(file) - std::chrono::hours(48));
  ASSERT_TRUE(vault_.Refresh());
  subscription_.Wait();
  EXPECT_EQ(results_.All().size(), 2);
}

TEST_F(Subscribe, KeepsQuietAfterARebuildAndForNaN) {
  Start("task select name, 0 / 0 as odd");
  ASSERT_TRUE(vault_.Refresh({.rebuild = true}));
  Save("b.md", "text");
  EXPECT_EQ(results_.All(), Texts{"one"});
}

TEST_F(Subscribe, TellsOfAnErrorOnceAndOfTheRecovery) {
  Start("task select readPage('b') as name");
  Save("c.md", "unrelated");
  Save("b.md", "found");
  EXPECT_EQ(results_.All(), (Texts{"error: not_found", "found"}));
}

TEST_F(Subscribe, KeepsItsVariables) {
  Start("task where page = @where", {.variables = {{"where", "b"}}});
  Save("b.md", "- [ ] two");
  EXPECT_EQ(results_.All(), (Texts{"", "two"}));
}

TEST_F(Subscribe, IsNotWokenEndlesslyByItsOwnRefresh) {
  std::atomic<int> refreshes = 0;
  Start(kOpenTasks, {.before_reading = [&]() -> Status {
          ++refreshes;
          const Result<RefreshReport> report = vault_.Refresh();
          return report ? Status() : report.error();
        }});
  Save("b.md", "- [ ] two");
  subscription_.Stop();
  EXPECT_EQ(refreshes, 1);
  EXPECT_EQ(results_.All(), (Texts{"one", "one,two"}));
}

TEST_F(Subscribe, EndsForOneSubscriberAlone) {
  Inbox stopped;
  Inbox destroyed;
  const Subscription first = stopped.Subscribe(vault_, kOpenTasks);
  first.Wait();
  first.Stop();
  first.Stop();
  destroyed.Subscribe(vault_, kOpenTasks).Wait();
  Start(kOpenTasks);
  Save("b.md", "- [ ] two");
  EXPECT_EQ(results_.All(), (Texts{"one", "one,two"}));
  EXPECT_EQ(stopped.All(), Texts{"one"});
  EXPECT_EQ(destroyed.All(), Texts{"one"});
}

TEST_F(Subscribe, LetsASubscriberChangeTheVaultAndThrow) {
  subscription_ = *vault_.Subscribe(*vault_.Prepare(kOpenTasks), {}, [&](const auto& rows) {
    results_.Add(std::to_string(rows->list().size()));
    EXPECT_TRUE(vault_.PutPage("b", "- [ ] two"));
    throw std::runtime_error("dropped");
  });
  EXPECT_ARRIVES(results_, "2");
}

TEST_F(Subscribe, LetsASubscriberDestroyItsSubscriptionAndTheVault) {
  std::promise<Subscription> handed_over;
  {
    const Vault vault = Vault::Empty();
    const auto end_itself = [this, own = std::make_shared<std::future<Subscription>>(
                                       handed_over.get_future())](const Result<Value>&) {
      own->get();
      results_.Add("ended");
    };
    subscription_ = *vault.Subscribe(*vault.Prepare("task"), {}, end_itself);
  }
  handed_over.set_value(std::move(subscription_));
  EXPECT_ARRIVES(results_, "ended");
}

TEST_F(Subscribe, RefusesAnotherVaultsQueryAndNoCallback) {
  EXPECT_EQ(vault_.Subscribe(*Vault::Empty().Prepare("task"), {}, [](auto&) {}).error().code,
            Code::kInvalidArgument);
  EXPECT_EQ(vault_.Subscribe(*vault_.Prepare("task"), {}, {}).error().code, Code::kInvalidArgument);
}

}  // namespace
}  // namespace vaultq::testing
