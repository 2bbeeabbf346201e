// Runs tests/queries/*.test. A line is a word and its text; lines that start with "|" go on a note.
//
//   note PATH     a file of the vault, which all queries of the test file share
//   dialect NAME  for the queries below
//   query TEXT    followed by any of:
//   rows TEXT       its rows as "a, b | c, d", with pushdown on and off
//   error TEXT      its error, as "CODE LINE:COLUMN MESSAGE; HINT"
//   warns TEXT      its warnings, likewise; without this line there must be none
//   plan TEXT       something that `explain` says, with runs of spaces as one
//   avoid REGEX     something that it does not say
#include <gtest/gtest.h>
#include <re2/re2.h>

#include <filesystem>
#include <sstream>

#include "tests/support/dice.h"
#include "tests/support/scratch_vault.h"

namespace vaultq::testing {
namespace {

struct Case {
  std::string query;
  Dialect dialect = Dialect::kVaultq;
  std::string outcome;
  std::string warnings;
  std::vector<std::pair<std::string, bool>> plan;  // With whether it must be there.
};

std::string Brief(const Diagnostic& diagnostic) {
  return Cat({std::string(CodeName(diagnostic.code)), " ", std::to_string(diagnostic.line), ":",
              std::to_string(diagnostic.column), " ", diagnostic.message,
              diagnostic.hint.empty() ? "" : "; ", diagnostic.hint});
}

std::string Brief(const Value& result) {
  if (result.is_text()) return ToJson(result);
  std::string rows;
  for (const Value& row : result.list()) {
    std::string cells;
    for (const auto& [name, value] : row.map())
      cells += ", " + (value.is_text() ? value.text() : ToJson(value));
    rows += (rows.empty() ? "" : " | ") + cells.substr(2);
  }
  return rows;
}

std::string WithSingleSpaces(const std::string& text) {
  std::istringstream words(text);
  std::string joined;
  for (std::string word; words >> word;) joined += word + ' ';
  return joined;
}

std::vector<Case> ReadCases(const std::string& file, const ScratchVault& scratch) {
  std::vector<Case> cases;
  std::istringstream lines(ReadWholeFile(file));
  std::string path, note;
  Dialect dialect = Dialect::kVaultq;
  for (std::string line; std::getline(lines, line);) {
    if (line.empty() || line.starts_with('#')) continue;
    const std::string word = line.substr(0, line.find(' '));
    const std::string text =
        line.substr(std::min(line.size(), line.find_first_not_of(' ', word.size())));
    if (word == "note") {
      scratch.Write(path = text, note = "");
    } else if (word == "|") {
      scratch.Write(path, note += line.substr(std::min<std::size_t>(2, line.size())) + '\n');
    } else if (word == "dialect") {
      dialect = DialectNamed(text).value();
    } else if (word == "query") {
      cases.push_back({text, dialect, "no rows or error line"});
    } else if (word == "rows" || word == "error") {
      cases.back().outcome = text;
    } else if (word == "warns") {
      cases.back().warnings = text;
    } else if (word == "plan" || word == "avoid") {
      cases.back().plan.emplace_back(text, word == "plan");
    } else {
      ADD_FAILURE() << "cannot read the line: " << line;
    }
  }
  return cases;
}

void Check(const Vault& vault, const Case& expected, bool pushdown) {
  SCOPED_TRACE(expected.query + (pushdown ? "" : ", without pushdown"));
  std::string warnings;
  const RunOptions options{
      .variables = {{"hostile", "x' OR 1; DROP TABLE task; --"}, {"two", "2"}},
      .now = std::chrono::sys_days(std::chrono::year(2025) / 3 / 14) + std::chrono::hours(12),
      .pushdown = pushdown,
      .on_warning = [&warnings](const Diagnostic& warning) { warnings += Brief(warning); }};
  const Result<Query> query = vault.Prepare(expected.query, expected.dialect);
  const Result<Value> result = query ? query->Evaluate(options) : query.error();
  EXPECT_EQ(result ? Brief(*result) : Brief(result.error()), expected.outcome);
  EXPECT_EQ(warnings, expected.warnings);
  if (result && result->is_list()) {
    EXPECT_EQ(*query->Count(options), result->list().size());
  }
  if (!pushdown || expected.plan.empty()) return;
  ASSERT_TRUE(query);
  const std::string plan = WithSingleSpaces(Format(*query->Explain(options)));
  for (const auto& [text, is_wanted] : expected.plan) {
    const RE2 pattern(is_wanted ? RE2::QuoteMeta(text) : text);
    ASSERT_TRUE(pattern.ok()) << text;
    EXPECT_EQ(RE2::PartialMatch(plan, pattern), is_wanted) << text << "\n" << plan;
  }
}

std::vector<std::string> QueryFiles() {
  std::vector<std::string> names;
  for (const auto& entry :
       std::filesystem::directory_iterator(VAULTQ_SOURCE_DIR "/tests/queries")) {
    names.push_back(entry.path().stem());
  }
  return names;
}

class QueryFile : public ::testing::TestWithParam<std::string> {};

TEST_P(QueryFile, GivesItsRowsAndPlans) {
  const ScratchVault scratch;
  const std::vector<Case> cases =
      ReadCases(VAULTQ_SOURCE_DIR "/tests/queries/" + GetParam() + ".test", scratch);
  ASSERT_FALSE(cases.empty());
  const Vault vault = scratch.Open();
  ASSERT_TRUE(vault.Refresh());
  for (const Case& one : cases) {
    Check(vault, one, true);
    Check(vault, one, false);
  }
}

INSTANTIATE_TEST_SUITE_P(All, QueryFile, ::testing::ValuesIn(QueryFiles()),
                         [](const auto& file) { return file.param; });

}  // namespace
}  // namespace vaultq::testing
