"""The formulas of the dialect `base`, through `eval`."""

import json

from support.program import ProgramTest

NOW = "2025-03-14T12:00:00Z"
NEW_YORK = "EST5EDT,M3.2.0,M11.1.0"

FILES = {
    "Trips/Oslo.md": """---
tags: [Travel/North, "#cold"]
Nights: 3
from: 2025-01-31
back: 2025-02-03 18:30
with: ["[[Ada]]", "[[Nobody|a friend]]"]
site: https://example.org/oslo
costs: {hotel: 300, train: 90.5}
notes:
---
By train #rail, as [[Ada#Advice]] said. ![[map.png]] [Bergen](Bergen.md) <https://example.org>
""",
    "Trips/Bergen.md": "After [[Oslo]], with [[Countess]].\n",
    "People/Ada.md": "---\naliases: [Countess]\nborn: 1815-12-10\n---\n",
    "People/C# guru.md": "",
    "map.png": "12345",
}

# A formula, then its value as JSON.
VALUES = r"""
1 + 2 * 3 - -4 % 3                                   8
.5 + 2.5.round() - -1.5.abs()                        5
'it\'s "\u00e9\ud83d\ude00"\n'                       "it's \"é😀\"\n"
1 < 2 == 2 < 3 && !0                                 true
[!null, -null, null * 2, null + "a", null.no().x]    [null, null, null, "a", null]
[null || "", false && nope(), if(1, 2, nope())]      [false, false, 2]
[nights, note["NIGHTS"], $x, größe, true$]           [3, 3, null, null, null]
[1 == "1.0", "1" == "1.0", "" == 0, [[1]] == 1]      [true, false, true, true]
["10" < "9", 10 < "9", "a" < 1, null < 1]            [true, false, false, null]
[[1, 2][-1], [1, 2][2], [1, 2][1.9], "añb"[1], "a"[3]]   [2, null, 2, "ñ", ""]
[site.isType("url"), site.isType("String"), tags[0].isType("tag")]   [true, true, true]
[costs.toString(), [1, null, [2]].toString()]   ["{\"hotel\":\"300\",\"train\":\"90.5\"}", "1, null, 2"]

["Oslo".contains("SL"), "Oslo".contains(""), "Oslo".startsWith("o")]   [true, false, false]
["éa bC-d".title(), "a😀b".reverse(), "abcd".slice(-3, -1)]   ["Éa Bc-d", "b😀a", "bc"]
["a.a".replace("a", "$&"), "ab".replace("", "-"), "".replace("", "-")]   ["$&.$&", "-a-b-", "-"]
["a1b2".replace(/(\d)/, "<$1>"), "aA".replace(/a/gi, "")]   ["a<1>b2", ""]
[",a,".split(","), "añ".split(""), "a b c".split(/ /, 2)]   [["", "a", ""], ["a", "ñ"], ["a", "b"]]
["a".repeat(null), /[/]x/i.matches("a/X"), /a/g.toString()]   [null, true, "/a/g"]
[0.125.toFixed(2), (-2.5).toFixed(0), 1.005.toFixed(2)]   ["0.13", "-3", "1.00"]
[(-0.5).round(), 12.345.round(1.9), 15.round(-1), number(" 1e2 ")]   [0, 12.3, 15, 100]

[from + "1M", from - "1 year", from + "24h", from + "1s"]   ["2025-03-03", "2024-01-31", "2025-02-01", "2025-01-31T00:00:01"]
[back - from, from - back, duration("1y") - duration("1d")]   ["P3DT18H30M", "-P3DT18H30M", "P1Y-1D"]
[duration("2M") * 2, duration("1M") / 2, duration("PT0.5S")]   ["P4M", "P15DT12H", "PT0.5S"]
[duration("P1D"), duration("1 d"), duration("1ds"), duration("2 weeks")]   [null, "P1D", null, "P14D"]
[duration("-1M").days, duration("46d").months, duration("18M").years]   [-28, 1.5, 1.5]
[back == "2025-02-03", back == "2025-02-03 18:00", back > "20250203"]   [true, false, true]
[from.relative(), (now() + "89s").relative(), "" + duration("21h")]   ["a month ago", "in a minute", "21 hours"]
back.format("dddd Do, [W]WW LT")                     "Monday 3rd, W06 6:30 PM"
[date("2025-02-30"), date("2025-01-01T23:00-02:00")]   [null, "2025-01-02T01:00:00"]

[10, "b", null, 9, "A", "a2", "a10"].sort()          [9, 10, "A", "a2", "a10", "b", null]
[[1, "1", 1, [1]].unique(), [2, "x", 4, null].mean(), [].max()]   [[1, "1", [1]], 1.5, null]
[[3, 1, 8, 2].median(), [from, null].latest(), [from, 1].latest()]   [2.5, "2025-01-31T00:00:00", null]
[[1, 2], [3]].map(value.map(value * 10 + index))     [[10, 21], [30]]
[1, 2].reduce([5].map(acc + value)[0] + value, nights)   16
[costs.filter(value > 100), costs.map([key].map(key + value))]   [{"hotel": 300}, [["hotelhotel"], ["traintrain"]]]

[file.name, file.fullname, file.folder, file("map.png").folder]   ["Oslo", "Oslo.md", "Trips", "/"]
[file("map.png").name, file("map.png").basename, file("map.png").size]   ["map.png", "map", 5]
[file.hasProperty("nights"), image("[[a.png|9]]")]   [false, "![[a.png]]"]
file.tags                                            ["#rail", "#Travel/North", "#cold"]
[file.hasTag("travel"), file.hasTag("trav"), tags.contains("#TRAVEL")]   [true, false, true]
[file.inFolder("/Trips/"), file.inFolder("Trip"), file.hasProperty("notes")]   [true, false, true]
file.links   ["[[Ada|Ada]]", "[[Nobody|a friend]]", "[[Ada#Advice|Ada > Advice]]", "[[Bergen.md|Bergen]]", "[[map.png|map.png]]"]
file("Ada").backlinks                                ["[[Trips/Bergen.md|Bergen]]", "[[Trips/Oslo.md|Oslo]]"]
[with[0] == "Countess", with[1] == "Nobody#x", with[1] == "nobody"]   [true, true, false]
[with[0].asFile().properties.born.year, with[1].asFile(), link("#x") == file]   [1815, null, true]
[this.nights, this.name, this.file.name, this == file, this.hasLink("./Bergen")]   [3, null, "Oslo", true, true]
[link(file, 1), link("[[a|b]]"), link(site, "x"), image(site)]   ["[[Trips/Oslo.md|1]]", "[[a|b]]", "https://example.org/oslo", "![](https://example.org/oslo)"]
"""  # noqa: E501

# A formula, then a part of its error.
ERRORS = r"""
nights ==                     expected a value, found the end
nights = 3                    compare with ==
"\q"                          unknown escape
/(?=a)/                       lookahead
/a/q                          unknown flag
"5" * 2                       '*' does not take a string and a number
2 * duration("1h")            '*' does not take a number and a duration
-"5"                          '-' does not take a string
nights.length                 a number has no field 'length'
with[0].name                  asFile()
tags[true]                    a list cannot be indexed by a boolean
"a".lowr()                    try 'lower'
"a".slice()                   too few arguments
"a".replace(1, "")            expected a string or regexp, found a number
if(1)                         too few arguments
number("1x")                  no numeral
1.toFixed(101)                from 0 to 100
now() + "999999y"             out of range
duration("1d") / 0            out of range
"abcd".repeat(99999999999999999999)   value_bytes
formula.x                     no formula named 'x'
"""


def table(text):
    """The two parts of each line, which three spaces or more part."""
    return [[part.strip() for part in line.split("   ", 1)] for line in text.splitlines() if line]


class FormulaTest(ProgramTest):
    FILES = FILES
    EVAL = ("eval", "-d", "base", "--now", NOW)

    def value(self, formula, *options, **more):
        return self.json(*self.EVAL, *options, "--", formula, **more)

    def test_values(self):
        for formula, expected in table(VALUES):
            with self.subTest(formula):
                self.assertEqual(self.value(formula, "--page", "Oslo"), json.loads(expected))

    def test_errors(self):
        for formula, expected in table(ERRORS):
            with self.subTest(formula):
                self.assertIn(expected, self.error(*self.EVAL, "--page", "Oslo", "--", formula))

    def test_the_row_of_an_expression(self):
        formula = "[file.name, due.day, nights, this.nights, n]"
        given = ("--object", '{"due": "2025-04-02"}', "--vars", '{"n": 1}')
        self.assertEqual(self.value(formula, *given), [None, 2, None, None, 1])
        self.assertEqual(self.value(formula, *given, "--page", "Oslo"), ["Oslo", 2, None, 3, 1])

    def test_a_link_to_a_file_reaches_it_whatever_its_name(self):
        formula = "[file.asLink().asFile().name, file.asLink() == file]"
        self.assertEqual(self.value(formula, "--page", "People/C# guru"), ["C# guru", True])

    def test_daylight_saving(self):
        formula = """[date("2025-03-08 12:00") + "1d", date("2025-03-08") + "2d", now(),
            date("2025-03-10") - date("2025-03-09"), duration("8M").hours % 24,
            date("2025-07-01T00:00Z").format("D HH Z")]"""
        self.assertEqual(
            self.value(formula, env={"TZ": NEW_YORK}),
            [
                "2025-03-09T12:00:00",
                "2025-03-10",
                "2025-03-14T08:00:00",
                "PT23H",
                0,
                "30 20 -04:00",
            ],
        )

    def test_nesting_is_limited(self):
        for formula in ("(" * 5000, "!" * 5000 + "1", "[1].map(" * 200 + "1" + ")" * 200):
            self.assertIn("syntax_depth", self.error(*self.EVAL, "--", formula))
        growing = '"x".repeat(999).split("").reduce([acc], 1)'
        self.assertIn("syntax_depth", self.error(*self.EVAL, growing))
