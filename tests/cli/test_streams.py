"""Streams of the built-in engines, and the flags that ask for them."""

import subprocess

from harness import CliTest, failures, statistics
from test_generate import star_star, take, xoshiro


class StreamsTest(CliTest):
    def values(self, *args, count=5):
        done = self.rngaudit("generate", *args, "--count", count, "--format", "dec")
        return list(map(int, done.stdout.split()))

    def findings(self, *args):
        result = self.audit(*args, "-b", "classic", status=1)
        return {row["id"]: row["finding"] for row in failures(result)}

    def test_xoshiro_jumps_as_openjdk_does(self):
        state = [9328193999328548533, 7232381093710323886,
                 17615662993374980140, 2563666913258560417]
        self.assertEqual(self.values("xoshiro256starstar", "--seed", 42, "--stream", 1),
                         take(xoshiro(state, star_star), 5))

    def test_mrg32k3a_starts_at_rngstreams_second_seed(self):
        x, y = [3692455944, 1366884236, 2968912127], [335948734, 4161675175, 475798818]
        first = (1403580 * x[1] - 810728 * x[0]) % 4294967087
        second = (527612 * y[2] - 1370589 * y[0]) % 4294944443
        self.assertEqual(self.values("mrg32k3a", "--stream", 1, count=1),
                         [(first - second) % 4294967087])

    def test_a_chacha_stream_is_a_nonce(self):
        cipher = subprocess.run(
            ["openssl", "enc", "-chacha20", "-K", "0201" + "00" * 30,
             "-iv", "00" * 8 + "03" + "00" * 7], input=bytes(4000), capture_output=True, check=True)
        done = self.rngaudit("generate", "chacha20", "--seed", 0x102, "--stream", 3, "-n", 1000)
        self.assertEqual(done.stdout, cipher.stdout)

    def test_spacing_is_in_values_whether_or_not_the_engine_can_jump(self):
        for engine in "pcg64", "sfc64":
            self.assertEqual(self.values(engine, "--stream", 3, "--spacing", 10),
                             self.values(engine, count=35)[30:])
        self.assertEqual(self.values("mt19937", "--seed", 7, "--stream", 2),
                         self.values("mt19937", "--seed", 9))

    def test_the_battery_sees_the_streams_in_turn(self):
        streams = [self.values("pcg32", "--stream", i, count=2000) for i in range(3)]
        woven = b"".join(value.to_bytes(4, "little") for row in zip(*streams) for value in row)
        piped = self.audit("stdin32", "-b", "classic", stdin=woven)
        direct = self.audit("pcg32", "-b", "classic", "--streams", 3, "--max-bytes", len(woven))
        self.assertEqual(direct["source"]["fingerprint"], piped["source"]["fingerprint"])
        self.assertLessEqual(statistics(piped).items(), statistics(direct).items())

    def test_short_jumps_overlap(self):
        self.assertEqual(
            self.findings("mrg32k3a", "--streams", 4, "--spacing", 5000)["overlap"],
            "streams 0 and 1 overlap: after 5,000 values, stream 0 runs into the start of stream 1")

    def test_pcg64_streams_that_share_their_low_state_are_correlated(self):
        found = self.findings("pcg64", "--streams", 2, "--spacing", "2^100", "--only", "siblings")
        self.assertIn("streams 0 and 1 are correlated", found["siblings/pairs"])

    def test_an_lcg_across_seeds(self):
        found = self.findings("minstd", "--across-seeds", "--max-bytes", "256K")
        self.assertIn("seeds 1, 2 and 3, form an arithmetic progression",
                      found["siblings/progression"])
        self.assertIn("equal modulo 2^31-1", found["same-stream"])

    def test_the_cause_comes_before_its_symptoms(self):
        done = self.rngaudit("test", "pcg32", "--streams", 2, "--spacing", 100, status=1)
        self.assertRegex(done.stdout.decode().splitlines()[2], "FAIL.*overlap")

    def test_bad_usage(self):
        for words, *args in [
                ("takes none", "test", "urandom", "--across-seeds"),
                ("from 2 to", "test", "pcg32", "--streams", 1),
                ("one of them", "test", "pcg32", "--streams", 2, "--across-seeds"),
                ("needs --streams", "test", "pcg32", "--spacing", 5),
                ("needs --stream", "generate", "pcg32", "--spacing", 5),
                ("cannot jump", "test", "sfc64", "--streams", 2, "--spacing", "2^64"),
                ("end at", "test", "mt19937", "--streams", 2, "--seed", "2^32-1")]:
            battery = ["-b", "classic"] if args[0] == "test" else []
            self.assertIn(words, self.refusal(*args, *battery))
