"""Notes, errors and traits as data, and the values that they must not give away."""

import base64
import json
import string

from harness import failures
from input_support import draw, lines, pack
from made_support import MadeTest, joined, tokens
from report_support import validate

SECRET = 731905284617
KEY = "swordfishy"  # Spelt like a word, so that only --no-sample hides it.
DICE = draw(600, lambda source: source.randint(1, 6))
WIDE = draw(600, lambda source: source.randint(SECRET - 7 * 10**8, SECRET - 1)) + [SECRET]
REPORTS = ("json", "html", "junit", "markdown")


class FactsTest(MadeTest):
    def everything(self, source, *flags, status):
        """All that a run prints and writes."""
        for name in REPORTS:
            (self.folder / f"out.{name}").write_text("")
        files = [word for name in REPORTS for word in (f"--{name}", f"out.{name}")]
        done = self.rngaudit("test", source, "--only", "ks", *files, *flags, status=status)
        saved = [(self.folder / f"out.{name}").read_bytes() for name in REPORTS]
        return b"".join([done.stdout, done.stderr, *saved]).decode()

    def again(self, result):
        return json.loads(self.rngaudit("report", self.save(json.dumps(result), "saved.json"),
                                        "--json", "-").stdout)


class AsData(FactsTest):
    def test_notes_have_kinds_and_values(self):
        result = self.read("n,face\n" + joined(enumerate(DICE), ","))
        validate(result, "result")
        source = result["source"]
        self.assertEqual(source["notes"][:2], ['Line 1, "n,face", is skipped as a heading.',
                                               "Column 2 ('face') is tested."])
        self.assertEqual(source["typed_notes"][:2], [
            {"kind": "heading", "values": {"line": 1, "text": "n,face"}},
            {"kind": "column", "values": {"column": 2, "name": "face"}}])
        last = source["typed_notes"][2]
        self.assertEqual((last["kind"], last["values"]["range"], last["values"]["count"]),
                         ("inferred-range", "1..6", 600))
        self.assertEqual(self.again(result), result)

    def test_an_error_has_its_parts(self):
        late = lines(draw(300000, lambda source: source.randint(1, 6)) + [987])
        result = self.audit(self.save(late), "--only", "frequency", status=2)
        validate(result, "result")
        error = result["error"]
        self.assertEqual((error["place"]["unit"], error["place"]["number"], error["excerpt"]),
                         ("line", 300001, "987"))
        self.assertEqual(result["message"],
                         f"{error['place']['input']}, line 300001: {error['problem']}")
        self.assertEqual(self.again(result), result)
        hidden = self.audit(self.save(late), "--only", "frequency", "--no-sample", status=2)
        self.assertEqual((hidden["error"]["place"], hidden["error"]["excerpt"]),
                         (error["place"], None))
        self.assertIn("[hidden] lies outside the inferred range 1..6", hidden["message"])

    def test_traits_are_declared_or_inferred(self):
        reals = lines(draw(600, lambda source: source.random()))
        words = pack("<I", draw(600, lambda source: source.getrandbits(32)))
        for content, flags, expected in (
                (lines(DICE), [], {"format": "inferred", "range": "inferred"}),
                (lines(DICE), ["--range", "1..6", "--format", "dec", "--as", "values"],
                 {"format": "declared", "range": "declared", "kind": "declared"}),
                (lines(5 * face for face in DICE), [], {"step": "inferred"}),
                (joined(enumerate(DICE), ","), [], {"column": "inferred"}),
                (joined(enumerate(DICE), ","), ["--column", 2], {"column": "declared"}),
                (reals, [], {"resolution": "inferred", "range": None}),
                (reals, ["--bits", 20], {"resolution": "declared", "range": None}),
                (words, [], {"word_size": "inferred", "byte_order": "inferred"}),
                (words, ["--format", "raw32", "--endian", "big"],
                 {"word_size": "declared", "byte_order": "declared"}),
                (lines("HT"[face % 2] for face in DICE), [],
                 {"kind": "inferred", "items": "inferred"})):
            with self.subTest(expected):
                traits = self.read(content, *flags)["source"]["traits"]
                self.assertEqual({name: traits.get(name) for name in expected}, expected)

    def test_a_result_without_them_keeps_its_words_and_its_inferred_range(self):
        released = ("The range, 1..6, is inferred from all 600 values. If the generator should "
                    "cover a wider one, that flaw cannot be seen: state it with --range or --bits.")
        old = self.read(lines(DICE))
        del old["typed_notes"], old["source"]["typed_notes"], old["source"]["traits"]
        for notes, traits in (([released], {"range": "inferred"}), (["Some words."], {})):
            old["source"]["notes"] = notes
            source = self.again(old)["source"]
            self.assertEqual((source["notes"], source["traits"], source["typed_notes"]),
                             (notes, traits, [{"kind": "untyped", "values": {}}]))


class Hidden(FactsTest):
    def test_notes_descriptions_and_errors(self):
        pairs = joined(zip(DICE, reversed(DICE)), ",")
        for name, content, secret, status, *flags in (
                ("a column's name", f"n,{KEY}\n" + joined(enumerate(DICE), ","), KEY, 0),
                ("the columns to choose from", f"a,{KEY}\n" + pairs, KEY, 2),
                ("a key of JSON", json.dumps({KEY: DICE}), KEY, 0),
                ("the keys to choose from", json.dumps({KEY: DICE, "b": DICE}), KEY, 2),
                ("the fields of a log", lines((f"{KEY}={a} b={b}" for a, b in zip(DICE, WIDE))),
                 KEY, 2),
                ("a line that is no number", f"{KEY} !\n", KEY, 2),
                ("symbols", lines(["red", "green"][face % 2] for face in DICE), "green", 0),
                ("the ends of a range", lines(WIDE), str(SECRET), 0),
                ("the size of a range", lines(value - min(WIDE) for value in WIDE),
                 str(SECRET - min(WIDE)), 0),
                ("two neighbours", lines(SECRET - face % 2 for face in DICE), str(SECRET), 0),
                ("two values", lines(SECRET * (face % 2) for face in DICE), str(SECRET), 2),
                ("the items of shuffles", joined(draw(99, lambda source: source.sample(
                    range(SECRET, SECRET + 5), 5))), str(SECRET), 0)):
            with self.subTest(name):
                self.assertIn(secret, self.everything(self.save(content), *flags, status=status))
                self.assertNotIn(secret, self.everything(self.save(content), "--no-sample", *flags,
                                                         status=status))

    def test_what_a_command_or_a_function_gives(self):
        self.save(lines(DICE + [SECRET]), "data")
        self.save(f"unsigned long long next(void) {{ return {SECRET}; }}\n", "stray.c")
        for source in ("exec:cat data", "stray.c:next"):
            with self.subTest(source):
                flags = ("--range", "1..6")
                self.assertIn(str(SECRET), self.everything(source, *flags, status=2))
                hidden = self.everything(source, *flags, "--no-sample", status=2)
                self.assertNotIn(str(SECRET), hidden)
                self.assertIn("declared range 1..6", hidden)

    def test_errors_that_quote_no_value_stay_whole(self):
        self.save(lines(DICE), "dice")
        for arguments in (["missing.txt"], ["dice", "--bits", 77], ["dice", "--endian", "big"],
                          ["exec:false"]):
            with self.subTest(arguments):
                self.assertEqual(self.refusal("test", *arguments, "--no-sample"),
                                 self.refusal("test", *arguments))

    def test_a_campaign(self):
        self.save(lines(DICE + [KEY]), "data")
        plan = {"sources": [{"source": "data", "options": {"no-sample": True}}]}
        message = self.refusal("campaign", self.save(json.dumps(plan)), "--out", "runs")
        self.assertIn("line 601: '[hidden]' is not a number", message)

    def test_runs_whose_range_is_hidden_are_not_pooled(self):
        self.save(lines(WIDE), "1")
        self.save(lines(reversed(WIDE)), "2")
        plan = {"pool": True, "sources": [{"source": "exec:cat {seed}", "seeds": [1, 2],
                                           "options": {"no-sample": True, "only": "frequency"}}]}
        self.rngaudit("campaign", self.save(json.dumps(plan)), "--out", "runs")
        summary = json.loads((self.folder / "runs/summary.json").read_text())
        validate(summary, "campaign")
        self.assertEqual(summary["sources"][0]["pools"][0]["typed_notes"],
                         [{"kind": "pool-lacks-hidden-ranges", "values": {"runs": 2}}])
        for path in self.folder.glob("runs/**/*.json"):
            self.assertNotIn(str(SECRET), path.read_text())

    def test_a_hidden_range_still_serves_as_a_baseline(self):
        shown, hidden = self.read(lines(WIDE)), self.read(lines(WIDE), "--no-sample")
        validate(hidden, "result")
        self.assertEqual(self.again(hidden), hidden)
        moved = lines(value + 7 for value in WIDE)
        for baseline, *flags in ((hidden, "--no-sample"), (hidden,), (shown, "--no-sample")):
            with self.subTest(flags=flags, baseline=baseline is hidden):
                flags += ["--same-stream", "--baseline", self.save(json.dumps(baseline), "old")]
                self.read(lines(WIDE), *flags)
                self.assertNotIn(str(SECRET), self.everything(self.save(moved), *flags, status=1))

    def test_an_ordinary_range_is_no_secret(self):
        source = self.read(lines(draw(999, lambda source: source.randint(1, 49))),
                           "--no-sample")["source"]
        self.assertEqual((source["low"], source["high"]), ("1", "49"))


class TokensByDefault(FactsTest):
    def test_their_fixed_characters_and_their_own_alphabet(self):
        text = self.everything(self.save(lines("Zq7Xw9_" + token for token in tokens(300))),
                               status=0)
        self.assertIn("Fixed, and left out: characters 1 to 7.", text)
        self.assertNotIn("Zq7Xw9", text)
        self.assertNotIn("ж", self.everything(self.save(lines(tokens(300, "жзий"))), status=0))

    def test_keys_of_several_lengths_from_a_small_pool(self):
        def pool(size, letters):
            keys = draw(size, lambda source: "".join(
                source.choices(letters, k=source.randint(12, 16))))
            return keys, lines(draw(2000, lambda source: source.choice(keys), seed=2))

        self.findings(pool(50, string.ascii_letters)[1], "tokens")
        keys, content = pool(3, string.ascii_lowercase)
        self.assertNotIn(keys[0], self.everything(self.save(content), status=0))
        self.assertIn(keys[0], self.everything(self.save(content), "--as", "symbols", status=0))

    def test_tokens_as_long_as_the_lines_of_a_dump(self):
        for size, encode in ((48, base64.urlsafe_b64encode), (57, base64.b64encode),
                             (30, base64.b16encode)):
            with self.subTest(size):
                keys = draw(18000, lambda source: encode(source.randbytes(size)) + b"\n")
                result = self.audit(self.save(b"".join(keys + keys[:1])), "--only",
                                    "repeated-rows", status=1)
                self.assertIn("18,001", failures(result)[0]["finding"])
                self.assertEqual(result["sample"], [])

    def test_a_wrapped_dump_keeps_its_values(self):
        data = draw(1, lambda source: source.randbytes(900001))[0]
        flags = ("--only", "frequency")
        expected = self.audit(self.save(data), "--format", "raw32", *flags)
        text = base64.b64encode(data).decode()
        for text, width in ((text, 64), (text, 76), (data.hex(), 60)):
            with self.subTest(width):
                dump = lines(text[at:at + width] for at in range(0, len(text), width))
                from_file = self.audit(self.save(dump), *flags)
                self.assert_same(from_file, expected)
                self.assertEqual(from_file["sample"], expected["sample"])
                piped = self.audit("-", *flags, stdin=dump.encode())
                self.assertEqual((piped["source"]["fingerprint"], piped["verdict"]),
                                 (expected["source"]["fingerprint"], expected["verdict"]))

    def test_those_that_are_read_as_bytes(self):
        keys = tokens(300, "0123456789abcdef", 32)
        for name, rows in (("few", keys[:12]), ("one is cut", keys + [keys[0][:8]])):
            with self.subTest(name):
                result = self.read(lines(rows))
                self.assertEqual((result["sample"], result["no_sample"]), ([], True))
                self.assertTrue(self.read(lines(rows), "--as", "values")["sample"])


class KeysByDefault(FactsTest):
    """What is spelt like a key is never quoted, however the input is read."""

    LIVE = "zTltXLAwXe446u4epmY9"

    def test_no_error_quotes_one(self):
        others = tokens(50)
        for content, *flags in (
                (lines(DICE + [self.LIVE] + DICE),),
                (json.dumps({self.LIVE: 1, **dict.fromkeys(others, 2)}),),
                (lines([self.LIVE, *others]), "--dist", "normal")):
            with self.subTest(content[:30]):
                self.assertNotIn(self.LIVE, self.everything(self.save(content), *flags, status=2))

    def test_no_finding_names_one_as_an_item(self):
        for content in (f"Bearer {self.LIVE}\n" * 300, "HO117B1F\n" * 300):
            with self.subTest(content[:30]):
                done = self.rngaudit("test", self.save(content), "-b", "classic", "-v", status=1)
                self.assertNotIn(content.split()[-1].encode(), done.stdout)

    def test_neither_a_format_nor_a_cut_line_puts_keys_in_the_sample(self):
        keys = lines(tokens(300, "0123456789abcdef", 64))
        for content, *flags in ((keys, "--format", "hex"), (keys + "0123456789\n",)):
            self.assertEqual(self.read(content, *flags)["sample"], [])

    def test_ordinary_names_are_still_shown(self):
        message = self.complaint("AceOfSpades,Philox4x32\n" + joined(zip(DICE, WIDE), ","))
        self.assertIn("1 ('AceOfSpades'), 2 ('Philox4x32')", message)

    def test_a_comparison_without_values_refuses_a_result_with_them(self):
        self.rngaudit("test", "sfc64", "--only", "ks", "--max-bytes", "1K", "--json", "open.json")
        self.assertIn("saved with its values",
                      self.refusal("compare", "open.json", "pcg32", "--no-sample"))

    def test_no_p_value_is_exact_enough_to_give_a_hidden_range(self):
        result = self.audit(self.save(lines(WIDE + [SECRET] * 50)), "--no-sample", "--only",
                            "common-values", status=1)
        for each in failures(result):
            self.assertEqual(each["log10_p"], float(f"{each['log10_p']:.3g}"))

    def test_no_p_value_is_exact_enough_to_give_an_extreme_variate(self):
        normals = draw(3000, lambda source: source.gauss(0, 1)) + [12.345678]
        result = self.audit(self.save(lines(normals)), "--no-sample", "--dist", "normal", "--only",
                            "dist-tails", status=1)
        tails = {each["id"]: each["log10_p"] for each in result["results"]}
        # The normal tail there is 2.6e-35, and 3,001 variates had that chance.
        self.assertEqual(tails["dist-tails/highest"], -31)
        self.assertEqual(tails["dist-tails/lowest"] % 1, 0)
