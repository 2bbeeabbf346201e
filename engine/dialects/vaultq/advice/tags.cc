// Tags: their letter case, those below them, where on a page they stand, and their `#`.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "engine/dialects/vaultq/advice/rules.h"
#include "index/query/probes.h"
#include "index/store/attribute_index.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::advice {
namespace {

using syntax::BinaryOp;

// Every tag of the vault, in order. It is asked in ascending order, so one seek answers many times.
class AllTags {
 public:
  explicit AllTags(Reading& reading)
      : database_(reading.database),
        key_(index::FindAttributeKey(database_, index::Kind::kPage, index::kAllTagsPath)) {}

  const std::optional<std::int64_t>& key() const { return key_; }

  // The first tag that starts with `prefix`, or null.
  const std::string* StartingWith(const std::string& prefix) {
    if (key_ && (!sought_ || prefix < *sought_ || (found_ && found_->text < prefix))) {
      found_ = index::SeekText(database_, *key_, sought_.emplace(prefix));
    }
    return found_ && found_->text.starts_with(prefix) ? &found_->text : nullptr;
  }

  // The other spellings of `tag`, found by trying each letter in each case.
  std::vector<std::string> InOtherCases(std::string_view tag) {
    std::vector<std::string> spellings;
    if (tag.size() <= index::kLongestIndexedText) AddSpellings("", tag, spellings);
    std::erase(spellings, tag);
    return spellings;
  }

 private:
  void AddSpellings(const std::string& start, std::string_view rest,
                    std::vector<std::string>& spellings) {
    constexpr std::size_t kMostSpellings = 5;
    if (rest.empty()) {
      const std::string* first = StartingWith(start);
      if (first != nullptr && *first == start) spellings.push_back(start);
      return;
    }
    const std::string_view letter = rest.substr(0, OffsetOfCodePoint(rest, 1));
    for (const std::string& form :
         std::set{std::string(letter), ToLower(letter), ToUpper(letter)}) {
      if (spellings.size() < kMostSpellings && StartingWith(start + form) != nullptr) {
        AddSpellings(start + form, rest.substr(letter.size()), spellings);
      }
    }
  }

  index::Database& database_;
  std::optional<std::int64_t> key_;
  std::optional<std::string> sought_;
  std::optional<index::TextEntry> found_;
};

struct TagTest {
  const Expr* list = nullptr;
  const Expr* tag = nullptr;
};

// `tags = x`, `x in tags` or `contains(tags, x)`.
std::optional<TagTest> AsTagTest(const Expr& node) {
  const bool is_in = IsBinary(node, BinaryOp::kIn);
  const bool contains =
      node.kind == Expr::Kind::kCall && node.name == "contains" && node.operands.size() == 2;
  if (!is_in && !contains && !IsBinary(node, BinaryOp::kEqual)) return std::nullopt;
  const TagTest test{&node.operands[is_in ? 1 : 0], &node.operands[is_in ? 0 : 1]};
  const std::string_view name = LastName(*test.list);
  if (name != "tags" && name != "itags" && name != "allTags") return std::nullopt;
  return test;
}

std::string TestOfAll(std::string_view list, std::string_view tag,
                      const std::vector<std::string>& others) {
  std::string test = fmt::format("{} = {}", list, Quoted(tag));
  for (const std::string& other : others) test += fmt::format(" or {} = {}", list, Quoted(other));
  return test;
}

std::string AlsoSpelt(std::string_view tag, std::string_view other) {
  return fmt::format("the vault has #{}, which is another tag than #{}", other, tag);
}

void CheckCase(const TagTest& test, const std::string& tag, AllTags& tags, Review& review) {
  const std::vector<std::string> others = tags.InOtherCases(tag);
  const auto unnamed = std::ranges::find_if(others, [&review](const std::string& other) {
    return !review.Has([&](const Expr& node) {
      const std::optional<TagTest> second = AsTagTest(node);
      return second && review.Constant(*second->tag) == Value(other);
    });
  });
  if (unnamed == others.end()) return;
  review.Warn(
      test.tag->span, AlsoSpelt(tag, *unnamed),
      fmt::format("for both, write ({})", TestOfAll(review.TextOf(*test.list), tag, others)));
}

void CheckTagsInText(const TagTest& test, const std::string& tag, const AllTags& tags,
                     Review& review) {
  if (!tags.key() || review.query()->from != "page" || test.list->kind != Expr::Kind::kAttribute ||
      review.Names("allTags") || tag == "page") {
    return;
  }
  Reading& reading = review.reading();
  const AttributeKey* own = reading.catalog.Key(index::Kind::kPage, index::kTagsPath);
  const auto page =
      index::FindObjectWithOnly(reading.database, *tags.key(), own ? own->id : 0, tag);
  if (!page) return;
  review.Warn(test.list->span,
              fmt::format("{} has #{} in its text, which is not among a page's {}",
                          reading.objects.PathOnDiskOf(*page), tag, test.list->name),
              fmt::format("for a tag anywhere on the page, write allTags = {}", Quoted(tag)));
}

}  // namespace

void CheckTagSource(Review& review) {
  const syntax::Query& query = *review.query();
  if (index::TableNamed(query.from) != nullptr || query.from == kFullTextSource) return;
  const auto kind_with = [&review](const std::string& tag) {
    const std::vector<index::Kind>& kinds =
        review.kinds().empty() ? review.reading().catalog.KindsOf(tag) : review.kinds();
    return index::TableOf(kinds.empty() ? index::Kind::kPage : kinds[0]).kind_name;
  };
  AllTags tags(review.reading());
  if (const std::vector<std::string> others = tags.InOtherCases(query.from); !others.empty()) {
    review.Warn(query.from_span, AlsoSpelt(query.from, others[0]),
                fmt::format("for both, write {} where ({})", kind_with(others[0]),
                            TestOfAll("tags", query.from, others)));
  }
  if (const std::string* below = tags.StartingWith(query.from + "/")) {
    review.Warn(query.from_span,
                fmt::format("the source '{}' leaves out the tags below it, such as #{}", query.from,
                            *below),
                fmt::format("to take them in, write {} where hasTag({})", kind_with(*below),
                            Quoted(query.from)));
  }
}

void CheckTagTest(const Expr& node, Review& review) {
  const std::optional<TagTest> test = AsTagTest(node);
  const Value tag = test ? review.Constant(*test->tag).value_or(Value()) : Value();
  if (!test || !tag.is_text()) return;
  const std::optional<Field> field = review.FieldOf(*test->list);
  if (review.query() != nullptr && (!field || field->names.size() > 1)) return;
  if (tag.text().starts_with('#')) {
    return review.Warn(test->tag->span, "a tag's name has no '#'",
                       "write " + Quoted(tag.text().substr(1)));
  }
  if (!field) return;
  AllTags tags(review.reading());
  CheckCase(*test, tag.text(), tags, review);
  CheckTagsInText(*test, tag.text(), tags, review);
}

}  // namespace vaultq::engine::advice
