"""Numbers within the lines of a log, and the output of the real od, xxd and hexdump."""

import random
import struct
import subprocess

from harness import failures
from input_support import InputTest, draw, lines, rows

BYTES = random.Random(1).randbytes(6000)
WORDS = list(struct.unpack("<1500I", BYTES))
REALS = draw(600, lambda source: source.random() ** 2)


def log(form, values=WORDS):
    return lines(form.format(value, n=row, ms=300 + 10 * row, level="IIWED"[row % 5],
                             month=("Nov", "Dec")[row > 700], other=WORDS[7 * row % 1500] % 999,
                             time=f"12:{row // 600:02}:{row // 10 % 60:02}")
                 for row, value in enumerate(values))


class Logs(InputTest):
    def test_patterns(self):
        for form in (
                "\x1b[0;32mI ({ms}) rng: {}\x1b[0m", "\x1b[1m{}\x1b[m",
                "{level} ({ms}) rng: {:#x}",
                "{time}.{n:03} -> {:X}", "[{time}] {:08x}", "value={}", "Random number {}",
                "[{n:5}.{ms:06}] hwrng: got {:#010x} (4 bytes)", "rng[{n}] = {};", "x{n} = {}",
                "2024-03-01T{time}Z level=info seq={n} value={} ok=true", "Sample {n}: {:b}",
                "2024-03-01 {time},123 - root - INFO - {}", "INFO:root:{}", "adc: {}mV",
                "{month} 24 {time} host app[812]: {}", "np.uint32({})", "t={ms},r={}\r"):
            with self.subTest(form):
                self.assertEqual(self.values(log(form)), WORDS)

    def test_any_text_may_be_the_payload(self):
        fours = rows(WORDS, 4, ", ").splitlines()
        self.assertEqual(self.values(log("{time} rx: {}", fours)), WORDS)
        for separator in ("", " ", ":"):
            pieces = rows(BYTES, 16, separator, "{:02x}").splitlines()
            self.assertEqual(self.values(log("I ({ms}) rng: {}", pieces)), WORDS)
        self.assertEqual(self.values(log("v={}", [x - 2**31 for x in WORDS])),
                         [x - 2**31 for x in WORDS])
        self.assert_same(self.read(log("{time} u = {:.17g}", REALS), status=1),
                         self.read(lines(REALS), status=1))

    def test_signed_hexadecimal(self):
        signed = [x - 2**31 for x in WORDS]
        for form in ("v={:x}", "I ({ms}) rng: {:X}", "{time} -> {:x}", "{time} - INFO - {:#x}"):
            with self.subTest(form):
                self.assertEqual(self.values(log(form, signed)), signed)

    def test_a_counter_is_not_read_for_want_of_values(self):
        for form in ("seq={n} value=", "I ({ms}) rng: NaN"):
            self.assertRegex(self.complaint(log(form)), "no values after '(value|rng)'")

    def test_other_messages_are_skipped(self):
        for form, other in (("I ({ms}) rng: {}", "I (9) wifi: connected in 512 ms, rssi: -60"),
                            ("{time} -> {}", "12:00:00 -> 3 networks found")):
            body = log(form).splitlines(keepends=True)
            text = ("ets Jun  8 2016 00:22:57\nrst:0x1 (POWERON),boot:0x13\n" + "".join(body[:700])
                    + other + "\n" + "".join(body[700:]) + "Done: 1500 values\n")
            self.assertEqual(self.values(text), WORDS)
        self.assertIn("3 of the first", self.notes(self.read("a\nb\nc\n" + log("v={}"))))

    def test_a_table_with_words_is_no_log(self):
        for form in ("Player {other},{}", "{month}s {}", "{n};{time};note: {other}x;{}"):
            self.assertEqual(self.values(log(form)), WORDS)

    def test_several_fields_ask(self):
        text = log("t={ms} temp={other} rng={}")
        self.assertRegex(self.complaint(text), "1 .after 'temp='., 2 .after 'rng='.*--column")
        for column in ("rng", "2"):
            self.assertEqual(self.values(text, "--column", column), WORDS)

    def test_a_bad_value_is_named_with_its_line(self):
        self.assert_complaints([
            (log("v={}", WORDS[:9] + [bad] + WORDS[9:]), "line 10: " + pattern)
            for bad, pattern in (("NaN", "'NaN'"), ("4x", "'4x'"), ("", "the value is missing"),
                                 ("timeout", "'timeout'"))
        ])
        self.assertRegex(self.complaint(log("v={}") * 9 + log("w={}")), "line 14500: .*not follow")

    def test_flaws_are_found_and_placed(self):
        for values in ([7] * 600, range(600)):
            self.read(log("I ({ms}) rng: {}", values), "--bits", "32", status=1)
        text = "boot\n" + log("v={}", WORDS[:900] + [77] * 50 + WORDS[900:])
        (row, *_) = failures(self.audit(self.save(text), "--only", "stuck", status=1))
        self.assertEqual([row["where_in_input"][end] for end in ("first", "last")], [902, 951])


class Dumps(InputTest):
    def dump(self, command, data=BYTES):
        return subprocess.run([*command.split(), self.save(data, "data").name], cwd=self.folder,
                              capture_output=True, check=True).stdout

    def test_dumps_of_bytes(self):
        for command in (
                "od", "od -b", "od -c", "od -x", "od -tx1", "od -Ax -tx1z", "od -Ad -tx2 -w32",
                "od -tx1 -c", "od -An -tx1", "hexdump", "hexdump -C", "hexdump -b", "hexdump -c",
                "hexdump -o", "hexdump -x", "xxd", "xxd -b", "xxd -e", "xxd -g4", "xxd -g1 -u",
                "xxd -c 7", "xxd -d", "xxd -p", "xxd -i"):
            with self.subTest(command):
                self.assertEqual(self.values(self.dump(command, BYTES + b"end")), WORDS)

    def test_dumps_of_numbers(self):
        for command, code in (
                ("od -tu1", "B"), ("od -d", "H"), ("od -s", "h"), ("od -i", "i"), ("od -tx4", "I"),
                ("od -Ax -tu4", "I"), ("od -to4", "I"), ("od -tx8", "Q"), ("od -l", "q"),
                ("od -An -tu4", "I"), ("od -An", "H"), ("od -An -b", "B"), ("hexdump -d", "H")):
            with self.subTest(command):
                self.assertEqual(self.values(self.dump(command)),
                                 [x for (x,) in struct.iter_unpack("<" + code, BYTES)])

    def test_repeated_lines_come_back(self):
        for start in (0, 1600):
            data = BYTES[:start] + bytes(320) + BYTES[start:]
            for command in ("od", "od -tx4", "hexdump", "hexdump -C", "xxd -a"):
                with self.subTest(command, start=start):
                    self.assertEqual(self.values(self.dump(command, data), "--bits", "32"),
                                     [x for (x,) in struct.iter_unpack("<I", data)])

    def test_what_has_lost_bytes_is_refused(self):
        parts = self.dump("xxd").splitlines(keepends=True)
        self.assert_complaints([
            (self.dump("od -a"), "does not show every bit"),
            (b"".join(parts[:300] + parts[301:]), "line 301: the offset does not follow"),
            (b"".join(parts[:9] + [parts[9][:11] + b"g" + parts[9][12:]] + parts[10:]), "line 10"),
        ])
