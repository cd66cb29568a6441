"""The smallcrush battery against TestU01's own results."""

import json

import harness
import peer_results

REFERENCE = peer_results.sections("smallcrush.txt")


def check(test, label, **parameters):
    return {"test": "testu01-" + test, "label": label, "parameters": parameters}


OTHER_PARAMETERS = [
    check("birthday-spacings", "a", replications=3, samples=10000, dropped_bits=3, divisions=5000,
          dimensions=3, order=2),
    check("collision", "exact", samples=20000, dropped_bits=2, divisions=100, dimensions=3),
    check("collision", "dense", samples=150000, dropped_bits=2, divisions=300),
    check("collision", "thrice", replications=3, samples=20000, dropped_bits=2, divisions=3000),
    check("gap", "a", replications=2, samples=5000, dropped_bits=3, low=0.3, high=0.4),
    check("simple-poker", "a", samples=5000, dropped_bits=5, divisions=100, hand=37),
    check("coupon-collector", "a", replications=3, samples=3000, dropped_bits=1, divisions=5),
    check("max-of-t", "a", samples=20000, dropped_bits=4, divisions=50, group=3),
    check("weight-distribution", "a", samples=4000, dropped_bits=6, group=21, low=0.25, high=0.6),
    check("matrix-rank", "a", samples=500, dropped_bits=1, bits=29, rows=70, columns=71),
    check("hamming-independence", "long", samples=20000, dropped_bits=2, bits=7, length=31,
          corners=2),
    check("hamming-independence", "short", replications=2, samples=20001, dropped_bits=2, bits=27,
          length=8, corners=1),
    check("random-walk", "a", samples=5000, dropped_bits=5, bits=11, steps=64),
]


class SmallCrush(harness.CliTest):
    def assert_agrees(self, result, name):
        numbers = REFERENCE[name]
        self.assertEqual(2 * len(result["results"]), len(numbers))
        for row, statistic, p in zip(result["results"], numbers[::2], numbers[1::2]):
            with self.subTest(stream=name, id=row["id"]):
                # TestU01 interpolates the Anderson-Darling distribution in a table.
                slack = 3e-4 if row["id"].endswith("anderson-darling") else 1e-5
                self.assertAlmostEqual(row["statistic"], statistic, delta=slack + 1e-8 * statistic)
                self.assertAlmostEqual(row["p_value"], p, delta=slack)
                self.assertEqual("would list" in row.get("note", ""), not 0.001 <= p <= 0.999)

    def test_sound_streams(self):
        self.assert_agrees(self.audit("mt19937", "-b", "smallcrush"), "mt19937")
        for engine, part, words in [("splitmix64", "high", "high 32 of 64 bits."),
                                    ("xorshift128plus", "low", "low 32 of 64 bits."),
                                    ("xoshiro256plus", "reversed", "64 bits, reversed.")]:
            result = self.audit(engine, "--seed", 1, "-b", "smallcrush", "--set", f"part={part}")
            self.assert_agrees(result, f"{engine} {part}")
            self.assertIn(words, result["results"][0]["note"])

    def test_flawed_streams(self):
        for name, engine in [("xorshift32", "xorshift32"), ("lcg", "lcg:a=69069,c=1,m=2^32"),
                             ("lagged", "lagged-fibonacci")]:
            self.assert_agrees(self.audit(engine, "--seed", 1, "-b", "smallcrush", status=1), name)

    def test_other_parameters_in_a_users_battery(self):
        battery = {"schema": "rngaudit-battery/1", "name": "mine", "budget": "unlimited",
                   "fixed": True, "checks": OTHER_PARAMETERS}
        (self.folder / "mine.json").write_text(json.dumps(battery))
        self.assert_agrees(self.audit("mt19937", "-b", "mine.json"), "other parameters")

    def test_a_short_input_is_incomplete_and_told_the_size(self):
        data = self.rngaudit("generate", "sfc64", "--count", 1000, "--format", "raw").stdout
        result = self.audit("stdin32", "-b", "smallcrush", stdin=data, status=3)
        self.assertIn("198 MiB", result["message"])
        self.assertEqual({row["verdict"] for row in result["results"]}, {"skipped"})

    def test_a_range_that_is_no_power_of_two_passes_in_full(self):
        result = self.audit("mrg32k3a", "-b", "smallcrush")
        self.assertEqual({row["verdict"] for row in result["results"]}, {"pass"})
