// One line of input, which holds a message or a batch of them.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace vaultq::cli::mcp {

// Notes each message's id as the bytes go by. A response must repeat it exactly, which a parsed
// value cannot (9007199254740993), and also when the message is too large or deep to parse.
class Line {
 public:
  static constexpr std::size_t kMostBytes = std::size_t{4} << 20;

  void Add(char byte);

  std::string_view text() const { return text_; }  // Only its start, if it is too long.
  bool too_long() const { return text_.size() > kMostBytes; }
  bool is_batch() const { return is_batch_; }
  // The id of a batch's message number `index` as written; empty unless it is a string or number.
  std::string IdOf(std::size_t index = 0) const;

 private:
  void AddOutsideString(char byte);
  bool InMessage() const { return depth_ == (is_batch_ ? 2 : 1); }

  std::string text_;
  bool is_batch_ = false;
  std::ptrdiff_t depth_ = 0;
  bool in_string_ = false;
  bool escaped_ = false;
  bool in_id_ = false;
  std::string token_;  // The key or value of a message's member.
  std::vector<std::string> ids_{1};
};

}  // namespace vaultq::cli::mcp
