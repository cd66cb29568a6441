"""The product outside its checkout: installed, packaged, and built into another project."""

import json
import os
import pathlib
import re
import shutil
import subprocess
import unittest

from harness import ROOT, CliTest

BUILD = pathlib.Path(os.environ["RNGAUDIT_BUILD_DIR"])


class Outside(CliTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "examples", self.folder / "examples")
        # An installed program must compile a header by itself, so it gets an empty cache.
        self.env = {**os.environ, "XDG_CACHE_HOME": str(self.folder / "cache")}
        if (BUILD / "CMakeFiles/ccache_probe.cpp.o").exists():
            shared = self.call("ccache", "--get-config", "cache_dir", env=os.environ).stdout.strip()
            self.env.update(CMAKE_CXX_COMPILER_LAUNCHER="ccache", CCACHE_DIR=shared,
                            CCACHE_BASEDIR=str(self.folder))

    def call(self, *words, stdin=None, env=None):
        done = subprocess.run(list(map(str, words)), cwd=self.folder, input=stdin, text=True,
                              env=env or self.env, capture_output=True, check=False)
        self.assertEqual(done.returncode, 0, (words, done.stdout[-2000:], done.stderr[-2000:]))
        return done

    def build_example(self, name, *settings):
        self.call("cmake", "-G", "Ninja", "-S", f"examples/{name}", "-B", "build", *settings)
        self.call("cmake", "--build", "build")
        self.call("ctest", "--test-dir", "build", "--output-on-failure", "--no-tests=error")

    def assert_tests_a_header(self, program):
        done = self.call(program, "test", "examples/generators/splitmix.hpp:SplitMix", "-b",
                         "classic", "--max-bytes", "1M", "--json", "-")
        self.assertEqual(json.loads(done.stdout)["verdict"], "pass")


class Installed(Outside):
    def test_find_package(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.folder / "staged")
        (self.folder / "staged").rename(self.folder / "moved prefix")
        self.build_example("find_package", f"-DCMAKE_PREFIX_PATH={self.folder}/moved prefix")

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "needs Debian's packaging tools")
    @unittest.skipIf("CONDA_PREFIX" in os.environ, "a build with conda's libraries is no .deb")
    def test_the_debian_package(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        (package,) = self.folder.glob("rngaudit_*.deb")
        depends = self.call("dpkg-deb", "--field", package, "Depends").stdout
        for name in ("g++", "libfplll", "libtbb", "libhwy", "zlib1g"):
            self.assertIn(name, depends)
        self.call("dpkg-deb", "--extract", package, "root")
        for path in ("include/rngaudit/plugin.h", "share/man/man1/rngaudit.1",
                     "share/bash-completion/completions/rngaudit",
                     "share/zsh/vendor-completions/_rngaudit",
                     "share/rngaudit/schemas/result.schema.json"):
            self.assertTrue((self.folder / "root/usr" / path).is_file(), path)
        self.assert_tests_a_header("root/usr/bin/rngaudit")

    def test_fetch_content(self):
        # A repository of the files as they are now, since the objects are of those.
        shutil.copytree(ROOT, self.folder / "origin", ignore=shutil.ignore_patterns(
            ".git", "build", "build-*", "node_modules", "tests"))
        git = ("git", "-C", "origin", "-c", "user.name=test", "-c", "user.email=test@example.org")
        self.call(*git, "init", "-b", "main")
        self.call(*git, "add", ".")
        self.call(*git, "commit", "--no-gpg-sign", "-m", "The files under test")
        unity = re.search(r"RNGAUDIT_UNITY:BOOL=(\w+)", (BUILD / "CMakeCache.txt").read_text())[1]
        self.build_example("fetch_content", f"-DRNGAUDIT_REPOSITORY=file://{self.folder}/origin",
                           f"-DRNGAUDIT_UNITY={unity}",
                           f"-DCMAKE_CXX_COMPILER_LAUNCHER={ROOT}/tests/cli/reuse-object.sh")
        self.assert_tests_a_header("build/_deps/rngaudit-build/rngaudit")


class Manuals(Outside):
    def manual(self, kind):
        return self.rngaudit("manual", kind).stdout.decode()

    @unittest.skipUnless(shutil.which("groff"), "needs groff")
    def test_the_page_has_every_flag_and_no_warning(self):
        done = self.call("groff", "-man", "-ww", "-Tascii", "-P-cbou", stdin=self.manual("man"))
        self.assertEqual(done.stderr, "")
        flags = set(re.findall(r"--[a-z-]+", self.rngaudit("test", "--help").stdout.decode()))
        self.assertEqual({flag for flag in flags if flag not in done.stdout}, {"--help"})

    def test_bash_completes(self):
        for typed, offered in (("te", ["test"]), ("test --max-t", ["--max-time"]),
                               ("test rand", ["randu"]), ("test exam", ["examples"]),
                               ("test x -b cla", ["classic"]), ("test x --only spec", ["spectral"]),
                               ("test x --format np", ["npy"]), ("test x --fail-on ma", ["major"])):
            script = f"""{self.manual("bash")}
                COMP_WORDS=(rngaudit {typed}) COMP_CWORD={len(typed.split())}
                _rngaudit; echo "${{COMPREPLY[@]}}" """
            self.assertEqual(self.call("bash", stdin=script).stdout.split(), offered)

    @unittest.skipUnless(shutil.which("zsh"), "needs zsh")
    def test_zsh_completes(self):
        (self.folder / "_rngaudit").write_text(self.manual("zsh"))
        # Completion only runs in a terminal, which zpty provides.
        done = self.call("zsh", "-f", stdin=r"""
            zmodload zsh/zpty; zpty shell zsh -fi
            zpty -w shell 'fpath=($PWD $fpath); autoload compinit; compinit -u -D; PS1=""'
            zpty -w shell 'rngaudit() { echo "typed: $*"; exit }'
            zpty -w shell $'rngaudit te\trand\t--fail-o\tma\t-b cla\t'
            zpty -r shell""")
        self.assertIn("typed: test randu --fail-on major -b classic", done.stdout)
