// The first line of a task, as the Tasks plugin reads it: fields and tags come off its end.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vaultq/diagnostic.h"

namespace vaultq::engine::tasks {

enum class TaskFormat { kEmoji, kDataview };

// In the order in which the plugin writes them.
enum class Field {
  kId,
  kDependsOn,
  kPriority,
  kRecurrence,
  kOnCompletion,
  kCreated,
  kStart,
  kScheduled,
  kDue,
  kCancelled,
  kDone,
};

struct WrittenField {
  Field field = Field::kId;
  Span span;   // From its mark or bracket to its end, with a comma that follows the bracket.
  Span value;  // Trimmed. For a priority's mark, the mark. A date's day may not exist.
};

// Spans count from the start of `line`, which must outlive this.
struct TaskLine {
  // The leftmost, which is the one that counts; null if there is none.
  const WrittenField* Find(Field field) const;
  std::string_view ValueOf(Field field) const;  // Empty if there is none.

  std::string Description() const;
  int Rank() const;  // Of its priority.
  std::vector<std::string_view> DependsOn() const;
  std::string OnCompletion() const;  // "delete", "keep" or empty.

  std::string_view line;
  Span status;                       // The character in the box.
  Span body;                         // All after the box but the block id, trimmed.
  Span text;                         // The start of `body`, up to the fields and tags.
  std::vector<WrittenField> fields;  // From left to right, with repeats.
  std::vector<Span> last_tags;       // Those after `text`, likewise.
  Span block_id;                     // Without its ^; empty if there is none.
};

// Nothing unless a box and a space follow the list marker. That is the one at the offset `marker`,
// or else the last of those that start the line. `line` has no line break.
std::optional<TaskLine> ReadTaskLine(std::string_view line, TaskFormat format,
                                     std::optional<std::size_t> marker = std::nullopt);

// A field with the space that leads it: " 📅 2024-03-14" or "  [due:: 2024-03-14]". The value of a
// priority is its name.
std::string FieldText(Field field, std::string_view value, TaskFormat format);

// With their #, and with repeats.
std::vector<std::string_view> TagsIn(std::string_view description);

}  // namespace vaultq::engine::tasks
