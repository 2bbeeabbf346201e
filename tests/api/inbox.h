// Collects what callbacks are told on the library's threads, for a test to wait for and look at.
#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "vaultq/vault.h"

namespace vaultq::testing {

using Texts = std::vector<std::string>;

class Inbox {
 public:
  void Add(std::string text) {
    const std::lock_guard lock(mutex_);
    texts_.push_back(std::move(text));
    changed_.notify_all();
  }

  Texts All() const {
    const std::lock_guard lock(mutex_);
    return texts_;
  }

  // Waits for `text` to be the latest, and gives what is. The limit only keeps a failure finite.
  std::string Await(std::string_view text) const {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, std::chrono::minutes(1),
                      [&] { return !texts_.empty() && texts_.back() == text; });
    return texts_.empty() ? "(nothing)" : texts_.back();
  }

  // Adds each result of `query` as its rows' names, or as "error: " and the code.
  Subscription Subscribe(const Vault& vault, std::string_view query, RunOptions options = {}) {
    const auto add = [this](const Result<Value>& result) { Add(Describe(result)); };
    return *vault.Subscribe(*vault.Prepare(query), std::move(options), add);
  }

 private:
  static std::string Describe(const Result<Value>& result) {
    if (!result) return "error: " + std::string(CodeName(result.error().code));
    List names;
    for (const Value& row : result->list()) names.push_back(row["name"]);
    return ToText(names);
  }

  mutable std::mutex mutex_;
  mutable std::condition_variable changed_;
  Texts texts_;
};

}  // namespace vaultq::testing

#define EXPECT_ARRIVES(inbox, text) EXPECT_EQ((inbox).Await(text), text)
