"""`generate`, and the engines against their recurrences written out in Python's own integers."""

import itertools
import struct
import subprocess

import numpy

from harness import PROGRAM, CliTest

WORD = 2**64


def splitmix(state):
    while True:
        z = state = (state + 0x9e3779b97f4a7c15) % WORD
        z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9 % WORD
        z = (z ^ z >> 27) * 0x94d049bb133111eb % WORD
        yield z ^ z >> 31


def take(values, count):
    return list(itertools.islice(values, count))


def recur(history, rule):
    while True:
        history.append(rule(history))
        yield history[-1]


def rotate(word, bits):
    return (word << bits | word >> 64 - bits) % WORD


def xoshiro(s, output):
    while True:
        yield output(s) % WORD
        shifted = (s[1] << 17) % WORD
        for to, term in (2, 0), (3, 1), (1, 2), (0, 3):
            s[to] ^= s[term]
        s[2] ^= shifted
        s[3] = rotate(s[3], 45)


def star_star(s):
    return rotate(s[1] * 5 % WORD, 7) * 9


def with_carry(multipliers, history, carry):
    while True:
        carry, word = divmod(sum(a * x for a, x in zip(multipliers, history[::-1])) + carry, 2**32)
        history.append(word)
        yield word


class EngineValuesTest(CliTest):
    def expect(self, spec, seed, values, *flags, count=300):
        expected = take(map(int, values), count)
        done = self.rngaudit("generate", spec, "--seed", seed, "--count", len(expected),
                             "--format", "dec", *flags)
        self.assertEqual(list(map(int, done.stdout.split())), expected, spec)

    def test_congruential_at_every_width(self):
        a, c = 0x2360ed051fc65da44385df649fccf645, 12345
        for m in 2**31 - 1, 2**32 + 15, 2**61 - 1, 2**64, 2**64 + 13, 2**96, 2**128 - 159, 2**128:
            states = take(recur([9], lambda x: (a * x[-1] + c) % m), 300)
            self.expect(f"lcg:a={a:#x},c={c},m={m}", 9,
                        states if m <= WORD else [x * WORD // m for x in states])
            self.expect(f"lcg:a={a},c={c},m={m},bits=13", 9, [x * 2**13 // m for x in states])

    def test_other_recurrences(self):
        self.expect("quadratic:a=6,b=7,c=3,m=1009,previous=4", 9,
                    recur([4, 9], lambda x: (6 * x[-1]**2 + 7 * x[-2] + 3) % 1009))
        self.expect("mrg:a1=3,a3=-7,m=2^61-1", 9,
                    recur([9] * 3, lambda x: (3 * x[-1] - 7 * x[-3]) % (2**61 - 1)))
        table = take(splitmix(9), 17)
        table[0] |= 1
        self.expect("subtractive", 9, recur(table, lambda x: (x[-17] - x[-5]) % 2**32))
        words = take(recur([9], lambda x: (x[-1] * 29943829 - 1) % 2**32), 5)
        mother = with_carry([5115, 1776, 1492, 2111111111], words[3::-1], words[4])
        self.expect("mother", 9, itertools.islice(mother, 19, None))
        x2, x1, carry = take(splitmix(9), 3)
        self.expect("mwc:a1=7,a2=4000000000", 9,
                    with_carry([7, 4000000000], [x2 >> 32 | 1, x1 >> 32], carry % 4000000006))
        z = recur([9], lambda x: 36969 * (x[-1] % 65536) + x[-1] // 65536)
        w = recur([9], lambda x: 18000 * (x[-1] % 65536) + x[-1] // 65536)
        self.expect("mwc1616", 9, ((high * 65536 + low) % 2**32 for high, low in zip(z, w)))

    def test_shift_registers(self):
        self.expect("xoshiro256starstar", 9, xoshiro(take(splitmix(9), 4), star_star))
        self.expect("xoshiro256plus", 9, xoshiro(take(splitmix(9), 4), lambda s: s[0] + s[3]))
        words = take(splitmix(9), 2)
        for _ in range(300):
            x = (words[-2] ^ words[-2] << 23) % WORD
            words.append(x ^ x >> 18 ^ words[-1] ^ words[-1] >> 5)
        self.expect("xorshift128plus", 9, ((x + y) % WORD for x, y in zip(words, words[1:])))

    def test_openjdk(self):
        self.expect("java", 42, [3124862261, 234785527, 2934422497])
        self.expect("splitmix64", 42, [13679457532755275413, 2949826092126892291])

    def test_numpy(self):
        peer = numpy.random.SFC64()
        peer.state = {**peer.state, "state": {"state": numpy.array([9, 9, 9, 1], "uint64")}}
        self.expect("sfc64", 9, peer.random_raw(312)[12:])
        peer = numpy.random.PCG64DXSM()
        peer.state = {**peer.state, "state": {"state": 9 + 109, "inc": 109}}
        self.expect("pcg64-dxsm:stream=54", 9, peer.random_raw(301)[1:])

    def test_fractions(self):
        def floats(*args):
            done = self.rngaudit("generate", *args, "--count", 4, "--format", "float")
            return list(map(float, done.stdout.split()))

        self.assertEqual(floats("mcg:a=13,m=31"), [13 / 31, 14 / 31, 27 / 31, 10 / 31])
        self.assertAlmostEqual(floats("mrg32k3a")[0], 0.1270111220, 10)
        numpy.testing.assert_allclose(floats("halton"), [1 / 2, 1 / 3, 1 / 4, 2 / 3], 1e-15)
        numpy.testing.assert_allclose(
            floats("wichmann-hill", "--seed", 1),
            [sum(pow(a, n, m) / m for a, m in [(171, 30269), (172, 30307), (170, 30323)]) % 1
             for n in range(1, 5)], 1e-13)
        self.assertLess(max(floats("lcg:a=1,c=2^64-1,m=2^64", "--seed", 0)), 1)


class GenerateTest(CliTest):
    def test_raw_words_hold_the_values_themselves(self):
        self.assertEqual(self.rngaudit("generate", "minstd0", "--count", 2).stdout,
                         struct.pack("<2I", 16807, 16807**2))
        self.assertEqual(self.rngaudit("generate", "mcg:a=13,m=31", "-n", 3).stdout, b"\r\x0e\x1b")
        done = self.rngaudit("generate", "mcg:a=16,m=257", "-n", 2)
        self.assertEqual(done.stdout, struct.pack("<2H", 16, 256))
        self.assertIn(b"16-bit words", done.stderr)

    def test_hex_is_padded_to_the_width(self):
        done = self.rngaudit("generate", "randu", "--count", 2, "--format", "hex")
        self.assertEqual(done.stdout, b"00010003\n00060009\n")

    def test_a_closed_pipe_ends_an_endless_stream_quietly(self):
        with subprocess.Popen([PROGRAM, "generate", "pcg32"], stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE) as child:
            self.assertEqual(len(child.stdout.read(1 << 20)), 1 << 20)
            child.stdout.close()
            self.assertEqual((child.stderr.read(), child.wait()), (b"", 0))

    def test_a_full_disk_is_an_error(self):
        with open("/dev/full", "wb") as full:
            done = subprocess.run([PROGRAM, "generate", "pcg32"], stdout=full,
                                  stderr=subprocess.PIPE, check=False)
        self.assertEqual(done.returncode, 2)
        self.assertIn(b"No space left", done.stderr)

    def test_converts_a_pipe_and_says_when_it_is_short(self):
        args = "generate", "stdin16", "--format", "dec"
        self.assertEqual(self.rngaudit(*args, stdin=b"\1\0\0\1").stdout, b"1\n256\n")
        done = self.rngaudit(*args, "--count", 3, stdin=b"\1\0\0\1", status=3)
        self.assertIn(b"2 of 3", done.stderr)

    def test_bad_usage(self):
        self.assertIn("raw, dec, hex or float", self.refusal("generate", "pcg32", "--format", "x"))
        self.assertIn("--count", self.refusal("generate", "pcg32", "--count=-1"))
        self.assertEqual(self.rngaudit("generate", "pcg32", "--count", 0).stdout, b"")
