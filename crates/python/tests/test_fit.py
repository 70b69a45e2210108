"""`jerky.fit`, on synthetic records."""

import json
import math
import pickle
from pathlib import Path

import numpy as np
import pytest
from conftest import CHECKOUT, assert_same, command

import jerky

TRUTH = {"material.young": 34000, "material.beta": 3.6, "material.gamma": 0.11}


def beam(width):
    """A beam with a first guess, and arrays for its record."""
    case = jerky.Case(
        {
            "model": {"kind": "plane-stress", "growth": "softening"},
            "geometry": {"specimen": "SENB", "width": width, "initial_crack": 30, "thickness": 100},
            "material": {"young": "25 GPa", "poisson": 0.2, "beta": 2.5, "gamma": 0.16, "softening": "bilinear"},
            "mesh": {"size": 2.5},
        }
    )
    test = jerky.run(case.replace({**TRUTH, "load.cmod": "0.6*t", "time": {"end": 1, "steps": 300}})).laboratory
    return case.replace({"measured": {"file": (test["cmod"], test["force"]), "against": "cmod"}})


def test_several_records_in_memory_give_back_their_material():
    fit = jerky.fit([beam(100), beam(150)], free=list(TRUTH), out="both")
    assert fit.parameters == pytest.approx(TRUTH, rel=1e-3)
    assert list(fit.errors) == list(TRUTH)
    assert fit.misfit < 1e-4
    assert fit.case is fit.cases[0]
    assert "[units]" in str(fit.case)
    assert_same(jerky.run(fit.cases[1]).history, fit.runs[1].history)
    stored = jerky.load("both")
    assert stored.parameters == fit.parameters
    assert_same(stored.runs[1].history, fit.runs[1].history)
    assert_same(stored.runs[1].frames[0].trace, fit.runs[1].frames[0].trace)
    assert_same(jerky.run(stored.cases[1]).history, fit.runs[1].history)


def test_it_equals_the_command():
    case = CHECKOUT / "data/beam-test.toml"
    fit = jerky.fit(case, "material.young", law=5)
    command("fit", case, "--free", "material.young", "--law", "5", "--out", "out")
    summary = json.loads(Path("out/summary.json").read_text(encoding="utf-8"))
    assert fit.summary["parameters"] == summary["parameters"]
    assert jerky.run(fit.case).summary["misfit"] == fit.misfit == summary["misfit"]
    assert_same(jerky.load("out").law, fit.law)
    assert np.isfinite(fit.law["error"]).tolist() == [True] * 5 + [False]
    assert "a law of 5 free points" in repr(pickle.loads(pickle.dumps(fit)))
    assert "<img" in fit._repr_html_()


def test_a_value_that_is_not_determined_has_a_warning_and_no_finite_error():
    with pytest.warns(jerky.JerkyWarning, match="does not determine geometry.thickness"):
        fit = jerky.fit(beam(100), [*TRUTH, "geometry.thickness"])
    assert fit.errors["geometry.thickness"] == math.inf


def test_progress_shows_the_misfit(capsys):
    jerky.fit(beam(100), list(TRUTH), progress=True)
    assert "the misfit is" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [({"free": ["geometry.width"]}, "changes the mesh"), ({}, "nothing is free"), ({"law": -1}, "number of points")],
)
def test_wrong_arguments_are_refused(arguments, phrase):
    with pytest.raises(jerky.InputError, match=phrase):
        jerky.fit(beam(100), **arguments)
