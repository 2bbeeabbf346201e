"""The values, operators and functions of the dataview dialect."""

import json

from support.program import ProgramTest

NOW = ("--now", "2025-01-31T15:04:05Z")

# An expression, then its JSON.
SYNTAX = r"""
8 - 2 - 1 * 3 % 2                         → 5
4 -1                                      → 3
true OR true AND false                    → false
!0 = true & "x" | null                    → true
["\d\n", "\"\\"]                          → ["\\d\\n", "\"\\"]
[nullable, True, TRUE, a-b, 🌱]           → [null, true, null, null, null]
{k: 1, "k": 2, "a b": {c: [7]}}["a b"].c  → [7]
[ [[2]], [[2], [3]], ![[a\|b|c]] ]        → ["[[2|2]]", [[2], [3]], "![[a|b|c]]"]
[[a/b.md#Why, (not)?]]                    → "[[a/b.md#Why not|b > Why not]]"
((a) => (b) => a - b)(9)(2)               → 7
((a, b) => [a, b])(1)                     → [1, null]
map([1], (n) => [row.n, row["n" + ""]])   → [[1, 1]]
map([{n: 1}], (row) => row.n)             → [null]
this                                      → {}
"""

OPERATORS = r"""
[7 % -4, -7 % 4, 1 / 0 > 9]               → [3, -3, true]
null + "|" + [1, [null]] + {a: [2]}       → "\\-|1, [\\-]{ a: [2] }"
[2.9 * "ab", "ab" * -2]                   → ["abab", ""]
[null % null, date(now) - null]           → [null, null]
[[1] + [2], {a: 1, b: 2} + {a: 3}]        → [[1, 2], {"a": 3, "b": 2}]
[null < false, [9] < false, 99 < "1"]     → [true, true, true]
[dur(60 m) = dur(1 h), [[A|x]] = ![[A]]]  → [true, true]
[ [[A#^z]] < [[A]], [[A]] < [[A#b]] ]     → [true, true]
[{b: 1, a: 2} = {a: 2, b: 1}, 0 = -0]     → [true, true]
sort(["B", "ä", "b", "10", "9", "a", "-"]) → ["-", "10", "9", "a", "ä", "b", "B"]
map([0, "", [], {}, dur(0 d), [[]], "0"], (x) => !x) → [true, true, true, true, true, true, false]
["x", {a: 1}, [{a: 2}], 3].a              → [1, [2], null]
["a🙂"[1], [5][0.5], [5][null], true.x]   → ["�", null, null, null]
"""

TIMES = r"""
[date(today), date(now), date(tomorrow)]  → ["2025-01-31", "2025-01-31T15:04:05", "2025-02-01"]
[date(sow), date(end-of-week)]            → ["2025-01-27", "2025-02-02T23:59:59.999"]
[date("2025-02-30"), date("2025-02-03T10:00Z"), date("eoy").month] → [null, null, 12]
date(2025-06-01T00:00:00-3) + dur(1 h)    → "2025-06-01T01:00:00-03:00"
[date(today) + dur(1 mo 1 d), dur(0.5 d) + date(som)] → ["2025-03-01", "2025-01-01T12:00:00"]
[date(2025-03-01) - date(today), date(2023-12-25) - date(today)] → ["P1M1D", "P-1Y-1M-6D"]
[dur(100 m), dur(100 m) * 1, dur(1 w) - dur(1 s)] → ["PT100M", "PT1H40M", "P6DT23H59M59S"]
[dur(1 yr).weeks, dur(1 mo).hours, dur(3 d).day, dur(1 w).week] → [52, 720, 3, null]
extract(date(2024-12-30), "weekyear", "week", "weekday") → {"weekyear": 1, "week": 5, "weekday": 1}
[string(date(now)), string(dur(29 d) / -1)] → ["3:04 PM - January 31, 2025", "-1 month, -1 day"]
dateformat(date(now), "EEE 'the' d, YYYY HH:mm") → "Fri the 31, YYYY 15:04"
[date("1/2/61", "d/M/yy"), date("at 86400s", "X")] → ["1961-02-01", "1970-01-02"]
durationformat([dur(1 w 90 m), dur(59 s)], "dd'd' mmm") → ["07d 090", "00d 000"]
[date([[x|2020-05]]), date([[2020-05-06]]), date([[x]])] → ["2020-05-01", "2020-05-06", null]
[striptime(date(2025-01-01T23:00:00-5)), localtime(date(2025-01-01T23:00:00-5))] → ["2025-01-01", "2025-01-02T04:00:00"]
"""  # noqa: E501

FUNCTIONS = r"""
[round(-0.5), round(0.125, 2), round(-0.125, 2), round(1.45, 1)] → [0, 0.13, -0.13, 1.4]
number(["x-1.5.2", "none", [null, 3]])    → [-1.5, null, [null, 3]]
currencyformat([1.005, -1234567], "eur")  → ["€1.01", "-€1,234,567.00"]
[hash("a", 0), hash("", "a"), hash("a", 1) = hash("a", 0)] → [7929297801672961, 7929297801672961, false]
[minby(["b", "a"], (s) => 1), maxby(["b", "a"], (s) => 1), min(null, "a", 9)] → ["b", "a", 9]
[reduce([8, 2], ["/", "|"]), reduce([1, null, 2], (a, b) => a + b)] → [[4, true], 3]
[average([dur(1 h), dur(2 h)]), sum("x"), product([])] → ["PT1H30M", "x", null]
[contains([ ["abc"] ], "b"), econtains(["abc"], "b"), icontains("Ä", ["ä", "a"])] → [true, false, [true, false]]
[all([2, 0], (n) => n < 3), any(0, ""), none([ [] ])] → [true, false, true]
[unique([2, "a", 2, null]), sort([ [2, "x"], [1], [2] ], (a) => a[0])] → [[null, 2, "a"], [[1], [2, "x"], [2]]]
[flat([1, [2, [3]] ]), slice([1, 2, 3], -2, 9), nonnull(null, 1)] → [[1, 2, [3]], [2, 3], [1]]
[join([ [1, 2], null ], ";"), firstvalue([null, false]), reverse("aé")] → ["1, 2;\\-", false, "éa"]
[default([null, 1, null], [7, 8]), ldefault([null], 0), choice([1, 0], "y", "n")] → [[7, 1], [null], ["y", "n"]]
[regexmatch("a|b", "ax"), regexmatch("a", "ax"), regextest("^[\w-.]+\s\u00e9$", "a-. é")] → [true, false, true]
regexreplace("ab", "(?<x>a)|$", "[$1$<x>$2$$$&]") → "[aa$2$a]b[$2$]"
[split("a1b", "(\d)(x)?"), split("ab", "x*"), split("", ""), split("a b c", " ", 1)] → [["a", "1", "", "b"], ["a", "b"], [], ["a"]]
[replace("a.a", ".", "$&"), replace("abc", "", "-"), containsword("C.d", "c.")] → ["a$&a", "a-b-c", true]
[padleft("🙂", 5, "ab"), substring("a🙂b", 9, 2), truncate("abcde", 7), length("🙂")] → ["aba🙂", "�b", "abcd...", 2]
display(["> - **a** _b_ c_d_e `f` [[g|h]] <i>i</i> 2 * 3 * 4", null, [[x/y#z]] ]) → "a b c_d_e f h i 2 * 3 * 4, , y > z"
[link("a#b", null), embed(link([[a]], "b")), elink(["u"], "v")] → ["[[a#b|a#b]]", "![[a|b]]", ["[v](u)"]]
meta(![[a#^b|c]]) → {"display": "c", "embed": true, "path": "a", "subpath": "b", "type": "block"}
"""  # noqa: E501

# An expression, then a part of its message.
ERRORS = r"""
1 == 1                  → hint: compare with =
-x                      → there is no unary minus
map([1], x => x)        → put a lambda's parameters in parentheses
'a'                     → double quotes
group                   → row.group
[1,]                    → 1:4: error: expected an expression, found ']'
false AND null + 1      → 1:16: error: '+' does not apply to null and a number
choice(true, 1, no())   → no function named 'no'
lenght("a")             → try 'length'
upper(["a", 1])         → upper: argument 1 must be a string, not a number
round()                 → hint: write round(n, digits?)
"a".b                   → a string has no field 'b'
{}[0]                   → an object cannot be indexed by a number
[1][true]               → an index must be a string or a number
date(2025-02-30)        → there is no date 2025-02-30
date(now) + dur(99999 yr) → outside the calendar
dur(1 d) / 0            → no finite length
regextest("a(?=b)", "") → lookahead
regextest("(a)\1", "")  → backreferences
"ab" * 999999999999     → value_bytes
padleft("", 1 / 0)      → value_bytes
((f) => (f)(f))((f) => (f)(f)) → syntax_depth
$= dv.current()         → dataviewjs
"""


def table(text):
    return [[side.strip() for side in line.split("→")] for line in text.strip().splitlines()]


class ExpressionTest(ProgramTest):
    def value(self, expression, *arguments, **options):
        return self.json("eval", "-d", "dataview", *NOW, *arguments, "--", expression, **options)

    def check(self, text):
        cases = table(text)
        values = self.value("[ " + ",\n".join(expression for expression, _ in cases) + " ]")
        for (expression, expected), value in zip(cases, values, strict=True):
            with self.subTest(expression):
                # As text, since to Python true equals 1.
                self.assertEqual(json.dumps(value), json.dumps(json.loads(expected)))

    def test_syntax(self):
        self.check(SYNTAX)

    def test_operators(self):
        self.check(OPERATORS)

    def test_dates_and_durations(self):
        self.check(TIMES)

    def test_functions(self):
        self.check(FUNCTIONS)

    def test_errors(self):
        for expression, message in table(ERRORS):
            with self.subTest(expression):
                self.assertIn(message, self.error("eval", "-d", "dataview", "--", expression))

    def test_nesting_is_limited(self):
        for opener in ("(", "[ ", "!", "{a:", "f(", "(x) => ", "1 + ", "a."):
            message = self.error("eval", "-d", "dataview", "-", stdin=opener * 50_000 + "a")
            self.assertIn("syntax_depth", message, opener)

    def test_an_object_is_read_like_frontmatter(self):
        fields = '{"due": "2025-02-02", "Big Key": "3 h"}'
        self.assertEqual(
            self.value('= [due - date(today), row["Big Key"].hours]', "--object", fields),
            ["P2D", 3],
        )

    def test_days_follow_the_calendar_and_hours_the_clock(self):
        eve = "date(2025-03-29T12:00)"
        self.assertEqual(
            self.value(
                f"[{eve} + dur(1 d), {eve} + dur(24 h), date(2025-03-30T12:00) - {eve}]",
                env={"TZ": "CET-1CEST,M3.5.0,M10.5.0/3"},
            ),
            ["2025-03-30T12:00:00", "2025-03-30T13:00:00", "P1D"],
        )
