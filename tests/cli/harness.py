"""Runs the built program as a user would."""

import json
import os
import pathlib
import subprocess
import tempfile
import unittest

PROGRAM = os.environ["RNGAUDIT"]
ROOT = pathlib.Path(__file__).resolve().parents[2]


class CliTest(unittest.TestCase):
    """Gives each test an empty working folder, `self.folder`."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = pathlib.Path(scratch.name)

    def environment(self, more=None):
        """Under CTest, tests share the generators that the program compiles."""
        cache = pathlib.Path(os.environ.get("RNGAUDIT_BUILD_DIR", self.folder), "cache")
        return {**os.environ, "XDG_CACHE_HOME": str(cache), **(more or {})}

    def rngaudit(self, *args, status=0, stdin=b"", env=None):
        """Runs the program and asserts its exit status. Output comes back as bytes."""
        done = subprocess.run(
            [PROGRAM, *map(str, args)], input=stdin, capture_output=True, cwd=self.folder,
            env=self.environment(env), timeout=600, check=False)
        self.assertEqual(done.returncode, status, (args, done.stdout[-2000:], done.stderr))
        return done

    def audit(self, *args, **options):
        """The JSON result of `rngaudit test ARGS`."""
        return json.loads(self.rngaudit("test", *args, "--json", "-", **options).stdout)

    def refusal(self, *args, **options):
        """The message of a command that must exit 2."""
        return self.rngaudit(*args, status=2, **options).stderr.decode(errors="replace")


def statistics(result):
    """What must not depend on threads, selection or the way the values arrived."""
    return {row["id"]: (row.get("statistic"), row.get("p_value")) for row in result["results"]}


def failures(result):
    return [row for row in result["results"] if row["verdict"] == "fail"]
