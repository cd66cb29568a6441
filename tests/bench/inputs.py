"""What it costs to bring numbers in.

    inputs.py text RNGAUDIT [AWK]    reading text, beside awk summing the same file
    inputs.py code RNGAUDIT          a header and a plugin, beside the same built-in engine
    inputs.py memory RNGAUDIT        peak memory at one and ten times the size

Every figure is the best of several runs on one thread. Reading is timed as a whole run of the
cheapest test, so it includes start-up, inference and the fingerprint.
"""

import gzip
import os
import pathlib
import subprocess
import sys
import tempfile

from measure import best_of, least_in_turns, show

ROOT = pathlib.Path(__file__).resolve().parents[2]
CHEAPEST = ["--only", "ks", "--threads", "1"]


def write_values(program, path, form, count):
    with open(path, "wb") as file:
        subprocess.run([program, "generate", "pcg64" if form == "float" else "pcg32", "--format",
                        form, "--count", str(count)], stdout=file, check=True)


def text(program, folder, awk="awk"):
    words, doubles = folder / "words", folder / "doubles"
    write_values(program, words, "dec", 8_000_000)
    write_values(program, doubles, "float", 5_000_000)
    kinds = {"32-bit integers": words, "doubles": doubles}
    for name, source, recipe in (("dice", words, "{print $1 % 6 + 1}"),
                                 ("six decimals", doubles, '{printf "%.6f\\n", $1}'),
                                 ("CSV with an index", words, '{print NR "," $1 % 65536}')):
        kinds[name] = folder / name
        with open(kinds[name], "wb") as file:
            subprocess.run([awk, recipe, source], stdout=file, check=True)
    for name, path in kinds.items():
        field = ["-F,", "{s += $2} END {print s}"] if "CSV" in name else ["{s += $1} END {print s}"]
        theirs = best_of(f"{name}, awk", [awk, *field, path])
        best_of(f"{name}, rngaudit", [program, "test", path, *CHEAPEST], theirs)


def code(program, folder):
    examples = ROOT / "examples" / "generators"
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", f"-I{ROOT}/include", examples / "plugin.c",
                    "-o", folder / "rng.so"], check=True)
    sources = {"built in": "splitmix64", "header": f"{examples}/splitmix.hpp:SplitMix",
               "plugin": f"plugin:{folder}/rng.so"}
    for battery, rounds in (("quick", 5), ("classic", 25)):
        flags = ["--seed", 1, "--threads", 1, "-b", battery]
        costs = least_in_turns([[program, "test", each, *flags] for each in sources.values()],
                               rounds)
        for name, cost in zip(sources, costs):
            if cost.status != 0:
                sys.exit(f"the {name} source failed")
            show(f"{battery}, {name}", cost, f"{cost.cpu / costs[0].cpu:.2f} of the first")


def memory(program, folder):
    for count in (1_000_000, 10_000_000):
        plain, packed = folder / "words", folder / "words.gz"
        write_values(program, plain, "dec", count)
        # In pieces: a child's peak memory starts from its parent's.
        with open(plain, "rb") as source, gzip.open(packed, "wb", 1) as target:
            target.writelines(iter(lambda: source.read(1 << 16), b""))
        for path in (plain, packed):
            best_of(f"{count:,} values, {path.name}", [program, "test", path, *CHEAPEST], runs=1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["XDG_CACHE_HOME"] = scratch
        benchmark = {"text": text, "code": code, "memory": memory}[sys.argv[1]]
        benchmark(sys.argv[2], pathlib.Path(scratch), *sys.argv[3:])
