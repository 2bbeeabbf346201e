// The function library, an app's own functions, and the library's page in the manual.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "parser/diagnostics.h"
#include "tests/engine/eval_harness.h"

namespace vaultq::engine {
namespace {

TEST(Function, Text) {
  Harness().CheckExpressions(
      {{"[upper('straße'), lower('ΟΔΟΣ'), capitalize('éa b'), title('a  bC')]",
        R"(["STRASSE","οδος","Éa b","A  BC"])"},
       {"[substring('añb🌱', 1), substring('añb', 1.9, 1), indexOf('añb', 'b')]",
        R"(["ñb🌱","ñ",2])"},
       {"substring('ab', 3)", "!1:1 substring: position 3 is outside a text of length 2"},
       {"substring('ab', 0, 'x' * 1)", "!NaN is not a count"},
       {"[startsWith(123, 1), endsWith('aÉ', 'é'), endsWith('aÉ', 'é', true)]",
        "[true,false,true]"},
       {"[contains(itags, 'task'), contains(itags, 'tas'), contains([null], null)]",
        "[true,false,true]"},
       {"natural('a010') > natural('A9z') and natural('É') == natural('e')", "true"},
       {"natural('1234567890') > natural('999999999')", "true"}});
}

TEST(Function, Patterns) {
  Harness().CheckExpressions(
      {{"replace('a.A.', '.', '$&$$$1', /a/, 'b')", R"("b.$$1b.$$1")"},
       {"replace('ab', /(a)|(b)/, '[$2$10]')", R"("[a0][b0]")"},
       {"replace('añ', '', '-')", R"("-a-ñ-")"},
       {"replace('aaa', /^a/, '')", R"("aa")"},
       {"replace('ab', 'a', 'b', 'c')", "!each match needs its replacement"},
       {"[split(',a,,b,,', ','), split('añ', ''), split('', ',')]",
        R"([["","a","","b"],["a","ñ"],[]])"},
       {"[split('aXb', 'x'), split('aXb', /x/)]", R"([["aXb"],["a","b"]])"},
       {"[match('aB', '(x)?(b)'), match('a', /b/)]", R"([["B",null,"B"],null])"},
       {"'a+b/c' =~ '^' + escapeRegexp('a+b/c')", "true"}});
}

TEST(Function, NumbersAndLists) {
  Harness().CheckExpressions(
      {{"[round(-2.5), round(2.675, 2), round(1250, -2), round(0.1 + 0.2, 1, 'CEIL')]",
        "[-3,2.68,1300,0.3]"},
       {"[round(1.5, 1 / 0), round(7, -999), round(2.9, 'floor')]", "[1.5,0,2]"},
       {"abs('many')", "!abs: \"many\" is not a number"},
       {"[sum([]), sum(1, '2'), avg([]), min([null]), max('9', '10'), min(['b', null, 'a'])]",
        R"([0,3,null,null,10,"a"])"},
       {"[count(note), count({a: 1}), first('ñb'), last({a: 1, b: 2}), first([])]",
        R"([0,1,"ñ",2,null])"},
       {"[reverse('añ'), slice('añb', -1, 3), slice([1, 2], 1, 1 / 0), slice([1], 0, -1)]",
        R"(["ña","añ",[2],[]])"},
       {"sort(['b', 10, null, 9, true])", R"([null,true,9,10,"b"])"},
       {"unique([1, '1', [1], 1, [1]])", R"([1,"1",[1]])"}});
}

TEST(Function, Yaml) {
  Harness().CheckTemplates(
      {{"{{yaml([{a: 1, b: [[], [2]]}, null])}}", "- a: 1\n  b:\n    - []\n    - - 2\n- null\n"},
       {"{{yaml(['', '12', 'True', '- a', 'a #b', 'a\nb', 'a:b'])}}",
        "- \"\"\n- \"12\"\n- \"True\"\n- \"- a\"\n- \"a #b\"\n- \"a\\nb\"\n- a:b\n"}});
}

TEST(Function, Dates) {
  Harness().CheckExpressions(
      {{"dateAdd('2024-02-29T08:00', -12, 'months')", R"("2023-02-28T08:00")"},
       {"dateAdd('2025-12-25', 1, 'week')", R"("2026-01-01")"},
       {"dateAdd('2025-01-01', 1 / 0, 'years')", "!outside the years"},
       {"dateAdd('2025-01-01', -1 / 0, 'week')", "!outside the years"},
       {"dateAdd('2025-01-01', 1, 'hour')", "!no unit named \"hour\""},
       {"year('2025-02-29')", "!is not a date"},
       {"[week('2021-01-03'), week('2021-01-04'), weekday('2021-01-03')]", "[53,1,7]"},
       {R"(formatDate('2025-03-04', "EEE dd.MM. 'o''clock' M MMMM"))",
        R"("Tue 04.03. o'clock 3 March")"},
       {"formatDate('2025-03-04', 'YYYY')", "!\"YYYY\" means nothing"}});
}

TEST(Function, TheClockIsLocal) {
  const ScopedZone zone("EAST-13");
  Harness harness;
  harness.CheckExpressions(
      {{"[today, time, currentDate()]", R"(["2025-03-15","01:00:00","2025-03-14"])"},
       {"[weekStart, weekStart(false), now]", R"(["2025-03-10","2025-03-09",null])"},
       {"[niceDate('2025-01-01T11:00:00Z'), niceDate('2025-01-01T11:00+01:00')]",
        R"(["2025-01-02","2025-01-01"])"},
       {"niceDate('2025-01-01T23:00:00.000')", R"("2025-01-01")"},
       {"niceDate(1 / 0)", "!is not a timestamp"}});
  harness.object = Map{{"today", {}}};
  EXPECT_EQ(harness.Json("today"), "null");
}

TEST(Function, Vault) {
  Harness().CheckExpressions(
      {{"[hasTag('work'), hasTag('#WORK/outdoor'), hasTag('wor'), hasTag('outdoor')]",
        "[true,true,false,false]"},
       {"[search('compost'), search('hinges'), {page where search('hinges')}.name]",
        R"([true,false,["Shed"]])"},
       {"[pageExists('Shed'), pageExists('Gone'), readPage('Shed')]",
        R"([true,false,"Oil the hinges."])"},
       {R"(query('page where status = "idea"').name)", R"(["Shed"])"},
       {"query('page where')", "!1:11 expected a value"}});
}

TEST(Function, NullFailsNoCall) {
  Harness harness;
  for (const FunctionInfo& function : harness.functions.Describe()) {
    for (const char* arguments : {"(null)", "(null, null)", "(null, null, null)"}) {
      const std::string result = harness.Json(function.name + arguments);
      EXPECT_TRUE(result[0] != '!' || result.find(" takes ") != std::string::npos) << result;
    }
  }
  harness.CheckExpressions(
      {{"[upper(note), year(note), abs(note), startsWith(note, ''), odd(note)]",
        "[null,null,null,false,false]"}});
}

TEST(Function, AnAppAddsItsOwn) {
  Harness harness;
  const auto twice = [](std::span<const Value> in) -> Result<Value> {
    return Value(in[0].number() * 2);
  };
  harness.functions.Add({{"twice"}, 1, 1, /*pure=*/true, twice});
  harness.functions.Add({{"user"}, 0, 0, /*pure=*/false, [](auto) { return Value("Ada"); }});
  harness.functions.Add({{"refuse"}, 0, 0, /*pure=*/false, [](auto) {
                           return Diagnostic{.code = Code::kEvaluation, .message = "not today"};
                         }});
  harness.CheckExpressions(
      {{"[twice(1), cost.twice(), cost | twice, user, twice]", R"([2,8,8,"Ada",null])"},
       {"twice()", "!twice takes 1 argument, not 0"},
       {"twcie(1)", "!try 'twice'"},
       {"1 + twice('a')", "!1:5 twice: "},
       {"refuse", "!1:1 refuse: not today"}});
  const Vocabulary words = harness.functions.In(Dialect::kTwig);
  EXPECT_EQ(words.DependenceOf("twice"), Dependence::kArguments);
  EXPECT_EQ(words.DependenceOf("concatenate"), Dependence::kArguments);
  EXPECT_EQ(words.DependenceOf("hasTag"), Dependence::kRow);
  EXPECT_EQ(words.DependenceOf("user"), Dependence::kAnything);
  for (const char* name : {"", "upper", "list", "a/strict", "2x"}) {
    EXPECT_THROW(harness.functions.Add({{name}, 1, 1, false, twice}), Failure) << name;
  }
}

// Every example must work. Those on a vault have no one result to show.
std::string ManualTables() {
  const ScopedZone zone("UTC");
  Harness harness;
  harness.pages.Set("Inbox", "");
  std::string tables;
  std::string group;
  for (const FunctionInfo& function : harness.functions.Describe()) {
    if (std::exchange(group, function.group) != function.group) {
      tables += fmt::format("\n## {}{}\n\n| Function | Gives | Example |\n|---|---|---|\n",
                            static_cast<char>(std::toupper(group[0])), group.substr(1));
    }
    const std::string result = harness.Json(function.example);
    EXPECT_NE(result[0], '!') << result;
    EXPECT_NE(function.example.find(function.name), std::string::npos) << function.name;
    tables += fmt::format("| `{}` | {} | `{}`{} |\n", function.signature, function.description,
                          function.example, group == "vault" ? "" : " is `" + result + "`");
  }
  return tables;
}

TEST(Function, TheManualListsTheLibrary) {
  constexpr const char* kPath = VAULTQ_SOURCE_DIR "/docs/functions.md";
  constexpr std::string_view kEndOfProse = "-->\n";
  std::ostringstream page;
  page << std::ifstream(kPath).rdbuf();
  const std::size_t prose = page.str().find(kEndOfProse);
  ASSERT_NE(prose, std::string::npos);
  const std::string expected = page.str().substr(0, prose + kEndOfProse.size()) + ManualTables();
  if (std::getenv("VAULTQ_UPDATE_DOCS") != nullptr) {
    std::ofstream(kPath) << expected;
  } else {
    EXPECT_EQ(page.str(), expected) << "run this test with VAULTQ_UPDATE_DOCS=1 to update the page";
  }
}

}  // namespace
}  // namespace vaultq::engine
