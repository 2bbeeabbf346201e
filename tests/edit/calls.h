// Lets a test come between the library and each system call that changes a file.
#pragma once

#include <functional>
#include <string_view>

namespace vaultq::testing {

class Interception {
 public:
  // `before` gets the name of each call, and gives an errno to fail it with, or 0.
  explicit Interception(std::function<int(std::string_view call)> before);
  Interception(const Interception&) = delete;
  ~Interception();
};

}  // namespace vaultq::testing
