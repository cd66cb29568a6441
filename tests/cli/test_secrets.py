"""Plants a secret in many ways, and searches all that --no-sample lets out for it."""

import base64
import fractions
import json
import random
import re
import string
import sys

from harness import failures
from input_support import draw, lines, pack
from made_support import BASE62, CARDS, MadeTest, fair, joined, tokens
from report_support import validate

REPORTS = ("json", "html", "junit", "markdown")
SECRET = 0xb7e151628aed2a6b
CODES = {8: "<B", 16: "<H", 32: "<I", 64: "<Q"}
COUNT = 3000


def secret_of(bits):
    return SECRET >> (64 - bits)


def among(values, secret, share):
    """`values`, of which `share` have become the secret."""
    source = random.Random(2)
    return [secret if source.random() < share else value for value in values]


def words(bits, count=COUNT):
    return draw(count, lambda source: source.getrandbits(bits))


def real_spellings(real):
    """Its first five digits, cut off and rounded."""
    exact = f"{real:.12f}"
    decimals = 5 if abs(real) < 1 else 5 - len(str(int(abs(real))))
    return {exact[:exact.index(".") + 1 + decimals], f"{real:.{decimals}f}"}


def spellings(value, size):
    """Of an offset in a range of `size`."""
    bits = (size - 1).bit_length()
    raw = value.to_bytes((bits + 7) // 8, "big")
    found = {str(value), f"{value:,}", f"{value:0{bits}b}", f"{value:#x}"}
    for part in (value, size - value):
        reduced = fractions.Fraction(part, size)
        found |= real_spellings(part / size) | {f"{reduced.numerator}/"}
    if bits > 8:
        found |= {str(size - value), f"{size - value:,}"}
        for order in (raw, raw[::-1]):
            found |= {order.hex(), order.hex().upper()}
            found |= {base64.b64encode(order).decode().rstrip("=")} if bits > 16 else set()
    if bits >= 32:
        half = bits // 2
        for part in (value >> half, value % (1 << half)):
            found |= {str(part), f"{part:,}", f"{part:#x}"}
    return found


def stands_in(text, spelling):
    """A short number must not be the middle of a longer one."""
    if spelling not in text or len(spelling) >= 8:
        return spelling in text
    end = "" if "." in spelling or spelling.endswith("/") else r"(?![\w%]|[.,]\d)"
    return re.search(r"(?<![\w.,])" + re.escape(spelling) + end, text) is not None


def all_series(result):
    return [(f"{statistic['id']} {name}", series) for statistic in result["results"]
            for name, series in statistic.get("data", {}).items()]


def peak(series):
    return max(range(len(series)), key=series.__getitem__)


def series_that_spell(result, value, size):
    """By their signs, by their peak, or by their steepest step."""
    bits = (size - 1).bit_length()
    found = []
    for name, series in all_series(result):
        # The first row of a square says which bits are as bit 0 is, so that bit is left out.
        signs = sum(1 << bit for bit, z in enumerate(series[:bits]) if z > 0)
        if len(series) >= bits and signs >> 1 in (value >> 1, (value ^ (1 << bits) - 1) >> 1):
            found.append(name)
        steps = [later - earlier for earlier, later in zip(series, series[1:])]
        if len(series) >= 64 and any(abs(peak(each) + 0.5 - len(each) * value / size) <= 0.5
                                     for each in (series, steps)):
            found.append(name)
    return found


def tables_that_spell(result, items):
    """A table with a column for each place, whose peaks are most of the items."""
    width = len(items)
    return [name for name, series in all_series(result)
            if len(series) > width and len(series) % width == 0
            and 2 * sum(peak(series[place::width]) == item
                        for place, item in enumerate(items)) > width]


class SecretTest(MadeTest):
    def reports(self, *args, status=1):
        """All the output as one text, and the JSON result if there is one."""
        saved = [self.folder / f"out.{name}" for name in REPORTS]
        for path in saved:
            path.unlink(missing_ok=True)
        files = [word for name, path in zip(REPORTS, saved) for word in (f"--{name}", path.name)]
        done = self.rngaudit("test", *args, "-v", "--threads", 1, *files, status=status)
        parts = [done.stdout, done.stderr, *(path.read_bytes() for path in saved if path.exists())]
        result = json.loads(saved[0].read_text()) if saved[0].exists() else {"results": []}
        return b"\n".join(parts).decode(), result

    def leaks(self, text, result, secret_words):
        """A few digits stand in any report, so only the sentences are searched for those."""
        sentences = "\n".join(statistic.get(key, "") for statistic in result["results"]
                              for key in ("finding", "note", "reason"))
        return sorted(word for word in secret_words
                      if stands_in(text if len(word) >= 5 else sentences, word))

    def assert_kept(self, args, secret_words, plots=lambda result: [], status=1):
        """The secret stands in the usual reports, and is gone with --no-sample."""
        shown_text, shown = self.reports(*args, "--keep-going", status=status)
        self.assertTrue(self.leaks(shown_text, shown, secret_words) + plots(shown),
                        "even the usual reports do not show it")
        text, hidden = self.reports(*args, "--keep-going", "--no-sample", status=status)
        self.assertEqual(self.leaks(text, hidden, secret_words) + plots(hidden), [])
        self.assertEqual(*([(each["id"], each["verdict"]) for each in result["results"]]
                           for result in (shown, hidden)))
        for statistic in failures(hidden):
            self.assertNotIn("[hidden]", statistic["finding"])
        return hidden

    def assert_value_kept(self, content, value, size, *flags, also=()):
        return self.assert_kept((self.save(content), *flags), spellings(value, size) | set(also),
                                lambda result: series_that_spell(result, value, size))

    def assert_word_kept(self, values, bits, *flags, secret=None):
        return self.assert_value_kept(pack(CODES[bits], values), secret or secret_of(bits),
                                      1 << bits, "--bits", bits, *flags)


class Values(SecretTest):
    def test_a_stuck_stream(self):
        for bits in CODES:
            with self.subTest(bits):
                hidden = self.assert_word_kept([secret_of(bits)] * COUNT, bits)
                self.assertIn("every value is the same",
                              [statistic["finding"] for statistic in failures(hidden)])
        validate(hidden, "result")
        self.assertEqual((hidden["sample"], hidden["no_sample"]), ([], True))

    def test_a_stuck_stream_in_an_odd_range_or_of_reals(self):
        self.assert_value_kept(lines([718281829] * COUNT), 718281828, 10**9 + 7,
                               "--range", f"1..{10**9 + 7}", also=["718281829", "718,281,829"])
        real = secret_of(53) / 2**53
        self.assert_value_kept(pack("<d", among(draw(COUNT, random.Random.random), real, 0.9)),
                               secret_of(53), 2**53, "--format", "f64")

    def test_a_value_that_comes_too_often(self):
        self.assert_word_kept(among(words(64), secret_of(64), 0.5), 64)
        self.assert_word_kept(among(words(32, 16000), secret_of(32), 0.01), 32,
                              "--only", "bits,bit-pairs,frequency,ks,common-values,equal-values")

    def test_short_cycles(self):
        secret = secret_of(32)
        for cycle in ([0, secret], [secret, *words(32, 4)]):
            with self.subTest(len(cycle)):
                self.assert_word_kept(cycle * (COUNT // len(cycle)), 32)

    def test_the_step_of_a_counter(self):
        step = secret_of(31)
        self.assert_word_kept([step * n % 2**32 for n in range(COUNT)], 32, secret=step)

    def test_the_constant_of_a_recurrence(self):
        values = words(32, 17)
        while len(values) < COUNT:
            values.append((values[-5] + values[-17] + secret_of(31)) % 2**32)
        hidden = self.assert_word_kept(values, 32, "--only", "lagged", secret=secret_of(31))
        self.assertIn("x[n] = x[n-5] + x[n-17] + a constant", failures(hidden)[0]["finding"])

    def test_a_stuck_stretch_is_placed(self):
        values = words(32)
        values[1000:1099] = [secret_of(32)] * 99
        [stuck] = [statistic for statistic in failures(self.assert_word_kept(values, 32))
                   if statistic["id"] == "stuck/value"]
        self.assertEqual((stuck["finding"], stuck["where"]),
                         ("one value comes 99 times in a row", {"first": 1000, "last": 1098}))

    def test_other_batteries(self):
        values = [secret_of(32)] * 4000
        self.assert_word_kept(values, 32, "-b", "classic")
        self.assert_word_kept(values, 32, "-b", "standard")
        text, result = self.reports(self.save(pack("<I", values)), "--bits", 32, "-b", "rabbit",
                                    "--no-sample")
        self.assertEqual(self.leaks(text, result, spellings(secret_of(32), 2**32)), [])
        self.assertTrue([statistic for statistic in result["results"]
                         if statistic.get("statistic_hidden") and "corrected_p_value" in statistic])
        validate(result, "result")

    def test_variates(self):
        normal = draw(COUNT, lambda source: round(source.gauss(0, 1), 9))
        for values, secret in ((normal + [77.123456], 77.123456),
                               ([1.3591409] * COUNT, 1.3591409)):
            with self.subTest(secret):
                self.assert_kept((self.save(lines(values)), "--dist", "normal"),
                                 real_spellings(secret) | {str(normal[0])})


class Rows(SecretTest):
    def assert_token_kept(self, rows, token, alphabet, *flags):
        text, result = self.reports(self.save(lines(rows)), *flags)
        self.assertEqual((result["sample"], result["no_sample"]), ([], True))
        parts = {token[at:at + 8] for at in range(len(token) - 7)}
        if alphabet == string.hexdigits[:16]:
            for at in range(0, len(token), 8):
                parts |= spellings(int.from_bytes(bytes.fromhex(token[at:at + 8]), "little"), 2**32)
                parts |= spellings(int(token[at:at + 8], 16), 2**32)
        self.assertEqual(self.leaks(text, result, parts), [])
        for order in (alphabet, sorted(alphabet)):
            self.assertEqual(tables_that_spell(result, [order.index(each) for each in token]), [])
        findings = "\n".join(statistic["finding"] for statistic in failures(result))
        self.assertNotRegex(findings, r"'.'|\[hidden]")
        return findings

    def test_a_token_in_one_line_of_a_hundred(self):
        for alphabet, length in ((string.hexdigits[:16], 32), (BASE62, 24), (BASE62 + "-_", 32)):
            with self.subTest(len(alphabet)):
                token, *rows = tokens(6001, alphabet, length)
                rows = among(rows, token, 0.01)
                first, second = [at + 1 for at, row in enumerate(rows) if row == token][:2]
                self.assertIn(f"lines {first} and {second} hold the same token",
                              self.assert_token_kept(rows, token, alphabet, "-b", "classic"))

    def test_one_token_alone_or_beside_a_name(self):
        rows = tokens(500)
        self.assert_token_kept(rows[:1] * 999, rows[0], BASE62, "-b", "classic")
        users = ["root"] + draw(499, lambda source: source.choice(["ann", "bob"]))
        text, _ = self.reports(self.save(joined(zip(users, rows), ",")), "--column", 2,
                               "-b", "classic", status=0)
        self.assertNotIn(rows[0], text)

    def test_a_repeated_deck(self):
        deck, *decks = draw(1001, fair(range(20)))
        self.assert_kept((self.save(joined(among(decks, deck, 0.3))), "-b", "classic"), set(),
                         lambda result: tables_that_spell(result, deck))
        deck, *decks = draw(301, fair(CARDS))
        self.assert_kept((self.save(joined(among(decks, deck, 0.3))), "-b", "classic"),
                         {f"'{card}'" for card in CARDS})


class Modes(SecretTest):
    FEW_TESTS = "bits,bit-pairs,frequency,ks,common-values,stuck,spectral"

    def generator(self):
        """Its own seed's values, with the secret in half of the places."""
        (self.folder / "rng.py").write_text(f"""if True:
            import os, random, sys
            source = random.Random(int(sys.argv[1]))
            secret = ({secret_of(32)}).to_bytes(4, "little")
            os.write(1, b"".join(source.choice([secret, source.randbytes(4)]) for _ in range(9000)))
            """)
        return f"exec:{sys.executable} -S rng.py {{seed}}"

    def test_streams(self):
        self.assert_kept((self.generator(), "--bits", 32, "--streams", 2, "--max-bytes", "16K"),
                         spellings(secret_of(32), 2**32),
                         lambda result: series_that_spell(result, secret_of(32), 2**32))

    def test_a_baseline_that_shows_the_secret_does_not_pass_it_on(self):
        flags = ("--bits", 32, "--only", self.FEW_TESTS)
        path = self.save(pack("<I", among(words(32), secret_of(32), 0.5)))
        self.rngaudit("test", path, *flags, "--json", "baseline.json", status=1)
        text, result = self.reports(path, *flags, "--baseline", "baseline.json", "--no-sample",
                                    status=0)
        self.assertEqual(self.leaks(text, result, spellings(secret_of(32), 2**32)), [])
        self.save(pack("<I", words(32)))
        text, result = self.reports(path, *flags, "--baseline", "baseline.json", "--no-sample",
                                    status=0)
        self.assertEqual(self.leaks(text, result, spellings(secret_of(32), 2**32)), [])

    def test_a_pooled_campaign(self):
        # 0x7fffffff is among the few values whose counts are pooled.
        self.save(json.dumps({"name": "few", "budget": "16K", "checks": [
            {"test": test} for test in ("bits", "frequency", "ks", "common-values")]}), "few.json")
        source = self.generator()
        script = self.folder / "rng.py"
        script.write_text(script.read_text().replace(str(secret_of(32)), str(2**31 - 1)))
        for out, options in (("shown", {}), ("hidden", {"no-sample": True})):
            self.save(json.dumps({
                "sources": [source], "seeds": "1..2", "batteries": ["few.json"], "pool": True,
                "options": {"bits": "32", "keep-going": True, **options}}), "plan.json")
            done = self.rngaudit("campaign", "plan.json", "--out", out, status=1)
            pool = json.loads((self.folder / out / "summary.json").read_text())
            self.assertTrue(failures(pool["sources"][0]["pools"][0]))
            files = [path for path in (self.folder / out).rglob("*")
                     if path.suffix in (".json", ".html")]
            self.assertEqual("0x7fffffff" in json.dumps(pool["sources"][0]["pools"]), not options)
            text = done.stdout.decode() + "".join(path.read_text() for path in files)
            self.assertEqual("0x7fffffff" in text, not options)


class NotesAndErrors(SecretTest):
    def test_no_value_stands_in_one(self):
        values = words(32)
        for content, secret, status, *flags in (
                (lines(values, "rng: value={}"), str(values[0]), 0),
                (lines(values + ["7x7x7"] + values), "7x7x7", 2),
                ('seed "7x7x7" it\'s\n' + lines(values), "7x7x7", 0),
                (json.dumps({"x": values + ["7x7x7"]}), "7x7x7", 2),
                (pack("<d", [0.5] * 99 + [77.125]), "77.125", 2, "--format", "f64"),
                (pack("<I", [1] * 999 + [987654321]), "987654321", 2, "--range", "1..6")):
            with self.subTest(secret):
                self.assert_kept((self.save(content), "--only", "ks", *flags), {secret},
                                 status=status)
