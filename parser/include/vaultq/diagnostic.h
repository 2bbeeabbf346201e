// Errors and warnings as data, and the result type that carries them.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

#include "vaultq/export.h"

namespace vaultq {

// The numbers are part of the C API and never change.
enum class Code {
  kSyntax = 1,           // Malformed query, expression, template or JSON.
  kUnknownFunction = 2,  //
  kUnknownName = 3,      // A source, attribute or variable that does not exist.
  kMisuse = 4,           // Well-formed but meaningless, such as an aggregate outside a group.
  kEvaluation = 5,       // An operator or function refused its operands.
  kNotFound = 6,         // A page, header or anchor.
  kLimit = 7,            // One of Limits was passed.
  kCancelled = 8,        //
  kVault = 9,            // A folder or file could not be read.
  kPage = 10,            // Something in a page could not be understood.
  kIndex = 11,           // The index could not be used.
  kInvalidArgument = 12,
  kInternal = 13,
  kConflict = 14,  // A file is not as it was when an edit to it was planned.
};

enum class Severity { kError, kWarning };

// How Vault::Check sorts what it finds.
enum class ProblemKind {
  kNone,
  kBrokenLink,
  kBrokenPlace,  // The page is there, but not the header, block or anchor.
  kFrontmatter,  // Also the YAML of a data block.
  kFile,         // It could not be read, or not all of it.
  kLiveBlock,
  kSync,  // What a sync tool left behind. It is worth a warning, but is never a problem.
};

// A half-open range of bytes.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;

  std::size_t size() const { return end - begin; }
  std::string_view In(std::string_view text) const { return text.substr(begin, size()); }
  bool operator==(const Span&) const = default;
};

struct Diagnostic {
  Code code = Code::kInternal;
  Severity severity = Severity::kError;
  std::string message;
  std::string hint;         // What to write instead; may be empty.
  std::string file;         // The path below the vault, if the place is in a file.
  int line = 0;             // From 1; 0 when there is no position.
  int column = 0;           // In code points, from 1; 0 when only the line is known.
  int length = 0;           // How many code points the fault covers on that line.
  std::string source_line;  // The line, or the part of a long one around the fault.
  int source_column = 0;    // Where `column` falls in `source_line`, from 1.
  ProblemKind kind = ProblemKind::kNone;
};

// A name for programs, such as "unknown_function".
VAULTQ_API std::string_view CodeName(Code code);
// Such as "broken-link"; empty for kNone.
VAULTQ_API std::string_view ProblemKindName(ProblemKind kind);

// "FILE:LINE:COLUMN: error: MESSAGE", then the source line, a caret and the hint. `origin` stands
// in for FILE when the diagnostic has a position but no file. No final line break.
VAULTQ_API std::string Format(const Diagnostic& diagnostic, std::string_view origin = "query");

// A value, or the error that prevented it. Reading the side that is absent throws
// std::bad_variant_access.
template <typename T>
class [[nodiscard]] Result {
 public:
  Result() = default;
  Result(T value) : state_(std::in_place_index<0>, std::move(value)) {}
  Result(Diagnostic error) : state_(std::in_place_index<1>, std::move(error)) {}

  bool ok() const { return state_.index() == 0; }
  explicit operator bool() const { return ok(); }
  const Diagnostic& error() const { return std::get<1>(state_); }

  T& operator*() & { return std::get<0>(state_); }
  const T& operator*() const& { return std::get<0>(state_); }
  T operator*() && { return std::get<0>(std::move(state_)); }
  T* operator->() { return &std::get<0>(state_); }
  const T* operator->() const { return &std::get<0>(state_); }

 private:
  std::variant<T, Diagnostic> state_;
};

// Success (default-constructed) or an error.
using Status = Result<std::monostate>;

}  // namespace vaultq
