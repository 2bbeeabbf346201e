// Tells when a page cache is too small, by noticing that recent pages are read again.
#pragma once

#include <array>
#include <cstdint>

namespace vaultq::index {

class PageReads {
 public:
  void Note(std::int64_t page) {
    const auto tag = static_cast<std::uint16_t>(page / kSlots + 1);
    std::uint16_t& slot = recent_[page % kSlots];
    ++all_;
    repeated_ += slot == tag ? 1 : 0;
    slot = tag;
  }

  bool are_often_repeated() const { return repeated_ > kFewRepeats && 3 * repeated_ > all_; }

 private:
  static constexpr std::int64_t kSlots = 1024;
  static constexpr std::int64_t kFewRepeats = 200;

  std::array<std::uint16_t, kSlots> recent_{};
  std::int64_t all_ = 0;
  std::int64_t repeated_ = 0;
};

}  // namespace vaultq::index
