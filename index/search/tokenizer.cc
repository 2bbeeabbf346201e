#include "index/search/tokenizer.h"

#include <sqlite3.h>

#include <algorithm>
#include <array>
#include <string>

#include "parser/diagnostics.h"
#include "parser/text/marks.h"
#include "parser/text/unicode.h"

namespace vaultq::index {
namespace {

bool IsUnspaced(char32_t c) {
  static constexpr std::array<std::pair<char32_t, char32_t>, 8> kRanges = {{
      {0x0E00, 0x0EFF},    // Thai, Lao
      {0x3005, 0x30FF},    // Iteration marks, kana
      {0x31F0, 0x31FF},    // Small katakana
      {0x3400, 0x9FFF},    // Han
      {0xAC00, 0xD7AF},    // Hangul, whose particles are joined to their words
      {0xF900, 0xFAFF},    // Han, compatibility forms
      {0xFF66, 0xFF9F},    // Half-width katakana
      {0x20000, 0x3FFFF},  // Han, extensions
  }};
  return c >= kRanges[0].first && std::ranges::any_of(kRanges, [c](auto range) {
           return c >= range.first && c <= range.second;
         });
}

int Tokenize(Fts5Tokenizer* /*self*/, void* context, int /*flags*/, const char* text, int size,
             int (*on_token)(void*, int, const char*, int, int, int)) {
  int status = SQLITE_OK;
  try {
    ForEachWord({text, static_cast<std::size_t>(size)}, [&](std::string_view word, Span span) {
      status = on_token(context, 0, word.data(), static_cast<int>(word.size()),
                        static_cast<int>(span.begin), static_cast<int>(span.end));
      return status == SQLITE_OK;
    });
  } catch (const std::bad_alloc&) {
    return SQLITE_NOMEM;
  }
  return status;
}

}  // namespace

void ForEachWord(std::string_view text,
                 const std::function<bool(std::string_view, Span)>& on_word) {
  std::size_t begin = 0;
  bool needs_folding = false;
  const auto end_word = [&](std::size_t end) {
    const Span span{begin, end};
    if (span.size() == 0) return true;
    if (!std::exchange(needs_folding, false)) return on_word(span.In(text), span);
    const std::string folded = FoldCaseAndAccents(span.In(text));
    return folded.empty() || on_word(folded, span);
  };
  for (std::size_t next = 0; next < text.size();) {
    const std::size_t at = next;
    if ((text[at] >= 'a' && text[at] <= 'z') || IsAsciiDigit(text[at])) {
      ++next;
      continue;
    }
    const char32_t c = NextCodePoint(text, next);
    const bool in_word = IsLetter(c) || IsDigit(c);
    if (in_word && !IsUnspaced(c)) {
      needs_folding = true;
      continue;
    }
    if (!end_word(at)) return;
    // Such a character has no case, and its marks are no accents but a part of it.
    for (std::size_t after = next; in_word && next < text.size(); next = after) {
      const char32_t mark = NextCodePoint(text, after);
      if (!IsMark(mark) || IsVariationSelector(mark)) break;
    }
    if (in_word && !on_word(text.substr(at, next - at), {at, next})) return;
    begin = next;
  }
  end_word(text.size());
}

void RegisterTokenizer(Database& database) {
  fts5_api* api = nullptr;
  {
    Statement ask = database.Prepare("SELECT fts5(?)");
    sqlite3_bind_pointer(ask.handle(), 1, static_cast<void*>(&api), "fts5_api_ptr", nullptr);
    ask.Step();
  }
  if (api == nullptr) throw Failure(Code::kIndex, "this SQLite was built without FTS5");
  fts5_tokenizer methods{};
  // The tokenizer has no state, but FTS5 wants a pointer that is not null.
  methods.xCreate = [](void* context, const char**, int, Fts5Tokenizer** self) {
    *self = static_cast<Fts5Tokenizer*>(context);
    return SQLITE_OK;
  };
  methods.xDelete = [](Fts5Tokenizer*) {};
  methods.xTokenize = Tokenize;
  database.Check(api->xCreateTokenizer(api, "vaultq", api, &methods, nullptr));
}

}  // namespace vaultq::index
