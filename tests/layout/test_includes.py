"""Includes point one way: down the layers, and never round in a circle among folders."""

import graphlib
import pathlib
import re
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
LAYERS = ("support", "engines", "input", "battery", "audit", "report")
FRONT_ENDS = ("cli", "library", "python")


def read_sources():
    return {path.relative_to(ROOT).as_posix(): path.read_text()
            for top in LAYERS + FRONT_ENDS for path in (ROOT / top).rglob("*")
            if path.suffix in (".cpp", ".hpp", ".h")}


def revealing_checks(sources):
    """Only the judge may call `revealed`. A C string would pass for a literal, which is shown."""
    return [path for path, text in sources.items()
            if path.startswith("battery/checks/") and re.search(r"\b(revealed|c_str)\b", text)]


def includes(sources):
    """Each pair of a file and one of ours that it includes, as the parts of their paths."""
    for path, text in sources.items():
        for included in re.findall(r'(?m)^\s*#\s*include\s*["<]([^">]+)', text):
            parts = included.split("/")
            if len(parts) > 1 and parts[0] in LAYERS + FRONT_ENDS + ("tests", ".."):
                yield path.split("/"), parts


def wrong_way(sources):
    def allowed(top):
        return (top, *(LAYERS[:LAYERS.index(top)] if top in LAYERS else LAYERS))

    return [f"{'/'.join(path)} includes {'/'.join(included)}"
            for path, included in includes(sources) if included[0] not in allowed(path[0])]


def cycles(sources):
    """One cycle for each folder whose subfolders have any. Its own files count as a subfolder."""
    graphs = {}
    for path, included in includes(sources):
        if path[0] != included[0] or path[:-1] == included[:-1]:
            continue
        here, there = path[:-1] + ["."], included[:-1] + ["."]
        depth = next(i for i, (a, b) in enumerate(zip(here, there)) if a != b)
        graph = graphs.setdefault("/".join(here[:depth]), {})
        graph.setdefault(there[depth], {})[here[depth]] = (
            f"{'/'.join(path)} includes {'/'.join(included)}")
    found = []
    for graph in graphs.values():
        try:
            graphlib.TopologicalSorter(graph).prepare()
        except graphlib.CycleError as error:
            circle = error.args[1]
            found.append(sorted(graph[b][a] for a, b in zip(circle, circle[1:])))
    return found


class Tree(unittest.TestCase):
    maxDiff = None

    def test_every_layer_is_read(self):
        seen = {included[0] for _, included in includes(read_sources())}
        self.assertLessEqual(set(LAYERS), seen)

    def test_a_layer_includes_only_those_below_it(self):
        self.assertEqual(wrong_way(read_sources()), [])

    def test_no_folders_include_each_other(self):
        self.assertEqual(cycles(read_sources()), [])

    def test_no_check_reveals_what_is_hidden(self):
        self.assertEqual(revealing_checks(read_sources()), [])


def planted(*pairs):
    return {path: f'#pragma once\n#include "{included}"\n' for path, included in pairs}


class PlantedFaults(unittest.TestCase):
    def test_an_include_that_points_up_or_sideways_is_found(self):
        for path, included in (("engines/a.cpp", "input/b.hpp"), ("report/a.cpp", "cli/b.hpp"),
                               ("library/a.cpp", "cli/b.hpp"), ("cli/a.cpp", "tests/b.hpp"),
                               ("engines/x/a.cpp", "../../input/b.hpp")):
            self.assertEqual(wrong_way(planted((path, included))), [f"{path} includes {included}"])

    def test_a_check_that_reveals_is_found(self):
        for code in ("text.revealed(secrecy)", 'say("{}", token.c_str())'):
            sources = {"battery/checks/rows/a.cpp": code, "battery/run/judge.cpp": code}
            self.assertEqual(revealing_checks(sources), ["battery/checks/rows/a.cpp"])

    def test_cycles_of_each_shape_are_found(self):
        for folders in (("x/", "y/"), ("x/", "y/", "z/"), ("", "x/"), ("x/p/", "x/q/")):
            pairs = [(f"input/{a}a.cpp", f"input/{b}b.hpp")
                     for a, b in zip(folders, folders[1:] + folders[:1])]
            self.assertEqual(cycles(planted(*pairs)),
                             [sorted(f"{a} includes {b}" for a, b in pairs)])
            self.assertEqual(cycles(planted(*pairs[1:])), [])

    def test_a_cycle_through_different_parts_of_a_subfolder_is_found(self):
        self.assertTrue(cycles(planted(("input/x/p/a.cpp", "input/y/b.hpp"),
                                       ("input/y/a.cpp", "input/x/q/b.hpp"))))
