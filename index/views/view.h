// Another app's way of reading the files, stored beside the common tables. A view is built by the
// first query that needs it, and each later one first has the files that changed read again.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "index/query/bounds.h"
#include "index/store/schema.h"
#include "vaultq/limits.h"
#include "vaultq/value.h"

namespace vaultq::index {

// All that a view's records may depend on, besides its `stamp`. So they hold links as written.
struct ViewInput {
  std::string_view path;  // Below the vault, in NFC, with its ending.
  bool is_page = false;
  std::string_view text;  // A page's, decoded. Empty for an attachment.
  const Limits& limits;
};

// Something by which a record can be found.
struct ViewEntry {
  std::string key;
  std::variant<double, std::string> value;  // Not NaN.
};

struct ViewRecord {
  int kind = 0;  // From 0 to 15, as the view likes.
  Map attributes;
  std::vector<ViewEntry> entries;
};

struct View {
  std::string_view name;
  // A hash of the reader's version and settings. With another, the view is built afresh.
  std::int64_t stamp = 0;
  // The records of one file, in the order of a result. Called on several threads at once. A file
  // on which it throws Failure gets the records of an empty text. It must own all that it uses,
  // since it is called between two attempts at a run.
  std::function<std::vector<ViewRecord>(const ViewInput&)> read;
};

// A set of records, by their entries. One that is too large for SQL gives a superset.
struct Lookup {
  enum class Kind {
    kRecords,  // Those with an entry under `key` within `bounds`.
    kFiles,    // All records of the files that have such an entry, on a record of any kind.
    kAll,      // Those in each of `parts`.
    kAny,      // Those in one of `parts`; none if there are no parts.
  };

  Kind kind = Kind::kRecords;
  std::string key;
  Bounds bounds;
  std::vector<Lookup> parts;
};

// A record as it is read back. Its id is its file's plus its place among the file's records.
struct StoredRecord {
  Id id = 0;
  std::string attributes;  // For FindAttribute and DecodeAttributes.
};

}  // namespace vaultq::index
