"""Each kind of Python object gives the statistics that the command finds in the same values."""

import array
import ctypes
import decimal
import enum
import functools
import io
import itertools
import mmap
import os
import pathlib
import random
import subprocess
import sys
import tracemalloc

import numpy

import rngaudit
from harness import ROOT
from python_support import COUNT, SMALL_FLAGS, PackageTest, generator, small


def lines(values):
    return "".join(f"{value}\n" for value in values)


class Generators(PackageTest):
    def test_a_bit_generator_gives_its_own_words_and_ends_after_the_last(self):
        for name in ("PCG64", "PCG64DXSM", "SFC64", "Philox", "MT19937"):
            with self.subTest(name):
                make = getattr(numpy.random, name)
                width = 4 if name == "MT19937" else 8
                tested, twin = make(5), make(5)
                words = twin.random_raw(COUNT).astype(f"<u{width}")
                self.assert_same(small(tested, max_bytes=COUNT * width),
                                 self.of_file(words.tobytes(), "--format", f"raw{8 * width}"))
                self.assertEqual(tested.random_raw(), twin.random_raw())

    def test_the_other_width_is_what_a_generator_makes_of_the_words(self):
        for make, bits in ((numpy.random.PCG64, 32), (numpy.random.MT19937, 64)):
            twin = numpy.random.Generator(make(2))
            words = twin.integers(2**bits, size=COUNT, dtype=f"uint{bits}")
            self.assert_same(small(make(2), bits=bits, max_bytes=words.nbytes),
                             self.of_file(words.tobytes(), "--format", f"raw{bits}"))

    def test_the_wrappers_of_a_bit_generator(self):
        self.assert_same(small(numpy.random.RandomState(7), max_bytes="64K"),
                         self.audit("mt19937", "--seed", 7, "--max-bytes", "64K", *SMALL_FLAGS))
        result = small(generator(3), max_bytes="128K")
        self.assertEqual(result.name, "Generator(PCG64)")
        self.assert_same(result, small(numpy.random.PCG64(3), max_bytes="128K").to_dict())

    def test_the_twister_is_found_in_both_libraries(self):
        for source in (numpy.random.MT19937(1), random.Random(1)):
            result = rngaudit.test(source, only="linear-complexity", threads=1)
            self.assertIn("19937", result.failures[0].finding.replace(",", ""))

    def test_the_standard_library_at_any_width(self):
        for bits in (None, 64, 13):
            twin = random.Random(4)
            words = [twin.getrandbits(bits or 32) for _ in range(COUNT)]
            size = {None: 4, 64: 8, 13: 2}[bits] * COUNT
            self.assert_same(small(random.Random(4), bits=bits, max_bytes=size),
                             self.of_file(lines(words), "--bits", bits or 32))

    def test_the_system_generator_is_read(self):
        first, second = (small(random.SystemRandom(), max_bytes="64K") for _ in range(2))
        self.assertEqual(first.values, 16384)
        self.assertNotEqual(first.fingerprint, second.fingerprint)

    def test_a_subclass_is_tested_by_the_method_that_it_replaces(self):
        class Reals(random.Random):
            def random(self):
                return super().random() ** 1.2

        class Words(random.Random):
            def getrandbits(self, k):
                return super().getrandbits(k) >> 1

        self.assertEqual(small(Reals(1), max_bytes="128K").verdict, "fail")
        self.assertIn("bit 31 is always 0", str(small(Words(1), max_bytes="64K")))


class Arrays(PackageTest):
    def test_every_type_in_both_byte_orders(self):
        for code in ("u1", "u2", "u4", "u8", "i1", "i2", "i4", "i8", "f4", "f8", "?"):
            if code in "f4 f8":
                values = generator().random(COUNT, code)
            elif code == "?":
                values = generator().random(COUNT) < 0.5
            else:
                values = numpy.frombuffer(generator().bytes(COUNT * int(code[1])), code)
            expected = self.of_file(values)
            for order in "<>":
                with self.subTest(order + code):
                    self.assert_same(small(values.astype(order + code)), expected)

    def test_any_layout_is_read_in_the_order_of_its_indices(self):
        cube = generator().integers(1000, size=(30, 50, 70), dtype="i2")
        unaligned = numpy.frombuffer(b"x" + cube.tobytes(), "i2", offset=1)
        repeated = numpy.broadcast_to(cube[0, 0], (300, 70))
        for view in (cube, cube.T, cube[::-1, 3:, ::3], cube.ravel()[::-5], cube[:, None, :, 1:],
                     numpy.asfortranarray(cube[:20].reshape(100, -1)), unaligned, repeated):
            with self.subTest(shape=view.shape, strides=view.strides):
                self.assertEqual(small(view, range=(0, 999), keep_going=True).fingerprint,
                                 small(view.flatten(), range=(0, 999), keep_going=True).fingerprint)

    def test_a_column(self):
        table = generator().random((COUNT, 3))
        self.assert_same(small(table, column=2), self.of_file(table[:, 1].copy()))
        with self.assertRaisesRegex(rngaudit.Error, "masked values"):
            small(numpy.ma.masked_greater(table, 0.999), column=2)

    def test_an_array_is_not_copied(self):
        values = generator().integers(2**32, size=1 << 21, dtype="u4")
        for view in (values, values[::2], values.view(">u4")):
            tracemalloc.start()
            self.assertEqual(small(view, only="gap").values, view.size)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            self.assertLess(peak, view.nbytes / 2)

    def test_the_range_is_inferred_as_for_text_or_declared(self):
        throws = generator().integers(1, 6, COUNT)
        result = small(throws)
        self.assert_same(result, self.of_file(lines(throws)))
        self.assertIn("1..5, is inferred", " ".join(result.notes))
        for declared in ((1, 6), range(1, 7), "1..6"):
            self.assertEqual(small(throws, range=declared).verdict, "fail")
        self.assertTrue(small(2 * throws, range=range(2, 11, 2)).passed)
        self.assertTrue(small(generator().uniform(-1, 1, COUNT), range=(-1.0, 1.0)).passed)

    def test_what_stands_for_an_array(self):
        values = generator().integers(-50, 50, COUNT)
        expected = self.of_file(values)

        class Series:
            def __array__(self, dtype=None, copy=None):
                return values

        spoilt = numpy.ma.masked_equal(numpy.insert(values, [5, 900], 9999), 9999)
        for source in (values.tolist(), tuple(values.tolist()), list(values), Series(), spoilt,
                       array.array("h", values.tolist()), values.astype(object),
                       (ctypes.c_int * COUNT)(*values.tolist()), values.reshape(-1, 100).tolist(),
                       [decimal.Decimal(int(value)) for value in values]):
            with self.subTest(type(source).__name__):
                self.assert_same(small(source), expected)

    def test_lists_of_reals_booleans_and_full_words(self):
        for values in (generator().random(COUNT), generator().random(COUNT) < 0.5,
                       generator().integers(2**64, size=COUNT, dtype="u8")):
            expected = self.of_file(values)
            self.assert_same(small(values.tolist()), expected)
            self.assert_same(small(iter(values.tolist())), expected)
            self.assert_same(small(iter(values)), expected)

    def test_long_doubles(self):
        values = generator().random(COUNT)
        self.assert_same(small(values.astype(numpy.longdouble)), self.of_file(values))

    def test_the_rounding_of_float16_is_no_flaw_and_hides_none(self):
        count = 200000
        uniform, normal = generator().random(count), generator().normal(size=count)
        on_grid = generator().integers(1024, size=count) / 1024
        for values, dist in ((uniform, None), (on_grid, None), (uniform, "uniform"),
                             (normal, "normal"), (-numpy.log(uniform), "exponential")):
            with self.subTest(dist=dist):
                result = rngaudit.test(values.astype("f2"), "classic", dist=dist, threads=1)
                self.assertEqual((result.verdict, result.values), ("pass", count))
        self.assertEqual(small((uniform ** 1.05).astype("f2")).verdict, "fail")
        self.assertFalse(small((1.03 * normal).astype("f2"), dist="normal", only="dist-moments"))

    def test_a_bad_value_is_named_with_its_place(self):
        values = generator().random(COUNT)
        values[41] = numpy.nan
        with self.assertRaisesRegex(rngaudit.Error, r"float64\[20000\], value 42"):
            small(values)

    def test_a_local_flaw_is_placed_among_the_values(self):
        values = generator().integers(2**32, size=100000, dtype="u4")
        values[60000:60100] = 7
        result = rngaudit.test(values, only="stuck", threads=1)
        self.assertEqual(result.failures[0].where, (60000, 60099))
        self.assertNotIn("byte", result.summary)


class Bytes(PackageTest):
    def test_bytes_are_read_as_a_file(self):
        data = generator().bytes(4 * COUNT)
        expected = self.of_file(data)
        growing = bytearray(data)
        with open(self.folder / "values", "rb") as file, \
                mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ) as mapped:
            for source in (data, growing, memoryview(data), mapped, file, io.BytesIO(data),
                           self.folder / "values", str(self.folder / "values"),
                           [data[:5], b"", data[5:]]):
                with self.subTest(type(source).__name__):
                    self.assert_same(small(source), expected)
        growing.append(0)
        self.assert_same(small(data, bits=16), self.of_file(data, "--bits", 16))

    def test_a_battery_for_bits_is_sized_as_for_a_file(self):
        data = generator().bytes(8192)
        (self.folder / "bits").write_bytes(data)
        self.assert_same(rngaudit.test(data, "alphabit", threads=1),
                         self.audit("./bits", "-b", "alphabit", "--threads", 1))

    def test_text_is_detected(self):
        text = "throw\n" + lines(generator().integers(1, 7, COUNT))
        expected = self.of_file(text)
        for source in (text.encode(), io.StringIO(text), text.split(), text.splitlines(True),
                       numpy.array(text.split())):
            self.assert_same(small(source), expected)

    def test_a_wrong_guess_is_not_blamed_on_the_generator(self):
        result = small(generator().integers(2, size=4 * COUNT, dtype="u1").tobytes())
        self.assertEqual(result.verdict, "error")
        self.assertIn("--bits 1", str(result))

    def test_a_path_is_never_an_engine(self):
        (self.folder / "randu").write_bytes(generator().bytes(4 * COUNT))
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        self.assertEqual(small(pathlib.Path("randu")).verdict, "pass")
        self.assertEqual(small("randu").verdict, "fail")

    def test_a_header(self):
        os.environ["XDG_CACHE_HOME"] = str(self.folder)
        self.addCleanup(os.environ.pop, "XDG_CACHE_HOME")
        header = f"{ROOT}/examples/generators/splitmix.hpp:SplitMix"
        result = small(header, seed=3, max_bytes="128K")
        self.assert_same(result, self.audit("splitmix64", "--seed", 3, "--max-bytes", "128K",
                                            *SMALL_FLAGS))


class Streams(PackageTest):
    def test_callables_that_give_reals(self):
        expected = self.of_file(generator().random(COUNT))
        buffer = numpy.empty(999)
        for name, make in {
                "one": lambda rng: lambda: rng.random(),
                "size": lambda rng: rng.random,
                "count": lambda rng: lambda count: rng.random(count),
                "list": lambda rng: lambda: rng.random(5000).tolist(),
                "matrix": lambda rng: functools.partial(rng.random, (30, 7)),
                "one buffer": lambda rng: lambda: rng.random(out=buffer)}.items():
            with self.subTest(name):
                result = small(make(generator()), max_bytes=8 * COUNT)
                self.assert_same(result, expected)
                self.assertNotRegex(str(result), "npy|member|may follow")

    def test_callables_that_give_integers_or_bytes(self):
        twin = random.Random(1)
        words = [twin.getrandbits(64) for _ in range(COUNT)]
        expected = self.of_file(lines(words))
        for make in (lambda rng: lambda: rng.getrandbits(64),
                     lambda rng: lambda: rng.randbytes(8), lambda rng: rng.randbytes,
                     lambda rng: lambda: numpy.frombuffer(rng.randbytes(800), "u8")):
            self.assert_same(small(make(random.Random(1)), bits=64, max_bytes=8 * COUNT), expected)

    def test_a_callable_that_reads_a_file_ends_with_it(self):
        data, text = generator().bytes(4 * COUNT), lines(generator().integers(1, 7, COUNT))
        self.assert_same(small(functools.partial(io.BytesIO(data).read, 999)), self.of_file(data))
        self.assert_same(small(io.StringIO(text).readline), self.of_file(text))

    def test_integers_may_grow_or_turn_negative_late(self):
        for late in (2**64 - 1, -1):
            values = [0] * 100 + [late, 0] * COUNT
            self.assert_same(small(iter(values)), self.of_file(lines(values), status=1))

    def test_a_generator_function_and_a_sampler(self):
        values = generator().normal(size=COUNT)

        def sampler():
            yield from values.tolist()

        expected = self.of_file(values, "--dist", "normal")
        for source in (values, sampler, sampler()):
            self.assert_same(small(source, dist="normal"), expected)
        self.assert_same(small(generator().normal, dist="normal",
                               max_bytes=expected["run"]["bytes"]), expected)
        result = rngaudit.test(lambda count, rng=generator(): rng.random((12, count)).sum(0) - 6,
                               dist="normal", only="dist-moments", threads=1)
        self.assertIn("kurtosis", result.failures[0].finding)

    def test_a_short_iterable_is_incomplete(self):
        words = generator().integers(2**32, size=COUNT).tolist()
        for result in (small(iter(words[:5])), small(words[:5]),
                       rngaudit.test(iter(words), "smallcrush", threads=1)):
            self.assertEqual((result.verdict, result.passed, bool(result)),
                             ("incomplete", False, False))
            self.assertIn(result.message, str(result))
        self.assertIn("more may follow", str(small(itertools.cycle(words), max_bytes="64K")))

    def test_enumerations_that_are_numbers(self):
        face = enum.IntEnum("Face", "one two three four five six")
        throws = generator().integers(1, 7, COUNT)
        self.assert_same(small(map(face, throws.tolist())), self.of_file(throws))

    def test_what_cannot_be_tested_is_refused(self):
        for source, error, words in (
                ([], rngaudit.Error, "empty"), (iter([]), rngaudit.Error, "empty"),
                (b"", rngaudit.Error, "empty"), (numpy.zeros((3, 0)), rngaudit.Error, "empty"),
                (42, TypeError, "42 cannot"), ({1, 2}, TypeError, "order"),
                (lambda: None, TypeError, "gave None"), (numpy.random.PCG64, TypeError, "class"),
                (random, TypeError, "is a module"), (lambda: b"", rngaudit.Error, "empty"),
                (random.getrandbits, TypeError, "no count"),
                (random.randint, TypeError, "needs arguments"),
                (numpy.ones(9, complex), TypeError, "complex"),
                (numpy.ones(9, "M8[s]"), TypeError, "datetime"),
                ([0.5] * 99 + [None], TypeError, "None, among numbers"),
                ([1] * 99 + ["2"], TypeError, "'2', among numbers"),
                ([b"a", 7], TypeError, "7, among bytes"),
                ([numpy.ones(9, "i1"), numpy.ones(9)], TypeError, "among arrays of int8"),
                (lambda: 1 << 100, rngaudit.Error, "wider than 64 bits"),
                ("pcg33", rngaudit.Error, "pcg32"), ("a\0b", rngaudit.Error, "null"),
                (pathlib.Path("no/\udcff"), rngaudit.Error, "cannot open")):
            with self.subTest(words), self.assertRaisesRegex(error, words):
                small(source)

    def test_no_sample_keeps_a_value_of_the_wrong_type_out_of_its_error(self):
        for source in ([1] * 99 + ["7x7x7"], [b"a", 77777], {"7x7x7": 0.5, "b": 1}, 77777):
            with self.subTest(source), self.assertRaisesRegex(TypeError, "of type") as caught:
                rngaudit.test(source, no_sample=True)
            self.assertNotRegex(repr(caught.exception), "7x7x7|77777")
        with self.assertRaisesRegex(rngaudit.Error, "not valid Unicode"):
            rngaudit.test(["7x7x7\ud800"] * 30, no_sample=True)

    def test_no_sample_refuses_to_compare_a_result_that_shows_values(self):
        with self.assertRaisesRegex(rngaudit.Error, "shows its values"):
            rngaudit.compare(small("pcg32"), "sfc64", no_sample=True)

    def test_numpy_is_not_needed(self):
        script = ("import sys; sys.modules['numpy'] = None\n"
                  "import random, rngaudit\n"
                  "rng = random.Random(1)\n"
                  "for source in (rng, rng.randbytes, [rng.random() for _ in range(999)],\n"
                  "               (rng.randrange(6) for _ in range(999))):\n"
                  "    rngaudit.assert_passes(source, only='frequency', max_bytes='64K')")
        subprocess.run([sys.executable, "-B", "-c", script], check=True, timeout=60)
