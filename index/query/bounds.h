// Ranges of the values that an index holds.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace vaultq::index {

// Above every text, since UTF-8 never holds this byte.
inline constexpr std::string_view kAfterTexts = "\xFF";
// Each costs two parameters in SQL.
inline constexpr std::size_t kMostIntervals = 400;

// Closed intervals. Texts compare by their bytes.
struct Bounds {
  static Bounds Everything();
  static Bounds Text(std::string_view text);
  static Bounds Prefix(std::string_view start);
  static Bounds Numbers(double least, double greatest);

  bool has_all_texts() const;

  std::vector<std::pair<double, double>> numbers;
  std::vector<std::pair<std::string, std::string>> texts;
};

// A superset of what is in both.
Bounds Intersect(const Bounds& a, const Bounds& b);

}  // namespace vaultq::index
