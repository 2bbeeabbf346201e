// Small questions to the attribute index. Each reads one range of it, and never an object.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "index/store/schema.h"

namespace vaultq::index {

struct TextEntry {
  std::string text;
  Id object = 0;
};

// The first entry under `key` whose value is a text, from `least` on.
std::optional<TextEntry> SeekText(Database& database, std::int64_t key, std::string_view least);

// Calls `visit` with the texts from `least` and below `beyond`, in order, until it returns false.
void VisitTexts(Database& database, std::int64_t key, std::string_view least,
                std::string_view beyond,
                const std::function<bool(std::string_view text, Id object)>& visit);

// The first object that has `text` under `key` but not under `other_key`.
std::optional<Id> FindObjectWithOnly(Database& database, std::int64_t key, std::int64_t other_key,
                                     std::string_view text);

enum class FileTime { kModified, kCreated };

// Calls `visit` with those of the first `most` pages or attachments whose `time`, in milliseconds,
// is from `least` and below `beyond`, until it returns false. Times have no index, hence `most`.
void VisitFilesByTime(Database& database, Kind kind, FileTime time, std::int64_t least,
                      std::int64_t beyond, std::int64_t most, const std::function<bool(Id)>& visit);

}  // namespace vaultq::index
