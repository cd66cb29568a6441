#!/usr/bin/env python3
"""Runs clang-tidy on the units of build-check, and on the files that no target compiles.

    scripts/tidy/run.py [PART...]    only the units whose paths contain one of these

A unit that was clean is skipped until its flags, the rules, the tool or any file that it includes
has other contents. The cache is in ~/.cache/rngaudit-tidy, and serves every checkout.
"""

import concurrent.futures
import functools
import hashlib
import json
import os
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

HERE = pathlib.Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BUILD = ROOT / "build-check"
CACHE = pathlib.Path(os.environ.get("XDG_CACHE_HOME") or pathlib.Path.home() / ".cache",
                     "rngaudit-tidy")
# -H prints each file that is included, after a dot for each level.
OPTIONS = ["--quiet", f"--config-file={ROOT}/.clang-tidy", "--extra-arg=-H",
           "--extra-arg=-Wno-unknown-warning-option", "--extra-arg=-fno-caret-diagnostics"]
INCLUDED = re.compile(r"(?m)^\.+ (.*)\n")
STARTED = time.time()


class Unit(NamedTuple):
    path: str
    arguments: list[str]  # Those that tell clang-tidy how it is compiled.
    commands: str = ""  # What they make it find in the compilation database.


def all_units() -> list[Unit]:
    commands: dict[str, str] = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        if "/embedded/" not in entry["file"]:
            commands[entry["file"]] = commands.get(entry["file"], "") + entry["command"]
    units = [Unit(path, ["-p", str(BUILD)], text) for path, text in commands.items()]
    for patterns, flags in ((["examples/*.cpp", "tests/fuzz/*.cpp"], ["-std=c++20", f"-I{ROOT}"]),
                            (["*.c"], ["-std=c17"])):
        listed = subprocess.check_output(
            ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", *patterns],
            text=True)
        units += [Unit(str(ROOT / path), ["--", *flags, f"-I{ROOT}/include"])
                  for path in listed.split("\0") if path]
    return units


def digest(*texts: str) -> str:
    """The same in every checkout."""
    return hashlib.sha256("\0".join(texts).replace(f"{ROOT}", "").encode()).hexdigest()


@functools.cache
def file_digest(path: str) -> str:
    try:
        return hashlib.sha256(pathlib.Path(path).read_bytes()).hexdigest()
    except OSError:
        return "missing"


def installed_as(tool: pathlib.Path) -> str:
    """Changes with each update of clang-tidy, and of the GCC whose headers it picks."""
    probe = subprocess.run([tool, "--checks=-*,misc-unused-parameters", os.devnull, "--", "-xc++",
                            "-v"], capture_output=True, text=True, check=False)
    return file_digest(str(tool)) + probe.stderr.partition("search starts here")[2]


def plugin_options(tool: pathlib.Path, identity: str) -> list[str]:
    """Builds the plugin once. Without Clang's headers, clang-tidy runs at half the speed."""
    headers, source = tool.parents[1] / "include", HERE / "skip_libraries.cpp"
    if not all((headers / name).is_dir() for name in ("clang/AST", "llvm/ADT")):
        return []
    plugin = CACHE / f"{digest(identity, source.read_text())}.so"
    if not plugin.exists():
        with tempfile.TemporaryDirectory(dir=CACHE) as folder:
            subprocess.run([tool.with_name("clang++"), "-std=c++17", "-shared", "-fPIC",
                            "-fno-rtti", "-isystem", headers, source, "-o", f"{folder}/plugin.so"],
                           check=True)
            os.replace(f"{folder}/plugin.so", plugin)
    return [f"--load={plugin}"]


class Linter:
    def __init__(self, tool: pathlib.Path) -> None:
        identity = installed_as(tool)
        self.command = [str(tool), *OPTIONS, *plugin_options(tool, identity)]
        self.key = digest(identity, *self.command, file_digest(".clang-tidy"))

    def listing(self, unit: Unit) -> pathlib.Path:
        """Names the files that the unit included when it was last clean."""
        return CACHE / f"{digest(self.key, unit.path, *unit.arguments, unit.commands)}.inputs"

    def clean_mark(self, unit: Unit, inputs: list[str]) -> pathlib.Path:
        contents = digest(self.listing(unit).name, *inputs, *map(file_digest, inputs))
        return CACHE / f"{contents}.clean"

    def is_known_clean(self, unit: Unit) -> bool:
        listing = self.listing(unit)
        return listing.exists() and self.clean_mark(unit, listing.read_text().split("\n")).exists()

    def lint(self, unit: Unit) -> bool:
        done = subprocess.run([*self.command, unit.path, *unit.arguments], capture_output=True,
                              text=True, check=False)
        if done.returncode != 0:
            print(done.stdout + INCLUDED.sub("", done.stderr), end="", flush=True)
            return False
        inputs = sorted({path.removeprefix(f"{ROOT}/")
                         for path in (unit.path, *INCLUDED.findall(done.stderr))})
        mark = self.clean_mark(unit, inputs)
        # A file that was saved meanwhile may not be the one that was read.
        if all(os.path.exists(path) and os.path.getmtime(path) < STARTED for path in inputs):
            self.listing(unit).write_text("\n".join(inputs))
            mark.touch()
        return True


def main() -> None:
    os.chdir(ROOT)
    tool = shutil.which("clang-tidy")
    if tool is None:
        sys.exit("clang-tidy is not on PATH. scripts/check installs it.")
    units = [unit for unit in all_units()
             if any(part in unit.path.removeprefix(f"{ROOT}/") for part in sys.argv[1:] or [""])]
    if not units:
        sys.exit("No unit has such a path. Give a target, such as rngaudit_battery.")
    CACHE.mkdir(parents=True, exist_ok=True)
    linter = Linter(pathlib.Path(tool).resolve())
    due = [unit for unit in units if not linter.is_known_clean(unit)]
    # The longest lists of files first, so that short units fill the end.
    due.sort(key=lambda unit: -os.path.getsize(unit.path) if "/units/" in unit.path else 0)
    jobs = int(os.environ.get("JOBS", len(os.sched_getaffinity(0))))
    with concurrent.futures.ThreadPoolExecutor(jobs) as pool:
        failed = list(pool.map(linter.lint, due)).count(False)
    if failed:
        sys.exit(f"clang-tidy objects to {failed} of {len(units)} units.")
    print(f"clang-tidy: {len(units)} units are clean, {len(units) - len(due)} of them unchanged.")


if __name__ == "__main__":
    main()
