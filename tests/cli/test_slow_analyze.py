"""The periods whose proofs take seconds."""

import json
import sys

from harness import CliTest

sys.set_int_max_str_digits(0)


class SlowAnalyzeTest(CliTest):
    def test_large_polynomials_are_primitive(self):
        for spec, degree in ("xoshiro256starstar", 256), ("mt19937", 19937):
            result = json.loads(self.rngaudit("analyze", spec, "--json", "-").stdout)
            self.assertEqual((int(result["period"]), result["full_period"]), (2**degree - 1, True))
