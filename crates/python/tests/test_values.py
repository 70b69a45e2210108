"""Python's values as a case's, and what is said of wrong ones."""

import warnings
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from conftest import CHECKOUT, COMPACT, assert_same, command, read_csv, written
from pint import Quantity

import jerky


@pytest.mark.parametrize(
    "changes",
    [
        {"material.beta": np.float32(20), "time.steps": np.int64(50), "time.continuous": np.False_},
        {"material.beta": np.array(20.0), "material.gamma": Fraction(1, 2), "time.steps": 50.0},
        {"mesh.cells": (80, np.uint8(20)), "output.frames": np.linspace(0, 1, 3)},
        {"mesh.cells": np.array([80, 20]), "output.frames": range(2), "solver.method": np.str_("front")},
        {"material": {"beta": "10*2"}},
    ],
)
def test_numpy_and_its_kin_are_plain_values(small, changes):
    assert_same(jerky.run(small.replace(changes)).history, jerky.run(small).history)


def test_a_dict_is_a_case_file():
    brittle = COMPACT | {"material": COMPACT["material"] | {"beta": np.inf, "alpha": None}}
    command("run", written(jerky.Case(brittle)), "--out", "out", "--write", "tables")
    assert_same(jerky.run(brittle).history, read_csv("out/history.csv"))


def test_replacing_leaves_the_case_as_it_was(small):
    before = str(small)
    other = small.replace({"material.beta": 40, "constants.c1": None})
    assert str(small) == before
    assert "beta = 40" in str(other)
    assert "c1 =" in before
    assert "c1 =" not in str(other)


def test_a_table_is_a_pair_of_arrays_or_a_path():
    case = jerky.Case(CHECKOUT / "data/hole.toml").replace({"time.steps": 30})
    t = np.linspace(0, 3, 7)
    pull = 0.1 * np.sin(t) + t / 30
    awkward = Path("a 'b' é.csv")
    np.savetxt(awkward, np.column_stack([t, pull]), delimiter=",")
    expected = jerky.run(case.replace({"tables.pull": awkward}))
    for pair in [(t, pull), [t.tolist(), tuple(pull)], np.array([t, pull])]:
        run = jerky.run(case.replace({"tables.pull": pair}))
        assert_same(run.history, expected.history)
    run.save("out")
    command("run", "out/case.toml", "--out", "again")
    assert_same(read_csv("again/history.csv"), expected.history)
    study = jerky.sweep(case, {"tables.pull": [(t, pull / 2), (t, pull)]})
    assert_same(study.runs[1].history, expected.history)
    assert study.table["work"][0] < study.table["work"][1]


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("material.betta", object(), "did you mean `material.beta`"),
        ("material.betta", None, "did you mean `material.beta`"),
        ("material.beta", np.nan, "expected a number"),
        ("material.beta", 1j, "found complex"),
        ("material.beta", 10**400, "too large"),
        ("material.beta", np.ones(3), "expected a number"),
        ("material.beta", {1, 2}, "found set"),
        ("material.beta", b"20", "found bytes"),
        ("material.beta", "\ud800", "Unicode"),
        ("material.beta", '1"\n[time]\nend = 9\x7f', "`time` is no unit"),
        ("mesh.cells", np.ones((2, 2)), "expected a number"),
        ("mesh.file", 3j, "a path or a meshio.Mesh"),
        ("time.end", lambda: 1, "no function"),
        ("constants.c1", lambda x: x, "no function"),
        ("tables.f", np.sin, "pair of arrays"),
        ("tables.f", ([0, 1, 2], [0, 1]), r"\(3,\)"),
        ("tables.f", np.ones((5, 2)), "transpose"),
        ("tables.f", ([0, 1], [0, np.nan]), "index 1"),
        ("tables.f", (["a", "b"], [0, 1]), "real numbers"),
        ("tables.f", ([0, 2, 1], [0, 1, 2]), "increasing"),
    ],
)
def test_a_wrong_value_is_named_by_its_key(small, key, value, words):
    with pytest.raises(jerky.InputError, match=words) as caught:
        jerky.run(small.replace({key: value}))
    assert key in str(caught.value)
    assert isinstance(caught.value, ValueError)


def test_wrong_arguments_are_refused(small):
    for wrong in [{"threads": 0}, {"max_memory": -1}, {"max_memory": 1000}]:
        with pytest.raises(jerky.InputError, match=r"threads|memory|limit"):
            jerky.run(small, **wrong)
    for wrong in [{}, {"material.beta": 20}, {"material.beta": "20"}, {"material.beta": []}, {"beta": [1]}]:
        with pytest.raises(jerky.InputError, match=r"vary|did you mean"):
            jerky.sweep(small, wrong)
    with pytest.raises(TypeError, match="a path, a dict"):
        jerky.Case(3)
    with pytest.raises(jerky.InputError, match=r"cannot read missing\.toml"):
        jerky.Case("missing.toml")


def test_errors_and_warnings_have_the_commands_words(small):
    wrong = written(small.replace({"load.w": "sin(x"}))
    with pytest.raises(jerky.InputError) as caught:
        jerky.run(wrong)
    assert command("run", wrong, code=2).stderr == f"error: {caught.value}\n"

    doubtful = written(small.replace({"output.frames": [9]}))
    with warnings.catch_warnings(record=True) as given:
        warnings.simplefilter("always")
        jerky.run(doubtful)
    assert len(given) == 2
    assert command("run", doubtful).stderr == "".join(f"warning: {warning.message}\n" for warning in given)
    assert {warning.filename for warning in given} == {__file__}
    assert jerky.Case(doubtful).check()["warnings"] == [str(given[0].message)]


def test_a_quantity_is_converted_or_refused_by_its_key(compact):
    quantities = {"material.young": Quantity(70, "GPa"), "material.gamma": Quantity(12, "kJ/m**2")}
    force = jerky.run(compact.replace(quantities | {"material.poisson": Quantity(33, "percent")})).history["force"]
    np.testing.assert_allclose(force, jerky.run(compact).history["force"], rtol=1e-9)
    for key, value in [
        ("material.beta", Quantity(5, "mm")),
        ("output.frames", Quantity([1, 2], "min")),
        ("load.stroke", lambda t: Quantity(t, "um")),
    ]:
        with pytest.raises(jerky.InputError, match=key):
            jerky.run(compact.replace({key: value}))


def test_a_masked_number_is_refused(small):
    with pytest.raises(jerky.InputError, match=r"material\.beta: the value is masked"):
        small.replace({"material.beta": np.ma.masked})


def test_the_memory_limit_may_have_a_unit(small):
    assert jerky.run(small, max_memory="4GB").summary["complete"]
    with pytest.raises(jerky.InputError, match="limit of 2 MB"):
        jerky.run(small.replace({"time.steps": 10**6}), max_memory="2 MiB")
    with pytest.raises(jerky.InputError, match="max_memory: expected"):
        jerky.run(small, max_memory="plenty")
