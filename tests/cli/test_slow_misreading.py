"""A guess about an input is never blamed on its generator, and never hides a flaw."""

import random
import re

from input_support import InputTest, as_float, draw, lines, pack, rows

CHEAP = ["--only", "frequency,ks,bits,distinct,common-values", "--threads", "1"]


def integers(count, low, high, step=1):
    return draw(count, lambda source: source.randrange(low, high + 1, step))


class Rule(InputTest):
    def verdict(self, content, *flags, status=0):
        return self.audit(self.save(content), *CHEAP, *flags, status=status)

    def test_a_doubt_names_two_flags_and_each_is_obeyed(self):
        for content, flags in (
                (bytes(integers(4000, 0, 1)), "--bits 1"),
                (bytes(integers(4000, 1, 6)), "--range 1..6"),
                (pack(">H", integers(2000, 0, 4095)), "--bits 12"),
                (pack("<b", integers(4000, -1, 1, 2)), "--range=-1..1 --step 2"),
                (lines(integers(2000, 2, 6, 2)), "--range 2..6 --step 2"),
                (lines(integers(900, 0, 4095), "{:016b}"), "--format bin")):
            with self.subTest(flags):
                result = self.audit("-", *CHEAP, stdin=self.save(content).read_bytes(), status=2)
                other, guess = re.findall(r"give (.*?)(?:;|\.$)", result["message"])
                self.assertEqual(other, flags)
                self.assertEqual({row["verdict"] for row in result["results"]}, {"skipped"})
                self.verdict(content, *other.split())
                self.verdict(content, *guess.split(), status=1)

    def test_a_range_wider_than_its_start_is_still_a_doubt(self):
        self.verdict(pack(">i", integers(20000, 100000, 999999)), status=2)

    def test_a_flaw_under_both_readings_fails(self):
        biased = bytes(draw(4000, lambda source: source.random() < 0.4))
        self.assertIn("--bits 1", " ".join(self.verdict(biased, status=1)["notes"]))
        words = integers(3000, 0, 2**32 - 1)
        for content in (lines(word | 1 for word in words), lines(word & ~255 for word in words),
                        pack("<I", [word | 2**31 for word in words]),
                        lines(2 * bit - 1 for bit in biased)):
            self.verdict(content, status=1)

    def test_a_common_step(self):
        for low, high, step in ((-1, 1, 2), (0, 255, 255), (0, 100, 5), (10, 60, 10)):
            values = integers(2000, low, high, step)
            self.assertEqual(self.values(lines(values)), [(x - low) // step for x in values])
            self.verdict(lines(values), f"--range={low}..{high}", status=1)

    def test_fields_with_leading_zeros(self):
        values = integers(20000, 0, 9599)
        self.assert_same(self.verdict(rows(values, 8, " ", "{:04}")), self.verdict(lines(values)))

    def test_an_end_that_never_comes(self):
        # The start is too short to show that 0..99999 is wrong; the whole input is not.
        values = random.Random(1).choices(list(map(str, range(1, 100000))), k=2**22)
        text = "\n".join(values).encode()
        result = self.verdict(text)
        self.assertEqual((result["source"]["low"], result["run"]["values"]), ("1", 2**22))
        self.assertIn("first read as integers 0..99999", " ".join(result["notes"]))
        self.assertIn("--range 1..99999", self.audit("-", *CHEAP, stdin=text, status=2)["message"])
        self.verdict(text, "--range", "0..99999", status=1)

        # The second run has a third of alpha, so the same flaw has three times the p-value there.
        values[-700_000::10_000] = ["777"] * 70
        flawed, allowed = "\n".join(values).encode(), ["--allow", "common-values/any"]
        retried, declared = (
            next(each["log10_run_p"] for each in self.verdict(flawed, *allowed, *flags)["results"]
                 if each["id"] == "common-values/any") for flags in ([], ["--range", "1..99999"]))
        self.assertAlmostEqual(10 ** (retried - declared), 3)


class Grids(InputTest):
    def assert_steps(self, make, form, steps, *flags, count=30000):
        with self.subTest(form=form, steps=steps, flags=flags):
            result = self.audit(self.save(lines(draw(count, make), form)), *CHEAP, *flags)
            self.assertEqual(int(result["source"]["high"]) + 1, steps)

    def test_ends(self):
        for low, high, steps in ((0, 100, 101), (0, 99, 100), (1, 100, 100), (1, 99, 99)):
            self.assert_steps(lambda source: source.randint(low, high) / 100, "{:.2f}", steps)
        self.assert_steps(lambda source: source.randint(1, 360) / 360, "{!r}", 360)
        self.assert_steps(lambda source: source.randint(0, 4) / 4, "{!r}", 5)
        self.assert_steps(lambda source: source.randint(0, 100) / 100, "{}", 101, "--step", "0.01")

    def test_divisors(self):
        for bits in (48, 51):
            self.assert_steps(lambda source: source.getrandbits(bits) / (2**bits - 1), "{!r}",
                              2**bits)
        self.assert_steps(lambda source: as_float(source.getrandbits(15) / 32767), "{:f}", 2**15)
        self.assert_steps(lambda source: as_float(100 + source.getrandbits(12) / 40.95), "{:g}",
                          4096, "--range", "100..200")
        for form in ("{:.4f}", "{:.4g}"):
            self.assert_steps(lambda source: source.getrandbits(15) / 32767, form, 4096,
                              count=200000)
        self.assert_steps(lambda source: source.getrandbits(8) / 255, "{:.2f}", 32)

    def test_floats_on_a_range_equal_their_binary(self):
        for low, high in ((0, 10), (-1, 1), (1, 2), (-0.5, 0.7), (0, 10**9)):
            floats = draw(5000, lambda source: as_float(
                low + source.getrandbits(24) / 2**24 * (high - low)))
            text, binary = (self.audit(self.save(content), *CHEAP, f"--range={low}..{high}")
                            for content in (lines(floats, "{:.9g}"), pack("<f", floats)))
            self.assert_same(text, binary)

    def test_a_flaw_survives_every_grid(self):
        for make, form in ((lambda source: int(source.random() ** 1.1 * 32768) / 32767, "{:.4f}"),
                           (lambda source: min(source.randint(0, 103), 100) / 100, "{:.2f}"),
                           (lambda source: source.randint(5, 95) / 100, "{:.2f}")):
            self.audit(self.save(lines(draw(30000, make), form)), *CHEAP, status=1)
