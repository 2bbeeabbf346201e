#include "tests/engine/random_bases.h"

#include "tests/support/random_notes.h"

namespace vaultq::testing {
namespace {

std::string Target(Dice& dice) {
  if (dice.OneIn(3)) return RandomPageName(dice);
  return dice.Pick({"ab", "AB", "k", "k.md", "k#abc", "../k", "nick", "#top", "gone", "pic.png",
                    "5", "2024-03-14"});
}

std::string Day(Dice& dice) {
  return dice.Pick({"2024-03-14", "2024-03-15", "2024-01-05", "2024-03-14T23:30",
                    "2024-03-14T01:00:00+14:00", "2024-03-14T23:00:00-12:00", "20240314"});
}

std::string Tag(Dice& dice) { return dice.Pick({"a", "A", "a/x", "ab", "b"}); }

// Both in YAML and in a formula.
std::string Scalar(Dice& dice) {
  switch (dice.Below(6)) {
    case 0:
      return dice.Pick({"0", "1", "5", "5.5", "-1", "true", "false", "null"});
    case 1:
      return "\"" + Day(dice) + "\"";
    case 2:
      return "\"[[" + Target(dice) + "]]\"";
    case 3:
      return "\"" + Target(dice) + "\"";
    default:
      return "\"" + dice.Pick({"", "5", " 5 ", "abc", "ABC", "xabcx", "1d", "a", "#a", "x:y"}) +
             "\"";
  }
}

std::string Written(Dice& dice) {
  switch (dice.Below(8)) {
    case 0:
    case 1:
      return Cat({"[", Scalar(dice), ", ", Scalar(dice), "]"});
    case 2:
      return Cat({"[", Scalar(dice), "]"});
    case 3:
      return dice.Pick({"[]", "{k: 5}", "[[5], [abc]]"});
    default:
      return Scalar(dice);
  }
}

std::string Constant(Dice& dice) {
  switch (dice.Below(9)) {
    case 0:
      return "link(\"" + Target(dice) + "\")";
    case 1:
      return "date(\"" + Day(dice) + "\")";
    case 2:
      return dice.Pick({"this", "this.file", "this.v", "five", "[5]", "duration(\"1d\")"});
    default:
      return Scalar(dice);
  }
}

std::string Property(Dice& dice) {
  return dice.Pick({"v", "v", "w", "V", "note.v", "note[\"w\"]", "tags", "five", "missing"});
}

std::string Folder(Dice& dice) {
  return "\"" + dice.Pick({"w", "w/", "/w/x", "W", "wor", "work", "", "/"}) + "\"";
}

std::string OfFile(Dice& dice) {
  switch (dice.Below(8)) {
    case 0:
      return "file.inFolder(" + Folder(dice) + ")";
    case 1:
      return Cat({"file.hasTag(\"", Tag(dice), "\", \"#", Tag(dice), "\")"});
    case 2:
      return Cat({dice.Pick({"file.tags", "tags"}), ".contains(\"", Tag(dice), "\")"});
    case 3:
      return Cat({dice.Pick({"file.hasLink(", "file.links.contains("}), Constant(dice), ")"});
    case 4:
      return Cat({dice.Pick({"file.folder", "file.path", "file.name"}), ".startsWith(",
                  Folder(dice), ")"});
    case 5:
      return "file.folder == " + Folder(dice);
    case 6:
      return dice.Pick({"file.ext == \"png\"", "\"ab\" == file.name", "file.path == \"w/k.md\"",
                        "file.name == 5", "file.backlinks.length > 1"});
    default:
      return "file.hasProperty(\"" + dice.Pick({"v", "W", "tags"}) + "\")";
  }
}

std::string Test(Dice& dice, int depth) {
  const std::string op = dice.Pick({" == ", " == ", " != ", " < ", " <= ", " > ", " >= "});
  switch (dice.Below(depth > 0 ? 11 : 9)) {
    case 0:
    case 1:
      return Cat({Property(dice), op, Constant(dice)});
    case 2:
      return Cat({Constant(dice), op, Property(dice)});
    case 3:
      return Cat({Property(dice), ".contains(", Constant(dice), ")"});
    case 4:
      return Cat({"list(", Property(dice), dice.Pick({").containsAny(", ").containsAll("}),
                  Constant(dice), ", ", Constant(dice), ")"});
    case 5:
      return dice.Pick({"v", "!w", "formula.f", "v.lower() == \"abc\""});
    case 9:
      return Cat(
          {"(", Test(dice, depth - 1), dice.Pick({" && ", " || "}), Test(dice, depth - 1), ")"});
    case 10:
      return "!(" + Test(dice, depth - 1) + ")";
    default:
      return OfFile(dice);
  }
}

std::string Filter(Dice& dice, int depth) {
  if (depth == 0 || !dice.OneIn(3)) return "'" + Test(dice, 1) + "'";
  return Cat({"{", dice.Pick({"and", "or", "or", "not"}), ": [", Filter(dice, depth - 1), ", ",
              Filter(dice, depth - 1), "]}"});
}

std::string Key(Dice& dice) {
  return Cat({"{property: ", dice.Pick({"v", "w", "file.folder", "formula.f"}),
              ", direction: ", dice.Pick({"ASC", "DESC"}), "}"});
}

}  // namespace

std::string RandomNoteForBases(Dice& dice) {
  std::string note = "---\n";
  for (const char* name : {"v", "V", "w", "five"}) {
    if (dice.OneIn(name[0] == 'v' ? 1 : 3)) note += Cat({name, ": ", Written(dice), "\n"});
  }
  if (dice.OneIn(3)) note += "tags: " + (dice.OneIn(2) ? Tag(dice) : "[" + Tag(dice) + "]") + "\n";
  if (dice.OneIn(4)) note += "aliases: [" + dice.Pick({"nick", "Nick", "ab"}) + "]\n";
  return Cat({note, "---\n#", Tag(dice), " [[", Target(dice), "]] ![[", Target(dice), "]]\n"});
}

std::string RandomBase(Dice& dice) {
  std::string base =
      Cat({"filters: ", Filter(dice, 2), "\nformulas: {f: v + 1}\nviews:\n  - order: [v]\n"});
  if (dice.OneIn(4)) base += "    filters: " + Filter(dice, 1) + "\n";
  if (dice.OneIn(4)) base += "    sort: [" + Key(dice) + "]\n";
  if (dice.OneIn(6)) base += "    groupBy: " + Key(dice) + "\n";
  if (dice.OneIn(6)) base += "    limit: 2\n";
  return base;
}

}  // namespace vaultq::testing
