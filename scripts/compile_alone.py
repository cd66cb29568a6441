#!/usr/bin/env python3
"""Checks that each C++ file compiles alone, which the unity build cannot show.

    scripts/compile_alone.py [PATH...]    only the files under these paths

Most of the time would go to reading library headers again and again. So files that include much the
same ones form a batch, and those that all of the batch include are precompiled. No file thus sees a
header that it did not ask for. Clang does this faster than GCC, with the same standard library.
"""

import concurrent.futures
import functools
import json
import os
import pathlib
import re
import shlex
import subprocess
import sys
import tempfile

BATCH_FILES = 20
# Headers that no macro of ours configures, so that they may come first.
PRECOMPILABLE = re.compile(r"\w+|(fmt|gmock|gtest|nlohmann)/.*|gmpxx\.h|rapidcheck\.h")
# Files are sorted by which of these they include, the slowest to read first.
SLOW_HEADERS = ("gmock/gmock.h", "gtest/gtest.h", "nlohmann/json.hpp", "gmpxx.h", "functional",
                "memory", "fmt/format.h", "algorithm", "cmath", "string", "vector")


@functools.cache
def includes_of(path: str, opening: str) -> list[str]:
    return re.findall(rf'(?m)^#include {opening}([^">]+)', pathlib.Path(path).read_text())


def library_headers(path: str) -> set[str]:
    """Those that the file includes, itself or through headers of ours."""
    ours = [path]
    for file in ours:
        ours += [name for name in includes_of(file, '"')
                 if name not in ours and os.path.exists(name)]
    return {name for file in ours for name in includes_of(file, "<")
            if PRECOMPILABLE.fullmatch(name)}


def files_to_check(paths: list[str]) -> list[str]:
    listed = subprocess.check_output(
        ["git", "ls-files", "--cached", "--others", "--exclude-standard", "--", *paths],
        text=True).splitlines()
    files = [path for path in listed if path.endswith((".cpp", ".hpp")) and os.path.exists(path)
             and not path.startswith(("examples/", "engines/external/glue/", "scripts/"))]
    # A header that some file includes before all else is checked with that file.
    proven = {name for path in files for name in includes_of(path, '["<]')[:1]}
    return [path for path in files if path not in proven]


def preprocessor_flags() -> list[str]:
    """The include paths and the definitions of all targets."""
    subprocess.run(["cmake", "--preset", "check"], check=True, stdout=subprocess.DEVNULL)
    units = json.loads(pathlib.Path("build-check/compile_commands.json").read_text())
    words = (word for unit in units
             for word in shlex.split(unit["command"].replace("-isystem ", "-isystem")))
    return list(dict.fromkeys(word for word in words if word.startswith(("-I", "-isystem", "-D"))))


def check_batch(compiler: list[str], files: list[str]) -> list[str]:
    """Returns the files that do not compile, after the compiler has said why."""
    shared = sorted(set.intersection(*map(library_headers, files)))
    with tempfile.TemporaryDirectory() as folder:
        header = pathlib.Path(folder, "shared.hpp")
        header.write_text("".join(f"#include <{name}>\n" for name in shared))
        precompiled = f"{folder}/shared.pch"
        subprocess.run([*compiler, "-fpch-instantiate-templates", header, "-o", precompiled],
                       check=True)
        command = [*compiler, "-fsyntax-only", "-include-pch", precompiled, "-xc++"]
        return [path for path in files if subprocess.call([*command, path]) != 0]


def main() -> None:
    os.chdir(pathlib.Path(__file__).resolve().parents[1])
    files = files_to_check(sys.argv[1:])
    if not files:
        sys.exit("No C++ file is there. Give paths from the top of the repository.")
    files.sort(key=lambda path: [name not in library_headers(path) for name in SLOW_HEADERS])
    batches = [files[start:start + BATCH_FILES] for start in range(0, len(files), BATCH_FILES)]
    compiler = ["clang++", "-std=c++20", "-w", *preprocessor_flags()]
    jobs = int(os.environ.get("JOBS", len(os.sched_getaffinity(0))))
    with concurrent.futures.ThreadPoolExecutor(jobs) as pool:
        failed = sum(pool.map(functools.partial(check_batch, compiler), batches), [])
    if failed:
        sys.exit(f"These files do not compile alone. Include what they use: {' '.join(failed)}")
    print(f"{len(files)} files compile alone.")


if __name__ == "__main__":
    main()
