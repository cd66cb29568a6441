"""Reads what TestU01 and NIST's program gave, from references/."""

import pathlib

FOLDER = pathlib.Path(__file__).resolve().parent / "references"


def lines(name):
    text = (FOLDER / name).read_text()
    return [line for line in text.splitlines() if line and not line.startswith("#")]


def sections(name):
    """The numbers under each [heading]; None stands for "-"."""
    found = {}
    for line in lines(name):
        if line.startswith("["):
            numbers = found.setdefault(line.strip("[]"), [])
        else:
            numbers += [None if word == "-" else float(word) for word in line.split()]
    return found


def settings(**parameters):
    """Command-line words that set the parameters."""
    return [word for name, value in parameters.items() for word in ("--set", f"{name}={value}")]
