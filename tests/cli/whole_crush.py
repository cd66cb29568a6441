"""The whole of Crush and BigCrush, which take most of an hour: `scripts/check crush`."""

import json
import subprocess

import harness
import peer_results


class WholeBatteries(harness.CliTest):
    def run_whole(self, source, battery, status):
        done = subprocess.run([harness.PROGRAM, "test", source, "-b", battery, "--json", "-"],
                              stdout=subprocess.PIPE, check=False)
        self.assertEqual(done.returncode, status)
        return json.loads(done.stdout)

    def test_bigcrush_on_sfc32_gives_the_published_p_values(self):
        result = self.run_whole(f"{harness.ROOT}/tests/cli/sfc32.hpp:Sfc32", "bigcrush", 0)
        printed = [word for line in peer_results.lines("bigcrush_sfc32.txt")
                   for word in line.split()[1:]]
        self.assertEqual(len(result["results"]), len(printed))
        for row, word in zip(result["results"], printed):
            rounding = 0.5 * 10 ** -max(2, len(word) - 2)
            self.assertAlmostEqual(row["p_value"], float(word), delta=rounding + 2e-4,
                                   msg=row["id"])

    def test_mt19937_fails_only_the_tests_of_linear_complexity(self):
        for battery, numbers in (("crush", (71, 72)), ("bigcrush", (80, 81))):
            failed = harness.failures(self.run_whole("mt19937", battery, 1))
            self.assertEqual([row["id"] for row in failed],
                             [f"testu01-linear-complexity/{number}/jumps" for number in numbers])
