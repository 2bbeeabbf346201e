// What the tokens of a date pattern stand for.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "engine/language/calendar/patterns.h"

namespace vaultq::engine::calendar {

enum class Field {
  kYear,
  kQuarter,
  kMonth,
  kDayOfMonth,
  kDayOfYear,
  kIsoWeekYear,
  kIsoWeek,
  kSundayWeekYear,
  kSundayWeek,
  kWeekday,            // Monday is 1.
  kWeekdayFromSunday,  // Sunday is 0.
  kHour,
  kHourOf12,
  kHourFrom1,
  kHalfOfDay,  // 0 before noon, else 1.
  kMinute,
  kSecond,
  kMillisecond,
  kOffset,  // In minutes.
  kEpochSeconds,
  kEpochMilliseconds,
};

enum class Style {
  kNumber,         // Padded to `width`.
  kLastTwoDigits,  // Of a year.
  kOrdinal,
  kName,  // Cut to `width`, unless that is 0.
  kLowerName,
  kShortOffset,  // +5, +5:30
  kOffset,       // +05:00
  kTightOffset,  // +0500
};

struct Token {
  std::string_view letters;
  Field field;
  int width = 0;
  Style style = Style::kNumber;
};

// Letters that stand for a longer pattern.
struct Abbreviation {
  std::string_view letters;
  std::string_view pattern;
};

struct Notation {
  std::span<const Token> tokens;
  std::span<const Abbreviation> abbreviations;
  char opens_text;
  char closes_text;
  bool reads_whole_runs;  // A token is a whole run of one letter; else the longest that fits.
  int last_short_year;    // The greatest two-digit year that is read as 20yy.
};

// A token, or text to copy.
struct Piece {
  const Token* token = nullptr;
  std::string_view text;
};

std::vector<Piece> SplitPattern(std::string_view pattern, const Notation& notation);

// What a field of Style::kName is called when it has that number.
std::string_view NameOf(const Token& token, int number);

}  // namespace vaultq::engine::calendar
