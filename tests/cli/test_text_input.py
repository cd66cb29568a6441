"""The same numbers give the same statistics however they were saved, or a message says why not."""

import gzip
import json

from input_support import InputTest, draw, lines, rows

WORDS = draw(600, lambda source: source.getrandbits(32))
DICE = draw(600, lambda source: source.randint(1, 6))
REALS = draw(600, lambda source: round(source.random(), 6))


def table(values, header, form):
    return header + lines(form.format(row, value) for row, value in enumerate(values, 1))


def layouts(values):
    clean = lines(values)
    records = [{"i": row, "x": value} for row, value in enumerate(values)]
    return {
        "no last line end": clean[:-1],
        "one line": " ".join(map(str, values)),
        "seven a line": rows(values, 7),
        "tabs": rows(values, 5, "\t"),
        "commas": rows(values, 10, ", "),
        "padded": lines(values, "{:>14}  "),
        "list": json.dumps(values),
        "indented list": json.dumps(values, indent=2),
        "nested list": json.dumps([values[:300], values[300:]]),
        "assignment": f"x = {values}\n",
        "object": json.dumps({"seed": 7, "shape": [2, 300], "data": values}),
        "records": json.dumps(records, indent=1),
        "json lines": lines(map(json.dumps, records)),
        "header": "value\n" + clean,
        "header in hex letters": "face\n" + clean,
        "title": "Output of run 7, März 2024\n\n" + rows(values, 4),
        "title in a code page": ("Würfel\n" + clean).encode("cp1252"),
        "comments": "# made by hand\n" + clean + "# end\n",
        "code fence": "```text\n" + clean + "```\n",
        "quotes": lines(values, '"{}"'),
        "index": table(values, "", "{},{}"),
        "index and header": table(values, "n,value\n", "{},{}"),
        "index last": table(values, "value,n\n", "{1},{0}"),
        "index with colon": table(values, "", "{}: {}"),
        "pandas": table(values, ",0\n", "{},{}"),
        "write.csv": table(values, '"","x"\n', '"{}",{}'),
        "write.table": table(values, '"x"\n', '"{}" {}'),
        "R's print": lines(f"[{at + 1}] " + " ".join(map(str, values[at:at + 9]))
                           for at in range(0, len(values), 9)),
        "labels": table(values, "Export\nSeed,42\nwho,n,x\n", '"Doe, J.",{},{}'),
        "time of day": table(values, "time value\n", "12:00:{:02} {}"),
        "markdown": table(values, "| n | x |\n|---|---|\n", "| {} | {} |"),
        "excel": table(values, "sep=;\nn;x;\n", "{};{};").replace(".", ",") + ";;\n;;\n",
        "chosen by name": (table(values, "a,b,c\n", "{0},7,{1}"), "--column", "C"),
        "chosen by number": (table(values, "a,b\n", "{1},3"), "--column", "1"),
        "bom": "\ufeff" + clean,
        "utf-16": clean.encode("utf-16"),
        "utf-16 big-endian": ("\ufeff" + clean).encode("utf-16-be"),
        "utf-16 unmarked": clean.encode("utf-16-le"),
        "utf-32": clean.encode("utf-32"),
        "crlf": clean.replace("\n", "\r\n"),
        "cr": table(values, "n,x\n", "{},{}").replace("\n", "\r"),
        "blank lines": "\n" + clean.replace("\n", "\n \n"),
        "scientific": lines(values, "{:.18e}"),
        "gzip": gzip.compress(clean.encode()),
        "two gzip members": gzip.compress(clean[:99].encode()) + gzip.compress(clean[99:].encode()),
    }


class Layouts(InputTest):
    def test_a_header_that_is_a_number(self):
        reals = draw(600, lambda source: source.random())
        dice = draw(600, lambda source: source.randint(1, 6))
        self.assert_all_same(lines(reals), {
            "one column": "0\n" + lines(reals),
            "three columns": "0,1,2\n" + rows(reals, 3, ","),
            "chosen": ("0,1\n" + lines(reals, "{},7"), "--column", "0"),
        })
        self.assert_all_same(lines(dice), {"named": ("0\n" + lines(dice), "--column", "0")})

    def test_a_first_zero_that_may_be_a_value_is_kept(self):
        reals = draw(600, lambda source: source.random())
        for text in (lines(WORDS[:600]), lines(reals, "{:g}"), lines([0.5] + reals[1:])):
            result = self.read("0\n" + text)
            self.assertEqual(result["run"]["values"], 601)
            self.assertIn("--column 0", self.notes(result))

    def test_words(self):
        self.assert_all_same(lines(WORDS), {
            **layouts(WORDS),
            "0x": lines(WORDS, "{:#x}"),
            "0X": rows(WORDS, 4, ", ", "0X{:08X}"),
            "bare hex": lines(WORDS, "{:08x}"),
            "0b": lines(WORDS, "{:#b}"),
            "0o": lines(WORDS, "{:#o}"),
            "bare binary": lines(WORDS, "{:b}"),
            "bare octal": rows(WORDS, 4, " ", "{:o}"),
            "padded binary": (lines(WORDS, "{:032b}"), "--bits", "32"),
            **{f"dieharder's type {kind}": f"type: {kind}\ncount: 600\nnumbit: 32\n"
               + lines(WORDS, form) for kind, form in
               (("b", "{:032b}"), ("o", "{:11o}"), ("x", "{:x}"), ("X", "{:X}"), ("u", "{}"))},
            "leading zeros": rows(WORDS, 4, " ", "{:010}"),
            "with a point": lines(WORDS, "{}.0"),
            "thousands": lines(WORDS, "{:,}"),
            "quoted thousands": table(WORDS, "n,x\n", '{},"{:,}"'),
            "spaced thousands": table(WORDS, "n;x\n", "{};{:,}").replace(",", "\u00a0"),
            "dieharder": "#====\n# generator mt\n#====\ntype: d\ncount: 600\nnumbit: 32\n"
                         + lines(WORDS, "{:>10}"),
        })

    def test_dice(self):
        self.assert_all_same(lines(DICE), {**layouts(DICE), "run together": rows(DICE, 60, "")})

    def test_reals(self):
        self.assert_all_same(lines(REALS), {
            **layouts(REALS),
            "fixed": lines(REALS, "{:.6f}"),
            **{f"dieharder's type {kind}": f"type: {kind}\ncount: 600\nnumbit: 32\n"
               + lines(REALS, "{:%s}" % kind) for kind in "fFeEgG"},
            "17 digits": lines(REALS, "{:.17g}"),
            "decimal commas": lines(REALS).replace(".", ","),
            "decimal commas in rows": rows(REALS, 5).replace(".", ","),
            "no leading zero": lines(REALS, "{:.6f}").replace("0.", "."),
        })


class Reading(InputTest):
    def test_values_are_read_exactly(self):
        edges = [0, 2**64 - 1, 10**19, 10**19 - 1, 99999999, 100000000, 2**63]
        self.assertEqual(self.values(lines(edges), "--bits", "64"), edges)
        self.assertEqual(self.values("-3 +4 1e1 2.50e1 -0", "--range", "-5..30"),
                         [-3, 4, 10, 25, 0])

    def test_the_textbook_sample(self):
        for text in ("0.44\n0.81\n0.14\n0.05\n0.93\n", "0.44, 0.81, 0.14, 0.05, 0.93",
                     "i;R\n1;0,44\n2;0,81\n3;0,14\n4;0,05\n5;0,93\n", "[.44 .81 .14 .05 .93]"):
            (row,) = self.read(text)["results"]
            self.assertAlmostEqual(row["statistic"], 0.26, places=12)
            self.assertAlmostEqual(row["p_value"], 0.812347, places=6)

    def test_a_pipe_equals_a_file(self):
        text = lines(DICE).encode()
        for content in (text, gzip.compress(text)):
            self.assert_same(self.audit("-", "--only", "ks", stdin=content), self.read(text))

    def test_the_format_is_named(self):
        for name, text in (("dec", lines(DICE)), ("float", lines(REALS)), ("json", str(DICE)),
                           ("hex", lines(WORDS, "{:#x}")), ("csv", table(DICE, "n,x\n", "{},{}"))):
            self.assertEqual(self.read(text)["source"]["format"], name)
            self.assert_same(self.read(text, "--format", name), self.read(text))

    def test_numbit_is_honoured(self):
        text = "type: d\ncount: 600\nnumbit: 32\n" + lines(word >> 1 for word in WORDS)
        self.assertEqual(self.read(text, status=1)["source"]["bits"], 32)
        self.assertEqual(self.read(text.replace(": 32", ": 31"))["source"]["bits"], 31)

    def test_a_bad_value_is_named_with_its_line(self):
        before, after = lines(DICE[:299]), lines(DICE[299:])
        self.assert_complaints([
            (before + "4x\n" + after, "line 300: '4x'"),
            (before + "NaN\n" + after, "line 300: 'NaN'"),
            (before + "#DIV/0!\n" + after, "line 300: '#DIV/0!'"),
            (before + "3.5\n" + after, "line 300: 3.5 is not a whole"),
            (before + "66\n" + after, "line 300: 66 lies alone"),
            (before + "7\n" + after, "line 300: 7 lies outside the declared", "--range", "1..6"),
            ("NaN\n" + after, "line 1: 'NaN'"),
            ("x\n0.5o\n" + lines(REALS), "line 2: '0.5o'"),
            ("x\nabout 4\n" + after, "line 2: 'about'"),
            ("x\n\uff14\n" + after, "line 2: '\uff14' is not a number"),
            ("1 2 x 4 5", "line 1: 'x'"),
            (table(DICE, "n,x\n", "{},{}") + "601,\n", "line 602: the value is missing"),
            (table(DICE, "n,x\n", "{},{}") + "Total,2100\n", "line 602: .*total"),
            (lines(WORDS) + f"{2**64}\n", "line 601: .* wider than 64 bits"),
            (lines(REALS) + "1.5\n", "line 601: .*1.5.*--dist.*--range"),
            (lines(REALS) + "-0.1\n", "line 601: .*-0.1.*--dist.*--range"),
            ('{"x": [1, 2,\nnull]}', "line 2: 'null'"),
            (lines(WORDS, "{:.6g}"), "line 1: .*digits cut off"),
        ])

    def test_a_bad_cell_in_another_column_costs_nothing(self):
        def spoilt(header, row, cell, form="{},red,{}"):
            return header + lines(form.format(cell if at == row else at, value)
                                  for at, value in enumerate(DICE, 1))
        self.assert_all_same(lines(DICE), {
            f"{header!r}, {cell!r} in row {row}": spoilt(header, row, cell)
            for header in ("roll,player,face\n", "") for row in (1, 2, 300)
            for cell in ("approx 1", "", "#N/A", "9999", '5" pipe')})
        self.assert_all_same(lines(DICE), {"two columns": spoilt("n,x\n", 1, "one", "{},{}")})
        self.assertRegex(self.complaint(spoilt("n,x\n", 600, "Summe", "{},{}")), "line 601.*total")

    def test_the_row_numbers_are_not_read_for_want_of_values(self):
        for header, form in (("n,x\n", "{},"), ("n, x\n", "{}, "), ("n;x\n", "{};"),
                             ("n,x\n", "{}"), ("n\tx\n", "{}\t"), (",0\n", "{},"),
                             ("n,x\n", '{},""'), ("n,x\n", "{},NaN"), ("", "{},NA"),
                             ("x,n\n", ",{}"), ("n,x,state\n", "{},,ok"),
                             ("", '{{"n": {}, "x": null}}')):
            with self.subTest(header + form):
                self.assertRegex(self.complaint(header + lines(range(600), form)),
                                 "(without|no) values.*--column")
        self.read("n,x\n" + lines(range(600), "{},"), "--column", "1", "--bits", "32", status=1)
        self.read("A counter, for once\n" + lines(range(600)), "--bits", "32", status=1)

    def test_one_value_is_counted_in_the_singular(self):
        done = self.rngaudit("test", self.save("7\n"), "--bits", "8", status=3)
        self.assertIn("read all of these 1 B (1 value)", done.stdout.decode())

    def test_each_column_has_its_own_base(self):
        labelled = "name,x\n" + lines(f"{'abc'[row % 3]},{word}" for row, word in enumerate(WORDS))
        both = "id,x\n" + lines(f"{word:x},{value}" for word, value in zip(WORDS, WORDS[::-1]))
        self.assertEqual(self.values("name,x\na,3\nb,1\nc,4\n"), [3, 1, 4])
        self.assertEqual(self.values(labelled), WORDS)
        self.assertEqual(self.values(both, "--column", "id"), WORDS)
        self.assertEqual(self.values(both, "--column", "x"), WORDS[::-1])
        self.assertEqual(self.values(table(WORDS, "who,n,x\n", "John,{},{:X}")), WORDS)
        late = [int(str(word % 100), 16) for word in WORDS[:500]] + [word % 256 for word in WORDS]
        self.assertEqual(self.values(lines(late, "{:x}")), late)

    def test_doubt_names_the_flag_that_settles_it(self):
        pairs = rows(DICE, 2, ",")
        self.assert_complaints([
            ("a,b\n" + pairs, r"1 \('a'\), 2 \('b'\).*--column"),
            ("a,b,remark\n" + pairs.replace("\n", ",\n"), "several columns"),
            ("a,b\n" + pairs, "no column 'c'", "--column", "c"),
            (lines(f"{a},{b}" for a, b in zip(DICE, WORDS)), "several columns.*--column"),
            (json.dumps({"a": DICE, "b": DICE}), "'a', 'b'.*--column"),
            (json.dumps({"a": WORDS * 20, "b": WORDS}), "'b' as well as 'a'.*--column"),
            ("n;x\n1;12,345\n2;45,678\n", "--decimal comma"),
            ("Dear reader,\nthere are no numbers here.\n", "line 1: .*--format"),
            (pairs, "unknown input format 'flaot'. Did you mean 'float'", "--format", "flaot"),
        ])
        self.assertEqual(self.values("a,b\n" + pairs, "--column", "all"), DICE)
        self.assertEqual(self.values("n;x\n1;12,345\n2;45,678\n", "--decimal", "point"),
                         [12345, 45678])
        nested = json.dumps({"a": WORDS, "r": {"b": DICE}})
        self.assertEqual(self.values(nested, "--column", "b"), DICE)

    def test_nothing_and_half_a_file_are_refused(self):
        self.assert_complaints([
            ("", "is empty"),
            ("\n \n# nothing\n", "has no numbers"),
            ("value\n", "not a number"),
            (str(DICE)[:-9], "never closed"),
            (json.dumps({"x": DICE})[:-9], "never closed"),
            (gzip.compress(lines(WORDS).encode())[:-30], "damaged gzip.*cut short"),
            (b"PK\x03\x04" + bytes(99), "damaged zip file"),
        ])


class Limits(InputTest):
    def test_limits_are_stated(self):
        nested = b"1 2 3"
        for _ in range(5):
            nested = gzip.compress(nested)
        self.assert_complaints([
            ("[" * 300 + "1, 2, 3" + "]" * 300, "nested beyond the limit of 256"),
            ('{"a":' * 300 + "1" + "}" * 300, "nested beyond the limit of 256", "--column", "a"),
            (lines(DICE) + "x" * 2**21, "line 601: .*limit of 1 MiB", "--format", "dec"),
            (gzip.compress(b"1 2 3 4\n" * 9 + b" " * (65 << 20), 1), "limit of 64 MiB"),
            (nested, "more than 4 deep"),
        ])

    def test_a_list_may_be_one_line_of_any_length(self):
        words = WORDS * 500
        self.assertEqual(self.values(",".join(map(str, words))), words)
