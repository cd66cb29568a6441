"""A bound that is not true of the source itself says what it is about."""

import json
import random

from harness import CliTest, failures

FINDERS = ("--only", "bits,linear-complexity,repeats,stuck")


def with_lfsr_in_bit_0(count, bits):
    source = random.Random(1)
    values = [source.getrandbits(bits) for _ in range(count)]
    for at in range(607, count):
        values[at] = values[at] & ~1 | (values[at - 607] ^ values[at - 273]) & 1
    return values


class BoundSubjects(CliTest):
    def bounds(self, content, *flags):
        (self.folder / "input").write_bytes(content)
        bounds = self.audit("input", *FINDERS, *flags)["rules_out"]
        return {bound["kind"]: (bound["about"], bound["text"]) for bound in bounds}

    def assert_about(self, bound, about, words):
        self.assertEqual(bound[0], about)
        self.assertIn(words, bound[1])

    def test_a_guessed_word_size_is_named(self):
        content = b"".join(value.to_bytes(8, "little") for value in with_lfsr_in_bit_0(4000, 64))
        self.assert_about(self.bounds(content)["lfsr"], "reading", "read as 32-bit words")
        self.assertEqual(self.bounds(content, "--bits", 32)["lfsr"][0], "source")
        self.audit("input", *FINDERS, "--bits", 64, status=1)

    def test_joined_columns_are_named_where_the_order_matters(self):
        source = random.Random(2)
        table = "a,b\n" + "".join(f"{value},{source.getrandbits(32)}\n"
                                  for value in with_lfsr_in_bit_0(4000, 32))
        bounds = self.bounds(table.encode(), "--column", "all")
        self.assert_about(bounds["lfsr"], "reading", "across its columns")
        self.assertEqual(bounds["bit-bias"][0], "source")
        self.audit("input", *FINDERS, "--column", "a", status=1)

    def test_numbered_steps_are_named(self):
        source = random.Random(3)
        text = "".join(f"{3 * source.getrandbits(8)}\n" for _ in range(5000)).encode()
        for flags in ([], ["--range", "0..765", "--step", 3]):
            self.assertIn("steps numbered", self.bounds(text, *flags)["bit-bias"][1])

    def test_scaled_reals_are_named_in_bounds_and_findings(self):
        source = random.Random(4)
        reals = [f"{source.uniform(-3, 7)}\n" for _ in range(5000)]
        bounds = self.bounds("".join(reals).encode(), "--range=-3..7")
        self.assert_about(bounds["lfsr"], "reading", "scaled to reals in [0, 1)")
        (self.folder / "input").write_text("".join(reals + reals[-1:] * 50))
        result = self.audit("input", "--only", "stuck", "--range=-3..7", status=1)
        self.assertIn("scaled to reals in [0, 1)", failures(result)[0]["finding"])

    def test_coarsely_rounded_variates_have_no_bounds(self):
        source = random.Random(5)
        normals = [source.gauss(0, 1) for _ in range(5000)]
        fine, coarse = ("".join(f"{normal:.{digits}f}\n" for normal in normals).encode()
                        for digits in (9, 2))
        self.assertEqual(self.bounds(fine, "--dist", "normal")["stuck-stretch"][0], "ranks")
        self.assertEqual(self.bounds(coarse, "--dist", "normal"), {})

    def test_streams_rule_out_no_flaw_that_each_of_them_has(self):
        for mode in (["--streams", 2], ["--across-seeds"]):
            result = self.audit("mt19937", *mode, *FINDERS, "--max-bytes", "256K")
            self.assertEqual([bound["kind"] for bound in result["rules_out"]], ["bit-bias"])

    def test_a_pool_of_rows_rules_out_nothing_of_their_recoded_values(self):
        for seed in (1, 2):
            source = random.Random(seed)
            (self.folder / f"tokens{seed}").write_text(
                "".join(f"{source.getrandbits(128):032x}\n" for _ in range(2000)))
        plan = {"sources": ["exec:cat tokens{seed}"], "seeds": [1, 2], "pool": True,
                "options": {"only": "bits"}}
        (self.folder / "plan.json").write_text(json.dumps(plan))
        self.rngaudit("campaign", "plan.json", "--out", "out")
        [source] = json.loads((self.folder / "out/summary.json").read_text())["sources"]
        [pool] = source["pools"]
        self.assertEqual((pool["verdict"], pool["rules_out"]), ("pass", []))
