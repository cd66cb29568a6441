"""Keywords, results and reports; and how a run shares the interpreter."""

import contextlib
import datetime
import html
import io
import json
import os
import pickle
import random
import re
import signal
import subprocess
import sys
import textwrap
import threading
import time

import numpy

import rngaudit
from harness import CliTest
from python_support import COUNT, SMALL, SMALL_FLAGS, PackageTest, generator, small

ENDLESS = {"only": "gap", "max_bytes": "1024T"}


class Keywords(PackageTest):
    def test_every_flag_of_the_command_is_a_keyword(self):
        flags = re.findall(r"(?m)^\s+(?:-\w,\s*)?--([a-z-]+)",
                           self.rngaudit("test", "--help").stdout.decode())
        self.assertIn("max-bytes", flags)
        absent = {flag.replace("-", "_"): None for flag in flags if flag != "help"}
        self.assertTrue(rngaudit.test("pcg32", **{**absent, **SMALL, "max_bytes": "64K"}))
        self.assertIn("max_bytes=SIZE", rngaudit.test.__doc__)

    def test_values_of_each_type(self):
        result = rngaudit.test(
            "randu", "classic", seed=numpy.int64(7), only=("frequency", "autocorrelation"),
            allow="frequency", alpha=1e-9, max_bytes=2.0**17, keep_going=True, across_seeds=False,
            max_time=datetime.timedelta(minutes=1), set={"autocorrelation.lags": [1, 5]})
        expected = self.audit(
            "randu", "-b", "classic", "--seed", 7, "--only", "frequency,autocorrelation", "--allow",
            "frequency", "--alpha", "1e-9", "--max-bytes", "128K", "--keep-going", "--set",
            "autocorrelation.lags=1,5")
        self.assert_same(result, expected)
        for key in ("battery", "alpha"):
            self.assertEqual(result.to_dict()[key], expected[key])
        self.assertTrue(result.passed and result.failures[0].tolerated)

    def test_bad_keywords_are_refused(self):
        for source, keywords, error, words in (
                ("pcg32", {"max_byte": 1}, TypeError, "Did you mean 'max_bytes'"),
                ("pcg32", {"alpha": 2}, rngaudit.Error, "alpha cannot be '2'"),
                ("pcg32", {"seed": True}, TypeError, "seed cannot be True"),
                ("pcg32", {"keep_going": "no"}, TypeError, "True or False"),
                ("pcg32", {"only": []}, rngaudit.Error, "names no test"),
                ("pcg32", {"battery": "quik"}, rngaudit.Error, "quick"),
                ([1, 2], {"range": 6}, TypeError, "both ends"),
                ([1, 2], {"format": "raw"}, rngaudit.Error, "Leave out format"),
                ([1, 2], {"dist": "normal", "bits": 8}, rngaudit.Error, "Leave out --bits"),
                (generator().bytes(999), {"dist": "normal"}, rngaudit.Error, "gives bytes"),
                (generator(), {"seed": 1}, rngaudit.Error, "Leave out seed"),
                (generator(), {"streams": 4}, rngaudit.Error, "Leave out streams"),
                (generator(), {"range": (1, 6)}, rngaudit.Error, "Leave out range"),
                (generator(), {"bits": 16}, rngaudit.Error, "32 or 64"),
                (random.Random(), {"dist": "normal"}, rngaudit.Error, "its methods")):
            with self.subTest(words), self.assertRaisesRegex(error, words):
                small(source, **keywords)

    def test_a_baseline_as_a_file_or_a_result(self):
        def skewed(seed):
            return generator(seed).random(COUNT) ** 2

        good = small(generator().random(COUNT), json=self.folder / "good.json")
        self.assertFalse(small(skewed(1), baseline=self.folder / "good.json"))
        known = small(skewed(1), keep_going=True)
        self.assertTrue(small(skewed(1), baseline=known, same_stream=True))
        self.assertTrue(small(generator(2).random(COUNT), baseline=good))
        self.assertFalse(small(generator(2).random(COUNT), baseline=good, same_stream=True))


class Reports(PackageTest):
    def test_the_attributes_are_those_of_the_command(self):
        result = rngaudit.test("randu", "classic")
        expected = self.audit("randu", "-b", "classic", status=1)
        self.assertEqual((result.verdict, result.passed, result.values, result.fingerprint),
                         ("fail", False, expected["run"]["values"],
                          expected["source"]["fingerprint"]))
        self.assertEqual([(row.id, row.verdict, row.p_value, row.finding)
                          for row in result.statistics],
                         [(row["id"], row["verdict"], row.get("p_value"), row.get("finding", ""))
                          for row in expected["results"]])
        self.assertRegex(repr(result), r"^<rngaudit.Result: FAIL +randu fails .*>$")
        self.assertEqual(pickle.loads(pickle.dumps(result)).statistics, result.statistics)
        bounds = rngaudit.test("pcg32", only="bits", max_bytes="1M").rules_out
        self.assertIn("bit-bias", [bound.kind for bound in bounds])
        self.assertEqual(f"rngaudit {rngaudit.__version__}\n",
                         self.rngaudit("--version").stdout.decode())

    def test_each_report_is_the_one_that_the_command_makes_of_the_json(self):
        result = small(generator().random(COUNT) ** 2, name="<mine>", junit=self.folder / "a.xml")
        for suffix in ("json", "html", "md", "txt"):
            result.save(self.folder / f"a.{suffix}")
        printed = self.rngaudit("report", "a.json", "--html", "b.html", "--junit", "b.xml",
                                "--markdown", "b.md").stdout
        (self.folder / "b.txt").write_bytes(printed)
        for suffix in ("html", "xml", "md", "txt"):
            self.assertEqual((self.folder / f"a.{suffix}").read_text(),
                             (self.folder / f"b.{suffix}").read_text())
        self.assertEqual(f"{result}\n", printed.decode())
        self.assertIn("<mine> fails", str(result))
        self.assertEqual(rngaudit.load(self.folder / "a.json").statistics, result.statistics)
        page = re.fullmatch(r'<iframe [^<>]* srcdoc="([^"<>]*)"></iframe>', result._repr_html_())
        self.assertEqual(html.unescape(page[1]), (self.folder / "b.html").read_text())

    def test_a_bad_path_is_refused_before_the_run(self):
        data = self.folder / "data"
        data.write_bytes(b"1 2 3")
        for keywords, words in (({"json": data}, "overwrite"),
                                ({"html": self.folder / "no" / "a.html"}, "no/a.html"),
                                ({"html": "a", "json": "./a"}, "its own path")):
            with self.subTest(words), self.assertRaisesRegex(rngaudit.Error, words):
                small(data, **keywords)
        self.assertEqual(data.read_bytes(), b"1 2 3")
        with self.assertRaisesRegex(rngaudit.Error, "tells no format"):
            small([1, 2, 3]).save(self.folder / "a.pdf")

    def test_the_helper_for_tests(self):
        self.assertEqual(rngaudit.assert_passes("pcg32", max_bytes="64K", **SMALL).values, 16384)
        with self.assertRaisesRegex(AssertionError, "(?s)randu fails.*15 planes"):
            rngaudit.assert_passes("randu", "classic")
        with self.assertRaisesRegex(AssertionError, "no verdict"):
            rngaudit.assert_passes(small([1, 2, 3]))

    def test_compare(self):
        size = {"max_bytes": "128K", **SMALL}
        saved = self.folder / "old.json"
        earlier = small("sfc64", max_bytes="128K", json=saved)
        comparison = rngaudit.compare("randu", numpy.random.PCG64(1), generator().random, saved,
                                      earlier, html=self.folder / "all.html", **size)
        self.assertEqual([result.passed for result in comparison.results], [False] + [True] * 4)
        self.assert_same(comparison.results[0], self.audit(
            "randu", "--max-bytes", "128K", "--keep-going", *SMALL_FLAGS, status=1))
        engines = comparison.to_dict()["engines"]
        self.assertEqual([each["name"] for each in engines],
                         ["PCG64", "random()", f"sfc64 ({saved})", "sfc64 (an earlier run)",
                          "randu"])
        self.assertGreater(engines[0]["speed"]["ns_per_value"], 0)
        self.assertIn(comparison.advice, str(comparison))
        self.assertIn("randu", (self.folder / "all.html").read_text())
        self.assertIn("Choose new:", rngaudit.compare({"old": "randu", "new": generator()},
                                                      **size).advice)
        untouched = numpy.random.PCG64(1)
        with self.assertRaisesRegex(rngaudit.Error, "pcg33"):
            rngaudit.compare([untouched, "pcg33"], **size)
        self.assertEqual(untouched.state, numpy.random.PCG64(1).state)


# For a script that has made `draw`, a C function.
OWN_BIT_GENERATOR = """
functions = (ctypes.c_void_p * 5)(0, *[ctypes.cast(draw, ctypes.c_void_p)] * 4)
name, wrap = b"BitGenerator", ctypes.pythonapi.PyCapsule_New
wrap.restype = ctypes.py_object

class Own(numpy.random.BitGenerator):
    capsule = wrap(functions, name, None)
"""


class Interpreter(CliTest):
    def output_of(self, script):
        script = script.replace("{own}", textwrap.indent(OWN_BIT_GENERATOR, 12 * " "))
        done = subprocess.run([sys.executable, "-B", "-Wignore", "-c", script], timeout=60,
                              capture_output=True, check=False)
        self.assertEqual((done.returncode, done.stderr), (0, b""))
        return done.stdout

    def test_an_exception_comes_through_as_it_is_at_any_time(self):
        for good_calls in (0, 3, 100):
            problem, threads = KeyError("mine"), []

            def source(rng=generator()):
                threads.append(threading.get_ident())
                if len(threads) > good_calls:
                    raise problem
                return rng.random(10000)

            with self.assertRaises(KeyError) as caught:
                small(source, threads=2, **ENDLESS)
            self.assertIs(caught.exception, problem)
            self.assertEqual(threads, [threading.get_ident()] * (good_calls + 1))

    def test_a_callable_cannot_end_the_run_unnoticed(self):
        with self.assertRaises(RuntimeError) as caught:
            small(iter(generator().random(COUNT).tolist()).__next__)
        self.assertIsInstance(caught.exception.__cause__, StopIteration)

    def test_other_threads_run_and_the_lock_is_held(self):
        rng, seen = numpy.random.SFC64(1), []

        def look():
            seen.append(rng.lock.acquire(blocking=False))

        def on_progress(now):
            other = threading.Thread(target=look)
            other.start()
            other.join()
            if now.bytes > 0:
                self.assertEqual(now.total_bytes, 2**50)
                raise ZeroDivisionError

        with self.assertRaises(ZeroDivisionError):
            small(rng, progress=on_progress, **ENDLESS)
        self.assertEqual(set(seen), {False})
        state = str(rng.state)
        time.sleep(0.05)
        self.assertEqual(str(rng.state), state)
        runner = threading.Thread(target=small, args=[rng], kwargs={"max_time": 0.3, **ENDLESS})
        runner.start()
        naps = 0
        while runner.is_alive():
            time.sleep(0.001)
            naps += 1
        self.assertGreater(naps, 20)

    def test_the_progress_line_is_drawn_and_erased_only_when_wanted(self):
        for progress, pattern in ((True, r"^(\r.*B of 1 PiB.*)+\r +\r$"), (None, "^$")):
            with contextlib.redirect_stderr(io.StringIO()) as shown:
                small("pcg32", max_time=0.25, progress=progress, **ENDLESS)
            self.assertRegex(shown.getvalue(), pattern)

    def test_the_time_limit_holds_for_a_slow_callable(self):
        start = time.monotonic()
        result = small(lambda rng=random.Random(1): time.sleep(0.002) or rng.random(), max_time=0.2)
        self.assertEqual(result.to_dict()["run"]["stop"], "time-limit")
        self.assertGreater(result.values, 20)
        self.assertLess(time.monotonic() - start, 10)

    def test_ctrl_c_ends_a_run_and_keeps_its_results(self):
        def stuck():
            yield generator().bytes(1 << 20)
            threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
            time.sleep(600)

        def interrupt(now):
            if now.bytes > 0:
                os.kill(os.getpid(), signal.SIGINT)

        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        for source, progress in ((generator(), interrupt), ("pcg32", interrupt), (stuck, False)):
            with self.assertRaises(KeyboardInterrupt) as caught:
                small(source, progress=progress, json=self.folder / "part.json", **ENDLESS)
            result = caught.exception.result
            self.assertEqual(result.verdict, "incomplete")
            self.assertGreater(result.values, 0)
            self.assertEqual(json.loads((self.folder / "part.json").read_text()), result.to_dict())

    def test_a_second_ctrl_c_does_not_lock_up_a_bit_generator_written_in_python(self):
        script = """if True:
            import ctypes, os, signal, time, numpy, rngaudit
            signal.signal(signal.SIGINT, signal.default_int_handler)
            calls = []

            @ctypes.CFUNCTYPE(ctypes.c_uint64, ctypes.c_void_p)
            def draw(state):
                calls.append(1)
                if len(calls) in (10, 11):
                    os.kill(os.getpid(), signal.SIGINT)
                    time.sleep(0.3)
                return len(calls)

            {own}
            try:
                rngaudit.test(Own(1), only="gap", threads=1)
            except KeyboardInterrupt:
                print("stopped")"""
        self.assertEqual(self.output_of(script), b"stopped\n")

    def test_nor_does_the_exit_while_a_daemon_thread_tests_one(self):
        script = """if True:
            import ctypes, threading, time, numpy, rngaudit
            drawing = threading.Event()

            @ctypes.CFUNCTYPE(ctypes.c_uint64, ctypes.c_void_p)
            def draw(state):
                if not drawing.is_set():
                    drawing.set()
                    time.sleep(0.1)
                return 1

            {own}

            def test():
                rngaudit.test(Own(1), only="gap", threads=1, keep_going=True)
                print("acted on a run that was cut short")

            threading.Thread(target=test, daemon=True).start()
            drawing.wait()"""
        self.assertEqual(self.output_of(script), b"")

    def test_a_child_that_is_forked_during_a_run_exits_and_leaves_it_alone(self):
        script = """if True:
            import os, sys, rngaudit

            def pieces():
                yield bytes(range(256)) * 4096 * 3
                if os.fork() == 0:
                    sys.exit(7)
                print(os.waitstatus_to_exitcode(os.wait()[1]))
                yield bytes(range(256)) * 64

            # The command is open, and waits for its turn, when the first source forks.
            both = rngaudit.compare(pieces(), "exec:cat /dev/zero", only="gap", max_bytes="4M",
                                    keep_going=True)
            print(both.results[1].to_dict()["run"]["stop"])"""
        self.assertEqual(self.output_of(script), b"7\nbudget\n")

    def test_an_endless_battery_saves_its_checkpoints(self):
        def look(now):
            if (self.folder / "deep.json").exists():
                raise ZeroDivisionError

        with self.assertRaises(ZeroDivisionError):
            rngaudit.test("pcg32", "deep", only="gap", threads=1, progress=look, max_time=60,
                          json=self.folder / "deep.json")
        self.assertEqual(rngaudit.load(self.folder / "deep.json").to_dict()["run"]["stop"],
                         "running")

    def test_no_descriptor_is_left_open(self):
        before = len(os.listdir("/dev/fd"))
        small("exec:head -c 99999 /dev/zero")
        with self.assertRaises(rngaudit.Error):
            rngaudit.compare("exec:cat /dev/zero", "pcg33")
        self.assertEqual(len(os.listdir("/dev/fd")), before)

    def test_a_fork_can_test_and_a_daemon_thread_does_not_spoil_the_exit(self):
        script = """if True:
            import os, random, threading, time, rngaudit
            size = {"only": "gap", "threads": 2, "max_bytes": "1M"}
            rngaudit.assert_passes("pcg32", **size)
            if os.fork() == 0:
                os._exit(0 if rngaudit.test("pcg32", **size) else 1)
            assert os.wait()[1] == 0
            for source in ("pcg32", random.Random(1)):
                threading.Thread(target=rngaudit.test, args=[source], daemon=True,
                                 kwargs={**size, "max_bytes": "1T"}).start()
            time.sleep(0.2)"""
        self.assertEqual(self.output_of(script), b"")
