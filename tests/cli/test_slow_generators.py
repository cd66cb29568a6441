"""Users' own generators: headers, functions, plugins and commands."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
import time
import unittest

from harness import PROGRAM, ROOT
from input_support import InputTest

EXAMPLES = ROOT / "examples" / "generators"
BRIEF = ("-b", "classic", "--max-bytes", "256K")
PYTHON = "exec:" + shlex.quote(sys.executable)

BREAKING = """
#include <unistd.h>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include "%s"
// Sound for 20,000 values; then it breaks in the way that its seed names.
struct Breaking : SplitMix {
  explicit Breaking(unsigned way) : SplitMix(1), way(way) {
    std::puts("chatter");
    std::fflush(stdout);
  }
  static constexpr result_type max() { return UINT32_MAX; }
  result_type operator()() {
    if (++count > 20000) {
      if (way == 1) *static_cast<volatile int*>(nullptr) = 0;
      if (way == 2) std::exit(0);
      if (way == 3) throw std::runtime_error("out of entropy");
      if (way == 4) pause();
      if (way == 5) return 1ULL << 32;
    }
    return SplitMix::operator()() >> 32;
  }
  unsigned way, count = 0;
};
""" % (EXAMPLES / "splitmix.hpp")


def is_running(pid):
    try:
        with open(f"/proc/{pid}/stat") as stat:
            return stat.read().rsplit(")", 1)[1].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


class GeneratorTest(InputTest):
    def first(self, source, *flags, count=3, **options):
        done = self.rngaudit("generate", source, "--format", "dec", "--count", count, *flags,
                             **options)
        return [int(word) for word in done.stdout.split()]

    def build_plugin(self, path):
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", f"-I{ROOT}/include", path, "-o", "rng.so"],
                       cwd=self.folder, check=True)
        return "plugin:rng.so"

    def assert_blamed(self, pattern, *words):
        result = self.audit(*words, "-b", "classic", status=2)
        self.assertEqual(result["verdict"], "error")
        self.assertRegex(result["message"], "the generator .*" + pattern)
        self.assertGreater(result["run"]["values"], 19000)
        self.assertIn("pass", {row["verdict"] for row in result["results"]})


class OneGenerator(GeneratorTest):
    def assert_is_splitmix(self, source, *flags, **options):
        self.assert_same(self.audit(source, *BRIEF, *flags, **options),
                         self.audit("splitmix64", "--seed", 7, *BRIEF))

    def test_as_code(self):
        self.assert_is_splitmix(f"{EXAMPLES}/splitmix.hpp:SplitMix", "--seed", 7)
        self.assert_is_splitmix(f"{EXAMPLES}/splitmix.c:next", "--seed-function", "set_seed",
                                "--seed", 7)
        self.assert_is_splitmix(self.build_plugin(EXAMPLES / "plugin.c"), "--seed", 7)

    def test_as_bytes(self):
        script = shlex.quote(str(EXAMPLES / "splitmix.py"))
        self.assert_is_splitmix(f"{PYTHON} {script} {{seed}}", "--bits", 64, "--seed", 7)
        for form, flags in (("raw", ["--bits", 64]), ("dec", []), ("hex", [])):
            data = self.rngaudit("generate", "splitmix64", "--seed", 7, "--count", 40000,
                                 "--format", form).stdout
            self.assert_is_splitmix(self.save(data), *flags)
            self.assert_is_splitmix("stdin64" if form == "raw" else "-", stdin=data)

    @unittest.skipUnless(shutil.which("rustc"), "needs Rust")
    def test_in_rust(self):
        subprocess.run(["rustc", "-O", "--edition", "2021", "--crate-type", "cdylib", "-Dwarnings",
                        EXAMPLES / "plugin.rs", "-o", self.folder / "rust.so"], check=True)
        self.assert_is_splitmix("plugin:rust.so", "--seed", 7)

    @unittest.skipUnless(shutil.which("node"), "needs Node")
    def test_in_node(self):
        script = shlex.quote(str(EXAMPLES / "splitmix.mjs"))
        self.assert_is_splitmix(f"exec:node {script} {{seed}}", "--bits", 64, "--seed", 7)


class Code(GeneratorTest):
    def test_the_standard_engines(self):
        # The C++ standard fixes the 10,000th value of each, default-constructed.
        self.assertEqual(self.first("<random>:std::mt19937", count=10000)[-1], 4123659995)
        self.assertEqual(self.first("<random>:std::minstd_rand", count=10000)[-1], 399268537)
        source = self.audit("<random>:std::minstd_rand", "--only", "ks")["source"]
        self.assertEqual((source["low"], source["high"]), ("1", "2147483646"))
        self.assertIn("seeds of 32 bits",
                      self.refusal("test", "<random>:std::mt19937", "--seed", 2**32))

    def test_shapes_of_cpp_generators(self):
        self.save("""
            namespace my {
            template <int Step> struct Counter {
              Counter(int seed) : n(seed) {}
              unsigned min() const { return 1; }
              unsigned max() const { return 100; }
              unsigned operator()() { return n += Step; }
              unsigned n;
            };
            }
            struct ByMethod { unsigned a = 5, b = 0; void seed(unsigned s) { b = s; }
                              unsigned operator()() { return a += b; } };
            struct Fixed { unsigned s[4] = {1, 2, 3, 4}; unsigned operator()() { return s[3]++; } };
            inline unsigned by_reference(unsigned long& state) { return ++state; }
            static int state;
            void set(int seed) { state = seed; }
            int down() { return --state; }
            """, "shapes.hpp")
        self.assertEqual(self.first("shapes.hpp:my::Counter<2>", "--seed", 10), [12, 14, 16])
        self.assertEqual(self.first("shapes.hpp:ByMethod", "--seed", 10), [15, 25, 35])
        self.assertEqual(self.first("shapes.hpp:Fixed"), [4, 5, 6])
        self.assertIn("takes no seed", self.refusal("test", "shapes.hpp:Fixed", "--seed", 1))
        self.assertEqual(self.first("shapes.hpp:by_reference", "--seed", 10), [11, 12, 13])
        self.assertEqual(
            self.first("shapes.hpp:down", "--seed-function", "set", "--range", "-5..5"),
            [0, -1, -2])

    def test_shapes_of_c_functions(self):
        text = """
            #include <stdint.h>
            #include <stdlib.h>
            static unsigned new;  /* Not C++. */
            unsigned old_style() { return ++new; }
            int rand(void) { return 40 + ++new; }
            inline uint32_t with_state(uint32_t* state) { return ++*state; }
            double real(void) { return drand48(); }
            int main(void) { return 0; }
            """
        self.save(text, "shapes.c")
        self.save(text, "shapes.h")
        self.assertEqual(self.first("shapes.h:old_style"), [1, 2, 3])
        self.assertEqual(self.first("shapes.c:rand", "--bits", 31), [41, 42, 43])
        self.assertEqual(self.first("shapes.c:with_state", "--seed", 10), [11, 12, 13])
        result = self.audit("shapes.c:real", "--seed-function", "srand48", "--only", "ks")
        self.assertEqual((result["source"]["kind"], result["source"]["bits"]), ("real", 48))

    def test_the_build_is_cached_until_an_input_changes(self):
        folder = self.folder / "it's a \"folder\" $(x) #1"
        folder.mkdir()
        (folder / "rng.c").write_text(
            '#include "inner.h"\nint next(void) { return INNER + EXTRA; }')
        counting = self.save('#!/bin/sh\necho >> calls\nexec cc "$@"\n', "counting-cc")
        counting.chmod(0o755)
        for inner, extra, calls in ((1, 10, 1), (1, 10, 1), (2, 10, 2), (2, 20, 3), (2, 10, 3)):
            (folder / "inner.h").write_text(f"#define INNER {inner}")
            values = self.first(f"{folder}/rng.c:next", "--cflags", f"-DEXTRA={extra}",
                                env={"CC": str(counting)})
            self.assertEqual(values[0], inner + extra)
            self.assertEqual(len((self.folder / "calls").read_text()), calls)

    def test_folders_share_a_build_unless_flags_may_name_their_files(self):
        source = self.save('#ifndef VALUE\n#define VALUE 9\n#endif\n'
                           'int next(void) { return VALUE; }', "rng.c")
        calls = self.folder / "calls"
        counting = self.save(f'#!/bin/sh\necho >> "{calls}"\nexec cc "$@"\n', "counting-cc")
        counting.chmod(0o755)
        env = {"CC": str(counting), "XDG_CACHE_HOME": str(self.folder / "cache")}
        for value in (1, 2):
            self.folder = source.parent / str(value)
            self.folder.mkdir()
            self.save(f"#define VALUE {value}", "value.h")
            self.assertEqual(self.first(f"{source}:next", env=env)[0], 9)
            self.assertEqual(self.first(f"{source}:next", "--cflags=-include value.h", env=env)[0],
                             value)
        self.assertEqual(len(calls.read_text()), 3)

    def test_it_compiles_without_a_cache(self):
        self.save("int next(void) { return 4; }", "rng.c")
        self.assertEqual(self.first("rng.c:next", env={"XDG_CACHE_HOME": "/dev/null/none"}),
                         [4] * 3)

    def test_errors_are_the_compilers_own(self):
        self.save("struct E {\n  int operator()() { return oops; }\n};\n", "bad.hpp")
        self.assertRegex(self.refusal("test", "bad.hpp:E"), r"bad\.hpp:2:.*oops")
        self.assertIn("bad.hpp:MyEngine", self.refusal("test", "bad.hpp"))
        self.assertIn("cannot open 'gone.hpp'", self.refusal("test", "gone.hpp:E"))
        self.assertIn("cannot find the compiler",
                      self.refusal("test", "bad.hpp:E", env={"CXX": "nil"}))

    def test_a_breakdown_is_blamed_on_the_generator(self):
        self.save(BREAKING, "rng.hpp")
        for way, pattern in enumerate(("crashed", "exited with status 0", "out of entropy",
                                       "stalled", "outside its declared range"), 1):
            with self.subTest(pattern):
                self.assert_blamed(pattern, "rng.hpp:Breaking", "--seed", way,
                                   *(["--stall-time", "1s"] if pattern == "stalled" else []))
        self.assert_blamed("stalled", "rng.hpp:Breaking", "--seed", 4, "--max-time", "3s")

    def test_bad_plugins(self):
        example = (EXAMPLES / "plugin.c").read_text()
        for old, new, pattern in (("= RNGAUDIT_PLUGIN_VERSION", "= 99", "version 99"),
                                  ("rngaudit_get_plugin", "other", "does not export"),
                                  (".min = 0", ".min = UINT64_MAX", "min must be below"),
                                  ("return state;", "return NULL;", "refused the seed 1"),
                                  ("return 0;", "return 5;", "fill returned 5")):
            plugin = self.build_plugin(self.save(example.replace(old, new), "bad.c"))
            self.assertIn(pattern, self.refusal("test", plugin))
        self.assertIn("cannot be loaded", self.refusal("test", "plugin:bad.c"))


class Commands(GeneratorTest):
    def test_words_are_split_without_a_shell(self):
        self.save("import sys; print(*(len(word) for word in sys.argv[1:]))", "lengths.py")
        command = PYTHON + r""" lengths.py 'a b' "c\"d'" e\ f '' $HOME '|' n={seed}"""
        self.assertEqual(self.first(command, "--seed", 123, "--range", "0..20", count=7),
                         [3, 4, 3, 0, 5, 1, 5])

    def test_bad_commands(self):
        for command, pattern, *flags in (("exec:", "names no command"),
                                         ("exec:./gone", "cannot run './gone'"),
                                         ("exec:echo 'a", "never closes"),
                                         ("exec:yes | head", "without a shell"),
                                         ("exec:true", "generator 'exec:true' is empty"),
                                         ("exec:sh -c 'echo usage; exit 64'", "status 64"),
                                         ("exec:sleep 60", "stalled", "--stall-time", "200ms"),
                                         ("exec:yes", "no place for a seed", "--seed", "1")):
            self.assertIn(pattern, self.refusal("test", command, *flags))

    def test_a_breakdown_is_blamed_on_the_generator(self):
        for form in ("raw", "dec"):
            self.save(self.rngaudit("generate", "pcg32", "--count", 20000, "--format", form).stdout)
            self.assert_blamed("exited with status 3", "exec:sh -c 'cat input; exit 3'")
            self.assert_blamed("crashed", "exec:sh -c 'cat input; kill -SEGV $$'")
            self.assert_blamed("stalled", "exec:sh -c 'cat input; sleep 60'", "--stall-time", "1s")
            self.assertEqual(self.audit("exec:cat input", *BRIEF)["run"]["values"], 20000)

    def test_the_child_and_its_children_never_outlive_the_run(self):
        command = "exec:sh -c 'trap \"\" TERM; sleep 600 & echo $$ $! > ids; mv ids pids; %s'"
        self.rngaudit("generate", command % "cat /dev/zero", "--count", 1)
        self.assert_ended()
        for sent, status in ((signal.SIGINT, 3), (signal.SIGKILL, -signal.SIGKILL)):
            with subprocess.Popen([PROGRAM, "test", command % "wait"], cwd=self.folder,
                                  stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
                while not (self.folder / "pids").exists():
                    time.sleep(0.01)
                run.send_signal(sent)
            self.assertEqual(run.returncode, status)
            self.assert_ended()

    def assert_ended(self):
        pids = (self.folder / "pids").read_text().split()
        os.remove(self.folder / "pids")
        deadline = time.monotonic() + 10
        while any(map(is_running, pids)) and time.monotonic() < deadline:
            time.sleep(0.01)
        self.assertEqual(list(filter(is_running, pids)), [])
