// Text to tree: how things group, what they lower to, and how mistakes are reported.
#include <gtest/gtest.h>

#include <random>

#include "parser/dialects/parse.h"

namespace vaultq {
namespace {

using Cases = std::initializer_list<std::pair<std::string, std::string>>;

std::string Brief(const Diagnostic& diagnostic) {
  return std::to_string(diagnostic.line) + ':' + std::to_string(diagnostic.column) + ' ' +
         diagnostic.message + (diagnostic.hint.empty() ? "" : "; " + diagnostic.hint);
}

std::string Expression(std::string_view text, Dialect dialect = Dialect::kVaultq) {
  const auto program = ParseExpression(text, {.dialect = dialect});
  return program ? Dump(program->root) : Brief(program.error());
}

std::string Template(std::string_view text, Dialect dialect = Dialect::kVaultq) {
  const auto program = ParseTemplate(text, {.dialect = dialect});
  return program ? Dump(program->root) : Brief(program.error());
}

std::string Query(std::string_view text, Dialect dialect = Dialect::kVaultq) {
  const auto query = ParseQuery(text, {.dialect = dialect});
  return query ? Dump(**query) : Brief(query.error());
}

void Check(std::string (*parse)(std::string_view, Dialect), Dialect dialect, Cases cases) {
  for (const auto& [text, expected] : cases) EXPECT_EQ(parse(text, dialect), expected) << text;
}

std::string Repeat(std::string_view text, std::size_t times) {
  std::string repeated;
  while (times-- > 0) repeated += text;
  return repeated;
}

TEST(Syntax, OperatorsGroup) {
  Check(Expression, Dialect::kVaultq,
        {{"a + b * c - d", "(- (+ a (* b c)) d)"},
         {"a-b - c", "(- a-b c)"},
         {"-a.b * -2", "(* (negate (.b a)) -2)"},
         {"not a = b", "(= (not a) b)"},
         {"a or b and c && d || e", "(or a (and b c d) e)"},
         {"a and (b and c)", "(and a b c)"},
         {"a and b ? c : d", "(and a (if b c d))"},
         {"a ? b : c ? d : e", "(if a b (if c d e))"},
         {"a ?? b or c", "(or (?? a b) c)"},
         {"a or b | f(c) > 1", "(> (call f (or a b) c) 1)"},
         {"a | first.name", "(.name (call first a))"}});
}

TEST(Syntax, LowersToPlainNodes) {
  Check(Expression, Dialect::kVaultq,
        {{"a != 1", "(not (= a 1))"},
         {"a not  in b", "(not (in a b))"},
         {"a !=~ /x\\/y/", R"((not (=~ a regex"/x\\/y/")))"},
         {"a is null", "(== a null)"},
         {"a is defined", "(not (== a null))"},
         {"a is not divisible by 2 + 1", "(not (== (% a (+ 2 1)) 0))"},
         {"a is even and b", "(and (true? (call even a)) b)"},
         {"a ?: b", "(?: a b)"},
         {"a.f(b)[0]", "([] (call f a b) 0)"}});
}

TEST(Syntax, Operands) {
  Check(Expression, Dialect::kVaultq,
        {{".", "."},
         {".a", "(.a .)"},
         {"`true`", "`\"true\""},
         {"not-done", "not-done"},
         {"cafe\u0301", "`\"caf\u00e9\""},
         {"$a ~ @outer.b", "(~ @a (.b @outer))"},
         {"[[A b#c]]", "[[A b#c]]"},
         {"[[1], [2]]", "(list (list 1) (list 2))"},
         {"{a: 1, 'b c': {}}", R"((map "a" 1 "b c" (map)))"},
         {"{a}", "{a}"},
         {"4 / 2 / 1 # half\n", "(/ (/ 4 2) 1)"}});
  EXPECT_EQ(Expression("`a` + {`b`: 1}", Dialect::kSilverBullet07), R"((+ "a" (map "b" 1)))");
}

TEST(Syntax, AngleBracketsCloseUnlessAnOperandFollows) {
  Check(Expression, Dialect::kVaultq,
        {{"<t where a > 2> > 1", "(> {t where (> a 2)} 1)"},
         {"<t where a >= -1>", "{t where (>= a -1)}"},
         {"<t where a> and b", "(and {t where a} b)"},
         {"<t where a> not in b", "(not (in {t where a} b))"},
         {"<t where a > not b>", "{t where (> a (not b))}"},
         {"<t where a>[0]", "([] {t where a} 0)"},
         {"<t where a>.b", "(.b {t where a})"},
         {"<t where a > .b>", "{t where (> a (.b .))}"},
         {"<t where a>== b", "(== {t where a} b)"},
         {"<t where (a > limit)>", "{t where (> a limit)}"},
         {"<t where <u where a> limit 1>", "{t where {u where a} limit 1}"},
         {"<t where <u where a>>", "{t where {u where a}}"}});
}

TEST(Syntax, Queries) {
  Check(Query, Dialect::kVaultq,
        {{"full-text", "full-text"},
         {"work/2025 limit 1 limit 2 offset 3", "`\"work/2025\" limit 2 offset 3"},
         {"`two words`", "`\"two words\""},
         {"t select a, (b + 1), c as `d e` select f",
          R"x(t select a select (+ b 1) as `"(b + 1)" select c as `"d e" select f)x"},
         {"t order by a desc, b asc where c where d", "t where c where d order a desc order b"},
         {"t where order = limit select select", "t where (= order limit) select select"},
         {"t flatten tags as x group by x having count() > 1",
          "t flatten tags as x group x where (> (call count) 1)"},
         {"t render each [[A]] render all [[B]]", "t render all [[B]]"}});
  Check(Query, Dialect::kTwig,
        {{"t where a == 1 and not b", "t where (and (= $a 1) (not $b))"},
         {"t select a | upper as b", "t select (call upper $a) as b"}});
  Check(Query, Dialect::kExpresso,
        {{"t where $a select $b, c", "t where $a select $b select $c"},
         {"t where sum($a) group by $b select sum($a) as s",
          "t where (call sum $a) group $b select (call sum $a) as s"}});
  EXPECT_EQ(Query("t where a = 1", Dialect::kExpressionish), "t where (= a 1)");
}

TEST(Syntax, ErrorsGivePlaceAndCause) {
  Check(Expression, Dialect::kVaultq,
        {{"", "1:1 expected a value, found the end"},
         {"é +\n  * 2", "2:3 expected a value, found '*'"},
         {"a b", "1:3 expected an operator or the end, found 'b'"},
         {"a AND b", "1:3 expected an operator or the end, found 'AND'; write 'and'"},
         {"f(1 2)", "1:5 expected ',' or ')', found '2'"},
         {"a + 'b", "1:5 this quote is never closed; end it with '"},
         {"a =~ /b", "1:6 this regex is never closed; end it with /"},
         {"a =~ /(b)\\1/", "1:6 invalid regex: backreferences are not supported"},
         {"a | 2", "1:5 expected the name of a function, found '2'"},
         {"a and or b",
          "1:7 expected a value, found the keyword 'or'; for the attribute, write `or`"},
         {"@ a", "1:3 expected the name of a variable, found 'a'"}});
  Check(Query, Dialect::kVaultq,
        {{"task wehre a", "1:6 expected a clause, found 'wehre'; try 'where'"},
         {"task order a", "1:12 expected 'by', found 'a'"},
         {"#work",
          "1:1 expected a source, found the end; write a tag without its '#', which "
          "starts a comment"},
         {"task where {page", "1:17 expected a clause or '}', found the end"},
         {"task render A", "1:13 expected a template, as [[Page]], found 'A'"}});
  Check(Template, Dialect::kVaultq,
        {{"a\n{{#if b}}", "2:1 this block is never closed; end it with {{/if}}"},
         {"{{#if a}}{{/each}}", "1:10 expected {{/if}}, found {{/each}}"},
         {"{{else}}", "1:1 {{else}} belongs to no open block"},
         {"{{#with a}}", "1:1 no block named '#with'; there are #each, #if and #let"},
         {"{{#let a = 1}}", "1:8 expected '@name =', found 'a'"},
         {"{{a", "1:4 expected '}}', found the end"}});
  Check(Template, Dialect::kTwig,
        {{"{% fro a in b %}", "1:4 expected a statement, found 'fro'; try 'for'"},
         {"{% if a %}{% endfor %}", "1:14 expected 'endif', found 'endfor'"},
         {"{% if a = 1 %}", "1:9 expected '%}', found '='; compare with '=='"},
         {"{% set in = 1 %}", "1:8 expected a variable, found 'in'; a keyword cannot name one"},
         {"{% verbatim %}{% end", "1:4 this block is never closed; end it with {% endverbatim %}"},
         {"a {# b", "1:3 this comment is never closed; end it with #}"}});
  EXPECT_EQ(Expression("1 + cost", Dialect::kExpresso),
            "1:5 expected '(' after the function 'cost'; for the variable, write $cost");
  Check(Template, Dialect::kExpressionish,
        {{"a $sum[1, 2", "1:3 this list is never closed; end it with ]"},
         {"$if[$NOT[a, b], c]", "1:5 $NOT takes one condition; for several, write $NOR or $NAND"},
         {"$if[$OR[], c]", "1:5 a member of this group is missing"}});
}

TEST(Syntax, ErrorsCountLinesFromTheStartOfTheFile) {
  const auto query = ParseQuery("task\nlimit", {.file = "A.md", .first_line = 7});
  ASSERT_FALSE(query);
  EXPECT_EQ(Format(query.error()),
            "A.md:8:6: error: expected a value, found the end\n  limit\n       ^");
}

TEST(Syntax, WarnsOfUnlikelyGrouping) {
  const auto warning = [](std::string_view text, Dialect dialect) {
    std::vector<Diagnostic> warnings;
    EXPECT_TRUE(ParseExpression(text, {.dialect = dialect, .warnings = &warnings}));
    return warnings.empty() ? "" : Brief(warnings[0]);
  };
  EXPECT_EQ(
      warning("x and not a = b", Dialect::kVaultq),
      "1:7 'not' applies only to what stands before '='; to negate it all, write not (a = b)");
  EXPECT_EQ(warning("(not a) = b and not c and d = e", Dialect::kVaultq), "");
  EXPECT_NE(warning("a and b is even", Dialect::kTwig), "");
  EXPECT_NE(warning("a is divisible by 2 and b", Dialect::kTwig), "");
  EXPECT_EQ(warning("a is odd and b is even or c is odd", Dialect::kTwig), "");
}

TEST(Syntax, RefusesDeepNestingInEveryDialect) {
  using enum Dialect;
  const auto refused = [](const std::string& message) {
    return message.ends_with("passes the limit syntax_depth (256)");
  };
  for (const Dialect dialect : {kVaultq, kTwig, kExpresso}) {
    for (const char* unit : {"(", "[ ", "-", "f(", "1+", "1?1:", "1?", "1=="}) {
      EXPECT_TRUE(refused(Expression(Repeat(unit, 20'000) + "1", dialect))) << unit;
    }
    EXPECT_TRUE(refused(Expression("f()" + Repeat("[0].b", 20'000), dialect)));
  }
  for (const char* unit : {"not ", "{a:", "{t where ", "<t where ", "a??", "a|", "[["}) {
    EXPECT_TRUE(refused(Expression(Repeat(unit, 20'000) + "a"))) << unit;
  }
  EXPECT_TRUE(refused(Template(Repeat("{{#if a}}", 20'000))));
  EXPECT_TRUE(refused(Template(Repeat("{% if a %}", 20'000), kTwig)));
  EXPECT_TRUE(
      refused(Template("{% if a %}" + Repeat("{% elseif a %}", 999) + "{% endif %}", kTwig)));
  EXPECT_TRUE(refused(Template("{% filter a" + Repeat("|a", 999) + "%}{% endfilter %}", kTwig)));
  EXPECT_TRUE(refused(Template(Repeat("$ab[", 20'000), kExpressionish)));
  EXPECT_TRUE(refused(Template("$if[" + Repeat("$NOT[", 20'000), kExpressionish)));
}

TEST(Syntax, AcceptsWhatIsLongButFlat) {
  EXPECT_TRUE(ParseExpression(Repeat("(", 250) + "1" + Repeat(")", 250)));
  EXPECT_TRUE(ParseExpression(Repeat("a = 1 or ", 5'000) + "b"));
  EXPECT_TRUE(ParseExpression(Repeat("a and ", 5'000) + "b", {.dialect = Dialect::kTwig}));
  EXPECT_TRUE(ParseExpression("[" + Repeat("1, ", 5'000) + "1]"));
  EXPECT_TRUE(ParseTemplate(Repeat("{{#if a}}b{{/if}}", 5'000)));
  // Each level is first taken for a group. Reading it again must not double the work.
  EXPECT_TRUE(ParseTemplate(Repeat("$if[$NOT[", 35) + "a" + Repeat("]x, b]", 35),
                            {.dialect = Dialect::kExpressionish}));
}

TEST(Syntax, RandomTokensParseOrFailWithAPlace) {
  const std::vector<std::string_view> tokens = {
      "{{",  "}}",  "{%",   "%}",  "{#",       "#}",   "{",    "}", "(",    ")", "[",
      "]",   "<",   ">",    "-",   ".",        ",",    "?",    ":", "|",    "/", "\\",
      "\"",  "`",   "$",    "@",   "#",        " ",    "\n",   "é", "\xff", "1", "ab",
      "if ", "is ", "not ", "in ", "t where ", "$if[", "$OR[", "=="};
  std::mt19937 random(7);
  for (int round = 0; round < 3'000; ++round) {
    std::string text;
    for (auto size = random() % 10; size > 0; --size) text += tokens[random() % tokens.size()];
    // Those that have templates.
    const ParseOptions options = {.dialect = static_cast<Dialect>(round % int(Dialect::kDataview))};
    for (const auto& result : {ParseExpression(text, options), ParseTemplate(text, options)}) {
      EXPECT_TRUE(result || result.error().column > 0) << text;
    }
  }
}

TEST(Syntax, DialectsHaveNames) {
  EXPECT_EQ(DialectNamed("silverbullet-0.7"), Dialect::kSilverBullet07);
  EXPECT_EQ(DialectNames()[static_cast<int>(Dialect::kExpressionish)], "expressionish");
  EXPECT_EQ(DialectNamed("lua"), std::nullopt);
}

}  // namespace
}  // namespace vaultq
