"""What it costs to bring numbers in.

    inputs.py text RNGAUDIT [AWK]    reading text, beside awk summing the same file
    inputs.py release RNGAUDIT OLD   reading text, beside an earlier build
    inputs.py code RNGAUDIT          a header and a plugin, beside the same built-in engine
    inputs.py memory RNGAUDIT        peak memory at one and ten times the size, in each container

Every figure is the best of several runs on one thread. Reading is timed as a whole run of the
cheapest test, so it includes start-up, inference and the fingerprint.
"""

import os
import pathlib
import subprocess
import sys
import tempfile

from measure import best_of, cost_of, least_in_turns, show

ROOT = pathlib.Path(__file__).resolve().parents[2]
CHEAPEST = ["--only", "ks", "--threads", "1"]


def write_values(program, path, form, count):
    with open(path, "wb") as file:
        subprocess.run([program, "generate", "pcg64" if form == "float" else "pcg32", "--format",
                        form, "--count", str(count)], stdout=file, check=True)


def write_texts(program, folder, awk):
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
    return kinds


def text(program, folder, awk="awk"):
    for name, path in write_texts(program, folder, awk).items():
        field = ["-F,", "{s += $2} END {print s}"] if "CSV" in name else ["{s += $1} END {print s}"]
        theirs = best_of(f"{name}, awk", [awk, *field, path])
        best_of(f"{name}, rngaudit", [program, "test", path, *CHEAPEST], theirs)


def release(program, folder, old):
    kinds = write_texts(program, folder, "awk")
    write_values(program, kinds.setdefault("1,000 integers", folder / "few"), "dec", 1000)
    for name, path in kinds.items():
        commands = [[each, "test", path, *CHEAPEST] for each in (program, old)]
        ours, theirs = least_in_turns(commands, 9)
        show(name, ours, f"{ours.cpu / theirs.cpu:.2f} of the earlier build's CPU time")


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


# Each packs in a process of its own, since a child's peak memory starts from its parent's.
IN_PYTHON = f"PYTHONPATH={ROOT}/tests/cli python3 -Bc 'import sys, packing; sys.stdout.buffer.write"
PACKERS = {
    "plain": "cat words", "gzip": "gzip -1c words", "xz": "xz -0c words", "lzma": "lzma -0c words",
    "bzip2": "bzip2 -1c words", "zstd": "zstd -c words", "lz4": "lz4 -c words",
    "tar": "tar -c words", "tar.gz": "tar -c words | gzip -1", "zip": "zip -1q - words | cat",
    "zip in zstd": "zip -1q - words | zstd", "log": "sed 's/^/I (300) rng: /' words",
    "xxd": "xxd words.bin",
    "wav": IN_PYTHON + """(packing.recording(open("words.bin", "rb").read(), 4))'""",
    "xlsx": IN_PYTHON + """(packing.workbook({"S": [[int(x)] for x in open("words")]}))'""",
}


def memory(program, folder):
    costs = {name: [] for name in PACKERS}
    for count in (400_000, 4_000_000):
        write_values(program, folder / "words", "dec", count)
        write_values(program, folder / "words.bin", "raw", count)
        for name, packer in PACKERS.items():
            subprocess.run(f"{packer} > packed", shell=True, cwd=folder, check=True)
            costs[name].append(cost_of([program, "test", folder / "packed", *CHEAPEST]))
    for name, (small, large) in costs.items():
        if small.status != 0 or large.status != 0:
            sys.exit(f"{name} failed")
        show(name, large, f"{small.mebibytes:.0f} MiB at a tenth of the size")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["XDG_CACHE_HOME"] = scratch
        benchmark = {"text": text, "release": release, "code": code, "memory": memory}[sys.argv[1]]
        benchmark(sys.argv[2], pathlib.Path(scratch), *sys.argv[3:])
