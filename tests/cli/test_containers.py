"""Archives, compressors, workbooks and recordings give the statistics of what they hold."""

import io
import random
import struct
import tarfile
import zipfile

from harness import failures
from input_support import InputTest, draw, lines, npy, pack
from packing import CONTAINERS, recording, tarred, workbook, zipped

BYTES = random.Random(1).randbytes(6000)
DICE = draw(600, lambda source: source.randint(1, 6))
REALS = draw(600, lambda source: source.random())
TEXT = lines(DICE).encode()


def nested(data, *names):
    for name in names:
        data = CONTAINERS[name](data)
    return data


class Archives(InputTest):
    def test_each_container_from_a_file_and_a_pipe(self):
        expected = self.read(BYTES)
        for name, packed in CONTAINERS.items():
            with self.subTest(name):
                self.assert_same(self.read(packed(BYTES)), expected)
                self.assertEqual(self.rngaudit("generate", "-", "--format", "dec",
                                               stdin=packed(TEXT)).stdout, TEXT)

    def test_as_people_make_them(self):
        clutter = {"run/": b"", "run/._dice": BYTES, "__MACOSX/run/x": BYTES, "run/empty": b"",
                   "run/würfel.txt": TEXT}
        self.assert_all_same(TEXT, {
            "tar.gz": nested(TEXT, "tar", "gzip"),
            "tar.xz in zip": nested(TEXT, "tar", "xz", "zip"),
            "zip in tar.zst": nested(TEXT, "zip", "tar", "zstd"),
            "two xz streams": nested(TEXT[:99], "xz") + nested(TEXT[99:], "xz"),
            "two bzip2 streams": nested(TEXT[:99], "bzip2") + nested(TEXT[99:], "bzip2"),
            "stored zip": zipped({"dice": TEXT}, zipfile.ZIP_STORED),
            "zip from macOS": zipped(clutter),
            "tar from macOS": tarred(clutter, tarfile.GNU_FORMAT),
            "npz": zipped({"arr_0.npy": npy("|u1", (600,), bytes(DICE))}),
            "declared": (nested(bytes(DICE), "xz"), "--format", "raw8", "--range", "1..6"),
        })

    def test_several_members_ask(self):
        members = {"README": b"Some dice.\n", "run/dice.txt": TEXT, "noise.bin": BYTES}
        for archive in (zipped(members), tarred(members), nested(tarred(members), "gzip")):
            self.assertRegex(self.complaint(archive), r"2 \('run/dice.txt'\), 3 .*--member NAME")
            self.assertRegex(self.complaint(archive, "--member", "x"), "no single file 'x'")
            for name in ("2", "dice", "dice.txt", "run/dice.txt"):
                self.assertEqual(self.values(archive, "--member", name), DICE)
        outer = zipped({"a.tar": tarred(members), "b": BYTES})
        self.assertEqual(self.values(outer, "--member", "a.tar", "--member", "dice"), DICE)
        long = random.Random(2).randbytes(5 << 20)
        self.assertRegex(self.complaint(tarred({"long": long, "b": BYTES})), "several files")
        self.assertRegex(self.complaint(TEXT, "--member", "1"), "has no members")

    def test_own_bytes_are_tested_only_on_request(self):
        archive = tarred({"a": BYTES})
        result = self.read(archive, "--format", "raw", status=1)
        self.assertEqual(result["run"]["bytes"], len(archive))
        self.assert_complaints([
            (start + BYTES, "give --format raw") for start in
            (b"Rar!\x1a\x07\x01\0", b"\x89PNG\r\n", b"\x89HDF\r\n", b"OggS", b"\xd0\xcf\x11\xe0")])

    def test_damage_is_refused(self):
        for name, packed in CONTAINERS.items():
            with self.subTest(name):
                self.assertRegex(self.complaint(packed(BYTES)[:3000]), "damaged")
                self.assertRegex(self.complaint(packed(b"")), "is empty|no file with|damaged")

    def test_limits(self):
        blanks = b"1 2 3 4\n" * 9 + b" " * (65 << 20)
        self.assert_complaints([
            (nested(TEXT, *["xz"] * 5), "more than 4 deep"),
            (nested(TEXT, "zip", "tar", "zip", "zstd", "zip"), "more than 4 deep"),
            (nested(blanks, "zstd"), "limit of 64 MiB"),
            (nested(nested(b"1 2 3", "gzip") + bytes(65 << 20), "zstd"), "limit of 64 MiB"),
            (zipped({str(i): b"" for i in range(10001)}, zipfile.ZIP_STORED), "limit of 10,000"),
        ])

    def test_places_count_within_the_member(self):
        raw = BYTES[:4000] + b"\x4d\0\0\0" * 50 + BYTES[4000:]
        for content, first in ((nested(raw, "tar", "xz"), 4000), (recording(raw, 4), 4044)):
            (row, *_) = failures(self.audit(self.save(content), "--only", "stuck", status=1))
            self.assertEqual(row["where_in_input"]["first"], first)
            self.assertEqual(row["where_in_input"]["last"], first + 199)


class Workbooks(InputTest):
    def test_a_sheet_equals_its_csv(self):
        column = [[value] for value in REALS]
        days = draw(600, lambda source: source.randrange(40000, 46000))
        self.assert_all_same(lines(REALS), {
            "one column": workbook({"Sheet1": column, "Sheet2": [], "Notes": [["By hand"]]}),
            "set in": workbook({"S": [["Run 7, März"], [], [None, "i", "R"]]
                                + [[None, i, value] for i, value in enumerate(REALS, 1)]}),
            "a grid": workbook({"S": [REALS[at:at + 10] for at in range(0, 600, 10)]}),
            "formulas": workbook({"S": [[("", f"<f>RAND()</f><v>{x:.16E}</v>")] for x in REALS]}),
            "text": workbook({"S": [[str(value)] for value in REALS]}),
            "inline": workbook({"S": [[('t="inlineStr"', f"<is><t>{x}</t></is>")] for x in REALS]}),
            "dates": workbook({"S": [[('s="1"', f"<v>{day}</v>"), "Doe, J.", value]
                                     for day, value in zip(days, REALS)]}),
            "chosen": (workbook({"a": [[1]], "b": [["u", "v"]] + [[7, x] for x in REALS]}),
                       "--member", "b", "--column", "v"),
            "in a zip": zipped({"book.xlsx": workbook({"S": column})}),
        })

    def test_what_is_wrong_is_named(self):
        def with_sheet(xml):
            with zipfile.ZipFile(io.BytesIO(workbook({"S": []}))) as book:
                parts = {name: book.read(name) for name in book.namelist()}
            return zipped({**parts, "xl/worksheets/sheet0.xml": xml})
        column = [[value] for value in DICE]
        self.assert_complaints([
            (workbook({"a": column, "b": column}), r"sheets: 1 \('a'\), 2 \('b'\).*--member"),
            (workbook({"S": column + [[], [('t="e"', "<v>#DIV/0!</v>")]]}),
             "sheet 'S' .*line 602: '#DIV/0!'"),
            (workbook({"S": column + [[("", "<f>RAND()</f>")]]}), "line 601: '=formula"),
            (with_sheet("<worksheet><sheetData>"), "cannot be read"),
            (with_sheet('<!DOCTYPE a [<!ENTITY b "c">]><a/>'), "DOCTYPE"),
            (with_sheet("<a>" * 300), "limit of 256"),
            (with_sheet("<a b='" + "c" * 2**21), "limit of 1 MiB"),
            (zipped({"[Content_Types].xml": "<Types/>", "word/document.xml": "<a/>"}), "or CSV"),
        ])


class Recordings(InputTest):
    def test_samples_equal_their_text(self):
        for size in (2, 3, 4):
            samples = [int.from_bytes(BYTES[at:at + size], "little", signed=True)
                       for at in range(0, len(BYTES), size)]
            self.assertEqual(self.values(recording(BYTES, size)), samples)
        self.assertEqual(self.values(recording(BYTES, 1)), [byte - 128 for byte in BYTES])
        self.assertEqual(self.values(recording(BYTES, 1), "--range", "0..255"), list(BYTES))
        floats = recording(pack("<f", REALS), 4)
        self.assert_all_same(pack("<f", REALS), {"floats": floats[:20] + b"\3" + floats[21:]})

    def test_channels_ask(self):
        stereo, samples = recording(BYTES, 2, 2), list(struct.unpack("<3000h", BYTES))
        self.assertRegex(self.complaint(stereo), "channels 1 to 2.*--column")
        self.assertEqual(self.values(stereo, "--column", "2"), samples[1::2])
        self.assertEqual(self.values(stereo, "--column", "all"), samples)

    def test_a_long_one_from_a_pipe(self):
        frames = random.Random(2).randbytes(600000)
        expected = self.read(lines(struct.unpack("<300000h", frames)))
        whole = recording(frames)
        for content in (whole, whole + b"LIST\4\0\0\0INFO", whole[:40] + b"\xff" * 4 + frames):
            self.assert_same(self.audit("-", "--only", "ks", stdin=content), expected)
        self.assertIn("should hold 300,000", self.read(whole[:-2000], status=3)["message"])
