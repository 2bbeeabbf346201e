// Wakes the main thread, from another thread or when the terminal is resized.
#pragma once

#include <array>

namespace vaultq::cli {

// At most one exists at a time.
class Doorbell {
 public:
  Doorbell();  // Throws CommandError.
  Doorbell(const Doorbell&) = delete;
  Doorbell& operator=(const Doorbell&) = delete;
  ~Doorbell();

  void Ring() const;
  // Returns once it has been rung, however often. False if nobody reads standard output any more.
  bool Wait() const;

 private:
  std::array<int, 2> pipe_{};
};

}  // namespace vaultq::cli
