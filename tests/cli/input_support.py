"""What the tests of input formats share."""

import random
import struct

from harness import CliTest, statistics


def lines(values, form="{}"):
    return "".join(form.format(value) + "\n" for value in values)


def rows(values, width, separator=" ", form="{}"):
    return lines(separator.join(map(form.format, values[at:at + width]))
                 for at in range(0, len(values), width))


def draw(count, make, seed=1):
    source = random.Random(seed)
    return [make(source) for _ in range(count)]


def pack(code, values):
    return struct.pack(f"{code[0]}{len(values)}{code[1]}", *values)


def as_float(value):
    return struct.unpack("f", struct.pack("f", value))[0]


def shortest(value):
    """As NumPy, Rust and C++ print a float."""
    return next(text for digits in range(6, 10)
                if as_float(float(text := f"{value:.{digits}g}")) == value)


def npy(kind, shape, data, fortran=False):
    header = str({"descr": kind, "fortran_order": fortran, "shape": shape}).ljust(117) + "\n"
    return b"\x93NUMPY\x01\x00" + struct.pack("<H", len(header)) + header.encode() + data


class InputTest(CliTest):
    def save(self, content, name="input"):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def read(self, content, *flags, status=0):
        """A brief audit of a file with this content."""
        return self.audit(self.save(content), "--only", "ks", *flags, status=status)

    def values(self, content, *flags):
        done = self.rngaudit("generate", self.save(content), "--format", "dec", *flags)
        return [int(word) for word in done.stdout.split()]

    def complaint(self, content, *flags):
        return self.refusal("test", self.save(content), "--only", "ks", *flags)

    def assert_same(self, result, expected):
        self.assertEqual(result["run"]["values"], expected["run"]["values"])
        self.assertEqual(result["source"]["fingerprint"], expected["source"]["fingerprint"])
        shown, wanted = statistics(result), statistics(expected)
        for hidden in (each["id"] for each in result["results"] if each.get("statistic_hidden")):
            wanted[hidden] = (0, float(f"{wanted[hidden][1]:.3g}"))
        self.assertEqual(shown, wanted)

    def assert_all_same(self, clean, variants):
        """Each variant is a content, or a tuple of one and its flags."""
        expected = self.read(clean)
        for name, variant in variants.items():
            with self.subTest(name):
                self.assert_same(self.read(*variant if isinstance(variant, tuple) else [variant]),
                                 expected)

    def assert_complaints(self, cases):
        """Each case is a content, a pattern that its message must match, and flags."""
        for content, pattern, *flags in cases:
            with self.subTest(pattern, content=content[:40]):
                self.assertRegex(self.complaint(content, *flags), pattern)

    def notes(self, result):
        return " ".join(result["source"]["notes"])
