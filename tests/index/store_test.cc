// The small parts of the store that have a contract of their own.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "index/scan/file_names.h"
#include "index/search/full_text.h"
#include "index/store/attribute_index.h"
#include "index/store/codec.h"
#include "index/update/file_ids.h"
#include "parser/diagnostics.h"

namespace vaultq::index {
namespace {

TEST(Codec, ValuesRoundTrip) {
  const Value value =
      Map{{"a", List{0, 300, -1, 0.5, 1e300, true, false, Value(), std::string("a\0b", 3)}},
          {"", Map{{"k", List{}}}}};
  EXPECT_EQ(DecodeValue(EncodeValue(value)), value);
  EXPECT_TRUE(std::signbit(DecodeValue(EncodeValue(-0.0)).number()));
  const std::string attributes = EncodeAttributes(value.map());
  EXPECT_EQ(DecodeValue(FindAttribute(attributes, "").value_or("")), value[""]);
  EXPECT_FALSE(FindAttribute(attributes, "k"));
}

TEST(Codec, RefusesBytesThatAreCutShort) {
  const std::string bytes = EncodeValue(List{"text", 0.5, Map{{"k", 300}}});
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_THROW(DecodeValue(bytes.substr(0, size)), Failure) << size;
  }
}

TEST(AttributePaths, KeepADotInANameApartFromNesting) {
  EXPECT_NE(RootPath("a.b"), ChildPath(RootPath("a"), "b"));
  EXPECT_EQ(NameOfRootPath(RootPath("a.b\\")), "a.b\\");
  EXPECT_EQ(NameOfRootPath("a.b"), std::nullopt);
}

TEST(FileIds, StayInOrderAndSeldomMove) {
  constexpr std::size_t kInserts = 3000;
  for (const double place : {0.0, 0.5, 1.0}) {  // Always the same gap: the worst case.
    std::vector<std::int64_t> ids(1000);
    FillInIds(ids, kFileIdCount);
    std::size_t moves = 0;
    for (std::size_t i = 0; i < kInserts; ++i) {
      ids.insert(ids.begin() + static_cast<std::ptrdiff_t>(place * static_cast<double>(ids.size())),
                 0);
      const std::vector<std::int64_t> before = ids;
      FillInIds(ids, kFileIdCount);
      for (std::size_t k = 0; k < ids.size(); ++k)
        moves += before[k] != 0 && before[k] != ids[k] ? 1 : 0;
      ASSERT_EQ(std::ranges::adjacent_find(ids, std::greater_equal()), ids.end());
      ASSERT_TRUE(ids.front() > 0 && ids.back() < kFileIdCount);
    }
    EXPECT_LT(moves, 20 * kInserts) << place;
  }
}

TEST(FileNames, PartPagesFromAttachments) {
  EXPECT_EQ(FileName::Of("a/Cafe\u0301.MD"), (FileName{"a/Caf\u00e9", true}));
  EXPECT_EQ(FileName::Of("\u00e9/caf\xe9.markdown"), (FileName{"\u00e9/caf\u00e9", true}));
  EXPECT_EQ(FileName::Of("a.md.txt"), (FileName{"a.md.txt", false}));
  EXPECT_EQ(SimplifyPath("a/./b//../c"), "a/c");
  EXPECT_EQ(SimplifyPath("a/../../c"), std::nullopt);
  EXPECT_FALSE(IsWithin("/notes2", "/notes"));
}

TEST(FullText, QuotesEverything) {
  EXPECT_EQ(MatchExpression(R"(Café "a b"* NEAR(x) pre*)"), R"("cafe" "a b"* "near x" "pre"*)");
}

}  // namespace
}  // namespace vaultq::index
