"""Whatever its range, type, printing and container, a sound source never fails, and RANDU never
passes. DRAWS=0:5000 in the environment chooses other draws than the first few."""

import collections
import json
import os
import random
import subprocess

from harness import PROGRAM
from input_support import InputTest, as_float, lines, npy, pack, rows, shortest
from packing import CONTAINERS, recording, through, workbook

# The tests that a wrong range or grid sets off, and one that sees RANDU's planes.
BATTERY = {"budget": "64M", "checks": [
    {"test": "spectral", "parameters": {"dimensions": [3, 16]}},
    *({"test": test} for test in (
        "frequency", "ks", "serial", "gap", "runs", "bits", "bit-pairs", "differences", "distinct",
        "equal-values", "common-values", "leading-zeros", "stuck"))]}

INTEGER_RANGES = [(0, 1), (1, 6), (0, 9), (1, 49), (1, 100), (0, 255), (-128, 127), (0, 1023),
                  (1, 9999), (0, 32767), (0, 65535), (1, 99999), (-1000, 1000), (10**5, 10**6 - 1),
                  (0, 2**24 - 1), (1, 2**31 - 2), (0, 2**32 - 1), (-2**31, 2**31 - 1),
                  (0, 10**12), (0, 2**64 - 1)]
REAL_RANGES = [(0, 1)] * 6 + [(-1, 1), (0, 10), (0, 100), (1, 2), (-5, 20), (0, 360), (0, 255),
                              (-0.5, 0.5), (0, 6.283185307179586), (100, 200), (0, 10**6),
                              (0, 0.001), (1, 100), (0, 10**9)]
# Integers from 0 to the first, divided by the second.
DIVISIONS = [(2**53 - 1, 2**53)] * 3 + [(2**24 - 1, 2**24)] * 3 + [
    (2**32 - 1, 2**32), (2**32 - 1, 2**32 - 1), (2**31 - 1, 2**31 - 1), (2**48 - 1, 2**48 - 1),
    (2**64 - 1, 2**64), (2**23 - 1, 2**23), (32767, 32767), (32767, 32768), (65535, 65535),
    (4095, 4095), (1023, 1023), (100, 100), (1000, 1000)]
LINES = ["{}"] * 4 + ["value={}", "{n},{}", "12:00:{n:02}.000 -> {}", "{n};run;{}",
                      "\x1b[0;32mI ({n}) rng: {}\x1b[0m", '{{"i": {n}, "x": {}}}']
DUMPS = ["od", "od -tx1", "xxd", "xxd -b", "hexdump", "hexdump -C"]
# A hundred floats in their shortest form, reals that are nearly whole, and RANDU at few levels.
HARD_DRAWS = (1917, 2305, 1843, 1993)


def sound(seed):
    return random.Random(seed).randrange


def randu(seed):
    state = 2 * seed + 1

    def below(limit):
        nonlocal state
        state = state * 65539 % 2**31
        return state * limit >> 31
    return below


def as_text(plan, cells):
    form = plan.choice(LINES)
    if form == "{}" and plan.random() < 0.4:
        return form, rows(cells, plan.choice([4, 10]), plan.choice([" ", ", ", "\t"])).encode()
    return form, lines(form.format(cell, n=n) for n, cell in enumerate(cells)).encode()


def integer_file(plan, below, count):
    """A description, the content, its flags, and how many values it can tell apart."""
    low, high = plan.choice(INTEGER_RANGES)
    values = [low + below(high - low + 1) for _ in range(count)]
    flags = plan.choice([[], [f"--range={low}..{high}"]])
    codes = [code for code, bits in zip("BHIQ", (8, 16, 32, 64)) if high < 2**(bits - (low < 0))]
    code = plan.choice(codes).lower() if low < 0 else plan.choice(codes)
    way = plan.choice(["{}", "{}", "{}.0", "{:#x}", "{:#b}", "{:#o}", "{:x}", "{:b}", "padded",
                       "step", "<", ">", "dump", "npy", "sheet", "recording"])
    if way in ("<", ">", "dump"):
        content = pack((">" if way == ">" else "<") + code, values)
        # Only a flag can tell a full word's byte order, or that its top bit is meant to be dead.
        flags = [f"--range={low}..{high}"] if high == 2**31 - 2 else flags
        flags += ["--endian", "big"] if way == ">" and high >= 32767 else []
        if way == "dump":
            way = plan.choice(DUMPS)
            content = through(*way.split())(content)
    elif way == "npy":
        size = len(pack("<" + code, [0]))
        content = npy(f"<{'i' if low < 0 else 'u'}{size}", (count,), pack("<" + code, values))
    elif way == "sheet":
        content = workbook({"S": [["n", "x"], *map(list, enumerate(values))]})
    elif way == "recording" and high < 2**31:
        content = recording(pack("<i", values), 4)
    elif way == "step" and high < 2**60:
        flags, content = [], lines(5 * value for value in values).encode()
    else:
        way = f"{{:0{len(str(high))}}}" if way == "padded" else way if "{" in way else "{}"
        form, content = as_text(plan, [way.format(value) for value in values])
        # JSON has decimal numbers only.
        if '"' in form and way in ("{:x}", "{:b}"):
            content = lines(values, way).encode()
        way += " in " + form
    return f"{low}..{high} {code} {way!r}", content, flags, high - low + 1


def real_file(plan, below, count):
    low, high = plan.choice(REAL_RANGES)
    top, divisor = plan.choice(DIVISIONS)
    kind = plan.choice(["double", "double", "float", "float at the end"])
    each = as_float if kind == "float" else float
    values = [each(each(low) + each(each(below(top + 1) / divisor) * each(high - low)))
              for _ in range(count)]
    values = values if kind == "double" else list(map(as_float, values))
    flags = [] if (low, high) == (0, 1) else [f"--range={low}..{high}"]
    code = "d" if kind == "double" else "f"
    decimals = 5 if high < 0.01 else 2
    way = plan.choice(["{!r}", "{:f}", "{:g}", "{:e}", "{:.9g}", "{:.15g}", "{:.17g}", "{:.18e}",
                       *(f"{{:.{decimals + more}f}}" for more in (0, 1, 2, 3, 5, 6, 8)),
                       "{:.4g}", "shortest", "<", ">", "npy", "sheet"])
    if way in ("<", ">"):
        content = pack(way + code, values)
    elif way == "npy":
        content = npy("<f8" if code == "d" else "<f4", (count,), pack("<" + code, values))
    elif way == "sheet":
        content = workbook({"S": [[value] for value in values]})
    else:
        printed = way.format if way != "shortest" else repr if code == "d" else shortest
        form, content = as_text(plan, list(map(printed, values)))
        way += " in " + form
    return f"{low}..{high} {top}/{divisor} {kind} {way!r}", content, flags, 100


def drawn_file(seed, source):
    plan = random.Random(f"plan {seed}")
    count = plan.choice([100, 1000, 3000, 3000, 6000, 20000])
    # RANDU's planes take thousands of values to show through two decimals.
    count = 6000 if source is randu else count
    name, content, flags, levels = plan.choice([integer_file, real_file, real_file])(
        plan, source(seed), count)
    layers = plan.sample(sorted(CONTAINERS), plan.choice([0, 1, 1, 2]))
    for layer in layers:
        content = CONTAINERS[layer](content)
    return f"draw {seed}: {count} of {name} {layers} {flags}", content, flags, levels


class AnyInput(InputTest):
    def outcome(self, content, flags):
        done = subprocess.run([PROGRAM, "test", self.save(content), "-b", self.battery, "--threads",
                               "1", *flags], capture_output=True, text=True, check=False)
        return done.returncode, (done.stderr + done.stdout)[:400]

    def test_draws(self):
        self.battery = self.save(json.dumps(BATTERY), "battery.json")
        tally = collections.Counter()
        for seed in (*range(*map(int, os.environ.get("DRAWS", "0:24").split(":"))), *HARD_DRAWS):
            name, content, flags, levels = drawn_file(seed, sound)
            status, output = self.outcome(content, flags)
            tally["sound", status] += 1
            with self.subTest(name):
                # Refusing everything would be no merit: only a doubt may, with its flag.
                self.assertTrue(status == 0 or (status == 2 and "is a guess" in output), output)
            # Its top few bits alone are sound.
            if levels >= 49:
                name, content, flags, _ = drawn_file(seed, randu)
                status, output = self.outcome(content, flags)
                tally["randu", status] += 1
                with self.subTest("RANDU, " + name):
                    self.assertIn(status, (1, 2), output)
        if "DRAWS" in os.environ:
            print(sorted(tally.items()))
