"""test --dist and generate --dist."""

import array
import gzip
import json
import math
import shlex
from statistics import NormalDist

from harness import PROGRAM, CliTest, statistics
from variate_support import NORMAL, SAMPLERS, draw, findings, packed, printed

OWN = ["--only", "dist-support,dist-fit,dist-moments,dist-tails"]
NORMALS = [round(x, 4) for x in draw(NORMAL, 2000)]


class Testing(CliTest):
    def judge(self, dist, data, *args, status=0):
        return self.audit("-", "--dist", dist, *OWN, *args, stdin=data, status=status)

    def test_the_way_the_numbers_are_written_changes_nothing(self):
        expected = statistics(self.judge("normal", printed(NORMALS, "%.4f")))
        self.assertEqual(len(expected), 12)
        table = "run,x\n" + "".join(f"{i},{x}\n" for i, x in enumerate(NORMALS))
        for data, *args in [(printed(NORMALS),), (printed(NORMALS, "%.18e"),),
                            (gzip.compress(printed(NORMALS)), "--threads", 1),
                            (printed(NORMALS).replace(b".", b","), "--decimal", "comma"),
                            (json.dumps(NORMALS).encode(),), (table.encode(), "--column", "x"),
                            (packed(NORMALS), "--format", "f64")]:
            self.assertEqual(statistics(self.judge("normal", data, *args)), expected, data[:20])

    def test_counts_may_be_bytes_or_digits(self):
        dist = "binomial:n=9,p=0.5"
        counts = draw(lambda source: bin(source.getrandbits(9)).count("1"), 2000)
        expected = statistics(self.judge(dist, printed(counts)))
        for data, form in [(bytes(counts), "raw8"), ("".join(map(str, counts)).encode(), "digits")]:
            self.assertEqual(statistics(self.judge(dist, data, "--format", form)), expected)

    def test_a_command_is_read_up_to_the_budget(self):
        command = f"exec:{shlex.quote(PROGRAM)} generate pcg32 --seed {{seed}} --dist gamma:shape=3"
        result = self.audit(command, "--dist", "gamma:shape=3", *OWN, "--max-bytes", "40K")
        self.assertEqual(result["run"]["values"], 20480)

    def test_an_impossible_value_is_named_with_its_line(self):
        for dist, value, reason in [("exponential:rate=2", -0.3, "below 0"),
                                    ("uniform:a=0,b=10", 10.5, "above 10"),
                                    ("poisson:mean=4", 2.5, "not a whole number"),
                                    ("binomial:n=10,p=0.3", 11, "above 10"),
                                    ("discrete:2=0.3,4=0.5,7=0.2", 3, "not in the table")]:
            values = draw(SAMPLERS[dist], 300)
            values[200] = value
            result = self.judge(dist, b"# header\n" + printed(values), status=1)
            self.assertEqual(findings(result),
                             f"{value} (line 202) cannot come from {dist}: it is {reason}")

    def test_values_beyond_all_reason_are_findings(self):
        for value, words in [(math.nan, "not a finite"), (-math.inf, "not a finite"),
                             (1.7e308, "too high"), (-40, "too low"), (9, "too high")]:
            for values in [value] + NORMALS, NORMALS + [value]:
                result = self.judge("normal", packed(values), "--format", "f64", status=1)
                self.assertRegex(findings(result), rf"\(value (1|2,001)\).*{words}")
        self.judge("normal", packed([math.nan] * 100), "--format", "f64", status=1)

    def test_rounding_does_not_excuse_a_constant(self):
        self.judge("normal:sd=0.01", b"0.0000\n" * 500, status=1)
        self.judge("normal:mean=100,sd=1", b"100\n" * 500, status=1)
        self.assertIn("too coarse", self.refusal("test", "-", "--dist", "normal:sd=1e-6",
                                                 stdin=b"0.0000\n" * 500))

    def test_an_outlier_with_the_same_rank_is_a_regression(self):
        self.rngaudit("test", "-", "--dist", "normal", *OWN, "--json", "old.json",
                      stdin=printed([*NORMALS, 4.5]))
        result = self.judge("normal", printed([*NORMALS, 45]), "--baseline", "old.json", status=1)
        self.assertIn("45", findings(result))

    def test_a_pipe_is_named_in_words(self):
        done = self.rngaudit("test", "-", "--dist", "normal", *OWN, stdin=printed(NORMALS))
        self.assertTrue(done.stdout.startswith(b"PASS  Standard input shows no flaw"))

    def test_a_geometric_count_may_start_at_0_or_1(self):
        failures = draw(SAMPLERS["geometric:p=0.25"], 500)
        trials = printed([count + 1 for count in failures])
        for data, start in [(printed(failures), 0), (trials, 1)]:
            notes = " ".join(self.judge("geometric:p=0.25", data)["source"]["notes"])
            self.assertIn(f"start at {start}", notes)
            self.judge(f"geometric:p=0.25,start={1 - start}", data, status=1)

    def test_a_bad_request_names_its_cure(self):
        for args, words in [(["nromal"], "Did you mean 'normal'"),
                            (["normal:sd=0"], "sd must be from"),
                            (["normal:var=4"], "'var' is unknown.*normal:mean=0,sd=1"),
                            (["normal:0,1"], "NAME=NUMBER"),
                            (["normal:mean=nan"], "not a number"),
                            (["normal:mean=1,mu=1"], "given twice"),
                            (["exponential:rate=2,mean=3"], "repeats"),
                            (["lognormal:mean=1"], "of the logarithm"),
                            (["binomial:n=2.5,p=0.5"], "whole"),
                            (["gamma"], "shape is missing"),
                            (["uniform:a=2,b=1"], "less than b"),
                            (["discrete:1=0.5,2=0.6"], "add up to 1.1"),
                            (["normal", "--range", "0..1"], "Leave out"),
                            (["normal", "--streams", 2], "two runs")]:
            self.assertRegex(self.refusal("test", "-", "--dist", *args, stdin=b"1\n2\n"), words)
        self.assertIn("rngaudit generate", self.refusal("test", "pcg32", "--dist", "normal"))
        self.assertIn("needs --dist", self.refusal("test", "pcg32", "--dist-bits", 20))


class Generating(CliTest):
    LCG = "lcg:a=9,c=1,m=2^21"

    def variates(self, *args):
        return [float(x) for x in self.rngaudit("generate", *args).stdout.split()]

    def uniforms(self, count):
        return [(x + 0.5) / 2**21 for x in self.variates(self.LCG, "-n", count, "--format", "dec")]

    def assert_close(self, values, expected):
        self.assertEqual(len(values), len(expected))
        for value, ideal in zip(values, expected):
            self.assertAlmostEqual(value, ideal, places=9)

    def test_the_inverse_transform(self):
        for dist, inverse in [("normal:mean=3,sd=2", NormalDist(3, 2).inv_cdf),
                              ("exponential:rate=2", lambda u: -math.log(1 - u) / 2),
                              ("geometric:p=0.1", lambda u: math.floor(math.log(1 - u, 0.9))),
                              ("discrete:7=0.7,2=0.3", lambda u: 2 if u <= 0.3 else 7)]:
            self.assert_close(self.variates(self.LCG, "-n", 200, "--dist", dist),
                              [inverse(u) for u in self.uniforms(200)])

    def test_box_muller_with_an_odd_count(self):
        u = self.uniforms(200)
        expected = [math.sqrt(-2 * math.log(first)) * wave(2 * math.pi * second)
                    for first, second in zip(u[::2], u[1::2]) for wave in (math.cos, math.sin)]
        self.assert_close(self.variates(self.LCG, "-n", 199, "--dist", "normal", "--method",
                                        "box-muller"), expected[:199])

    def test_binary_output(self):
        request = ["pcg64", "-n", 50, "--dist", "beta:a=2,b=5"]
        for form, code in [("f64", "d"), ("raw", "d"), ("f32", "f")]:
            self.assertEqual(self.rngaudit("generate", *request, "--format", form).stdout,
                             array.array(code, self.variates(*request)).tobytes())

    def test_a_bad_request_names_its_cure(self):
        for args, words in [(["--method", "box-muller"], "needs --dist"),
                            (["--dist", "normal", "--method", "polar"], "inverse or box-muller"),
                            (["--dist", "exponential", "--method", "box-muller"], "only normal"),
                            (["--dist", "normal", "--format", "hex"], "f64")]:
            self.assertIn(words, self.refusal("generate", "pcg32", "-n", 1, *args))
