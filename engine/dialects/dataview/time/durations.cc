#include "engine/dialects/dataview/time/durations.h"

#include <algorithm>
#include <array>
#include <bitset>
#include <cmath>
#include <utility>
#include <vector>

#include "parser/value/convert.h"

namespace vaultq::engine::dataview {
namespace {

constexpr std::size_t kUnits = Duration::kMilliseconds + 1;
using Units = std::bitset<kUnits>;

constexpr std::string_view kLetters = "yMwdhmsS";
constexpr std::array<std::string_view, kUnits> kNames = {"year", "month",  "week",   "day",
                                                         "hour", "minute", "second", "millisecond"};
constexpr double kDay = 86'400'000;
constexpr std::array<double, kUnits> kMilliseconds = {365 * kDay, 30 * kDay, 7 * kDay, kDay,
                                                      3'600'000,  60'000,    1000,     1};

// How many of the unit `smaller` make one of `larger`.
double Factor(std::size_t larger, std::size_t smaller) {
  if (larger == Duration::kYears && smaller == Duration::kMonths) return 12;
  if (larger == Duration::kYears && smaller == Duration::kWeeks) return 52;
  if (larger == Duration::kMonths && smaller == Duration::kWeeks) return 4;
  return kMilliseconds.at(larger) / kMilliseconds.at(smaller);
}

// Each part goes to the nearest of `units` at or below its own, else to the smallest. Only that one
// keeps a fraction.
Duration ConvertedTo(Units units, Duration rest) {
  Duration result;
  std::size_t smallest = 0;
  for (std::size_t unit = 0; unit < kUnits; ++unit) {
    if (!units[unit]) continue;
    double total = 0;
    for (std::size_t larger = 0; larger <= unit; ++larger) {
      total += std::exchange(rest.parts[larger], 0) * Factor(larger, unit);
    }
    result.parts[unit] = std::trunc(total);
    // In thousandths, so that 1.1 leaves 0.1 and not a little more.
    if (std::isfinite(total * 1000)) {
      rest.parts[unit] = (total * 1000 - result.parts[unit] * 1000) / 1000;
    }
    smallest = unit;
  }
  for (std::size_t unit = smallest; unit < kUnits; ++unit) {
    result.parts[smallest] += rest.parts[unit] / Factor(smallest, unit);
  }
  return result;
}

Duration NormalisedIn(Units units, const Duration& duration) {
  Duration result = ConvertedTo(units, duration);
  const double sign = LengthOf(result) < 0 ? -1 : 1;
  for (std::size_t unit = kUnits, smaller = kUnits; unit-- > 0;) {
    if (!units[unit]) continue;
    if (smaller < kUnits && std::isfinite(result.parts[smaller])) {
      const double carried =
          sign * std::floor(sign * result.parts[smaller] / Factor(unit, smaller));
      result.parts[unit] += carried;
      result.parts[smaller] -= carried * Factor(unit, smaller);
    }
    smaller = unit;
  }
  return result;
}

// A run of one unit's letter, or with no unit a text to copy.
struct Piece {
  std::string_view text;
  std::size_t unit = std::string_view::npos;
};

std::vector<Piece> PiecesOf(std::string_view format) {
  std::vector<Piece> pieces;
  for (std::size_t at = 0, end = 0; at < format.size(); at = end) {
    if (format[at] == '\'') {
      end = std::min(format.find('\'', at + 1), format.size()) + 1;
      pieces.push_back({format.substr(at + 1, end - at - 2)});
    } else {
      end = std::min(format.find_first_not_of(format[at], at), format.size());
      pieces.push_back({format.substr(at, end - at), kLetters.find(format[at])});
    }
  }
  return pieces;
}

}  // namespace

std::string_view UnitName(Duration::Unit unit) { return kNames.at(unit); }

double TotalIn(Duration::Unit unit, const Duration& duration) {
  const auto wanted = static_cast<std::size_t>(unit);
  double total = 0;
  for (std::size_t own = 0; own < kUnits; ++own) {
    total += own <= wanted ? duration.parts[own] * Factor(own, wanted)
                           : duration.parts[own] / Factor(wanted, own);
  }
  return total;
}

Duration Normalised(const Duration& duration) { return NormalisedIn(Units().set(), duration); }

Duration Negated(Duration duration) {
  for (double& part : duration.parts) part = 0 - part;
  return duration;
}

std::string DurationText(const Duration& duration) {
  const Duration normal = Normalised(duration);
  std::string text;
  for (std::size_t unit = 0; unit < kUnits; ++unit) {
    if (normal.parts[unit] == 0) continue;
    const double count = std::round(normal.parts[unit] * 1000) / 1000;
    text.append(text.empty() ? "" : ", ").append(NumberToText(count)).append(" ");
    text.append(kNames[unit]).append(std::abs(count) == 1 ? "" : "s");
  }
  return text;
}

std::string FormatDuration(const Duration& duration, std::string_view format) {
  const std::vector<Piece> pieces = PiecesOf(format);
  Units units;
  for (const Piece& piece : pieces) {
    if (piece.unit < kUnits) units.set(piece.unit);
  }
  const Duration parts = NormalisedIn(units, duration);
  std::string text;
  for (const Piece& piece : pieces) {
    if (piece.unit >= kUnits) {
      text += piece.text;
      continue;
    }
    const double count = std::floor(parts.parts[piece.unit]);
    const std::string digits = NumberToText(std::abs(count));
    if (count < 0) text += '-';
    text.append(piece.text.size() - std::min(piece.text.size(), digits.size()), '0') += digits;
  }
  return text;
}

}  // namespace vaultq::engine::dataview
