// Makes SQLite's writes fail, for as long as it lives.
#pragma once

namespace vaultq::testing {

class FailingVfs {
 public:
  // Lets `successes` writes, syncs and truncations through, then fails one with `error`; with
  // `persists`, as a full disk does, all later ones too. It affects files opened from now on.
  FailingVfs(int successes, int error, bool persists);
  FailingVfs(const FailingVfs&) = delete;
  ~FailingVfs();

  bool has_failed() const { return successes_ < 0; }
  int NextStatus();

 private:
  int successes_;
  int error_;
  bool persists_;
};

}  // namespace vaultq::testing
