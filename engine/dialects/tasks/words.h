// Reading the English of recurrence rules and spoken dates, word by word.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vaultq::engine::tasks {

// A word is a run of ASCII digits, a run of letters, or one other character that is no space. Case
// is ignored. Each Accept... reads nothing unless it succeeds.
class Words {
 public:
  explicit Words(std::string_view text);

  bool AtEnd() const { return place_ >= words_.size(); }
  std::size_t place() const { return place_; }
  void MoveTo(std::size_t place) { place_ = place; }
  void Skip() { ++place_; }

  std::string_view Peek() const;  // In lower case; empty at the end.
  std::string_view Rest() const;  // As written.
  // Whether no space parts the next word from the one before.
  bool IsJoined() const;

  bool Accept(std::string_view word);
  bool AcceptUnit(std::string_view singular);  // With or without an `s`.
  // Digits. A number too large for any calendar is cut down to one that still is.
  std::optional<std::int64_t> AcceptNumber();
  bool AcceptOrdinalEnding();  // The `st` of `1st`.
  // In full or by three letters. They count from 1, the weekdays from Monday.
  std::optional<int> AcceptWeekday();
  std::optional<int> AcceptMonth();

 private:
  struct Word {
    std::string text;
    std::size_t offset = 0;
  };

  std::optional<int> AcceptName(std::string_view (*name_of)(int), int count);

  std::string_view text_;
  std::vector<Word> words_;
  std::size_t place_ = 0;
};

}  // namespace vaultq::engine::tasks
