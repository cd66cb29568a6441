"""`analyze` against the textbooks' periods and spectral values."""

import json
import math

from harness import CliTest
from report_support import validate

SPECTRAL = {
    "randu": [2147221514, 118, 116, 116, 116, 116, 116],
    "minstd0": [282475250, 408197, 21682, 4439, 895, 274, 160],
    "minstd": [1990735345, 1433881, 47418, 4404, 1402, 289, 82],
    "lcg:a=69069,c=1,m=2^32": [4243209856, 2072544, 52804, 6990, 242, 170, 170],
    "drand48": [84862060372330, 3489362614, 4788790, 312120, 47650, 15680, 2948],
    "lcg:a=6364136223846793005,c=1,m=2^64": [
        8810664174654508192, 6398304806574, 4112636266, 45662836, 1846368, 302470, 53256],
}
MOTHER = sum(a << 32 * lag for lag, a in enumerate([5115, 1776, 1492, 2111111111], 1)) - 1
PERIODS = [
    ("mcg:a=13,m=64", 1, 16, False), ("mcg:a=13,m=64", 2, 8, False),
    ("mcg:a=13,m=64", 3, 16, False), ("mcg:a=13,m=64", 4, 4, False),
    ("lcg:a=17,c=43,m=100", 27, 4, False), ("mcg:a=13,m=31", 1, 30, True),
    ("lcg:a=9,c=11,m=16", 5, 16, True), ("lcg:a=5,c=3,m=8", 0, 8, True),
    ("mcg:a=11,m=32", 1, 8, False), ("lcg:a=9,c=1,m=2^21", 1, 2**21, True),
    ("lcg:a=1,c=1,m=2^128", 1, 2**128, True), ("mcg:a=2,m=2^127-1", 1, 127, False),
    ("randu", 1, 2**29, False), ("minstd", 1, 2**31 - 2, True),
    ("lecuyer88", 1, 2147483562 * 2147483398 // 2, True),
    ("wichmann-hill", 1, 6953607871644, True),
    ("mrg32k3a", 1, (4294967087**3 - 1) * (4294944443**3 - 1) // 2, True),
    ("fibonacci", 1, 3 * 2**31, False), ("subtractive", 1, (2**17 - 1) * 2**31, True),
    ("mother", 1, (MOTHER - 1) // 2, True),
    ("mwc1616", 1, (36969 * 2**15 - 1) * (18000 * 2**15 - 1), True),
    ("ranlux24", 1, (2**576 - 2**240) // 48 * 23, True),
    ("xorshift32", 1, 2**32 - 1, True), ("xorshift128plus", 1, 2**128 - 1, True),
    ("pcg32", 1, 2**64, True),
]


class AnalyzeTest(CliTest):
    def analyze(self, *args):
        return json.loads(self.rngaudit("analyze", *args, "--json", "-").stdout)

    def test_json_follows_its_schema(self):
        for spec in ("randu", "mrg32k3a", "middle-square", "sfc64"):
            validate(self.analyze(spec), "analysis")

    def test_periods(self):
        for spec, seed, period, full in PERIODS:
            result = self.analyze(spec, "--seed", seed, "--dimensions", 2)
            self.assertEqual((result["period"], result["full_period"]), (str(period), full), spec)

    def test_spectral_values(self):
        for spec, expected in SPECTRAL.items():
            rows = self.analyze(spec)["spectral"]
            self.assertEqual([int(row["nu_squared"]) for row in rows], expected)
            self.assertEqual([row["dimension"] for row in rows], list(range(2, 9)))

    def test_randu(self):
        result = self.analyze("randu")
        row = result["spectral"][1]
        self.assertEqual((row["shortest_vector"], row["planes"]), (["9", "-6", "1"], "15"))
        self.assertAlmostEqual(row["merit"], math.sqrt(118) / 2**(1 / 6 + 31 / 3))
        self.assertAlmostEqual(row["distance"], 1 / math.sqrt(118))
        self.assertEqual(result["orbit_spectral"][0]["nu_squared"], "536936458")

    def test_combined_generators_have_lecuyers_merits(self):
        merits = [row["merit"] for row in self.analyze("mrg32k3a", "--dimensions", 32)["spectral"]]
        self.assertAlmostEqual(min(merits[:7]), 0.68561, 4)
        self.assertAlmostEqual(min(merits), 0.63359, 3)

    def test_carry_generators_obey_their_shortest_vector(self):
        for spec, modulus in ("mother", 2**32), ("wichmann-hill", 30269 * 30307 * 30323):
            normal = list(map(int, self.analyze(spec)["spectral"][-1]["shortest_vector"]))
            done = self.rngaudit("generate", spec, "--count", 100, "--format", "dec")
            values = list(map(int, done.stdout.split()))
            for start in range(90):
                phase = sum(h * x for h, x in zip(normal, values[start:])) % modulus
                self.assertLessEqual(min(phase, modulus - phase), sum(map(abs, normal)))

    def test_names_the_condition_that_fails(self):
        for spec, words in [("lcg:a=5,c=2,m=16", "coprime"), ("lcg:a=3,c=1,m=16", "4 divides"),
                            ("lcg:a=17,c=43,m=100", "prime factor"), ("mcg:a=9,m=64", "3 or 5"),
                            ("mcg:a=9,m=31", "(m-1)/2"), ("lagged-fibonacci:r=17,s=4", "z^(2^17")]:
            failed = [step["text"] for step in self.analyze(spec)["reasoning"]
                      if step["status"] == "fails"]
            self.assertEqual(len(failed), 1, spec)
            self.assertIn(words, failed[0])

    def test_middle_square_reaches_zero(self):
        result = self.analyze("middle-square", "--seed", 7182)
        self.assertEqual((result["tail"], result["period"], result["spectral"]), (14, "1", []))

    def test_an_unknown_period_is_null(self):
        self.assertIsNone(self.analyze("sfc64")["period"])

    def test_terminal_and_page_say_the_same(self):
        text = self.rngaudit("analyze", "randu", "--html", "page.html").stdout.decode()
        for report in text, (self.folder / "page.html").read_text():
            self.assertIn("2^29 = 536870912", report)
            self.assertIn("(9, -6, 1)", report)

    def test_bad_usage(self):
        self.assertIn("Did you mean 'randu'?", self.refusal("analyze", "rando"))
        self.assertIn("rngaudit test", self.refusal("analyze", "data.bin"))
        self.assertIn("2 to 32", self.refusal("analyze", "randu", "--dimensions", 33))

    def test_a_run_warns_when_it_uses_much_of_the_period(self):
        def warns(spec):
            done = self.rngaudit("test", spec, "-b", "classic", "--only", "spectral", status=1)
            return b"period of" in done.stdout

        self.assertTrue(warns("lcg:a=5,c=1,m=2^16"))
        self.assertFalse(warns("drand48"))
