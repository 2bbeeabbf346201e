// Brackets in a filter need not match, so they are not counted. The line is cut at the operators
// instead, and the delimiters at the ends of each piece are its structure.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "parser/diagnostics.h"
#include "parser/dialects/tasks/filters.h"
#include "parser/syntax/builder.h"
#include "parser/text/unicode.h"

namespace vaultq::syntax::tasks {
namespace {

constexpr std::string_view kOpeners = "([{\"";
constexpr std::string_view kClosers = ")]}\"";
constexpr std::string_view kNot = "NOT";
constexpr std::array<std::string_view, 3> kOperators = {"OR", "AND", "XOR"};  // Loosest first.

std::size_t SkipBlanks(std::string_view text, std::size_t at) {
  return std::min(text.find_first_not_of(" \t", at), text.size());
}

// Past blanks and NOTs.
std::size_t SkipNots(std::string_view text, std::size_t at) {
  at = SkipBlanks(text, at);
  while (text.substr(at).starts_with(kNot)) at = SkipBlanks(text, at + kNot.size());
  return at;
}

class Combination {
 public:
  Combination(const Cursor& cursor, std::size_t delimiter)
      : cursor_(cursor),
        line_(cursor.Unread()),
        opener_(kOpeners.substr(delimiter, 1)),
        closer_(kClosers.substr(delimiter, 1)) {}

  Expr Read() {
    Cut();
    Expr whole = ReadLevel(0, 1);
    if (next_ < tokens_.size()) Unexpected("AND, OR, XOR or the end");
    return whole;
  }

 private:
  struct Token {
    std::string_view text;
    std::optional<Expr> filter;
  };

  bool IsAt(std::size_t at, std::string_view text) const {
    return line_.substr(at).starts_with(text);
  }

  void Cut() {
    std::size_t piece = 0;
    const auto cut = [&](std::size_t at, std::size_t size) {
      AddPiece(Trim(Span{piece, at}.In(line_)));
      tokens_.push_back({line_.substr(at, size)});
      return piece = at + size;
    };
    for (std::size_t at = 0; at < line_.size();) {
      if (IsAt(at, kNot)) {
        const std::size_t end = SkipNots(line_, at);
        while (IsAt(end, opener_) && at < end) at = SkipBlanks(line_, cut(at, kNot.size()));
        at = end;
      } else if (IsAt(at++, closer_)) {
        at = SkipBlanks(line_, at);
        for (const std::string_view op : kOperators) {
          if (IsAt(at, op) && IsAt(SkipNots(line_, at + op.size()), opener_))
            at = cut(at, op.size());
        }
      }
    }
    AddPiece(Trim(line_.substr(piece)));
  }

  void AddPiece(std::string_view piece) {
    while (piece.starts_with(opener_)) {
      tokens_.push_back({piece.substr(0, 1)});
      piece = Trim(piece.substr(1));
    }
    std::vector<std::string_view> closers;
    while (piece.ends_with(closer_)) {
      closers.push_back(piece.substr(piece.size() - 1));
      piece = Trim(piece.substr(0, piece.size() - 1));
    }
    if (!piece.empty()) tokens_.push_back({piece, ReadOne(piece)});
    for (auto closer = closers.rbegin(); closer != closers.rend(); ++closer) {
      tokens_.push_back({*closer});
    }
  }

  Expr ReadOne(std::string_view text) const {
    const Cursor cursor = cursor_.For(text);
    try {
      std::optional<Expr> filter = ReadFilter(cursor);
      if (!filter) FailUnknown(cursor, "a filter");
      return *std::move(filter);
    } catch (const Failure& failure) {
      const bool holds_two =
          text.find(closer_) < text.rfind(opener_) && text.rfind(opener_) < text.size();
      if (failure.diagnostic().code != Code::kSyntax || !holds_two) throw;
      Diagnostic error = failure.diagnostic();
      error.hint = "between two filters, write AND, OR or XOR in capitals";
      throw Failure(std::move(error));
    }
  }

  bool Accept(std::string_view text) {
    if (next_ == tokens_.size() || tokens_[next_].filter || tokens_[next_].text != text)
      return false;
    ++next_;
    return true;
  }

  // A cursor over the tokens from `first` that have been read.
  Cursor Since(std::size_t first) const {
    const std::string_view last = tokens_[next_ - 1].text;
    return cursor_.For({tokens_[first].text.data(), last.data() + last.size()});
  }

  Expr ReadLevel(std::size_t level, std::size_t depth) {
    if (level == kOperators.size()) return ReadOperand(depth);
    const std::string_view op = kOperators.at(level);
    const std::size_t first = next_;
    std::vector<Expr> operands = Operands(ReadLevel(level + 1, depth));
    while (Accept(op)) {
      Expr operand = ReadLevel(level + 1, depth);
      if (op == "XOR") {
        const Cursor both = Since(first);
        operands[0] = both.NotIf(
            true, both.Binary(BinaryOp::kEqual, std::move(operands[0]), std::move(operand)));
      } else {
        operands.push_back(std::move(operand));
      }
    }
    if (operands.size() == 1) return std::move(operands[0]);
    return Since(first).Node(op == "OR" ? Kind::kOr : Kind::kAnd, std::move(operands));
  }

  Expr ReadOperand(std::size_t depth) {
    cursor_.CheckDepth(depth);
    const std::size_t first = next_;
    if (Accept(kNot)) {
      Expr operand = ReadOperand(depth + 1);
      return Since(first).NotIf(true, std::move(operand));
    }
    if (!Accept(opener_)) Unexpected(fmt::format("'{}'", opener_));
    const bool is_filter = next_ < tokens_.size() && tokens_[next_].filter;
    if (!is_filter && opener_ == closer_) Unexpected("a filter");
    Expr inside = is_filter ? *std::move(tokens_[next_++].filter) : ReadLevel(0, depth + 1);
    if (!Accept(closer_)) Unexpected(fmt::format("'{}'", closer_));
    return inside;
  }

  [[noreturn]] void Unexpected(std::string_view expected) const {
    const bool at_end = next_ == tokens_.size();
    cursor_.For(at_end ? line_.substr(line_.size()) : tokens_[next_].text)
        .Fail(fmt::format("expected {} in this combination of filters", expected),
              fmt::format("each filter stands in {0} {1}; if one ends in {1}, use other delimiters",
                          opener_, closer_));
  }

  const Cursor& cursor_;
  std::string_view line_;
  std::string_view opener_;
  std::string_view closer_;
  std::vector<Token> tokens_;
  std::size_t next_ = 0;
};

}  // namespace

std::optional<Expr> ReadCombination(Cursor cursor) {
  const std::string_view start = cursor.Unread().substr(SkipNots(cursor.Unread(), 0));
  const std::size_t delimiter = start.empty() ? std::string_view::npos : kOpeners.find(start[0]);
  if (delimiter == std::string_view::npos) return std::nullopt;
  return Combination(cursor, delimiter).Read();
}

}  // namespace vaultq::syntax::tasks
