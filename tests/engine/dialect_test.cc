// What twig, expresso and expressionish mean.
#include <gtest/gtest.h>

#include "tests/engine/eval_harness.h"

namespace vaultq::engine {
namespace {

TEST(Twig, Operators) {
  Harness(Dialect::kTwig)
      .CheckExpressions(
          {{"[1.1 * 3, 0.7 + 0.1, '4' + true + null, -'2', -7.5 % 2]", "[3.3,0.8,5,-2,-1.5]"},
           {"[3.5 ** 2, 7 // 2, -7 // 2]", "[8,4,-4]"},
           {"1 // 0.4", "!1:3 division by zero"},
           {"'a' + 1", "!\"a\" is not a number; to join texts, write '~'"},
           {"[1, null] ~ {a: 'b'} ~ null ~ 1 + 1", R"("[1, null]{a=b}2")"},
           {"['2.0' == 2, null == 0, null == '', '' == 0, '20' > '3', 'b' > 3]",
            "[true,true,true,false,true,true]"},
           {"['1' in [1], 1 in {a: 1}, 'e' in name, name in name]", "[true,true,false,true]"},
           {"[1 or 0 and 0, 'a' and 2, not {}, not 2 * 0, '0' ?: 1, [] ?: 1]",
            R"([false,true,true,true,"0",1])"},
           {"2 - 5 | abs * 2", "6"},
           {R"('a\tb\'\q')", R"("a\tb'\\q")"},
           {"[itags.size, itags.length, name.length, name.size, itags['0'], itags['00'], name[0]]",
            R"([2,null,4,null,"task",null,null])"}});
}

TEST(Twig, Tests) {
  Harness(Dialect::kTwig)
      .CheckExpressions(
          {{"[note is defined, gone is defined, defined(itags[2]), page.status is defined]",
            "[true,false,false,true]"},
           {"['' is empty, '0' is empty, null is number, 1 is same as '1']",
            "[false,true,true,false]"},
           {"[2 + 1 is odd, 9 is divisible by -3 | abs, name is startsWith('w')]",
            "[true,true,true]"},
           {"1 and 4 is even", "false"},
           {"cost is defined and cost is even and name is not null ? 'yes' : 'no'", R"("yes")"}});
}

TEST(Twig, FunctionsAreStrictAndCheckedLate) {
  Harness(Dialect::kTwig)
      .CheckExpressions(
          {{"[upper(null), abs(null), concatenate(null, [1, 2]), even(null)]",
            R"(["",0,"[1, 2]",true])"},
           {"[replace('a', 'a', '$&'), replace('ab', {a: 'b', b: 1})]", R"(["$&","11"])"},
           {"sort([1, 'a'])", "!all numbers or all strings"},
           {"abs(' 1')", "!is not a number"},
           {"[year(null), unique([1, 1])]", "[null,[1]]"},
           {"true or nope() or upper()", "true"},
           {"upper()", "!upper takes 1 argument, not 0"}});
}

TEST(Twig, Statements) {
  Harness harness(Dialect::kTwig);
  harness.variables = {{"who", "Ada"}, {"cost", 9}};
  harness.CheckTemplates(
      {{"{ }} %} {{ '}}' }}{{ {a: {b: 1}} }}{# {{ #}", "{ }} %} }}{a={b=1}}"},
       {"a \n{{- 1 -}} \n b {#- -#} c {%- do 5 % 2-%} d {#-#} e", "a1bcd e"},
       {"{{ who }} {{ cost }}{% set cost = cost + 1 %} {{ cost }}", "Ada 4 5"},
       {"{% if 0 %}a{% elseif {} %}b{% else %}c{% endif %}", "c"},
       {"{% for k, v in {a: 1, b: 2} %}{{ k ~ v ~ loop.revindex }}{% endfor %}{{ k }}{{ loop }}",
        "a12b21b"},
       {"{% for a in note %}x{% endfor %}{% for a in name %}{{ a }}{% endfor %}", "weed"},
       {"{% for a in [1, 2] %}{% for b in [] %}{% endfor %}{{ loop.last }}{% endfor %}",
        "falsetrue"},
       {"{% filter trim | slice(0, 3) | upper %} {{ name }} {% endfilter %}", "WEE"},
       {"{% verbatim -%} {{ a }}{% if %} {%- endverbatim -%} b", "{{ a }}{% if %}b"},
       {"a{% require cost > 5 returning 'only ' ~ cost %}", "!1:5 only 4"},
       {"{{ template('{% set who = a %}{{ who }}', {a: 1}) }}{{ who }}", "1Ada"},
       {"{% set a = name %}{{ a ~ template('{% set a = 1 %}{{ a }}') ~ a }}", "weed1weed"},
       {"{% set s = 'idea' %}{% for p in query('page where status == s') %}{{ p.name }}{% endfor "
        "%}",
        "Shed"},
       {"{% set a = 1 %}{% global b = a + 1 %}{{ b }}", "2"}});
  EXPECT_EQ(ToJson(harness.globals), R"({"b":2})");

  harness.variables = {{"many", List(300, 1)}};
  harness.CheckTemplates({{"{% for i in many %}{% set a = [a] %}{% endfor %}", "!syntax_depth"}});
}

TEST(Expresso, Operators) {
  Harness(Dialect::kExpresso)
      .CheckExpressions(
          {{"[7 / 2, 1. + -null, 0.7 + 0.1]", "[3.5,1,0.7999999999999999]"},
           {"1 + 1 + 'a' + null + [null]", R"("2anull[null]")"},
           {"1 + true", "!1:3 arithmetic needs numbers, not true"},
           {"-'1'", "!arithmetic needs numbers"},
           {"1 % 0", "!division by zero"},
           {"[1 == '1', [1] == [1], null >= null, true > false]", "[false,true,false,true]"},
           {"1 < '2'", "!cannot order 1 and \"2\""},
           {"[0 && '', !0, null || false, [] ? 1 : 2]", "[true,false,false,1]"},
           {"1 ?? true ? 2 : 3", "1"},
           {R"('\n\q')", R"("\nq")"}});
}

TEST(Expresso, Paths) {
  Harness harness(Dialect::kExpresso);
  harness.CheckExpressions({{"$cots ?? 1", "!1:1 no variable named 'cots'; try 'cost'"},
                            {"[$note, $page.status, $page.gone]", R"([null,"active",null])"},
                            {"$itags[2]", "!1:7 cannot read 2 from a list of length 2"},
                            {"$itags.size", "!cannot read \"size\""},
                            {"$note.a", "!cannot read \"a\" from null"},
                            {"[$gone.a?.b.c, $itags?['a'], $name[0]?[0]]", "[null,null,null]"},
                            {"($gone)?.a", "!no variable"},
                            {"($note.a)?.b", "!cannot read"},
                            {"$itags?[$gone]", "!no variable"}});
  harness.in_query = true;
  EXPECT_EQ(harness.Json("$gone"), "null");
}

TEST(Expresso, Functions) {
  Harness harness(Dialect::kExpresso);
  harness.CheckExpressions(
      {{"[toString(null), toNumber(null), upperCase([true]), toBoolean('NO'), sum()]",
        R"(["null",0,"[TRUE]",false,0])"},
       {"[subList([1, 2, 3], -4, 2), subList(null, 0), avg([null, 4])]", "[[1,2],[],2]"},
       {"max([])", "!there are no numbers"},
       {"charAt('ab', 2)", "!outside a text"},
       {"dayOfMonth(addYears('2024-02-29', 1))", "28"},
       {"year('2024-02-29T10:00')", "!is not a date"},
       {"year(null)", "!is not a date"}});
  EXPECT_EQ(harness.Render("$name + ': ' + $cost"), "weed: 4");
}

TEST(Expressionish, TextAndArguments) {
  Harness(Dialect::kExpressionish)
      .CheckTemplates(
          {{"$$name_$a $cost [1] \"$note\"", "$weed_$a 4 [1] \"\""},
           {R"(\$name \t1 \tab \, \\ \)", "$name \t1 \\tab \\, \\ \\"},
           {"``$name \\n`` ``$name", "$name \\n ``weed"},
           {"$itags $uppercase[$itags]", R"(["task","Work/outdoor"] ["TASK","WORK/OUTDOOR"])"},
           {"$concat[ a  b , \" c,]\" ,\n``\"``\\,, \\n ]", "a  b c,]\",\n"},
           {"$count[$itags] $count[$itags\"\"] $count[$note]", "2 23 0"},
           {"$upper[a[b]c] $sum[$cost$cost, 0x10]", "A[Bc] 60"},
           {"$name[a] $year[$today[]]", "weed 2025"},
           {"$name[$gone]", "!1:7 no variable named 'gone'"},
           {"$uper[a]", "!1:1 no function named 'uper'; try 'upper'"}});
}

TEST(Expressionish, Conditions) {
  Harness harness(Dialect::kExpressionish);
  harness.variables = {{"zero", 0}, {"off", false}};
  const auto check = [&](std::initializer_list<std::string> conditions, const char* expected) {
    for (const std::string& condition : conditions) {
      harness.CheckTemplates({{"$if[" + condition + ", yes, no]", expected}});
    }
  };
  check({"$zero",
         "false",
         "1===2",
         "$note !exists",
         " === ",
         "a b === a b",
         "a === \"a\"",
         "É == é",
         "1e1 == 0xA",
         "4.0 !== $cost",
         "10 > 9",
         "a !== a === a",
         "-2 isnum -1--3",
         "1. isnumber",
         "Ab regex /^a/i",
         "a/b regex a/b",
         "a regex \"[a,]\"",
         "añ.c iswcm A?.*",
         "$NOT[$off]",
         "$NAND[a, $off]",
         " $ANY[$off, $AND[a, 1 < 2]] ",
         "$NOR[$off, $note]"},
        "yes");
  check({"$off", "$note", " ", "b > a", "\"\" == 0", "Infinity isnumber", "2 isnumber 1 - 3",
         "A regex a", "ab iswcm a", "A iswcmcs a", " iswcm ", "$ALL[a, $off]"},
        "no");
  check({"$OR[a, $gone]"}, "!no variable named 'gone'");
  check({"$NOT[a] === b"}, "!no function named 'NOT'");
  check({"a regex ("}, "!invalid regex");
  harness.CheckTemplates({{"$if[a, b, $gone]$if[$off, $gone]", "b"},
                          {"$if[, a]", "!no condition"},
                          {"$if[a]", "!no branch"},
                          {"$if[a, b, c, d]", "!more than two branches"},
                          {"$if [a, b]", "!no '['"}});
}

}  // namespace
}  // namespace vaultq::engine
