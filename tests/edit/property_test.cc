// Random changes to random notes, in every encoding and line end. What a note should read as
// afterwards is worked out here from the rows of queries, and not with the planner's own check.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>

#include "parser/text/unicode.h"
#include "tests/support/dice.h"
#include "tests/support/scratch_vault.h"
#include "vaultq/edit.h"

namespace vaultq::testing {
namespace {

using Kind = Change::Kind;

std::string RandomMarks(Dice& dice, bool has_emoji) {
  std::string text;
  for (std::size_t count = dice.Below(4); count > 0; --count) {
    text +=
        dice.Pick({" [a:: 1]", " [a: one]", " (b:: two)", " [b:: [1, 2]]", " [c::]", " #t", " #t/u",
                   " #u", " [[Link]]", " café", "  `[a:: 9]`", " [tags:: t, v]", " <b>"});
  }
  for (std::size_t count = has_emoji ? dice.Below(3) : 0; count > 0; --count) {
    text += dice.Pick({" 📅 2024-03-01", " ⏫", " ⏳ 2024-02-02", " #u", " 😀", "📅2024-01-01"});
  }
  return text + dice.Pick({"", "", "", "  ", " ^id"});
}

std::string RandomFrontmatter(Dice& dice) {
  const bool is_toml = dice.OneIn(4);
  std::string text;
  const auto maybe = [&](std::initializer_list<const char*> yaml,
                         std::initializer_list<const char*> toml) {
    if (!dice.OneIn(3)) text += dice.Pick(is_toml ? toml : yaml);
  };
  maybe({"# Kept, é.\n", "title:   'Kept'  # too\n"},
        {"# Kept, é.\n", "title   = 'Kept'  # too\n"});
  maybe({"a: 1\n", "a:\n", "a: \"x # y\" # c\n", "a: |\n  one\n  # two\n", "a:\n- 1\n- 2\n",
         "'a': [1,\n  2]\n", "a: so\n  long\n"},
        {"a = 1 # c\n", "a = \"\"\"\nx = 1\n\"\"\"\n", "\"a\" = [\n  1, # c\n  2,\n]\n"});
  maybe({"tags: [t, u]\n", "tags: [ \"#t\" ]\n", "tags:\n  - u\n  # c\n  - t\n", "tags: t, u\n",
         "tags: u t\n", "tags:\n", "Tags: []\n", "tags: \"#t #u\"\n"},
        {"tags = [\"t\", 'u']\n", "tags = [\n  \"t\",\n]\n", "tags = []\n"});
  maybe({"m:\n  b: 1\n  z: 2\n", "m: {b: 1, z: 2}\n", "m.z: 2\n", "when: {{date}}\n"},
        {"[m]\nb = 1\nz = 2\n", "m = {b = 1, z = 2}\n"});
  const std::string fence = is_toml ? "+++\n" : "---\n";
  return fence + text + fence;
}

// Each block holds a word of its own, by which it is known afterwards.
std::string RandomNote(Dice& dice, bool has_emoji) {
  std::string text = dice.OneIn(3) ? "" : RandomFrontmatter(dice);
  for (std::size_t block = 0, count = 1 + dice.Below(6); block < count; ++block) {
    const std::string word = "w" + std::to_string(block);
    if (dice.OneIn(3)) {
      text += Cat({dice.Pick({"#t #u\n\n", "b:: 2\n\n", "b:: 2\nc:: é\n\n",
                              "```\n- [ ] code\n```\n", "", ""}),
                   dice.Pick({"# ", "", "> "}), word, dice.Pick({"", " é", " [c:: 3]"}), "\n\n"});
      continue;
    }
    const std::string quote = dice.Pick({"", "", "> "});
    text += Cat({quote, dice.Pick({"- ", "* ", "1. "}),
                 dice.Pick({"[ ] ", "[ ] ", "[x] ", "[TODO] ", ""}), word,
                 RandomMarks(dice, has_emoji), "\n"});
    if (dice.OneIn(4)) text += Cat({quote, "   ", dice.Pick({"more", "c:: 4", "#t"}), "\n"});
    if (dice.OneIn(3))
      text += Cat({quote, "    - [ ] ", word, "b", RandomMarks(dice, has_emoji), "\n"});
    text += "\n";
  }
  while (dice.OneIn(2) && text.ends_with('\n')) text.pop_back();
  return text;
}

struct Spelling {
  enum Encoding { kUtf8, kMarked, kDecomposed, kWindows, kUtf16Little, kUtf16Big, kCount };

  std::string Of(std::string_view text) const {
    std::string bytes;
    const auto put = [&](char32_t c) {
      const auto unit = [&](char32_t u) {
        const std::string two{static_cast<char>(u >> 8), static_cast<char>(u & 0xFF)};
        bytes += encoding == kUtf16Big ? two : std::string(two.rbegin(), two.rend());
      };
      if (encoding == kWindows) return void(bytes += static_cast<char>(c));
      if (encoding < kUtf16Little) return AppendCodePoint(c, bytes);
      if (c >= 0x10000) unit(0xD800 | (c - 0x10000) >> 10);
      unit(c >= 0x10000 ? 0xDC00 | (c & 0x3FF) : c);
    };
    if (encoding == kMarked || encoding >= kUtf16Little) put(0xFEFF);
    for (std::size_t at = 0; at < text.size();) {
      const char32_t c = NextCodePoint(text, at);
      if (c == '\n') {
        std::ranges::for_each(line_end, put);
      } else if (c == U'é' && encoding == kDecomposed) {
        put('e');
        put(0x301);
      } else {
        put(c);
      }
    }
    return bytes;
  }

  Encoding encoding;
  std::string line_end;
};

struct Typed {
  const char* text;
  const char* json;
  bool fits_a_line = true;  // Otherwise it may be refused there.
};

constexpr Typed kValues[] = {{"7", "7"},
                             {"1.50", "1.5"},
                             {"true", "true"},
                             {"plain words", R"("plain words")"},
                             {"[x, 2]", R"(["x",2])"},
                             {"'7'", R"("7")"},
                             {"007", R"("007")"},
                             {"k: v", R"("k: v")"},
                             {"#w", R"("#w")"},
                             {"x #y", R"("x #y")"},
                             {"[[Page]]", R"("[[Page]]")"},
                             {"{p: 1}", R"({"p":1})"},
                             {"say \"hi\" \\", R"("say \"hi\" \\")"},
                             {"- x", R"("- x")"},
                             {"*x", R"("*x")"},
                             {" pad ", R"(" pad ")"},
                             {"''", R"("")"},
                             {"2024-05-06", R"("2024-05-06")"},
                             {"high", R"("high")"},
                             {"---", R"("---")"},
                             {"x] [z:: 1", R"("x] [z:: 1")", false},
                             {"x) (z:: 1", R"("x) (z:: 1")", false},
                             {"a\n- [ ] b", R"("a\n- [ ] b")", false},
                             {"a\nz: 1\n---", R"("a\nz: 1\n---")", false},
                             {"`", R"("`")", false},
                             {"[open", R"("[open")", false},
                             {"<!--", R"("<!--")", false}};

// Each object by its word, with what a change could touch.
using Rows = std::map<std::string, Map>;

Rows ReadRows(const Vault& vault) {
  Rows rows;
  for (const char* kind : {"page", "task", "item", "header"}) {
    const Value all = *vault.Prepare(kind)->Evaluate();
    for (const Value& row : all.list()) {
      const std::string& name = row["name"].text();
      Map kept{{"kind", kind}};
      for (const char* key :
           {"a", "b", "c", "z", "title", "when", "state", "deadline", "scheduled", "priority"}) {
        kept.Set(key, row["tag"] == "header" ? Value() : row[key]);
      }
      kept.Set("m.b", row["m"]["b"]);
      kept.Set("m.z", row["m"]["z"]);
      std::set<std::string> tags;
      for (const Value& tag : row["tags"].list()) tags.insert(tag.text());
      kept.Set("tags", List(tags.begin(), tags.end()));
      rows[name.substr(0, name.find_first_not_of("Aw0123456789b"))] = kept;
    }
  }
  return rows;
}

class Trial {
 public:
  explicit Trial(std::uint32_t seed) : dice_(seed) {}

  // Gives whether the note changed.
  bool Run(const ScratchVault& scratch, const Vault& vault) {
    const Spelling spelling{static_cast<Spelling::Encoding>(dice_.Below(Spelling::kCount)),
                            dice_.Pick({"\n", "\r\n", "\r"})};
    has_emoji_ = spelling.encoding != Spelling::kWindows;
    const std::string text = RandomNote(dice_, has_emoji_);
    const std::string bytes = spelling.Of(text);
    scratch.Write("A.md", bytes);
    EXPECT_TRUE(vault.Refresh().ok());
    const std::string kind = dice_.Pick({"page", "task", "task", "item"});
    const std::string word =
        kind == "page" || dice_.OneIn(2) ? "" : "w" + std::to_string(dice_.Below(3));
    const Query query = *vault.Prepare(Cat({kind, " where name =~ /^", word, "/"}));

    Rows expected = ReadRows(vault);
    std::vector<Change> changes;
    for (std::size_t count = 1 + dice_.Below(3); count > 0; --count) {
      changes.push_back(RandomChange(kind));
      for (auto& [name, row] : expected) {
        if (*row.Find("kind") == Value(kind) && name.starts_with(word))
          Foresee(changes.back(), row);
      }
    }
    SCOPED_TRACE(text + "\n" + kind + " " + word + described_);
    const Editor editor(vault, {.state_folder = scratch.index() + "-state"});
    const Result<EditPlan> plan = editor.Plan(query, changes);
    if (!plan) {
      EXPECT_TRUE(may_fail_) << Format(plan.error());
      return false;
    }
    EXPECT_TRUE(editor.Apply(*plan).ok());
    const Rows rows = ReadRows(vault);
    EXPECT_EQ(rows.size(), expected.size());
    for (const auto& [name, row] : rows) EXPECT_EQ(ToJson(row), ToJson(expected[name])) << name;
    if (plan->empty()) return false;

    const std::string after = ToText(*vault.PrepareExpression("first({page}).content")->Evaluate());
    EXPECT_EQ(ReadWholeFile(scratch.root() + "/A.md"), Expected(spelling, text, after));
    ExpectOtherLinesStay(text, after, kind, word);
    const Result<EditPlan> again = editor.Plan(query, {changes.back()});
    EXPECT_TRUE(again && again->empty());
    EXPECT_TRUE(editor.Undo().ok());
    EXPECT_EQ(ReadWholeFile(scratch.root() + "/A.md"), bytes);
    return true;
  }

 private:
  // A note of one line without a break shows no line end to follow.
  static std::string Expected(Spelling spelling, const std::string& before,
                              const std::string& after) {
    if (before.find('\n') == std::string::npos) spelling.line_end = "\n";
    return spelling.Of(after);
  }

  static void ExpectOtherLinesStay(const std::string& before, const std::string& after,
                                   const std::string& kind, const std::string& word) {
    EXPECT_TRUE(before.ends_with('\n') == after.ends_with('\n') || after.ends_with("---\n") ||
                after.empty());
    for (std::size_t begin = 0, end = 0, found = 0; begin < before.size(); begin = end + 1) {
      end = std::min(before.find('\n', begin), before.size());
      const std::string line = before.substr(begin, end - begin);
      const auto has = [&](std::string_view part) { return line.find(part) != std::string::npos; };
      const bool is_listed = has("- ") || has("* ") || has("1. ");
      const bool stays = has("Kept") || has("code") ||
                         (is_listed && has(" w") && (kind == "page" || !has(" " + word)));
      if (!stays) continue;
      found = after.find(line, found);
      ASSERT_NE(found, std::string::npos) << line;
    }
  }

  Change RandomChange(const std::string& kind) {
    Change change{.kind = Kind::kSet, .key = dice_.Pick({"a", "b", "c"})};
    if (kind == "page" && dice_.OneIn(4)) change.key = "m.b";
    if (kind == "task" && has_emoji_ && dice_.OneIn(3))
      change.key = dice_.Pick({"deadline", "priority"});
    const std::size_t roll = dice_.Below(kind == "task" ? 8 : 6);
    if (roll < 3) {
      const Typed& typed = kValues[dice_.Below(std::size(kValues))];
      change.value = typed.text;
      value_ = *FromJson(typed.json);
      may_fail_ |= !typed.fits_a_line;
      // Outside square brackets, a tag in a value is a tag.
      if (std::string_view(typed.text).find('#') != std::string::npos && change.key != "a" &&
          kind != "page")
        return RandomChange(kind);
    } else if (roll == 3) {
      change.kind = Kind::kUnset;
    } else if (roll < 6) {
      change = {.kind = roll == 4 ? Kind::kAddTag : Kind::kRemoveTag,
                .value = dice_.Pick({"t", "u", "new", "two words"})};
    } else {
      change = {.kind = roll == 6 ? Kind::kState : Kind::kDone,
                .value = dice_.Pick({"/", " ", "LATER"})};
    }
    described_ += Cat({"; ", std::to_string(static_cast<int>(change.kind)), " ", change.key, "=",
                       ToText(change.value)});
    return change;
  }

  void Foresee(const Change& change, Map& row) const {
    if (change.kind == Kind::kSet) return row.Set(change.key, value_);
    if (change.kind == Kind::kUnset) return row.Set(change.key, {});
    if (change.kind == Kind::kState) return row.Set("state", change.value);
    if (change.kind == Kind::kDone) return row.Set("state", "x");
    std::set<std::string> tags;
    for (const Value& tag : row.Find("tags")->list()) tags.insert(tag.text());
    tags.insert(change.value.text());
    if (change.kind == Kind::kRemoveTag) tags.erase(change.value.text());
    row.Set("tags", List(tags.begin(), tags.end()));
  }

  Dice dice_;
  bool has_emoji_ = false;
  bool may_fail_ = false;
  Value value_;  // That the last change sets.
  std::string described_;
};

TEST(Changes, DoWhatWasAskedAndNothingElse) {
  constexpr std::uint32_t kTrials = 1500;
  const ScratchVault scratch;
  const Vault vault = scratch.Open({.index = ":memory:", .threads = 1});
  std::uint32_t changed = 0;
  for (std::uint32_t seed = 0; seed < kTrials; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    changed += Trial(seed).Run(scratch, vault) ? 1 : 0;
  }
  EXPECT_GT(changed, kTrials / 3);
}

TEST(Changes, ToAPageInMemoryAreEditsToItsText) {
  const Vault vault = Vault::Empty();
  ASSERT_TRUE(vault.PutPage("Buffer", "é\r\n- [ ] one\r\n").ok());
  const Result<EditPlan> plan = Editor(vault).Plan(*vault.Prepare("task"), {{.kind = Kind::kDone}});
  ASSERT_TRUE(plan.ok()) << Format(plan.error());
  ASSERT_EQ(plan->files.size(), 1U);
  ASSERT_EQ(plan->files[0].edits.size(), 1U);
  EXPECT_EQ(plan->files[0].edits[0].span, (Span{7, 8}));
  EXPECT_EQ(*Edited(plan->files[0]), "é\r\n- [x] one\r\n");
  EXPECT_FALSE(Editor(vault).Apply(*plan).ok());
}

}  // namespace
}  // namespace vaultq::testing
