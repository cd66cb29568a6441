"""The ARM64 build, under qemu-user, gives the results of the native one. Run by check-arm64."""

import json
import lzma
import math
import os
import random
import subprocess
import unittest

from crush_support import FACTORS
from harness import PROGRAM, ROOT, CliTest
from packing import recording, workbook
from reduced_batteries import reduced

BUILD = ROOT / "build-arm64"
NEON = "cortex-a72"
# Highway has a target of its own for SVE vectors of 128 and of 256 bits, and two for any length.
PROCESSORS = {
    "NEON": NEON,
    "SVE2_128": "max,sve-default-vector-length=16",
    "SVE_256": "max,sve-default-vector-length=32",
    "SVE": "a64fx",
    "SVE2": "max,sve-default-vector-length=256",
}
# Boost.Math works in long double, which is wider on ARM64, and libm may round a last bit otherwise.
TOLERANCE = 1e-9
# Emulated floating point is slow, so the other checks run on one path only.
VECTOR_CHECKS = ("frequency,serial,runs,autocorrelation,bit-pairs,linear-complexity,rank,distinct,"
                 "hamming,tuples,residues,buffer-rank,frames,weights,rare-neighbours,returns")
TIMINGS = ("seconds", "speed", "command")


def on_arm(processor, program):
    return ["qemu-aarch64", "-L", BUILD / "sysroot", "-cpu", processor, BUILD / program]


def differences(ours, native, path=""):
    """Where two JSON values differ, by more than rounding if they are reals."""
    if isinstance(native, dict) and isinstance(ours, dict) and ours.keys() == native.keys():
        return [found for key in native if key not in TIMINGS for found in
                differences(ours[key], native[key], f"{path}/{native.get('id', '')}{key}")]
    if isinstance(native, list) and isinstance(ours, list) and len(ours) == len(native):
        return [found for pair in zip(ours, native) for found in differences(*pair, path)]
    if float in (type(ours), type(native)) and {type(ours), type(native)} <= {int, float}:
        if math.isclose(ours, native, rel_tol=TOLERANCE, abs_tol=1e-12):
            return []
    return [] if ours == native else [f"{path}: {ours!r:.200} on ARM64, {native!r:.200} here"]


class Comparison(CliTest):
    maxDiff = None

    def outputs(self, words, processor):
        """The exit status and the output of both programs, ARM64 first."""
        cross = {"CC": "aarch64-linux-gnu-gcc", "CXX": "aarch64-linux-gnu-g++"}
        for program, compilers in ((on_arm(processor, "rngaudit"), cross), ([PROGRAM], {})):
            done = subprocess.run(
                [*program, *words], cwd=self.folder, capture_output=True, check=False,
                env={**os.environ, **compilers, "XDG_CACHE_HOME": str(self.folder / "cache")})
            self.assertIn(done.returncode, (0, 1), (program, words, done.stderr))
            yield done.returncode, done.stdout

    def assert_same_result(self, command, processor=NEON):
        with self.subTest(command, processor=processor):
            (status, ours), (native_status, native) = self.outputs(
                [*command.split(), "--json", "-"], processor)
            self.assertEqual(differences(json.loads(ours), json.loads(native))[:10], [])
            self.assertEqual(status, native_status)


class Batteries(Comparison):
    def test_on_each_vector_path(self):
        for processor in PROCESSORS.values():
            self.assert_same_result(
                f"test chacha8 -b standard --max-bytes 64K --only {VECTOR_CHECKS}", processor)

    def test_sound_generators_of_each_shape(self):
        for source in ("sfc64 --max-bytes 1M", "mrg32k3a --max-bytes 64K",
                       "wichmann-hill -b classic --max-bytes 64K",
                       "philox4x32 --streams 4 -b classic --max-bytes 64K"):
            self.assert_same_result(f"test {source} --keep-going")

    def test_flaws_are_named_alike(self):
        for engine in ("randu", "drand48", "xorshift32"):
            self.assert_same_result(f"test {engine} --max-bytes 64K --keep-going")

    def test_the_cited_batteries(self):
        (self.folder / "crush.json").write_text(json.dumps(reduced("crush", FACTORS["crush"], 1)))
        for battery in ("nist --set sequences=1", "rabbit --set total_bits=70000", "crush.json"):
            self.assert_same_result(f"test sfc64 -b {battery}")

    def test_collisions_and_a_mixer(self):
        self.assert_same_result("test lcg:a=69069,c=1,m=2^38 -b collisions --memory 4M")
        (self.folder / "mixers.c").symlink_to(ROOT / "examples/mixers/mixers.c")
        self.assert_same_result("mixer mixers.c:lowbias32 --max-bytes 1K")

    def test_theory(self):
        for engine in ("minstd", "mrg32k3a", "xorshift128plus"):
            self.assert_same_result(f"analyze {engine}")


class Sources(Comparison):
    def test_every_engine_gives_the_same_values(self):
        listing = self.rngaudit("list", "engines").stdout.decode()
        engines = [words[0] for words in map(str.split, listing.splitlines()) if words]
        compared = 0
        for engine in sorted(set(engines) - {"urandom"}):
            words = ["generate", engine, "--count", "2000"]
            if subprocess.run([PROGRAM, *words], capture_output=True, check=False).returncode == 0:
                ours, native = self.outputs(words, NEON)
                self.assertTrue(ours == native, engine)
                compared += 1
        self.assertGreater(compared, 30)

    def test_code_and_commands(self):
        (self.folder / "rng").symlink_to(ROOT / "examples/generators")
        for source in ("rng/splitmix.hpp:SplitMix", "rng/splitmix.c:next --seed-function set_seed"):
            self.assert_same_result(f"test {source} -b classic --max-bytes 256K")

    def test_files(self):
        # Bytes above 127 are negative as a char on x86-64, and positive on ARM64.
        source = random.Random(1)
        reals = [source.random() for _ in range(3000)]
        table = "Größe;Würfel\n" + "".join(
            f"{real:.6f};{source.randint(-3, 3)}\n".replace(".", ",") for real in reals)
        for name, content, flags in (
                ("utf8", table.encode(), "--column Würfel"),
                ("latin1", table.encode("latin-1"), "--column 1"),
                ("utf16", table.encode("utf-16"), "--column 1"),
                ("hex.xz", lzma.compress(source.randbytes(9000).hex().encode()), ""),
                ("bytes", source.randbytes(9000), "--range=-128..127"),
                ("wav", recording(source.randbytes(9000), 1), ""),
                ("xlsx", workbook({"März": [[real] for real in reals]}), "")):
            (self.folder / name).write_bytes(content)
            self.assert_same_result(f"test file:{name} -b classic {flags}")

    def test_shuffles_and_tokens(self):
        source = random.Random(2)
        decks = [" ".join(map(str, source.sample(range(52), 52))) for _ in range(1000)]
        tokens = ["".join(source.choices("abcdefghijklmnopqrstuvwxyz", k=20)) for _ in range(1000)]
        for rows in (decks, decks + decks[:3], tokens):
            (self.folder / "rows").write_text("\n".join(rows))
            self.assert_same_result("test rows -b classic --keep-going")

    def test_variates(self):
        for law in ("normal", "gamma:shape=2,scale=3", "poisson:mean=4"):
            made = self.rngaudit("generate", "sfc64", "--dist", law, "--count", 20000).stdout
            (self.folder / "variates").write_bytes(made)
            self.assert_same_result(f"test variates --dist {law} -b classic")


class UnitTests(unittest.TestCase):
    def passes(self, processor, program, wanted):
        done = subprocess.run(
            [*on_arm(processor, f"tests/{program}"), f"--gtest_filter={wanted}"], text=True,
            capture_output=True, check=False, env={**os.environ, "RC_PARAMS": "seed=1"})
        self.assertEqual(done.returncode, 0, done.stdout[-4000:])
        self.assertNotIn("] 0 tests from", done.stdout)
        return done.stdout

    def test_the_kernels_on_each_vector_path(self):
        for target, processor in PROCESSORS.items():
            with self.subTest(target):
                self.assertRegex(self.passes(processor, "battery_tests", f"Kernels.*/{target}"),
                                 rf"OK \] Kernels\.\w+/{target}\b")

    def test_the_other_kernels_and_the_parsers(self):
        self.passes(NEON, "battery_tests", "Testu01Kernels.*:Kernels.*/SCALAR:Kernels.*/EMU128")
        self.passes(PROCESSORS["SVE_256"], "battery_tests", "OwnWidthKernels.*")
        self.passes(NEON, "input_tests", "*")


class Comparing(unittest.TestCase):
    def test_only_rounding_and_timings_are_let_through(self):
        native = {"rows": [{"p": 0.25, "count": 2**60, "text": "a"}], "seconds": 1.0}
        for change, is_found in (({"p": 0.25 + 1e-15}, False), ({"p": 0.250001}, True),
                                 ({"count": 2**60 + 1}, True), ({"text": "b"}, True),
                                 ({"more": 1}, True)):
            ours = {"rows": [{**native["rows"][0], **change}], "seconds": 2.0}
            self.assertEqual(bool(differences(ours, native)), is_found, change)


if __name__ == "__main__":
    unittest.main()
