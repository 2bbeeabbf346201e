// Makes Ctrl-C cancel the work under way instead of ending the program.
#pragma once

#include "vaultq/query.h"

namespace vaultq::cli {

// At most one exists at a time. While it does, SIGINT also interrupts a blocking read.
class InterruptScope {
 public:
  InterruptScope();
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;
  ~InterruptScope();

  const Cancellation& cancellation() const { return cancellation_; }

 private:
  Cancellation cancellation_;
};

}  // namespace vaultq::cli
