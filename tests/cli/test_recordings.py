"""Recordings give the statistics of their samples."""

import random
import struct
import subprocess

from input_support import InputTest, draw, lines, pack
from packing import recording, through

BYTES = random.Random(1).randbytes(6000)
REALS = draw(600, lambda source: source.random())
LONG = random.Random(2).randbytes(600000)


def samples_of(frames, size):
    return [int.from_bytes(frames[at:at + size], "little", signed=True)
            for at in range(0, len(frames), size)]


def sox(kind, size=2, channels=1, output="-"):
    """The command that makes a recording of the raw samples on its standard input."""
    return ["sox", "-D", "-t", "raw", "-r", "44100", "-e", "signed", "-L", "-b", str(8 * size),
            "-c", str(channels), "-", "-t", *kind.split(), output]


class Wav(InputTest):
    def test_samples_equal_their_text(self):
        for size in (2, 3, 4):
            self.assertEqual(self.values(recording(BYTES, size)), samples_of(BYTES, size))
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
        expected = self.read(lines(struct.unpack("<300000h", LONG)))
        whole = recording(LONG)
        for content in (whole, whole + b"LIST\4\0\0\0INFO", whole[:40] + b"\xff" * 4 + LONG):
            self.assert_same(self.audit("-", "--only", "ks", stdin=content), expected)
        self.assertIn("should hold 300,000", self.read(whole[:-2000], status=3)["message"])

    def test_a_header_that_was_never_finished_is_named(self):
        self.assertIn("states no samples", self.complaint(recording(b"") + BYTES))


class OtherKinds(InputTest):
    def converted(self, frames, *form):
        subprocess.run(sox(*form, output="sound"), input=frames, cwd=self.folder, check=True,
                       capture_output=True)
        return (self.folder / "sound").read_bytes()

    def test_each_kind_and_width(self):
        for kind in ("aiff", "aifc", "au", "flac", "w64"):
            for size in (1, 2, 3) if kind == "flac" else (1, 2, 3, 4):
                with self.subTest(kind, size=size):
                    self.assertEqual(self.values(self.converted(BYTES, kind, size)),
                                     samples_of(BYTES, size))

    def test_a_little_endian_au_file(self):
        sound = self.converted(BYTES, "au -L")
        self.assertEqual(self.values(b"dns." + sound[4:]), samples_of(BYTES, 2))
        # SoX itself writes DEC's signature, which libsndfile does not know.
        self.assertIn("Save it as WAV", self.complaint(sound))

    def test_written_to_a_pipe_and_so_of_unknown_length(self):
        expected = self.read(recording(LONG, 3, 2), "--column", "2")
        for kind in ("wav", "aiff", "au", "flac"):
            with self.subTest(kind):
                self.assert_same(self.audit("-", "--only", "ks", "--column", "2",
                                            stdin=through(*sox(kind, 3, 2))(LONG)), expected)

    def test_an_au_file_that_states_2_gib_or_more(self):
        sound = self.converted(BYTES, "au")
        for length in (2**31 - 1, 3 << 30):
            self.assertEqual(self.values(sound[:8] + struct.pack(">I", length) + sound[12:]),
                             samples_of(BYTES, 2))

    def test_one_that_is_cut_short_is_incomplete(self):
        for kind in ("aiff", "au", "flac"):
            with self.subTest(kind):
                result = self.read(self.converted(LONG, kind)[:300000], status=3)
                self.assertIn("should hold 300,000", result["message"])

    def test_flac_of_unknown_length_that_stops_within_a_frame_is_refused(self):
        sound = through(*sox("flac"))(LONG)
        for length in (30000, 300000, len(sound) - 1):
            self.assertIn("is cut short after sample", self.complaint(sound[:length]))

    def test_a_damaged_flac_frame_is_refused_and_an_appended_tag_is_not(self):
        frames = LONG[:60000]
        sound = through("flac", "-c", "-")(recording(frames))
        self.assertEqual(self.values(sound + b"TAG" + bytes(125)), samples_of(frames, 2))
        for whole in (sound, through(*sox("flac"))(frames)):
            for place in (30000, len(whole) - 100):
                damaged = bytearray(whole)
                damaged[place] ^= 1
                self.assertIn("is a damaged recording", self.complaint(damaged))

    def test_other_sound_is_never_taken_for_raw_bytes(self):
        self.assert_complaints([(self.converted(BYTES, "caf"), "Save it as WAV"),
                                (self.converted(BYTES, "au -e mu-law"), "lost the samples")])
