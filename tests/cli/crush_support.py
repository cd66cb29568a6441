"""What the tests of Crush, BigCrush, Rabbit and Alphabit share."""

import json

import harness
import peer_results
from reduced_batteries import reduced

REFERENCE = peer_results.sections("crush.txt")
FACTORS = {"crush": 2000, "bigcrush": 10000}
# TestU01 interpolates the Anderson-Darling distribution, and the references have five digits.
SLACK = 5e-4


class CrushTest(harness.CliTest):
    def write_reduced(self, name):
        battery = reduced(name, FACTORS[name], most_replications=4)
        (self.folder / "reduced.json").write_text(json.dumps(battery))
        return battery

    def assert_p_values(self, rows, p_values):
        self.assertEqual(len(rows), len(p_values))
        for row, p in zip(rows, p_values):
            self.assertAlmostEqual(row.get("p_value", -1), p, delta=SLACK, msg=row["id"])

    def assert_reduced_agrees(self, name, engine, *flags, status=0):
        """Each test takes as many values as TestU01's, and gives its p-values."""
        battery = self.write_reduced(name)
        result = self.audit(engine, "-b", "reduced.json", *flags, status=status)
        numbers, rows = iter(REFERENCE[f"{name} {engine}"]), iter(result["results"])
        for check in battery["checks"]:
            values, own = next(numbers), [next(rows) for _ in check["titles"]]
            self.assertEqual(own[0]["bytes"], 4 * values, own[0]["id"])
            self.assert_p_values(own, [next(numbers) for _ in own])
        self.assertEqual(list(rows), [])
        return result

    def assert_sized_agrees(self, name, engine, bits, status=0):
        result = self.audit(engine, "-b", name, "--set", f"total_bits={bits}", status=status)
        self.assert_p_values(result["results"], REFERENCE[f"{name} {engine} {bits}"])
