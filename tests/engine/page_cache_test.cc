// A connection's page cache stays small through a scan, and grows when pages are read again.
#include <gtest/gtest.h>

#include "index/store/store.h"
#include "tests/support/scratch_vault.h"

namespace vaultq::index {
namespace {

constexpr int kRows = 400;

// Reads every row, with one look-up for each while the scan is open.
std::int64_t CacheAfterScan(Database& database) {
  int rows = 0;
  for (Statement row = database.Prepare("SELECT id FROM content"); row.Step(); ++rows) {
    EXPECT_EQ(
        database.SelectInteger("SELECT length(body) FROM content WHERE id = ?", row.Integer(0)),
        6000);
  }
  EXPECT_EQ(rows, kRows);
  return database.SelectInteger("SELECT * FROM pragma_cache_size").value_or(0);
}

TEST(PageCache, GrowsOnlyWhenPagesAreReadAgain) {
  const testing::ScratchVault scratch;
  Store store({.path = scratch.index()});
  store.Replace(store.Lock(), [](Database& database) {
    for (int id = 1; id <= kRows; ++id) {
      database.Run("INSERT INTO content VALUES (?, ?)", id, std::string(6000, 'a'));
    }
  });
  std::string problem;
  const std::optional<Transaction> reading = store.Read(problem);
  if (!reading) FAIL() << problem;
  EXPECT_EQ(CacheAfterScan(reading->database()), 20);
  EXPECT_EQ(CacheAfterScan(reading->database()), -8000);
}

}  // namespace
}  // namespace vaultq::index
