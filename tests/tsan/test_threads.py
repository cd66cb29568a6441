"""Everything that the program does on several threads. A race ends it with status 66."""

import signal

from harness import statistics
from long_run_support import LongRunTest


class Threads(LongRunTest):
    def same_as_on_one_thread(self, *args, **options):
        self.assertEqual(statistics(self.audit(*args, "--threads", 4, **options)),
                         statistics(self.audit(*args, "--threads", 1, **options)))

    def test_every_check_of_standard(self):
        self.same_as_on_one_thread("sfc64", "-b", "standard", "--max-bytes", "2M")

    def test_searches_that_find_something(self):
        self.same_as_on_one_thread("minstd", "--keep-going", "--max-bytes", "1M", status=1)

    def test_smallcrush(self):
        self.same_as_on_one_thread("pcg32", "-b", "smallcrush", "--set", "samples=3001",
                                   "--set", "testu01-max-of-t.divisions=100")

    def test_nist(self):
        self.same_as_on_one_thread("pcg32", "-b", "nist", "--max-bytes", "500K")

    def test_variates_from_a_pipe(self):
        text = self.rngaudit("generate", "sfc64", "--dist", "normal", "--count", 100000).stdout
        self.same_as_on_one_thread("-", "--dist", "normal", "-b", "classic",
                                   stdin=text)

    def test_streams(self):
        self.same_as_on_one_thread("sfc64", "--streams", 8, "-b", "classic", "--max-bytes", "1M")

    def test_a_signal(self):
        process = self.start("test", "sfc64", "-b", "deep", "--threads", 4, "--json", "r.json")
        self.wait_until((self.folder / "r.json").exists)
        process.send_signal(signal.SIGTERM)
        self.finish(process, 3)

    def test_calibration(self):
        self.rngaudit("calibrate", "-b", "classic", "--runs", 20, "--max-bytes", "256K",
                      "--threads", 4)

    def test_comparison(self):
        self.rngaudit("compare", "pcg32", "sfc64", "-b", "classic", "--max-bytes", "256K")
