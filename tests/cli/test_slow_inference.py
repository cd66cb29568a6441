"""An inferred range or resolution raises no false alarm, and says what it could hide."""

from harness import failures
from input_support import InputTest, as_float, draw, lines, shortest


def float24(source):
    return source.getrandbits(24) / 2**24


class Inference(InputTest):
    def assert_sound(self, text, inferred, *flags):
        result = self.audit(self.save(text), *flags)
        self.assertIn(inferred, self.notes(result))

    def test_fair_integers_pass(self):
        for low, high in ((1, 6), (0, 9), (0, 63), (1, 49), (0, 65535), (1, 10**6), (0, 2**31 - 1),
                          (-2**31, 2**31 - 1), (0, 2**64 - 1)):
            with self.subTest(low=low, high=high):
                values = draw(20000, lambda source: source.randint(low, high))
                self.assert_sound(lines(values), "" if high == 10**6 else f"{low}..{high},")

    def test_an_odd_range_passes_beyond_the_sample(self):
        values = draw(600000, lambda source: source.randint(5 * 10**8, 3 * 10**9))
        result = self.audit(self.save(lines(values)), "-b", "classic")
        self.assertRegex(self.notes(result), "inferred from the first 262,144 values.*left out")
        self.assertGreater(result["run"]["values"], len(values) - 100)
        self.assertIn("line 600001: 7 lies outside the inferred",
                      self.complaint(lines(values + [7])))

    def test_fair_reals_pass(self):
        for make, form, steps in (
                (lambda source: source.random(), "{!r}", "2^-53"),
                (lambda source: source.random(), "{:.17g}", "2^-53"),
                (lambda source: source.random(), "{:.6f}", "1/1000000,"),
                (lambda source: source.random(), "{:.2f}", "1/100,"),
                (lambda source: source.random(), "{:.3f}", "1/1000,"),
                (lambda source: source.random(), "{:.4f}", "1/10000,"),
                (lambda source: source.random(), "{:g}", "1/1000000,"),
                (lambda source: source.random(), "{:.15g}", f"1/{10**15}"),
                (lambda source: source.random(), "{:.16f}", "2^-52"),
                (lambda source: source.getrandbits(64) / 2**64, "{!r}", "2^-52"),
                (lambda source: source.getrandbits(48) / 2**48, "{:.15g}", "2^-48"),
                (lambda source: (source.getrandbits(52) + 0.5) / 2**52, "{!r}", "2^-52"),
                (lambda source: (source.getrandbits(32) + 0.5) / 2**32, "{:.12f}", "2^-32"),
                (lambda source: source.getrandbits(15) / 32767, "{:f}", "2^-15"),
                (lambda source: source.getrandbits(31) / (2**31 - 1), "{!r}", "2^-31"),
                (lambda source: source.randrange(4294967088) / 4294967088, "{!r}", "1/4294967088"),
                (lambda source: source.randrange(10000019) / 10000019, "{!r}", "1/10000019"),
                (float24, "{!r}", "2^-24"),
                (float24, "{:.9g}", "2^-24"),
                (float24, "{:.7f}", "1/100000,"),
                (float24, "{:g}", "1/100000"),
                (lambda source: shortest(float24(source)), "{}", "2^-24"),
                (lambda source: shortest(as_float(source.random())), "{}", "2^-23")):
            with self.subTest(form=form, steps=steps):
                self.assert_sound(lines(draw(30000, make), form), "steps of " + steps)

    def test_reals_in_a_stated_interval(self):
        values = draw(30000, lambda source: source.uniform(-5, 20))
        for form in ("{!r}", "{:.3f}", "{:g}"):
            self.assert_sound(lines(values, form), "scaled from [-5, 20]", "--range", "-5..20")

    def test_a_loaded_die_fails(self):
        throws = draw(100000, lambda source: 6 if source.random() < 0.18 else source.randint(1, 5))
        result = self.audit(self.save(lines(throws)), "--keep-going", status=1)
        self.assertIn("frequency", {row["test"] for row in failures(result)})

    def test_what_inference_could_hide_is_said_and_can_be_settled(self):
        for values, flags in (
                (draw(5000, lambda source: source.randint(1, 5)), ("--range", "1..6")),
                (draw(5000, lambda source: source.getrandbits(31)), ("--bits", "32")),
                (draw(5000, lambda source: source.getrandbits(32) / 2**32), ("--bits", "53"))):
            path = self.save(lines(values))
            self.assertRegex(self.notes(self.audit(path)), "flaw cannot be seen.*" + flags[0])
            self.audit(path, *flags, status=1)

    def test_flawed_text_fails_and_is_not_refused(self):
        for values in ([4] * 5000, [0] * 5000, [0.5] * 5000, range(5000),
                       draw(5000, lambda source: int(source.expovariate(0.01))),
                       draw(5000, lambda source: source.random() / 2),
                       draw(5000, lambda source: source.choice((1, 2, 3, 5, 6)))):
            with self.subTest(values[:3]):
                self.audit(self.save(lines(values)), status=1)
