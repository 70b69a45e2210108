"""The tests use the installed package, and compare it with the Rust command.

JERKY is the path of that command, and JERKY_CHECKOUT that of the repository, for its data.
"""

import csv
import os
import subprocess
import sys
import sysconfig
import textwrap
from pathlib import Path

import numpy as np
import pytest

import jerky

os.environ["MPLBACKEND"] = "Agg"

CHECKOUT = Path(os.environ.get("JERKY_CHECKOUT") or Path(__file__).parents[3]).absolute()
RUST_COMMAND = Path(os.environ.get("JERKY") or CHECKOUT / "target/debug/jerky").absolute()
WHEEL_COMMAND = Path(sysconfig.get_path("scripts")) / "jerky"

SMALL = {"mesh.cells": [80, 20], "time.steps": 50}
# It takes minutes, in steps of a few milliseconds.
LONG = {"mesh.cells": [20480, 5120], "time.steps": 2_000_000, "output.every": 1000}
COMPACT = {
    "model": {"kind": "plane-stress"},
    "geometry": {"specimen": "CT", "width": 50, "initial_crack": 20, "thickness": 5},
    "material": {"young": 70000, "poisson": 0.33, "beta": 500, "gamma": 12},
    "load": {"stroke": "1.5*t"},
    "mesh": {"size": 0.5},
    "time": {"end": 1, "steps": 40},
}
CYCLES = {
    "model.growth": "work",
    "load.stroke": None,
    "load.force": "3500*(0.5 - 0.5*cos(2*pi*t))",
    "mesh.size": 0.2,
    "output.frames": [10.5, 100],
    "time": {"end": 400, "steps": 800},
}


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "ignore::jerky.JerkyWarning")


@pytest.fixture(autouse=True)
def _desk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def small():
    return jerky.Case().replace(SMALL)


@pytest.fixture
def compact():
    return jerky.Case(COMPACT)


def command(*arguments, program=RUST_COMMAND, code=0):
    outcome = subprocess.run([program, *arguments], capture_output=True, text=True, timeout=300, check=False)
    assert outcome.returncode == code, outcome.stderr
    return outcome


def python(script, *arguments):
    """Runs a script in an interpreter of its own, and gives what it printed."""
    Path("script.py").write_text(textwrap.dedent(script), encoding="utf-8")
    return command("-W", "ignore", "script.py", *arguments, program=sys.executable).stdout


def written(case, name="case.toml"):
    Path(name).write_text(str(case), encoding="utf-8")
    return name


def read_csv(path):
    with Path(path).open(newline="") as file:
        header, *rows = csv.reader(file)
    return {name: np.array([float(row[i] or "nan") for row in rows]) for i, name in enumerate(header)}


def assert_same(first, second):
    """Two tables have the same columns in the same order, to the last digit."""
    assert list(first) == list(second) != []
    for name in first:
        np.testing.assert_array_equal(first[name], second[name], err_msg=name)


def files(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}
