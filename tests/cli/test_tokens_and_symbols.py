"""Tokens, symbols and counts; and scaled ranges."""

import base64
import collections
import json
import string
import uuid

from harness import failures
from input_support import draw, lines
from made_support import BASE62, CARDS, MadeTest, joined, tokens
from report_support import validate

ASCII62 = string.digits + string.ascii_uppercase + string.ascii_lowercase
BASE58 = "".join(letter for letter in ASCII62 if letter not in "0IOl")
FLICKR58 = BASE58[:9] + BASE58[33:] + BASE58[9:33]
BASE36 = string.digits + string.ascii_lowercase
CROCKFORD = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
WORDS = """absolute birthday calendar daughter elephant festival graceful hospital industry junction
           keyboard language mountain notebook ordinary painting question railroad sandwich
           triangle""".split()


def uuids(count):
    return draw(count, lambda source: uuid.UUID(int=source.getrandbits(128), version=4))


def coins(count, faces="HT"):
    return draw(count, lambda source: source.choice(faces))


def spelt(number, digits, length=1):
    text = ""
    while number:
        number, digit = divmod(number, len(digits))
        text = digits[digit] + text
    return text.rjust(length, digits[0])


def numbers(count, bits):
    return draw(count, lambda source: source.getrandbits(bits))


class Tokens(MadeTest):
    def test_any_alphabet_passes_and_its_bits_are_counted(self):
        plates = map("-".join, zip(tokens(500, string.ascii_uppercase, 3),
                                   draw(500, lambda source: f"{source.randrange(10**4):04}", 2)))
        secrets = draw(500, lambda source: source.randbytes(16))
        for rows, bits in ((tokens(500), 142.9), (tokens(20), 142.9), (uuids(500), 122),
                           (uuids(20), 122), (plates, 27.4),
                           (["sk_live_" + token for token in tokens(500)], 142.9),
                           (tokens(500, BASE62 + string.punctuation, 12), 78.7),
                           (tokens(500, "23456789ABCDEFGHJKMNPQRSTUVWXYZ", 10), 49.5),
                           (tokens(500, "абвгдежз🙂", 10), 31.7),
                           (tokens(500, string.digits, 30), 99.7),
                           ([secret.hex() for secret in secrets], 128),
                           ([base64.b64encode(secret).decode() for secret in secrets], 128)):
            content = lines(rows)
            with self.subTest(content[:40]):
                made = self.passes(content, "tokens")["source"]["made_from"]
                self.assertAlmostEqual(made["row_bits"], bits, delta=0.06)

    def test_the_report_says_what_is_left_out_and_what_a_pass_means(self):
        text = self.rngaudit("test", self.save(lines(uuids(3000)))).stdout.decode()
        text = " ".join(text.split())
        self.assertIn("on 3,000 tokens", text)
        self.assertIn("at most 122 random bits. A pass does not show that tokens cannot be", text)
        self.assertIn("Fixed, and left out: characters 9, 14 to 15, 19 and 24", text)
        self.assertIn("Only 8 9 a b can stand at character 20: 2 bits fixed", text)

    def test_the_time_of_a_uuid_is_left_out(self):
        stamped = [f"{0x018f00000000 + 7 * i:012x}" for i in range(500)]
        rows = [f"{time[:8]}-{time[8:]}-7{str(rest)[15:]}"
                for time, rest in zip(stamped, uuids(500))]
        result = self.passes(lines(rows), "tokens", "version 7")
        self.assertEqual(result["source"]["made_from"]["row_bits"], 74)

    def test_however_they_are_written(self):
        rows = tokens(200)
        self.assert_read_alike("tokens", {
            "lines": lines(rows),
            "header": "token\n" + lines(rows, '"{}"\r'),
            "table": "id,created,key\n" + lines(f"{i},2024-01-01 12:{i // 60:02}:{i % 60:02},{row}"
                                                for i, row in enumerate(rows)),
            "json": json.dumps(rows),
            "indented": json.dumps(rows, indent=1),
            "log": lines(f"12:{i // 60:02}:{i % 60:02} issued {row}" for i, row in enumerate(rows)),
            "declared": (lines(rows), "--as", "tokens")})

    def test_encoded_bytes_keep_their_values(self):
        for size, encode in ((16, bytes.hex), (20, lambda data: base64.b64encode(data).decode())):
            secrets = draw(300, lambda source: source.randbytes(size))
            self.assert_same(self.read(lines(map(encode, secrets))),
                             self.read(b"".join(secrets), "--format", "raw32", "--no-sample"))

    def test_dead_bits_in_a_dump_are_no_format(self):
        words = draw(4000, lambda source: f"{source.getrandbits(32) | 0x100:08x}")
        dump = lines("".join(words[at:at + 8]) for at in range(0, 4000, 8))
        self.audit(self.save(dump), "--only", "bits", status=1)

    def test_flaws_are_named(self):
        def modulo(alphabet):
            return draw(3000, lambda source: "".join(
                alphabet[byte % len(alphabet)] for byte in source.randbytes(32)))
        twice = tokens(999)
        twice[900] = twice[201]
        hex_twice = tokens(999, "0123456789abcdef", 32)
        hex_twice[900] = hex_twice[201]
        for rows, pattern in (
                (modulo(BASE62), "8 of the characters come.*modulo 62.*248 or more"),
                (modulo(string.ascii_uppercase + string.digits), "modulo 36"),
                (twice, "lines 202 and 901 hold the same token"),
                (hex_twice, "lines 202 and 901 hold the same token"),
                (coins(3000, tokens(256)), "seed of only about 8 bits"),
                (coins(200, [row[:20 + at] for at, row in enumerate(tokens(5))]), "same token"),
                (tokens(1) * 99, "every token is the same"),
                ([row[:4] + min(row[4], row[9]) + row[5:9] for row in tokens(999)], "character 5 "),
                (draw(300, lambda source: "".join(source.sample(BASE62, 16))), "replacement"),
                (sorted(tokens(999)), "a clock or a counter, or the list is sorted")):
            with self.subTest(pattern):
                self.assertRegex(self.findings(lines(rows), "tokens"), pattern)

    def test_repeats_that_chance_explains_pass(self):
        self.passes(lines(tokens(3000, BASE62, 3)), "tokens")

    def test_lengths_may_vary(self):
        rows = draw(999, lambda source: "".join(source.choices(BASE62, k=source.randint(12, 20))))
        self.passes(lines(rows), "tokens", "12 to 20 characters")
        self.assertIn("lines 1 and 1,000", self.findings(lines(rows + rows[:1]), "tokens"))

    def test_a_bad_token_is_an_error_that_does_not_quote_it(self):
        rows = tokens(999)
        for bad, pattern in ((rows[0][:9], "is shorter"), ("%" + rows[0][1:], "character 1 ")):
            message = self.complaint(lines(rows + [bad] + rows[1:9]))
            self.assertRegex(message, f"line 1000: .*{pattern}")
            self.assertNotIn(rows[0][1:9], message)


class NumbersAsTokens(MadeTest):
    def test_any_base_and_order_of_digits_gives_the_number(self):
        for bits, digits, length, form in (
                (128, ASCII62, 22, "{}"), (160, BASE62, 27, "key_{}"), (256, ASCII62, 43, "{}"),
                (128, BASE58, 22, "{}"), (128, FLICKR58, 22, "{}"), (128, BASE58[1:], 22, "{}"),
                (128, BASE36, 25, "{}.txt"), (64, BASE36.upper(), 13, "{}"),
                (128, string.digits, 39, "{}"), (128, ASCII62, 1, "{}"), (256, BASE58, 1, "{}"),
                (160, BASE36[:32], 1, "{}"), (128, BASE36[:16], 1, "{}"), (32, ASCII62, 1, "{}"),
                (128, BASE62, 22, None)):
            with self.subTest(bits=bits, digits=digits, length=length, form=form):
                values = numbers(999, bits)
                rows = [spelt(value, digits, length) for value in values]
                content = lines(rows, form) if form else lines(row[::-1] for row in rows)
                self.passes(content, "tokens", f"numbers of {bits} bits, in base {len(digits)}")
                stream = b"".join(value.to_bytes(bits // 8, "big") for value in values)
                self.assert_same(self.read(content),
                                 self.read(stream, "--format", "raw32", "--no-sample"))

    def test_few_tokens_and_odd_sizes_pass(self):
        for count, bits, digits, length in ((20, 128, ASCII62, 22), (99, 256, ASCII62, 43),
                                            (999, 122, ASCII62, 21), (999, 128, CROCKFORD, 26)):
            self.passes(lines(spelt(x, digits, length) for x in numbers(count, bits)), "tokens")

    def test_a_few_tokens_of_several_lengths_are_no_numbers(self):
        for seed in range(12):
            rows = draw(24, lambda source: "".join(
                source.choices(BASE62, k=source.randint(12, 20))), seed)
            self.passes(lines(rows), "tokens", "characters, from 62")

    def test_the_fixed_bits_and_the_times_of_identifiers_are_left_out(self):
        stamps = [1_700_000_000_000 + 77 * i for i in range(500)]
        sevens = [time << 80 | 7 << 76 | rest.int % 2**76 for time, rest in zip(stamps, uuids(500))]
        ulids = [time << 80 | rest for time, rest in zip(stamps, numbers(500, 80))]
        ksuids = [time // 1000 - 1_400_000_000 << 128 | rest
                  for time, rest in zip(stamps, numbers(500, 128))]
        for values, digits, length, bits in (
                ([each.int for each in uuids(500)], BASE58[1:], 22, 122),
                (sevens, FLICKR58, 22, 74), (ulids, CROCKFORD, 26, 80),
                (ksuids, ASCII62, 27, 128)):
            with self.subTest(bits):
                result = self.passes(lines(spelt(x, digits, length) for x in values), "tokens")
                self.assertEqual(result["source"]["made_from"]["row_bits"], bits)

    def test_flaws_still_fail(self):
        fair = numbers(999, 128)
        for values, pattern in (([x | 1 << 120 for x in fair], "character 2 "),
                                ([x >> 75 << 75 for x in fair], "comes every time"),
                                (fair + fair[5:6], "lines 6 and 1,000"),
                                (sorted(fair), "the list is sorted"),
                                ([x % (3 << 126) for x in fair], "character 1 ")):
            with self.subTest(pattern):
                content = lines(spelt(value, ASCII62, 22) for value in values)
                self.assertRegex(self.findings(content, "tokens"), pattern)
        narrow = [ASCII62[x % 8] + rest for x, rest in zip(fair, tokens(999, ASCII62, 21))]
        self.assertIn("character 1 ", self.findings(lines(narrow), "tokens"))

    def test_a_bad_one_is_an_error_that_does_not_quote_it(self):
        rows = [spelt(value, ASCII62, 22) for value in numbers(999, 128)]
        for bad in (rows[0][:15], rows[0][:-1] + "%"):
            message = self.complaint(lines(rows + [bad] + rows[1:9]))
            self.assertIn("line 1000: the token is not like the others", message)
            self.assertNotIn(rows[0][:9], message)


class Symbols(MadeTest):
    def test_words_of_one_length_are_no_tokens(self):
        for words in (WORDS, WORDS[:16], [word.upper() for word in WORDS], WORDS[:3],
                      [one.title() + other.title() for one, other in zip(WORDS, WORDS[1:])],
                      [f"{one} {other}" for one in WORDS[:4] for other in WORDS[4:9]],
                      [f"{word}{at % 10}" for at, word in enumerate(WORDS)],
                      ["Positive", "Negative"]):
            with self.subTest(words[:3]):
                self.passes(lines(coins(999, words)), "symbols")
        self.assertIn("'absolute' comes",
                      self.findings(lines(coins(2000, WORDS + WORDS[:1])), "symbols"))

    def test_few_different_tokens_are_never_passed_as_symbols(self):
        for count, alphabet, length in ((20, string.ascii_lowercase, 8), (8, BASE62, 8),
                                        (300, string.ascii_uppercase, 16), (30, "ACGT", 12),
                                        (8, string.ascii_lowercase, 12)):
            content = lines(coins(3000, tokens(count, alphabet, length)))
            with self.subTest(content[:40]):
                self.assertRegex(self.complaint(content), "--as symbols.*--as tokens")
                self.assertIn("same token", self.findings(content, "tokens", "--as", "tokens"))
        self.findings(lines(coins(999, tokens(20, string.ascii_letters, 8))), "tokens")
        self.passes(lines(tokens(3000, "ACGT", 6)), "tokens")

    def test_however_they_are_written(self):
        tosses = coins(600)
        words = [{"H": "Heads", "T": "Tails"}[toss] for toss in tosses]
        self.assert_read_alike("symbols", {
            "lines": lines(tosses),
            "header": "result\n" + lines(words),
            "table": "toss,result\n" + lines(f"{i + 1},{word}" for i, word in enumerate(words)),
            "bad index": "toss,result\n" + lines(f"{i or 'n/a'},{word}"
                                                 for i, word in enumerate(words)),
            "rows": joined(tosses[at:at + 20] for at in range(0, 600, 20)),
            "uneven": joined(tosses[at * at:(at + 1) ** 2] for at in range(25)),
            "signs": lines("+-"[toss == "T"] for toss in tosses),
            "one line": ", ".join(words),
            "python": str(tosses),
            "run together": "".join(tosses),
            "wrapped": lines("".join(tosses[at:at + 70]) for at in range(0, 600, 70)),
            "truth": lines(toss == "T" for toss in tosses)})

    def test_cards_and_phrases(self):
        self.passes(lines(coins(999, CARDS)), "symbols", "52 equally likely")
        phrases = [f"{rank} of {suit}" for rank in ("Ace", "2", "King")
                   for suit in ("Cups", "Rods")]
        self.passes(lines(coins(999, phrases)), "symbols", "'Ace of Cups'")

    def test_flaws_are_named_and_the_battery_runs(self):
        self.assertRegex(self.findings(lines(coins(2000, "HHHTT")), "symbols"),
                         r"'[HT]' comes \d+% too")
        self.assertIn("comes never",
                      self.findings(lines(coins(2000, CARDS[1:])), "symbols", "--range", "1..52"))
        self.assertIn("'H' comes every time", self.findings("H\n" * 99, "symbols"))
        self.audit(self.save("H\nT\n" * 999), "-b", "classic", status=1)

    def test_doubts_are_refused(self):
        tosses = coins(300, ["Heads", "Tails"])
        words = [f"word{'abcdefghij'[i % 10] * (1 + i // 10)}" for i in range(300)]
        self.assert_complaints([
            (lines(tosses + ["Haeds"] + tosses), "line 301: 'Haeds' comes only once"),
            (lines(tosses + ["heads"] * 9), "line 301: 'heads' comes only 9 times"),
            (lines(coins(400, words)), "too few rows to show all"),
            (lines(coins(25, "Mon Tue Wed Thu Fri Sat Sun".split())), "too few rows to show all"),
            (lines(tokens(100, [chr(0x4e00 + at) for at in range(3000)], 6)), "whole alphabet"),
            ("coin,colour\n" + joined(zip(tosses, coins(300, ["red", "green", "blue"])), ","),
             "several columns")])
        self.passes(lines(coins(400, words)), "symbols", "300", "--range", "1..300")


class Counts(MadeTest):
    def test_however_they_are_written(self):
        counts = dict(zip("abcdef", (98, 105, 87, 110, 96, 104)))
        self.assert_read_alike("counts", {
            "table": "face,count\n" + joined(zip(range(1, 7), counts.values()), ","),
            "total": "Outcome\tFrequency\n" + joined([*counts.items(), ("Grand Total", 600)], "\t"),
            "uniq": lines(f"{count:7} {face}" for face, count in enumerate(counts.values())),
            "markdown": "| face | n |\n|---|---|\n" + joined(counts.items(), " | ", "| {} |"),
            "colons": joined(counts.items(), ": "),
            "json": json.dumps(counts, indent=1),
            "declared": (lines(counts.values()), "--as", "counts")})
        self.passes(repr(collections.Counter(counts)), "counts")

    def test_the_chi_square_is_the_textbook_one(self):
        # Knuth, TAOCP vol. 2, 3.3.1: 144 throws of two dice give 7 + 7/48.
        table = zip(range(2, 13), (2, 4, 10, 12, 22, 29, 21, 15, 14, 9, 6),
                    (f"{ways}/36" for ways in (1, 2, 3, 4, 5, 6, 5, 4, 3, 2, 1)))
        content = "sum,count,chance\n" + joined(
            [(total, 10 * count, chance) for total, count, chance in table], ",")
        result = self.audit(self.save(content), status=1)
        validate(result, "result")
        self.assertEqual({row["test"] for row in result["results"]}, {"item-frequency"})
        self.assertAlmostEqual(result["results"][0]["statistic"], 10 * (7 + 7 / 48))

    def test_numbered_values_are_no_counts(self):
        values = list(enumerate(draw(500, lambda source: source.getrandbits(32)), 1))
        for content in (lines(f"{at:7} {value}" for at, value in values),
                        "run,count\n" + joined(values, ",")):
            self.assertNotIn("made_from", self.read(content)["source"])

    def test_a_loaded_die_and_a_missing_face(self):
        table = "face,count\n" + joined(zip(range(1, 6), (990, 1020, 1000, 970, 1020)), ",")
        self.assertIn("6 comes never", self.findings(table, "counts", "--range", "1..6"))
        self.assertIn("6 comes 43% too often", self.findings(table + "6,1560\n", "counts"))


class ScaledRanges(MadeTest):
    def finding(self, values, *flags):
        result = self.audit(self.save(lines(values)), "--only", "scaling,common-values", *flags,
                            status=1)
        return failures(result)[0]

    def test_the_bits_and_the_method_are_named(self):
        for make, pattern in (
                (lambda source: 1 + (source.getrandbits(32) * 10**9 >> 32),
                 "32 bits are multiplied.* 29.5% of them are 25% likelier"),
                (lambda source: source.getrandbits(32) * 3 * 10**9 >> 32,
                 "32 bits are multiplied onto the 3,000,000,000 values"),
                (lambda source: source.getrandbits(31) % 10**9, "31 bits are taken modulo"),
                (lambda source: source.getrandbits(8) % 100, "8 bits are taken modulo the 100"),
                (lambda source: source.getrandbits(15) * 10**6 >> 15, "15 bits .* only 3.3%")):
            self.assertRegex(self.finding(draw(20000, make))["finding"], pattern)

    def test_one_among_doubles(self):
        values = draw(10000, lambda source: source.random())
        found = self.finding(values[:5000] + [1.0] + values[5000:])
        self.assertIn("exactly 1.0", found["finding"])
        self.assertEqual(found["where_in_input"]["first"], 5001)
