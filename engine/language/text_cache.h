// Remembers what was made from a text, such as a regex or a tree.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <unordered_map>

namespace vaultq::engine {

// It starts afresh when full, which suits a run: that uses either a few texts or a new one per row.
template <typename T>
class TextCache {
 public:
  template <typename Make>
  std::shared_ptr<const T> Get(const std::string& text, Make make) {
    if (const auto found = entries_.find(text); found != entries_.end()) return found->second;
    std::shared_ptr<const T> made = make();
    bytes_ += text.size();
    if (entries_.size() == kMostEntries || bytes_ > kMostBytes) {
      entries_.clear();
      bytes_ = text.size();
    }
    entries_.emplace(text, made);
    return made;
  }

 private:
  static constexpr std::size_t kMostEntries = 64;
  static constexpr std::size_t kMostBytes = std::size_t{4} << 20;

  std::unordered_map<std::string, std::shared_ptr<const T>> entries_;
  std::size_t bytes_ = 0;
};

}  // namespace vaultq::engine
