"""The nist battery against the results of NIST's own program."""

import harness
import nist_inputs
import peer_results
from peer_results import settings

REFERENCE = peer_results.sections("nist.txt")


class Nist(harness.CliTest):
    def nist(self, data, *args, status=0):
        (self.folder / "input").write_bytes(data)
        return self.audit("input", "-b", "nist", *args, status=status)

    def assert_agrees(self, result, name):
        self.assertEqual(len(result["results"]), len(REFERENCE[name]))
        for row, p in zip(result["results"], REFERENCE[name]):
            with self.subTest(input=name, id=row["id"]):
                self.assertEqual(row["verdict"] == "skipped", p is None)
                if p is not None:
                    self.assertAlmostEqual(row["p_value"], p, delta=1e-6)
                    self.assertEqual("NIST marks" in row.get("note", ""), p < 0.01)

    def test_pi_as_raw_bytes(self):
        self.assert_agrees(self.nist(nist_inputs.pi()), "pi")

    def test_e_as_text(self):
        text = "".join(f"{byte:08b}\n" for byte in nist_inputs.e())
        self.assert_agrees(self.nist(text.encode()), "e")

    def test_the_width_of_raw_words_changes_nothing(self):
        for bits in 8, 16, 32, 64:
            self.assert_agrees(self.nist(nist_inputs.sound(), "--bits", bits), "sound")

    def test_flawed_inputs(self):
        self.assert_agrees(self.nist(nist_inputs.biased()), "biased")
        self.assert_agrees(self.nist(nist_inputs.congruential(), status=1), "congruential")

    def test_other_lengths_and_parameters(self):
        self.assert_agrees(self.nist(nist_inputs.sound(), *settings(
            sequence_bits=400009, sequences=1, frequency_block=20, template_bits=10,
            overlapping_bits=8, entropy_bits=5, serial_bits=7, complexity_block=999)),
            "prime length")
        self.assert_agrees(self.nist(nist_inputs.sound(300000), *settings(
            sequence_bits=2100000, frequency_block=30000, template_bits=12, overlapping_bits=10,
            entropy_bits=14, serial_bits=2, complexity_block=100)), "long")

    def test_sequences_start_where_nists_do(self):
        result = self.nist(nist_inputs.sound(), *settings(
            sequence_bits=5002, sequences=3, template_bits=4, entropy_bits=3, serial_bits=4))
        third = [row["data"]["p_values"][2] for row in result["results"]
                 if row["verdict"] != "skipped"]
        self.assertEqual(third, REFERENCE["third short sequence"])

    def test_final_analysis_of_100_sequences(self):
        result = self.nist(nist_inputs.sound(12500000))
        table = peer_results.lines("nist_final_analysis.txt")
        self.assertEqual(len(result["results"]), len(table))
        for row, line in zip(result["results"], table):
            data = row["data"]
            ours = [f"{count:.0f}" for count in data["histogram"]] + [f"{row['p_value']:.6f}"]
            ours += ["*"] * int(data["uniformity_marked"][0])
            ours += [f"{data['passed'][0]:.0f}/{data['sequences'][0]:.0f}"]
            ours += ["*"] * int(data["proportion_marked"][0])
            self.assertEqual(ours, line.split()[:-1], row["id"])
        shown = self.rngaudit("test", "input", "-b", "nist").stdout.decode()
        self.assertRegex(shown, r"12 +9 +12 +8 +11 +10 +10 +10 +8 +10 +0\.994250 +95/100 +\*")

    def test_a_short_input_is_incomplete_and_told_the_size(self):
        self.assertIn("125,000 bytes", self.nist(nist_inputs.sound(124996), status=3)["message"])
        result = self.nist(nist_inputs.sound(), *settings(sequences=3), status=3)
        self.assertIn("375,000 bytes", result["message"])
