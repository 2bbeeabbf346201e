// The links of an Obsidian canvas: one for each card that shows a file.
#include <fmt/core.h>
#include <rapidjson/error/en.h>
#include <rapidjson/memorystream.h>
#include <rapidjson/reader.h>

#include "index/extract/extract.h"
#include "index/extract/links.h"
#include "index/extract/object_list.h"
#include "index/text/lines.h"

namespace vaultq::index {
namespace {

struct Card {
  std::string type;
  std::string file;
  std::string subpath;
  Span written;  // Of `file`, inside its quotes.
};

// Receives RapidJSON's events, of which it keeps those of {"nodes": [{KEY: TEXT}]}.
class CardReader : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, CardReader> {
 public:
  CardReader(std::string_view text, const rapidjson::MemoryStream& input)
      : text_(text), input_(input) {}

  bool StartObject() {
    if (++depth_ == kCardDepth && in_nodes_) cards_.emplace_back();
    return true;
  }
  bool StartArray() {
    ++depth_;
    key_.clear();
    return true;
  }
  bool EndObject(std::size_t /*size*/) { return Close(); }
  bool EndArray(std::size_t /*size*/) { return Close(); }

  bool Key(const char* text, std::size_t size, bool /*copy*/) {
    key_.assign(text, size);
    if (depth_ == 1) in_nodes_ = key_ == "nodes";
    return true;
  }

  bool String(const char* text, std::size_t size, bool /*copy*/) {
    if (depth_ != kCardDepth || !in_nodes_ || cards_.empty()) return true;
    Card& card = cards_.back();
    if (key_ == "type") card.type.assign(text, size);
    if (key_ == "subpath") card.subpath = ToNfc({text, size});
    if (key_ == "file") {
      card.file = ToNfc({text, size});
      card.written = LastString();
    }
    return true;
  }

  const std::vector<Card>& cards() const { return cards_; }

 private:
  static constexpr std::size_t kCardDepth = 3;

  bool Close() {
    --depth_;
    key_.clear();
    return true;
  }

  // Inside a string, a quote always follows a backslash.
  Span LastString() const {
    const std::size_t end = input_.Tell() - 1;
    std::size_t quote = end;
    do {
      quote = text_.rfind('"', quote - 1);
    } while (text_[quote - 1] == '\\');
    return {quote + 1, end};
  }

  std::string_view text_;
  const rapidjson::MemoryStream& input_;
  std::vector<Card> cards_;
  std::string key_;
  std::size_t depth_ = 0;
  bool in_nodes_ = false;
};

}  // namespace

bool IsCanvas(std::string_view path) { return path.ends_with(".canvas"); }

ExtractedPage ExtractCanvas(std::string_view path, std::string_view text) {
  if (Trim(text).empty()) return {};  // A new one.
  rapidjson::MemoryStream input(text.data(), text.size());
  CardReader reader(text, input);
  const rapidjson::ParseResult parsed =
      rapidjson::Reader().Parse<rapidjson::kParseIterativeFlag>(input, reader);
  Warnings warnings(text);
  if (parsed.IsError()) {
    warnings.Add(parsed.Offset(), fmt::format("this canvas is not JSON: {}",
                                              rapidjson::GetParseError_En(parsed.Code())));
    return {.warnings = warnings.Take()};
  }
  ObjectList objects(path, text, warnings);
  for (const Card& card : reader.cards()) {
    if (card.type != "file" || card.file.empty()) continue;
    LinkDestination named = NameOfPath(card.file);
    named.place = card.subpath;
    ExtractedObject& link = objects.AddLink(std::move(named), card.written.begin);
    link.form = LinkForm::kCanvas;
    link.written = link.extent = card.written;
    link.written_place = {card.written.end, card.written.end};
  }
  return {.objects = objects.Take()};
}

}  // namespace vaultq::index
