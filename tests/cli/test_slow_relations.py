"""Each relation that a finding prints must hold on the user's own values."""

import random
import re
from fractions import Fraction

from harness import CliTest, failures

FINDERS = "spectral,lagged,lagged-bits,rank/1024"
# Without the slowest searches, which would find the same relations again.
LIGHT = ("--set", "dimensions=2,3,4,8", "--set", "lagged.max_lag=12000",
         "--set", "lagged-bits.max_lag=128")
COUNT = 40000


def number(text):
    return 2 ** int(text[2:]) if text.startswith("2^") else int(text)


class Quotients:
    """A list of values over one divisor. Few are looked at, and fractions are slow to make."""

    def __init__(self, values, divisor):
        self.values, self.divisor = values, divisor

    def __len__(self):
        return len(self.values)

    def __getitem__(self, at):
        return Fraction(self.values[at], self.divisor)


def part_of(values, meaning):
    """The values as `meaning` has them: "the low 16 bits of a value less 1", say."""
    if found := re.search(r"a value (less|plus|times) ([\d^]+)", meaning):
        by = number(found[2])
        change = {"less": lambda x: x - by, "plus": lambda x: x + by,
                  "times": lambda x: round(x * by)}[found[1]]
        values = [change(x) for x in values]
    if found := re.search(r"if that is below (\d+)", meaning):
        values = [x for x in values if x < int(found[1])]
    if found := re.search(r"the low (\d+) bits of", meaning):
        values = [x % 2 ** int(found[1]) for x in values]
    if found := re.search(r"divided by ([\d^]+)", meaning):
        values = Quotients(values, number(found[1]))
    return values


def planes(claim):
    found = re.fullmatch(r"(.*) is (?:within (\S+) of )?an integer(?: plus (\S+))?: all .*", claim)
    top, _, bottom = (found[3] or "0").partition("/")
    offset, within = Fraction(top) / number(bottom or "1"), Fraction(found[2] or 0)

    def holds(u, n):
        total = eval(found[1], {"u": u, "n": n}) - offset
        return abs(total - round(total)) <= within
    return holds


def lagged_sum(claim):
    found = re.fullmatch(r"x\[n\] = (.*?)(?:, give or take (a carry|\d+))? \(mod (\S+)\)", claim)
    modulus, slack = number(found[3]), int((found[2] or "0").replace("a carry", "2"))

    def rotl(word, turn):
        return (word << turn) % modulus | (word << turn) // modulus

    def holds(x, n):
        predicted = eval(found[1], {"x": x, "n": n, "rotl": rotl})
        return (x[n] - predicted + slack) % modulus <= 2 * slack
    return holds


def exclusive_or(claim):
    claim, _, loose = claim.removesuffix(" bits").partition(", but for the low ")
    code = claim.removesuffix(" is always 0").replace(" = ", " xor ").replace("xor", "^")
    code = re.sub(r"bit (\d+) of (x\[.*?\])", r"(\2 >> \1 & 1)", code)
    return lambda x, n: eval(code, {"x": x, "n": n}) >> int(loose or 0) == 0


def lagged_values(near, far, modulus, combine):
    generator = random.Random(1)
    x = [generator.randrange(modulus) for _ in range(far)]
    while len(x) < COUNT + far:
        x.append(combine(x[-near], x[-far]) % modulus)
    return x[far:]


class Relations(CliTest):
    def assert_holds(self, finding, values):
        """False for a finding that spells out no relation."""
        if re.search("tends to be|the xor of", finding):
            return False
        claim, meaning = re.fullmatch(r"(.*?)( \((?:u|x|n|a word) is .*\))?", finding).groups("")
        if "about" in claim:  # Words were dropped, so its lags are only means.
            return False
        claim, percent, step = re.fullmatch(
            r"(.*?)(?:, for (\d+)% of the \w+|, for one n in every (\d+))?", claim).groups()
        form = planes if "u[n" in claim else lagged_sum if "(mod" in claim else exclusive_or
        holds, x = form(claim), part_of(values, meaning)
        # The end of the stream, most of which no search has seen.
        end = len(x) - max(map(int, re.findall(r"\[n\+(\d+)", claim)), default=0)
        multiple = re.search(r"n is a multiple of (\d+)", meaning)
        step = int(step or (multiple[1] if multiple else 1))
        hits = [holds(x, n) for n in range(end - max(400, 20 * step), end)]
        rate = max(sum(hits[at::step]) / len(hits[at::step]) for at in range(step))
        self.assertGreaterEqual(rate, int(percent) / 100 - 0.1 if percent else 1, finding)
        return True

    def true_findings(self, values, *source):
        """By id. The source is a file of the values, unless an engine is named."""
        if source[0].startswith("--"):
            (self.folder / "values.txt").write_text("\n".join(map(str, values)))
            source = ("values.txt", *source)
        rows = failures(self.audit(*source, "--only", FINDERS, *LIGHT, "--keep-going", status=1))
        exact = [Fraction(x) if isinstance(x, (float, str)) else x for x in values]
        return {row["id"]: row["finding"] for row in rows
                if self.assert_holds(row["finding"], exact)}

    def engine_findings(self, engine, width):
        text = self.rngaudit("generate", engine, "-n", COUNT, "--format", "dec").stdout
        return self.true_findings(list(map(int, text.split())), engine,
                                  "--max-bytes", COUNT * width)

    def test_built_in_engines(self):
        for engine, width in [
                ("randu", 4), ("minstd0", 4), ("ansi-c", 4), ("drand48", 8), ("java", 4),
                ("lecuyer88", 4), ("fibonacci", 4), ("subtractive", 4), ("xorshift32", 4),
                ("lagged-fibonacci:r=55,s=24,op=xor,bits=64", 8), ("mwc1616", 4),
                ("lagged-fibonacci:r=55,s=24,op=+,bits=8", 1), ("lcg:a=69069,c=1,m=2^32", 4)]:
            with self.subTest(engine):
                self.assertTrue(self.engine_findings(engine, width))

    def test_a_multiplicative_generator_has_its_own_modulus(self):
        self.assertEqual(self.engine_findings("minstd", 4)["lagged/multiple"],
                         "x[n] = 48271*x[n-1] (mod 2147483647)")

    def test_ranges_that_do_not_start_at_0(self):
        def turned(near, far):
            return (near << 5 | near >> 27) + (far << 11 | far >> 21)

        for low, size, combine, ids in [
                (1, 10**9, int.__sub__, {"lagged/two-lags"}),
                (-2**31, 2**32, int.__xor__, {"lagged/two-lags", "lagged-bits", "rank/1024"}),
                (1000, 2**32, turned, {"lagged/rotations", "lagged-bits"}),
                (7, 2**40, int.__add__, {"lagged/low32/two-lags", "spectral/low16/dim8"}),
                (5, 2**32, lambda near, far: 1001 * far + near % 1000, {"lagged/multiple"})]:
            with self.subTest(low=low):
                values = [low + x for x in lagged_values(3, 7, size, combine)]
                found = self.true_findings(values, f"--range={low}..{low + size - 1}")
                self.assertLessEqual(ids, found.keys())

    def test_reals(self):
        for values in ([x / 2**53 for x in lagged_values(2, 5, 2**53, int.__add__)],
                       [f"0.{x:06}" for x in lagged_values(2, 5, 10**6, int.__sub__)]):
            found = self.true_findings(values, "--format", "float")
            self.assertLessEqual({"lagged/two-lags", "spectral/dim8"}, found.keys())

    def test_a_relation_among_the_low_bits_or_in_every_other_word(self):
        noise = random.Random(2)
        weak = lagged_values(2, 5, 2**32, int.__xor__)
        found = self.true_findings([noise.getrandbits(32) << 32 | x for x in weak], "--bits", 64)
        self.assertIn("lagged/low32/two-lags", found)
        halves = [x if n % 2 else noise.getrandbits(32)
                  for n, x in enumerate(x for x in weak[:COUNT // 2] for _ in range(2))]
        self.assertIn("for one n in every 2", self.true_findings(halves, "--bits", 32)["rank/1024"])
