"""--dist on samples of a million, with the default battery."""

import array
import math
import statistics

from harness import CliTest, failures
from variate_support import NORMAL, SAMPLERS, draw, findings, packed, printed

MILLION = 10**6


class SoundSamplers(CliTest):
    def test_a_million_of_each_pass_with_four_decimals(self):
        for dist, sampler in SAMPLERS.items():
            with self.subTest(dist):
                text = printed(draw(sampler, MILLION), "%.4f")
                result = self.audit("-", "--dist", dist, stdin=text)
                self.assertEqual((result["verdict"], result["run"]["values"]), ("pass", MILLION))

    def test_each_passes_in_full_as_floats_and_with_few_digits(self):
        for dist, sampler in list(SAMPLERS.items())[:7]:
            values = draw(sampler, 50_000)
            for form, data in [("f64", packed(values)), ("f32", packed(values, "f")),
                               ("auto", printed(values, "%g")), ("auto", printed(values, "%.2g"))]:
                with self.subTest(dist, form=form):
                    self.audit("-", "--dist", dist, "--format", form, "-b", "classic", stdin=data)

    def test_floats_pass_with_nearly_as_many_decimals_as_they_hold(self):
        values = array.array("f", draw(lambda source: source.gauss(1000, 1), 300_000))
        result = self.audit("-", "--dist", "normal:mean=1000", stdin=printed(values, "%.4f"))
        self.assertEqual(result["verdict"], "pass")

    def test_uniforms_of_24_bits_are_enough(self):
        values = draw(lambda source: -math.log(1 - source.getrandbits(24) / 2**24), MILLION)
        test = ["-", "--dist", "exponential", "--format", "f64"]
        self.assertEqual(self.audit(*test, stdin=packed(values))["verdict"], "pass")
        self.audit(*test, "--dist-bits", 32, stdin=packed(values), status=1)


class FlawedSamplers(CliTest):
    def failure_of(self, sampler, dist, count=MILLION):
        return self.audit("-", "--dist", dist, "--format", "f64", status=1,
                          stdin=packed(draw(sampler, count)))

    def test_a_sum_of_12_uniforms(self):
        result = self.failure_of(lambda source: sum(source.random() for _ in range(12)) - 6,
                                 "normal")
        self.assertRegex(findings(result), r"the kurtosis is 2\.[89]\d*, not 3")

    def test_a_normal_cut_off_at_4_sigma(self):
        def redrawn(source):
            return x if abs(x := NORMAL(source)) < 4 else redrawn(source)

        for sampler in redrawn, lambda source: max(-4, min(4, NORMAL(source))):
            self.assertRegex(findings(self.failure_of(sampler, "normal")),
                             r"stay within -(4|3\.9\d*) to (4|3\.9\d*):|tail is cut off")

    def test_a_rate_that_is_one_percent_off(self):
        for rate, mean in [(2.02, r"0\.49"), (1.98, r"0\.50")]:
            result = self.failure_of(lambda source: source.expovariate(rate), "exponential:rate=2")
            self.assertRegex(findings(result), rf"the mean is {mean}\d*, not 0\.5")

    def test_the_right_distribution_in_the_wrong_order(self):
        last = 0

        def correlated(source):
            nonlocal last
            last = 0.05 * last + math.sqrt(1 - 0.05**2) * NORMAL(source)
            return last

        result = self.failure_of(correlated, "normal", 100_000)
        self.assertIn("autocorrelation/lag1", [row["id"] for row in failures(result)])
        self.assertEqual(findings(result), "")

    def test_the_linearity_of_a_twister_is_found_only_on_request(self):
        test = ["-", "--dist", "exponential:rate=2", "--only", "linear-complexity"]
        text = printed(draw(SAMPLERS["exponential:rate=2"], 100_000))
        self.audit(*test, stdin=text)
        result = self.audit(*test, "--set", "linear-complexity.length=49152", stdin=text, status=1)
        self.assertIn("degree 19,937", failures(result)[0]["finding"])

    def test_the_planes_of_randu_show_through_the_transform(self):
        uniforms = self.rngaudit("generate", "randu", "-n", 50_000, "--format", "float").stdout
        values = [statistics.NormalDist().inv_cdf(float(u)) for u in uniforms.split()]
        result = self.audit("-", "--dist", "normal", stdin=printed(values), status=1)
        self.assertIn("15 planes", " ".join(row["finding"] for row in failures(result)))
