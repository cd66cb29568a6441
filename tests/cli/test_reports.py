"""The formats of a report, and how its files are written."""

import json
import os
import pty
import resource
import stat
import subprocess
from xml.etree import ElementTree

from harness import PROGRAM, CliTest, failures
from report_support import SMALL, packed, random_words, validate

ALL_FORMATS = ("--json", "r.json", "--html", "r.html", "--junit", "r.xml", "--markdown", "r.md")


class Formats(CliTest):
    def test_json_follows_its_schema(self):
        validate(self.audit("randu", *SMALL, status=1), "result")
        validate(self.audit("pcg32", *SMALL), "result")
        validate(self.audit("stdin32", *SMALL, stdin=packed(random_words(1, 40))), "result")

    def test_terminal_starts_with_the_verdict_and_the_finding(self):
        text = self.rngaudit("test", "randu", status=1).stdout.decode()
        self.assertRegex(text, r"^FAIL +randu fails.*\n\n.*spectral.*\n.*15 planes")
        self.assertLess(text.index("15 planes"), text.index("p-value"))
        self.assertNotIn("\x1b", text)

    def test_colour_on_a_terminal_obeys_no_color(self):
        for no_color, coloured in (("", True), ("1", False)):
            ours, theirs = pty.openpty()
            with subprocess.Popen([PROGRAM, "test", "pcg32", *SMALL, "--only", "ks"], stdout=theirs,
                                  env={**os.environ, "TERM": "xterm", "NO_COLOR": no_color}):
                self.assertEqual(os.read(ours, 4096).startswith(b"\x1b[32mPASS"), coloured)
            os.close(ours)
            os.close(theirs)

    def test_every_format_is_made_again_from_the_json_alone(self):
        first = self.rngaudit("test", "randu", *SMALL, *ALL_FORMATS, status=1)
        self.assertEqual(self.rngaudit("report", "r.json").stdout, first.stdout)
        for flag, name in zip(ALL_FORMATS[::2], ALL_FORMATS[1::2]):
            again = self.rngaudit("report", "r.json", flag, "-").stdout
            self.assertEqual(again, (self.folder / name).read_bytes(), flag)

    def test_junit_has_a_case_for_each_statistic(self):
        result = self.audit("randu", *SMALL, "--junit", "r.xml", status=1)
        suite = ElementTree.parse(self.folder / "r.xml").find("testsuite")
        self.assertEqual(int(suite.get("tests")), len(result["results"]))
        self.assertEqual(int(suite.get("failures")), len(failures(result)))
        self.assertEqual([case.get("name") for case in suite.findall("testcase[failure]")],
                         [row["id"] for row in failures(result)])

    def test_junit_shows_an_incomplete_run_as_an_error(self):
        self.rngaudit("test", "stdin32", *SMALL, "--only", "spectral", "--junit", "r.xml",
                      stdin=packed(random_words(1, 4)), status=3)
        self.assertEqual(ElementTree.parse(self.folder / "r.xml").getroot().get("errors"), "1")

    def test_a_hostile_name_stays_text(self):
        markup = "<img src=x>]]>&amp;\"'|*a*_b_[c](d)`e`~~f~~"
        name = os.fsdecode(markup.encode() + b"\x1b[2J\n# \xff.bin")
        shown = markup + r"\x1b[2J\x0a# \xff.bin"
        (self.folder / name).write_bytes(packed(random_words(1)))
        done = self.rngaudit("test", name, *SMALL, *ALL_FORMATS)
        self.assertIn(shown, done.stdout.decode())
        self.assertEqual(json.loads((self.folder / "r.json").read_text())["source"]["spec"],
                         name.replace("\udcff", "\ufffd"))
        suite = ElementTree.parse(self.folder / "r.xml").find("testsuite")
        self.assertEqual(suite.get("name"), shown)
        rendered = subprocess.run(["cmark-gfm", "-e", "table", "-e", "strikethrough", "r.md"],
                                  cwd=self.folder, capture_output=True, check=True).stdout
        page = ElementTree.fromstring(b"<body>" + rendered + b"</body>")
        self.assertIn(shown, page.find("h2").text)
        self.assertIsNotNone(page.find("table"))


class Files(CliTest):
    def test_an_unusable_path_is_refused_before_the_source_is_opened(self):
        for path, cause in (("no/r.json", "Create its folder"), (".", "name of a file"),
                            ("", "empty")):
            self.assertIn(cause, self.refusal("test", "no-such-engine", "--json", path))
        self.assertIn("both write", self.refusal("test", "pcg32", "--json", "r", "--html", "./r"))
        self.assertIn("both write", self.refusal("test", "pcg32", "--json", "-", "--html", "-"))
        self.assertEqual(os.listdir(self.folder), [])

    def test_no_earlier_report_passes_for_a_run_that_could_not_start(self):
        for command in (("test", "gone.bin"), ("test", "pcg32", "--baseline", "gone.bin"),
                        ("diff", "gone.bin", "gone.bin")):
            self.rngaudit("test", "pcg32", *SMALL, "--only", "ks", *ALL_FORMATS)
            kept = {name: (self.folder / name).read_bytes() for name in ("r.json", "r.html")}
            message = self.refusal(*command, *ALL_FORMATS)
            for name, content in kept.items():
                self.assertIn(f"'{name}' is from an earlier run", message)
                self.assertEqual((self.folder / name).read_bytes(), content)
            [case] = ElementTree.parse(self.folder / "r.xml").iter("testcase")
            self.assertIn("gone.bin", case.find("error").get("message"))
            self.assertRegex((self.folder / "r.md").read_text(), r"(?s)^## . ERROR.*gone\.bin")

    def test_an_input_is_never_overwritten(self):
        data = packed(random_words(1, 1000))
        (self.folder / "data.bin").write_bytes(data)
        (self.folder / "link").symlink_to("data.bin")
        self.assertIn("overwrite", self.refusal("test", "data.bin", "--json", "link"))
        self.assertEqual((self.folder / "data.bin").read_bytes(), data)

    def test_a_link_and_its_files_permissions_survive(self):
        (self.folder / "real").touch(mode=0o600)
        (self.folder / "link").symlink_to("real")
        self.rngaudit("test", "pcg32", *SMALL, "--json", "link")
        self.assertTrue((self.folder / "link").is_symlink())
        self.assertEqual(stat.S_IMODE((self.folder / "real").stat().st_mode), 0o600)
        self.assertEqual(json.loads((self.folder / "real").read_text())["verdict"], "pass")

    def test_a_fifo_is_written_to_and_not_replaced(self):
        fifo = self.folder / "fifo"
        os.mkfifo(fifo)
        reader = os.open(fifo, os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, reader)
        self.rngaudit("test", "pcg32", *SMALL, "--only", "ks", "--markdown", fifo)
        self.assertIn(b"PASS", os.read(reader, 4096))
        self.assertTrue(fifo.is_fifo())

    def test_a_full_disk_keeps_the_earlier_file_and_the_other_reports(self):
        (self.folder / "r.json").write_text("earlier")
        done = subprocess.run(
            [PROGRAM, "test", "pcg32", *SMALL, "--json", "r.json", "--markdown", "r.md"],
            cwd=self.folder, capture_output=True, check=False,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000)))
        self.assertEqual(done.returncode, 2)
        self.assertRegex(done.stderr.decode(), "cannot write 'r.json'.*Free some space")
        self.assertIn(b"PASS", done.stdout)
        self.assertEqual((self.folder / "r.json").read_text(), "earlier")
        self.assertEqual(sorted(os.listdir(self.folder)), ["r.json", "r.md"])

    def test_an_endless_battery_saves_each_checkpoint(self):
        report = self.folder / "r.json"
        with subprocess.Popen([PROGRAM, "test", "stdin32", "-b", "deep", "--only", "ks", "--json",
                               report], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as run:
            for seed in range(400):
                run.stdin.write(packed(random_words(seed)))
                if report.exists():
                    break
            so_far = json.loads(report.read_text())
        self.assertEqual(so_far["run"]["stop"], "running")
        validate(so_far, "result")
        self.assertEqual(json.loads(report.read_text())["run"]["stop"], "end-of-input")
