#include "tests/support/random_notes.h"

namespace vaultq::testing {
namespace {

std::string Number(Dice& dice) {
  return dice.Pick({"0", "1", "2", "5", "5", "10", "-1", "5.5", "-0.0", "1e21", ".inf"});
}

std::string Text(Dice& dice) {
  return dice.Pick(
      {"abc",        "ABC",   "abd",          "ab",          "a_c",    "\"a%c\"",  "é",
       "\"\"",       "\"5\"", "\" 5 \"",      "\"5.0\"",     "\"10\"", "\"true\"", "2024-01-05",
       "2024-03-14", "it's",  "\"Infinity\"", "\u212Aelvin", "kelvin", "\"1,5\"",  "日本"});
}

std::string Anything(Dice& dice) {
  switch (dice.Below(8)) {
    case 0:
    case 1:
      return Number(dice);
    case 2:
    case 3:
      return Text(dice);
    case 4:
      return dice.Pick({"true", "false", "null", ".nan"});
    case 5:
      return dice.Pick({"[]", "[5]", "[\"5\"]", "[1, 5]", "[abc, x]", "[{k: 5}]", "[null]"});
    case 6:
      return dice.Pick({"{}", "{k: 5}", "{k: abc}", "{k: {j: 1}}", "{k: [5]}", "{length: 3}"});
    default:
      return "ab" + std::string(dice.OneIn(2) ? 198 : 300, 'c');
  }
}

std::vector<std::string> Attributes(Dice& dice, bool replaces_builtins) {
  std::vector<std::string> attributes;
  if (dice.OneIn(2)) attributes.push_back("v: " + Anything(dice));
  if (dice.OneIn(2)) attributes.push_back("n: " + Number(dice));
  if (dice.OneIn(2)) attributes.push_back("s: " + Text(dice));
  if (dice.OneIn(3))
    attributes.push_back("m: {k: " + (dice.OneIn(2) ? Number(dice) : Text(dice)) + "}");
  if (replaces_builtins && dice.OneIn(6)) {
    attributes.push_back(
        Cat({dice.Pick({"name", "done", "text", "line", "level", "folder", "today", "m", "target"}),
             ": ", Anything(dice)}));
  }
  return attributes;
}

std::string Tag(Dice& dice) { return dice.Pick({"a", "b", "A", "a/x", "task", "c"}); }

std::string Inline(Dice& dice, bool replaces_builtins) {
  std::string text = dice.Pick({"abc", "ABC def", "kelvin", "5", "café soup", "日本語", "ab"});
  if (dice.OneIn(3)) text += " #" + Tag(dice);
  if (dice.OneIn(3)) {
    text += " [[" +
            (dice.OneIn(2) ? RandomPageName(dice)
                           : dice.Pick({"ab", "AB", "nick", "../k", "k#abc", "pic.png", "gone"})) +
            "]]";
  }
  for (const std::string& attribute : Attributes(dice, replaces_builtins))
    text += " [" + attribute + "]";
  return text;
}

std::string Yaml(Dice& dice, bool replaces_builtins) {
  std::string yaml = dice.OneIn(2) ? Cat({"tags: [", Tag(dice), ", ", Tag(dice), "]\n"}) : "";
  for (const std::string& attribute : Attributes(dice, replaces_builtins)) yaml += attribute + '\n';
  return yaml;
}

std::string Block(Dice& dice, bool replaces_builtins) {
  switch (dice.Below(8)) {
    case 0:
      return Cat({dice.Pick({"# ", "## "}), dice.Pick({"abc", "5", "kelvin #a"}), "\n"});
    case 1:
      return Inline(dice, replaces_builtins) + " $mark\n";
    case 2:
      return Cat({"| s | ", dice.Pick({"v", "name"}), " |\n|---|---|\n| ", Text(dice), " | ",
                  Number(dice), " |\n"});
    case 3:
      return Cat({"```", dice.Pick({"#a", "#c", "data"}), "\nq: 1\n", Yaml(dice, replaces_builtins),
                  "```\n"});
    default:
      std::string list;
      for (std::size_t i = 0, count = 1 + dice.Below(4); i < count; ++i) {
        list += Cat({i > 0 && dice.OneIn(2) ? "  " : "",
                     dice.Pick({"- [ ] ", "- [ ] ", "- [x] ", "- [?] ", "- "}),
                     Inline(dice, replaces_builtins), "\n"});
      }
      return list;
  }
}

}  // namespace

std::string RandomPageName(Dice& dice) {
  return Cat({dice.Pick({"", "", "w/", "w/x/", "work/", "W/"}),
              dice.Pick({"ab", "Ab", "abc", "k", "5", "é", "a_c"})});
}

std::string RandomPage(Dice& dice, bool replaces_builtins) {
  std::string page = "---\n" + Yaml(dice, replaces_builtins);
  if (dice.OneIn(4)) page += "aliases: [" + dice.Pick({"nick", "Nick", "ab", "w/gone"}) + "]\n";
  if (dice.OneIn(12)) page += "broken: a: b\n";
  page += "---\n";
  for (std::size_t count = dice.Below(5); count > 0; --count)
    page += Block(dice, replaces_builtins) + '\n';
  return page;
}

}  // namespace vaultq::testing
