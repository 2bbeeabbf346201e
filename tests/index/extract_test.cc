// What one page yields. Each case is a page and a dump of its objects of some kinds.
#include "index/extract/extract.h"

#include <gtest/gtest.h>

#include "tests/index/page_dump.h"

namespace vaultq::index {
namespace {

using namespace std::string_literals;

TEST(Extract, TasksAndItems) {
  Check("task state item",
        {
            {"- [ ] a\n- [x] b\n1. [X]\tc", "task@2 a; task@10 b (x); task@19 c (X)"},
            {"- [ ]\n- [ ] \n- [x]y", "item@0 [ ]; task@8; item@13 [x]y"},
            {"- [-] a\n- [-] b\n- [TO DO] c",
             "task@2 a (-); state@2 (-) =2; task@10 b (-); task@18 c (TO DO); state@18 (TO DO) =1"},
            {"- [a:b] c\n- [[x]] d", "item@0 c {'a':'b'}; item@10 [[x]] d"},
            {"- a\n  - [ ] b\n    - c\n- d", "item@0 a; task@8 b ^0; item@18 c ^8; item@22 d"},
            {"- a\n\t- b\n\t\t- c", "item@0 a; item@5 b ^0; item@11 c ^5"},
            {"> - a\n>   - b\n>\n> - c\n", "item@2 a; item@10 b ^2; item@18 c"},
            {"- a\n\n  b #t\n  - c\n\n  d", "item@0 a\n\n  b #t; item@14 c ^0"},
            {"- [ ] a\n  b\n\n  c", "task@2 a\n  b"},
            {"- [ ] a\n  -\n", "task@2 a"},
            {"- [term]: meaning", "item@0 [term]: meaning"},
            {"- - a\n-\n", "item@0; item@2 a ^0; item@6"},
            {"- [ ] a #t b [k: 1] c", "task@2 a  b  c #t {'k':1}"},
            {"😀\n\n- [ ] é", "task@6 é"},
            {"    - [ ] code\n\n<div>\n- [ ] html\n</div>", ""},
        });
}

TEST(Extract, EmojiMarks) {
  Check("task item", {
                         {"- [ ] a 📅 2025-01-02 🛫2025-01-01",
                          "task@2 a {'deadline':'2025-01-02','start':'2025-01-01'}"},
                         {"- [ ] a 🔁 every day #t b ⏬️",
                          "task@2 a   b #t {'recurrence':'every day','priority':'lowest'}"},
                         {"- [ ] 🔁 daily\n  more", "task@2 more {'recurrence':'daily'}"},
                         {"- [ ] a 📅 soon `⏫` 🔁", "task@2 a 📅 soon `⏫` 🔁"},
                         {"- a 📅 2025-01-02", "item@0 a 📅 2025-01-02"},
                     });
}

TEST(Extract, ParagraphsAndHeaders) {
  Check("page para header",
        {
            {"a  \nb \n\n> c\n> d", "page; para@0 a  \nb ; para@10 c\n> d"},
            {"#a #b\n#c\n\n#d\ntext #e\n\n> #f", "page #a #b #c #d; para@10 #d\ntext #e #d #e"},
            {"%% note [k: 1]\n\n[ref]: /x\n\n[r]: /y\ntext", "page; para@35 text"},
            {"# A #t [k: 1] ##\nB\nC\n---\n### C#\n#",
             "page {'k':1}; header@0 A =1 #t {'k':1}; header@17 B\nC =2; header@25 C# =3; "
             "header@32 =1"},
            {"[r]: /y\nA\n===\nb", "page; header@8 A =1; para@14 b"},
            {"#template\n# A [k: 1]", "page #template {'k':1}"},
            {"---\ntags: template\n---\n# A", "page #template"},
            {"#templates\n\n# A", "page #templates; header@12 A =1"},
        });
}

TEST(Extract, Tables) {
  Check("para row header item",
        {
            {"x\n| A b | C! |\n|:-|-:|\n| 1 #t | [[p|q]] |\n2\n\ny",
             "para@0 x; row@23 =2 #t {'a_b':'1 #t','c_':'[[p|q]]'}; row@42 =2 {'a_b':'2','c_':''}; "
             "para@45 y"},
            {"[[a|b]] | Ö\n--|--\n1 \\| 2 | 3 | 4", "row@18 {'_a_b_':'1 \\\\| 2','ö':'3'}"},
            {"> a|b\n> -|-\n> 1|2\nc", "row@14 =2 {'a':'1','b':'2'}; para@18 c"},
            {"a|b\n-|-\n1|2\n---\n3|4", "row@8 {'a':'1','b':'2'}; para@16 3|4"},
            {"- a|b\n  -|-\n  1|2\n- c",
             "item@0 a|b\n  -|-\n  1|2; row@14 =2 {'a':'1','b':'2'}; item@18 c"},
            {"a|b\n-|-|-\n1|2", "para@0 a|b\n-|-|-\n1|2"},
            {"page|x\n-|-\n1|2", "row@11 {'x':'2'}"},
        });
}

TEST(Extract, DataBlocks) {
  Check("data tag",
        {
            {"```#b\na: 1\n---\n---\na: 2\ntags: x\n```",
             "data@0 b {'a':1}; tag@0 b (data); data@2 b #x {'a':2}; tag@2 x (data)"},
            {"> ~~~data\n> a: |\n>   x\n>\n>\n>   y\n> ~~~",
             "data@2 data {'a':'x\\n\\n\\ny\\n'}; tag@2 data (data)"},
            {"```#b\na: 1\n---\n\n\nb: c: d\n",
             "data@0 b {'a':1}; tag@0 b (data); data@1 b {'b':'c: d'}; !6 invalid YAML"},
            {"```yaml\na: 1\n```", ""},
        });
}

TEST(Extract, Tags) {
  Check(
      "tag",
      {
          {"x #a/b, #<c d> (#é) #1 #1x #🌻 #a/b",
           "tag@2 a/b (page); tag@8 c d (page); tag@16 é (page); tag@23 1x (page); tag@27 🌻 "
           "(page)"},
          {"a#b /#c &#d; ##e \\#f é#g #️⃣", ""},
          {"`#a` ``b`#c`` <i x='#d'> <!-- #e --> {{ {#f} }} ${#g} {[#h]} http://x?#i <ftp:#j>", ""},
          {"x ` #a {{ #b <i #c", "tag@4 a (page); tag@10 b (page); tag@16 c (page)"},
          {"x #标签。y", "tag@2 标签 (page)"},
          {"---\ntags: a\n---\n- #a\n- [ ] #a\n# #b",
           "tag@0 a (page); tag@18 a (item); tag@27 a (task)"},
      });
}

TEST(Extract, Attributes) {
  Check("page item",
        {
            {"[a: 1] [b:: x y] [c: [1, [2], x]] [d: {e: true}] [é-1:]",
             "page {'a':1,'b':'x y','c':[1,[2],'x'],'d':{'e':true},'é-1':null}"},
            {"- [a: #t] [b: [[P]]] [c: see #3] [d: \"q] [e: !x]",
             "page; item@0 {'a':'#t','b':'[[P]]','c':'see #3','d':'\\'q','e':'!x'}"},
            {"[a: 1](u) [https://x] [a b: 1] `[c: 1]` \\[d: 1] (e: 1) (std::x)", "page"},
            {"[a: 1] [a: 2] [b:: 1] (b:: 2)\nb:: 3\nc d:: (4)",
             "page {'a':2,'b':[1,2,3],'c d':'(4)'}"},
            {"[u: https://x.org/a] (v:: https://x.org/(b))",
             "page {'u':'https://x.org/a','v':'https://x.org/(b)'}"},
            {"- k:: v\n- a (k:: 2) b", "page; item@0 {'k':'v'}; item@8 a  b {'k':2}"},
            {"- a [tags: x, y] [pos: 1] [name: n]", "page; item@0 a #x #y {'name':'n'}"},
            {"tags:: x\n[name: n] [size: 1] [created: 2]", "page #x {'created':2}"},
        });
}

TEST(Extract, Frontmatter) {
  Check("page link", {
                         {"---\na: no\nb: 007\nc: 0x1F\nd: 1e3\ne: ~\nf: '1'\ng: "
                          "9007199254740993\nh: 1:30\ni: !!str 2\n---",
                          "page "
                          "{'a':'no','b':'007','c':31,'d':1000,'e':null,'f':'1','g':'"
                          "9007199254740993','h':'1:30','i':'2'}"},
                         {"---\na.b: 1\na.c.d: 2\ne: 3\ne.f: 4\ng.: 5\n---\n",
                          "page {'a':{'b':1,'c':{'d':2}},'e':3,'e.f':4,'g.':5}"},
                         {"---\né: [[A|b]]\nc: ['[[D]]', [[E]]]\nf: x [[G]]\n---\n",
                          "page {'é':'[[A|b]]','c':['[[D]]','[[E]]'],'f':'x [[G]]'}; link@9 A (b); "
                          "link@22 D; link@30 E"},
                         {"---\na: [[A]], [[B]]\n---\n",
                          "page {'a':'[[A]], [[B]]'}; link@9 A; link@16 B; !2 invalid YAML"},
                         {"---\na: &x {b: 1}\nc:\n  <<: *x\n  d: 2\n---\n",
                          "page {'a':{'b':1},'c':{'d':2,'b':1}}"},
                         {"---\ntags: '#a, b  c'\n---\n", "page #a #b #c"},
                         {"---\ntags: [1, '', ~, '#b c', 1]\n---\n", "page #1 #b c"},
                         {"---\na:\n- 1\nb: {{x}}\nc: d: e\n---\n",
                          "page {'a':[1],'b':'{{x}}','c':'d: e'}; !4 invalid YAML"},
                         {"---\na: 1\na: 2\n---\n", "page {'a':2}; !3 invalid YAML"},
                         {"---\na: 1\n...\n%TAG ! x\n---\n", "page {'a':1}; !2 invalid YAML"},
                         {"---\na:\u00A0[b\u00A0c, [[D]]]\n---\n",
                          "page {'a':['b c','[[D]]']}; link@15 D; !2 invalid YAML"},
                         {"---\nprose\n---\n", "page; !2 invalid YAML"},
                         {"---\n---\n", "page"},
                         {"---\na: 1\n", "page"},
                     });
  EXPECT_EQ(ExtractPage("A", "---\naliases: B c, D\n---\n", {}).aliases,
            (std::vector{"B c"s, "D"s}));
  EXPECT_EQ(ToJson(ReadFrontmatter("---\nname: x\ntags: y\n---\n", {})),
            R"({"name":"x","tags":"y"})");
}

TEST(Extract, LinksAndAnchors) {
  Check("link anchor",
        {
            {"[[A]] ![[b.png|c]] [[^D.md#h]] [[E@L2C3]] [[F$a]]",
             "link@2 A; file@9 b.png (c); link@21 D; link@33 E; link@44 F"},
            {"[[#h]] [[A#v1.2]] [[v1.2]] [[C#]] [[a@b]] [[ ]]",
             "link@2 dir/Page; link@9 A; file@20 v1.2; link@29 C#; link@36 a@b"},
            {"[a](B%20c.md) [](../D) ![e](/f.png 't') [g](<h i>)",
             "link@4 dir/B c (a); link@17 D; file@28 f.png (e); link@45 dir/h i (g)"},
            {"[a](%FF) [b](%00) [c](../../x) [d](e%CC%81) [e](C%23.md)",
             "link@4 dir/%FF (a); link@13 dir/%00 (b); link@22 ../x (c); link@35 dir/é (d); "
             "link@48 dir/C# (e)"},
            {"[a](http://x) [b](mailto:x) [c](//x) [d]() [e](f g) `[[H]]` {{[[I]]}}", ""},
            {"[[ [a](b)](c)](d)", "link@7 dir/b (a); link@11 dir/c ( [a](b))"},
            {"[![a](b.png)](C)", "file@6 dir/b.png (a); link@14 dir/C (![a](b.png))"},
            {"[k: [[A]]]\nk:: [[B]]", "link@6 A; link@17 B"},
            {"```query\nx render [[A]]\n```\n```template\n{{[[B]]}} #t $a\n```\n```\n[[C]]\n```",
             "link@20 A live; link@44 B live"},
            {"$a1 $5 $a1 $b/c_d", "anchor@0 a1; anchor@11 b/c_d"},
        });
}

TEST(Extract, FilesAsPeopleHaveThem) {
  Check("page task",
        {
            {"", "page"},
            {"\xEF\xBB\xBF---  \r\na: 1\r---\t\r\n- [ ] e\xCC\x81", "page {'a':1}; task@18 é"},
            {"\xFE\xFF\0-\0 \0[\0x\0]\0 \xD8\x3D\xDE\x00"s, "page; task@2 😀 (x)"},
            {"\xFF\xFE-\0 \0[\0x\0]\0 \0\x3D\xD8"s, "page; task@2 \uFFFD (x); !1 the UTF-16 t"},
            {"\n- [ ] \x93é\x94", "page; task@3 “é”; !2 bytes that a"},
            {"- [ ] a\0b"s, "page; task@2 a\uFFFDb; !1 NUL bytes: t"},
            {"- [\u00A0]\u00A0a\u00A0#t 📅\u00A02025-01-02",
             "page; task@2 a #t {'deadline':'2025-01-02'}"},
            {"x\n\n-\u00A0[ ] a\n\u00A0\u00A0- [ ] b", "page; !3 a non-breaki; !4 a non-breaki"},
            {"---\na:\n\t- 1\nb:\u00A02\n---\n", "page {'a':[1],'b':2}; !3 invalid YAML"},
            {"<<<<<<< HEAD\n- [ ] a\n=======\n- [ ] b\n>>>>>>> other\n",
             "page; task@15 a; task@31 b; !1 unresolved m"},
            {"```\n<<<<<<< HEAD\n=======\n>>>>>>> other\n```", "page"},
            {"---\na:\n\u00A0\u00A0b: 1\nc: 2\u00A0\n---\n[[d\u00A0e]]",
             "page {'a':{'b':1},'c':2}; !3 invalid YAML; !6 this link ho"},
            {"---\n<<<<<<< HEAD\na: 1\n=======\nb: 2\n>>>>>>> other\n---\n",
             "page {'a':1,'b':2}; !3 invalid YAML"},
        });
}

TEST(Extract, GivesLinesSectionsAndSnippets) {
  const std::string text =
      "# A\n- [ ]  x #t \n## B\n" + std::string(200, 'a') + "[[L]]" + std::string(200, 'b');
  const ExtractedPage page = ExtractPage("P", text, {});
  const ExtractedObject& task = page.objects.at(1);
  EXPECT_EQ(task.text.In(text), "x #t");
  EXPECT_EQ(task.line, 2);
  EXPECT_EQ(task.section, 0);
  const ExtractedObject& link = page.objects.back();
  EXPECT_EQ(link.line, 4);
  EXPECT_EQ(page.objects.at(link.section).name, "B");
  EXPECT_EQ(link.text.In(text), std::string(38, 'a') + "[[L]]" + std::string(57, 'b'));
}

std::string DoublingAliases(const std::string& seed, int levels) {
  std::string yaml = "---\na0: &a0 " + seed + "\n";
  for (int i = 1; i <= levels; ++i) {
    const std::string name = "a" + std::to_string(i);
    const std::string alias = "*a" + std::to_string(i - 1);
    for (const std::string& part : {name, ": &"s, name, " ["s, alias, ", "s, alias, "]\n"s})
      yaml += part;
  }
  return yaml + "---";
}

TEST(Extract, NamesTheLimitAndReadsOn) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {Repeat("(", 200'000), "markdown_depth"},
      {Repeat(">", 200'000), "markdown_depth"},
      {Repeat("[a: ", 200'000), "markdown_depth"},
      {Repeat("[a: ", 100'000) + Repeat("]", 100'000), "markdown_depth"},
      {Repeat("- ", 200'000) + "x", "markdown_depth"},
      {Repeat("1. > ", 51) + "x", "markdown_depth"},
      {Repeat("![[]()", 100'000), "markdown_depth"},
      {"---\na: " + Repeat("[", 200'000) + "\n---", "yaml_depth"},
      {"---\na:\n" + Repeat("- ", 200'000) + "\n---", "yaml_depth"},
      {"---\n? " + Repeat("a.", 200'000) + "a\n: 1\n---", "yaml_depth"},
      {"[a: " + Repeat("{b: ", 200'000) + "]", "yaml_depth"},
      {DoublingAliases("x", 40), "yaml_alias_nodes"},
      {DoublingAliases(Repeat("x", 100'000), 10), "yaml_alias_nodes"},
      {Repeat("a|", 20'000) + "\n" + Repeat("-|", 20'000) + Repeat("\nx", 20'000), "page_bytes"},
  };
  for (const auto& [start, limit] : cases) {
    SCOPED_TRACE(start.substr(0, 40));
    const ExtractedPage page = ExtractPage("A", start + "\n\n- [ ] last", {});
    ASSERT_FALSE(page.warnings.empty());
    EXPECT_EQ(page.warnings[0].code, Code::kLimit);
    EXPECT_NE(page.warnings[0].message.find(limit), std::string::npos);
    EXPECT_EQ(page.objects.back().name, "last");
  }
}

TEST(Extract, ReadsAllUpToTheLimits) {
  const auto count = [](const std::string& text) {
    const ExtractedPage page = ExtractPage("A", text, {});
    EXPECT_TRUE(page.warnings.empty()) << text.substr(0, 40);
    return page.objects.size();
  };
  EXPECT_EQ(count(Repeat("- ", 100) + "x"), 100);
  EXPECT_EQ(count(Repeat("- ", 500)), 0);  // A thematic break.
  EXPECT_EQ(count(Repeat("- [ ] a [b: 1]\n", 100'000)), 100'000);
  EXPECT_EQ(count(Repeat("é [[A]] #t [b: 1] ", 50'000)), 50'002);
  for (const char* unclosed : {"{{ ", "<!-- ", "<a b='", "#<", "${"}) {
    EXPECT_EQ(count("x " + Repeat(unclosed, 100'000) + " [[A]]"), 2) << unclosed;
  }
}

TEST(Extract, KeepsOnlyTheFirstWarnings) {
  const ExtractedPage page = ExtractPage("A", Repeat("```data\n[\n```\n", 1000), {});
  ASSERT_EQ(page.warnings.size(), 21);
  EXPECT_EQ(page.warnings.back().message, "further warnings about this page are left out");
}

TEST(Places, FindsEachSort) {
  const std::string text = "# A\n😀 $x y\n## My Part!\nb ^id\n\n```\n# no\n```\n# C\n";
  const auto find = [&](std::string_view place) {
    const std::optional<Span> span = FindPlace(text, place, {});
    return span ? std::string(span->In(text)) : "none";
  };
  EXPECT_EQ(find("#A") + "# C\n", text);
  for (const char* place : {"#My Part!", "#my-part", "#A#My Part!"}) {
    EXPECT_EQ(find(place), "## My Part!\nb ^id\n\n```\n# no\n```\n");
  }
  EXPECT_EQ(find("#^id"), "b ^id");
  for (const char* place : {"$x", "@7", "@L2C4"}) EXPECT_EQ(find(place), text.substr(9));
  EXPECT_EQ(find("@L9"), "# C\n");
  for (const char* place : {"#no", "#^b", "$y", "@999", "@L99", "@99999999999999999999"}) {
    EXPECT_EQ(find(place), "none") << place;
  }
}

TEST(Places, OfLinks) {
  const std::string text = "[[A#b c|d]] [e](F.md#g%20h) [[I]] ([[J$k]])";
  std::vector<std::string> places;
  for (const ExtractedObject& object : ExtractPage("A", text, {}).objects) {
    if (object.kind == Kind::kLink) places.push_back(object.place);
  }
  EXPECT_EQ(places, (std::vector{"#b c"s, "#g h"s, ""s, "$k"s}));
}

TEST(Places, OfLiveBlocks) {
  const std::string deep = Repeat(">", 150) + "x\n";
  const std::string text =
      "> 1. ```query\n>    a\n>    ```\n\n> ```template\n> b\n```query\n" + deep + "\n\nc";
  const std::vector<PagePart> blocks = FindPageParts(text, 0, {});
  ASSERT_EQ(blocks.size(), 3);
  EXPECT_EQ(blocks[0].name, "query");
  EXPECT_EQ(blocks[0].span.In(text), "```query\n>    a\n>    ```");
  EXPECT_EQ(blocks[0].body, "a\n");
  EXPECT_EQ(PrefixFor(blocks[0].margin.In(text)), ">    ");
  EXPECT_EQ(blocks[1].name, "template");
  EXPECT_EQ(blocks[1].line, 5);
  EXPECT_EQ(blocks[1].span.In(text), "```template\n> b");
  EXPECT_EQ(blocks[2].body, deep + "\n\nc\n");
}

TEST(TemplateBody, DropsWhatMarksATemplate) {
  EXPECT_EQ(TemplateBody("---\ntags: template\n---\n\n a\n"), "a\n");
  EXPECT_EQ(TemplateBody("#template\n{{x}} #template"), "{{x}} #template");
  EXPECT_EQ(TemplateBody("#templates x"), "#templates x");
}

}  // namespace
}  // namespace vaultq::index
