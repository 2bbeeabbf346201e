// The expressions and templates of the default dialect.
#include <gtest/gtest.h>

#include <cmath>

#include "parser/diagnostics.h"
#include "parser/dialects/parse.h"
#include "tests/engine/eval_harness.h"

namespace vaultq::engine {
namespace {

TEST(Eval, Arithmetic) {
  Harness().CheckExpressions({{"2 + 3 * 4 - 6 / 4", "12.5"},
                              {"-7 % 4", "-3"},
                              {"' 6 ' * true", "6"},
                              {"[2] * '3'", "6"},
                              {"'' ~ 1 / 0 ~ 'x' * 1", R"("InfinityNaN")"},
                              {"[note + 1, 1 - note, -note]", "[null,null,null]"},
                              {"1 + 2 + 'a' + 3 + note", R"("3a3")"},
                              {"[1, [2]] + 3", R"("1,23")"},
                              {"{a: 1} ~ true", R"("{\"a\":1}true")"}});
}

TEST(Eval, Comparisons) {
  Harness().CheckExpressions(
      {{"[7 = '7', 1 = true, '' = 0, null = null]", "[true,true,true,true]"},
       {"['07' = '7', null = 0, null = '', 'x' * 1 = 'x' * 1]", "[false,false,false,false]"},
       {"[[7] = 7, [7] = '7', '7' = [7], null = []]", "[true,false,true,false]"},
       {"[[1, 2, 2] = [2, 1, 2], [1, 2, 2] = [1, 1, 2]]", "[true,false]"},
       {"[{a: 1, b: 2} = {b: 2, a: 1}, {} = '{}']", "[true,false]"},
       {"[7 == '7', [1, 2] == [2, 1], [1] == [1]]", "[false,false,true]"},
       {"['9' > '10', '9' > 10, ['b'] > 'a', 'é' > 'z']", "[true,false,true,true]"},
       {"[note < 1, note >= note, 'x' <= 1]", "[false,false,false]"},
       {"[name =~ /^WE/, cost =~ '^4$', note =~ /^/, note !=~ /^/]", "[true,true,false,true]"},
       {"name =~ '('", "!1:6 invalid regex"},
       {"['ee' in name, 4 in ['4'], note in name, 1 in note, note in [null]]",
        "[true,false,false,false,true]"},
       {"[note is null, cost is defined, '' is empty, 0 is empty, note is number]",
        "[true,true,true,false,false]"},
       {"[cost is divisible by 2, note is divisible by 2, cost is same as '4', cost is not odd]",
        "[true,false,false,true]"}});
}

TEST(Eval, LogicGivesAnOperandAndSkipsTheRest) {
  Harness().CheckExpressions({{"[0 and [[Gone]], 'a' or [[Gone]], 1 and []]", R"([0,"a",[]])"},
                              {"[0 ?? [[Gone]], note ?? 1, '' ?: 2]", "[0,1,2]"},
                              {"[] ? 1 : [[Gone]]", "1"},
                              {"not ('x' * 1)", "true"},
                              {"1 and\n [[Gone]]", "!2:2 no such page"}});
}

TEST(Eval, NamesAndPaths) {
  Harness harness;
  harness.variables = {{"who", "Ada"}, {"cost", 9}};
  harness.CheckExpressions(
      {{"[cost, @cost, $who, who, @unset, @config]", R"([4,9,"Ada",null,null,{}])"},
       {"[.cost, .['cost'], gone.a[0].b]", "[4,4,null]"},
       {"[itags[0], itags[2], itags[-1], itags[0.5], itags[1 / 0]]",
        R"(["task",null,null,null,null])"},
       {"['añb'.length, 'añb'[1], itags.size, {size: 7}.size]", R"([3,"ñ",2,7])"},
       {"[{a: 1}, {}, 2].a", "[1,null,null]"}});
}

TEST(Eval, PathsReadRowsOneAttributeAtATime) {
  Harness().CheckExpressions(
      {{"[page, page.status, page.length, page.gone]", R"(["Garden","active",6,null])"},
       {"[page.content, .page['content']]", R"(["Turn the compost.","Turn the compost."])"},
       {"[@page.content, lookup('[[Shed|hut]]').content]",
        R"(["Oil the hinges.","Oil the hinges."])"},
       {"[lookup('Gone').name, lookup(note), lookup('Shed') = @page]", "[null,null,true]"},
       {"{page where content = @outer.page.content}.name", R"(["Garden"])"}});
}

TEST(Eval, CountsAQueryWithoutListingIt) {
  Harness harness;
  EXPECT_EQ(harness.Json("count({page}) + <page where status = 'idea'>.length()"), "3");
  EXPECT_EQ(harness.queries_counted, 2);
}

TEST(Eval, CallsAreCheckedEvenWhereNothingReachesThem) {
  Harness().CheckExpressions(
      {{"false and name.uper()", "!1:16 no function named 'uper'; try 'upper'"},
       {"{page where false and at(1)}",
        "!1:23 at takes 2 arguments, not 1; write at(list, position)"},
       {"{page select count()}", "!add 'group by KEY'"},
       {"{page where list(name) group by name}", "!list() is an aggregate"},
       {"{page group by name select {page select list(name)}}", "!list() is an aggregate"},
       {"{page group by name having count() select list(a) order by count()}.size", "2"}});
}

// The planner relies on this to let SQL drop rows.
TEST(Eval, AMeaningKnowsWhichOperatorsCanFail) {
  const List values = {{}, true, 0, "", "(", List{}, List{1}, Map{{"a", 1}}};
  const std::pair<Dialect, std::vector<std::string>> kOperators[] = {
      {Dialect::kVaultq, {"=", "==", "<", ">=", "in", "=~"}},
      {Dialect::kTwig, {"==", "is same as", "<", ">=", "in", "+", "//"}},
      {Dialect::kExpresso, {"==", "<", ">=", "+", "%"}}};
  for (const auto& [dialect, operators] : kOperators) {
    for (const std::string& op : operators) {
      const std::string text = dialect == Dialect::kTwig ? "a " + op + " b" : "$a " + op + " $b";
      Harness harness(dialect);
      bool has_failed = false;
      for (const Value& left : values) {
        for (const Value& right : values) {
          harness.variables = {{"a", left}, {"b", right}};
          has_failed |= harness.Json(text).starts_with('!');
        }
      }
      const syntax::Program program = OrThrow(ParseExpression(text, {.dialect = dialect}));
      EXPECT_EQ(MeaningOf(dialect).can_fail(program.root), has_failed) << text;
    }
  }
}

TEST(Eval, ALongListIsSearchedAlikeOnceItIsHashed) {
  List many = {std::nan(""), -0.0, "7", List{1}, {}};
  for (int number = 10; number < 100; ++number) many.emplace_back(number);
  Harness harness;
  harness.variables = {{"many", many},
                       {"sought", List{0, 7, "7", 99, "99", std::nan(""), {}, false, List{1}}},
                       {"rounds", List(5)}};
  EXPECT_EQ(
      harness.Render("{{#each @rounds}}{{#each @sought}}{{. in @many ? 1 : 0}}{{/each}} {{/each}}"),
      "101100101 101100101 101100101 101100101 101100101 ");
}

TEST(Template, Directives) {
  Harness().CheckTemplates(
      {{"{ {{name}} }} {{note}}{{'}}'}}", "{ weed }} }}"},
       {"{{cost # in pence}}p", "4p"},
       {"{{#each [1, 2]}}{{.}}{{name}};{{/each}}{{name}}", "1;2;weed"},
       {"{{#each @n in [1, 2]}}{{@n}}{{name}};{{/each}}{{@n}}", "1weed;2weed;"},
       {"{{#each note}}a{{/each}}", ""},
       {"{{#each name}}a{{/each}}", "!1:9 #each needs a list, not \"weed\""},
       {"{{#if []}}a{{else}}b{{/if}}{{#if {} }}c{{/if}}", "bc"},
       {"{{#let @a = 1}}{{#let @a = @a + 1}}{{@a}}{{/let}}{{@a}}{{/let}}", "21"},
       {"{{#let @page = {name: 'mine'} }}{{@page.name}}{{/let}} {{@page.name}}", "mine Shed"},
       {"{{#each @n in ['Shed']}}{{{page where name = @n}.status}}{{/each}}", "- idea"},
       {"\n\na\n{{#if 1}}\n\nb\n{{/if}}\n\nc{{1}}\n", "\na\n\nb\n\nc1\n"},
       {"{{#if 1}}\r\na{{/if}}\r\nb", "ab"}});
}

TEST(Template, PrintsCollectionsAsMarkdown) {
  Harness().CheckTemplates(
      {{"{{[1, 'a', [2, 3]]}}", "- 1\n- a\n- 2,3"},
       {"{{[]}}{{{}}}", ""},
       {"{{{'a|b': 'c\nd'}}}", "|a\\|b|\n|--|\n|c d|"},
       {"{{[{b: 1}, {a: [2, 3], b: null}]}}", "|b|a|\n|--|--|\n|1||\n||2,3|"}});
}

TEST(Template, RendersPages) {
  Harness harness;
  harness.pages = {{"Row", "---\ntags: template\n---\n* {{name}}"},
                   {"All", "#template\n{{.size}}: {{.name | join}}\n"},
                   {"Bad", "---\na: 1\n---\n\n{{abs(name)}}"}};
  harness.CheckTemplates(
      {{"{{{page render [[Row]]}}}", "* Row\n* All\n* Bad"},
       {"{{{page render all [[All]]}}}", "3: Row, All, Bad"},
       {"{{{page where false render [[Row]]}}}", "No results"},
       {"{{{page where false render all [[All]]}}}", "0:"},
       {"{{template([[Row]], {name: 1})}}", "* 1"},
       {"{{{page render [[Gone]]}}}", "!1:16 no such page"},
       {"{{{page render [[Bad]]}}}", "!Bad.md:5:3 abs: \"Row\" is not a number"}});
}

TEST(Template, RecursionEndsAtALimit) {
  Harness harness;
  std::string deep = "template([[Deep]])";
  for (int i = 0; i < 200; ++i) deep.insert(0, "trim(") += ')';
  harness.pages = {{"Self", "{{template([[Self]])}}"},
                   {"Rows", "{{{page render [[Rows]]}}}"},
                   {"Query", "page where query([[Query]])"},
                   {"Deep", "{{" + deep + "}}"},
                   {"Down", "{{#if . > 1}}{{template([[Down]], . - 1)}}{{else}}end{{/if}}"}};
  harness.CheckTemplates({{"{{template([[Self]])}}", "!template_depth (100)"},
                          {"{{{page render [[Rows]]}}}", "!template_depth (100)"},
                          {"{{query([[Query]])}}", "!template_depth (100)"},
                          {"{{template([[Deep]])}}", "!syntax_depth (256)"},
                          {"{{template([[Down]], 100)}}", "end"},
                          {"{{template([[Down]], 101)}}", "!template_depth (100)"}});
}

TEST(Template, ValuesStopGrowingAtALimit) {
  Harness harness;
  harness.limits.value_bytes = 100'000;
  for (const char* doubling :
       {"@a + @a", "[@a, @a]", "{a: @a, b: @a}", "concat(@a, @a)", "join([1, 2, 3], @a)",
        "replace(@a, /./, '$&$&')", "json(json(@a))", "template('{{.}}{{.}}', @a)"}) {
    std::string text = "{{#let @a = 'x'}}";
    for (int i = 0; i < 40; ++i) text.append("{{#let @a = ").append(doubling).append("}}");
    for (int i = 0; i <= 40; ++i) text += "{{/let}}";
    harness.CheckTemplates({{text, "!value_bytes (100000)"}});
  }
  harness.variables = {{"list", List(400, 1)}};
  harness.CheckTemplates({{"{{#each @list}}{{#each @list}}x{{/each}}{{/each}}", "!value_bytes"}});
}

TEST(Template, LoopsCanBeCancelled) {
  Harness harness;
  int checks = 0;
  harness.check_cancelled = [&] {
    if (++checks == 3) throw Failure(Code::kCancelled, "cancelled");
  };
  harness.CheckTemplates({{"{{#each [1, 2, 3, 4]}}{{/each}}", "!cancelled"}});
}

}  // namespace
}  // namespace vaultq::engine
