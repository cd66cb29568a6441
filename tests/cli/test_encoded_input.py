"""Raw words, dumps of bytes, runs of bits and digits, and binary arrays."""

import base64
import gzip
import os
import random
import struct
import threading

from harness import failures
from input_support import InputTest, draw, lines, npy, pack, rows

BYTES = random.Random(1).randbytes(6000)
BITS = draw(3000, lambda source: source.getrandbits(1))
DIGITS = draw(3000, lambda source: source.randrange(10))
DICE = draw(600, lambda source: source.randint(1, 6))
DOUBLES = draw(600, lambda source: source.random())


class Encodings(InputTest):
    def test_dumps_equal_their_bytes(self):
        self.assert_all_same(BYTES, {
            "gzip": gzip.compress(BYTES),
            "stated": (gzip.compress(BYTES), "--format", "raw"),
            "openssl rand -hex": BYTES.hex() + "\n",
            "prefix": "0x" + BYTES.hex().upper(),
            "xxd -p": BYTES.hex("\n", -30) + "\n",
            "od -An -tx1": rows(BYTES, 16, "", " {:02x}"),
            "colons": BYTES.hex(":"),
            "openssl rand -base64": base64.encodebytes(BYTES),
            "base64 in utf-16": base64.encodebytes(BYTES).decode().encode("utf-16"),
            "base64url": base64.urlsafe_b64encode(BYTES),
            "padded tokens": b"".join(base64.encodebytes(BYTES[at:at + 16])
                                      for at in range(0, len(BYTES), 16)),
            "bare tokens": b"".join(base64.b64encode(BYTES[at:at + 20])[:-1] + b"\n"
                                    for at in range(0, len(BYTES), 20)),
        })

    def test_bits(self):
        self.assert_all_same(lines(BITS), {
            "one run": rows(BITS, len(BITS), ""),
            "as NIST writes them": "   " + rows(BITS, 25, "").replace("\n", "\n   "),
            "spaced": rows(BITS, 40),
            "title": "Coin tosses\n" + rows(BITS, 50, ""),
            "table": "n,bit\n" + lines(f"{row},{bit}" for row, bit in enumerate(BITS)),
            "list": str(BITS),
        })
        self.assertEqual(self.read(rows(BITS, 25, ""))["source"]["format"], "bits")

    def test_digits(self):
        groups = rows(DIGITS, 5, "").split()
        self.assert_all_same(lines(DIGITS), {
            "one run": rows(DIGITS, len(DIGITS), ""),
            "a constant": "3." + rows(DIGITS, 70, ""),
            "groups": rows(groups, 10),
            "numbered groups": lines(f"{row:05}   {line}" for row, line in
                                     enumerate(rows(groups, 10).splitlines())),
            "plainly numbered": lines(f"{row} {line}" for row, line in
                                      enumerate(rows(groups, 8).splitlines(), 101)),
        })

    def test_a_stray_letter_is_named_with_its_line(self):
        def spoil(text, letter):
            parts = text.splitlines(keepends=True)
            return "".join(parts[:6] + [parts[6][:3] + letter + parts[6][4:]] + parts[7:])
        self.assert_complaints([
            (spoil(rows(BITS, 25, ""), "O"), "line 7: 'O' is not 0 or 1"),
            (spoil(rows(BITS, 25, ""), "2"), "line 7: '2' is not 0 or 1"),
            (spoil(rows(DIGITS, 50, ""), "a"), "line 7: 'a' is not a digit"),
            (spoil(BYTES.hex("\n", -30), "g"), "line 7: 'g'"),
            (spoil(base64.encodebytes(BYTES).decode(), "!"), "line 7: '!'"),
            (BYTES.hex()[:-1], "ends within a byte"),
        ])

    def test_binary_reals_equal_their_text(self):
        self.assert_all_same(lines(DOUBLES), {
            "f64": pack("<d", DOUBLES),
            "stated": (pack("<d", DOUBLES), "--format", "f64"),
            "f64, big-endian": pack(">d", DOUBLES),
            "f64, stated big-endian": (pack(">d", DOUBLES), "--format", "f64", "--endian", "big"),
            "npy": npy("<f8", (600,), pack("<d", DOUBLES)),
            "big-endian": npy(">f8", (30, 20), pack(">d", DOUBLES)),
            "gzip": gzip.compress(npy("<f8", (600,), pack("<d", DOUBLES))),
        })
        floats = [int(value * 2**24) / 2**24 for value in DOUBLES]
        self.assert_all_same(lines(floats), {
            "f32": pack("<f", floats),
            "f32, big-endian": pack(">f", floats),
            "npy": npy("<f4", (600,), pack("<f", floats)),
            "nine digits": lines(floats, "{:.9g}"),
            "eight decimals": lines(floats, "{:.8f}"),
        })

    def test_npy_integers(self):
        signed = [value - 4 for value in DICE]
        self.assertEqual(self.values(npy("<i8", (600,), pack("<q", DICE))), DICE)
        self.assertEqual(self.values(npy("|i1", (600,), pack("<b", signed))), signed)
        matrix = pack("<H", DICE)
        self.assertEqual(self.values(npy("<u2", (200, 3), matrix), "--column", "2"), DICE[1::3])
        self.assertEqual(self.values(npy("<u2", (200, 3), matrix, True), "--column", "2"),
                         DICE[200:400])
        for data in (matrix, matrix + b"\x01"):
            self.assertRegex(self.read(npy("<u2", (601,), data), status=3)["message"],
                             "cut short: it should hold 601 values, and ends after 600")
        self.assert_complaints([
            (npy("|O", (600,), matrix), "type that cannot be read"),
            (pack("<d", DOUBLES + [float("nan")]), "value 601: .*not a finite number"),
        ])

    def test_several_arrays_in_one_file(self):
        def piece(values):
            return npy("<u2", (len(values),), pack("<H", values))
        pieces = piece(DICE[:250]) + piece(DICE[250:500]) + piece(DICE[500:])
        self.assertEqual(self.values(pieces), DICE)
        self.assertEqual(self.values(gzip.compress(pieces)), DICE)
        self.assertEqual(self.values(pieces, "--member", "2"), DICE[250:500])
        self.assertIn("should hold 600", self.read(pieces[:-2], status=3)["message"])
        self.assert_complaints([
            (piece(DICE) + npy("<f8", (600,), pack("<d", DOUBLES)), "several arrays.*--member N"),
            (pieces, "no array '4'", "--member", "4"),
        ])


class RawWords(InputTest):
    def test_big_endian_words(self):
        for code, bits in (("H", 16), ("I", 32), ("Q", 64)):
            words = list(struct.unpack(f">{len(BYTES) * 8 // bits}{code}", BYTES))
            self.assertEqual(self.values(BYTES, "--bits", bits, "--endian", "big"), words)
            self.assertEqual(self.values(pack(">" + code, DICE), "--range", "0..6"), DICE)
        self.assert_same(self.audit("stdin64", "--endian", "big", "--only", "ks", stdin=BYTES),
                         self.read(lines(words)))
        self.assertIn("no meaning", self.complaint(lines(DICE), "--endian", "big"))

    def test_sparse_bytes_are_no_wider_words(self):
        for one_in in (10, 50, 500):
            bits = draw(5000, lambda source: int(source.randrange(one_in) == 0))
            self.assertEqual(self.values(bytes(bits), "--bits", "1"), bits)

    def test_standard_input_has_the_stated_width(self):
        for bits, code in ((8, "B"), (16, "H"), (32, "I"), (64, "Q")):
            done = self.rngaudit("generate", f"stdin{bits}", "--format", "dec", stdin=BYTES)
            self.assertEqual(tuple(map(int, done.stdout.split())),
                             struct.unpack(f"<{len(BYTES) * 8 // bits}{code}", BYTES))

    def test_the_width_of_a_word_follows_the_range(self):
        zero_based = [value - 1 for value in DICE]
        for code in "BHIQ":
            self.assertEqual(self.values(pack("<" + code, DICE), "--range", "1..6"), DICE)
            self.assertEqual(self.values(pack("<" + code, zero_based), "--range", "0..5"),
                             zero_based)
        signed = [value - 4 for value in DICE]
        self.assertEqual(self.values(pack("<h", signed), "--range", "-3..2"), signed)
        self.audit("stdin32", "--range", "1..6", "--only", "ks", stdin=pack("<I", DICE))

    def test_rand_as_32_bit_words(self):
        path = self.save(pack("<I", draw(20000, lambda source: source.getrandbits(31))))
        findings = [row["finding"] for row in failures(self.audit(path, "-b", "classic", status=1))]
        self.assertRegex(" ".join(findings), "(?i)bit 31 is always 0.*--bits 31")
        self.assertEqual(self.audit(path, "-b", "classic", "--bits", "31")["source"]["bits"], 31)

    def test_a_declared_range_is_honoured(self):
        words = pack("<I", [7, 4294967087, 4294967088])
        self.assertRegex(self.complaint(words, "--range", "0..4294967087"),
                         "word 3 .* is 4294967088, outside the declared range")

    def test_a_fifo(self):
        os.mkfifo(self.folder / "fifo")
        writer = threading.Thread(target=self.save, args=(BYTES, "fifo"))
        writer.start()
        self.assert_same(self.audit("fifo", "--only", "ks"), self.read(BYTES))
        writer.join()

    def test_bad_usage(self):
        self.save(BYTES, "data")
        for words, pattern in (
                (["mt1993"], "Did you mean 'mt19937'"),
                (["missing.bin"], "cannot open 'missing.bin'"),
                (["file:pcg32"], "cannot open 'pcg32'"),
                (["."], "is a folder"),
                (["stdin32"], "before its first 32-bit word"),
                (["stdin8", "--bits", "9"], "cannot hold 9-bit words"),
                (["stdin32", "--format", "dec"], "write '-'"),
                (["data", "--seed", "1"], "takes no seed"),
                (["data", "--column", "1"], "--column has no meaning"),
                (["data", "--range", "6..1"], "least value first"),
                (["data", "--range", "1-6"], "such as 1..6"),
                (["data", "--range", "1..6", "--bits", "3"], "only one"),
                (["pcg32", "--bits", "31"], "declares its own range")):
            with self.subTest(words):
                self.assertRegex(self.refusal("test", *words), pattern)
