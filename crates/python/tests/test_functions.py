"""Functions in place of expressions."""

import copy
import gc
import json
import traceback
import weakref
from pathlib import Path

import numpy as np
import pytest
from conftest import CHECKOUT, CYCLES, assert_same, command, files, read_csv
from scipy.interpolate import CubicSpline

import jerky

HOLE = jerky.Case(CHECKOUT / "data/hole.toml").replace({"time.steps": 30})


class Counted:
    """A function that notes the size of each batch.

    A call for one point is no batch, but a probe.
    """

    def __init__(self, function):
        self.function, self.sizes, self.calls = function, [], 0

    def __call__(self, *arrays):
        assert {(type(array), array.dtype, array.shape) for array in arrays} == {
            (np.ndarray, np.dtype(float), (len(arrays[0]),))
        }
        self.calls += 1
        if len(arrays[0]) > 1:
            self.sizes.append(len(arrays[0]))
        return self.function(*arrays)


@pytest.mark.parametrize(
    ("base", "key", "expression", "function"),
    [
        ("small", "load.w", "0.1*t*(1 - x/2)", lambda x, t: 0.1 * t * (1 - x / 2)),
        ("small", "material.alpha", "100 + 10*x - 30*y", lambda x, y: 100 + 10 * x - 30 * y),
        ("small", "material.beta", "20 + 5*x", lambda x: 20 + 5 * x),
        ("small", "material.gamma", "0.3 + sqrt(x - 0.1)", lambda x: 0.3 + np.sqrt(x - 0.1)),
        ("hole", "material.alpha", "100 + 10*x - 30*y", lambda x, y: 100 + 10 * x - 30 * y),
        ("hole", "mesh.load", "y > 0.49 and x < 1", lambda x, y: (y > 0.49) & (x < 1)),
        ("compact", "load.stroke", "1.5*t*t", lambda t: 1.5 * t * t),
        ("compact", "material.young", "70000 + 100*y", lambda x, y: 70000 + 100 * y),
        ("compact", "material.poisson", "0.3 + y/1000", lambda x, y: 0.3 + y / 1000),
        ("compact", "material.beta_compression", "600 + x", lambda x: 600 + x),
    ],
)
def test_a_function_is_its_expression_and_gets_whole_arrays(request, base, key, expression, function):
    case, counted = HOLE if base == "hole" else request.getfixturevalue(base), Counted(function)
    run = jerky.run(case.replace({key: counted}))
    assert_same(run.history, jerky.run(case.replace({key: expression})).history)
    assert not np.array_equal(run.history["force"], jerky.run(case).history["force"])
    assert 0 < len(counted.sizes) < 10
    assert min(counted.sizes) > 10
    assert counted.calls < 20


def test_the_sampled_stress_of_a_fine_grid_takes_no_more_calls(small):
    case, counted = small.replace({"mesh.cells": [200, 10]}), Counted(lambda x, y: 100 + 10 * x * y)
    field = jerky.run(case.replace({"material.alpha": counted})).frames[0].field
    assert_same(field, jerky.run(case.replace({"material.alpha": "100 + 10*x*y"})).frames[0].field)
    assert counted.sizes == [200 * 10 + 192 * 10]


def test_a_function_gives_the_size_of_the_cells(compact):
    run = jerky.run(compact.replace({"mesh.size": lambda x: 0.3 + x / 100}))
    assert_same(run.history, jerky.run(compact.replace({"mesh.size": "0.3 + x/100"})).history)


@pytest.mark.parametrize("changes", [{"time.continuous": True}, {"load.interpolation": "scott-zhang"}])
def test_a_load_is_read_between_the_steps_and_the_vertices(small, changes):
    case = small.replace(changes | {"load.w": "0.1*t*(1 - x*x/4)"})
    run = jerky.run(case.replace({"load.w": lambda x, t: 0.1 * t * (1 - x * x / 4)}))
    assert_same(run.history, jerky.run(case).history)


def test_a_pins_load_is_read_for_many_steps_at_once(compact):
    case = compact.replace(CYCLES).replace({"time.end": 20000, "time.steps": 40000, "load.force": "3000*(t % 1)"})
    counted = Counted(lambda t: 3000 * (t % 1))
    assert_same(jerky.run(case.replace({"load.force": counted})).history, jerky.run(case).history)
    assert len(counted.sizes) < 30


@pytest.mark.parametrize(
    ("function", "expression"),
    [
        (lambda t: 0.05 * t, "0.05*t"),
        (lambda t, x: 0.05 * t * (2 - x), "0.05*t*(2 - x)"),
        (lambda a, b: 0.05 * b * (2 - a), "0.05*t*(2 - x)"),
        (lambda x, time, a=0.05: a * time * (2 - x), "0.05*t*(2 - x)"),
        (lambda x, a=0.05: a * (2 - x), "0.05*(2 - x)"),
        (lambda x, t: 0.03, "0.03"),
        (lambda x, t: list(np.multiply(t, 0.05, out=t)), "t*0.05"),
        (np.vectorize(lambda x, t: 0.05 * t if x < 1 else 0.0), "if(x < 1, 0.05*t, 0)"),
    ],
)
def test_a_function_takes_the_variables_that_it_names(small, function, expression):
    run = jerky.run(small.replace({"load.w": function}))
    assert_same(run.history, jerky.run(small.replace({"load.w": expression})).history)


@pytest.mark.parametrize(
    ("key", "function", "words"),
    [
        ("load.w", lambda x, t: x[:-1], "shape"),
        ("load.w", lambda x, t: x[:, None], "shape"),
        ("load.w", lambda x, t: np.where(t > 1, np.nan, x), r"NaN at x = 0, t = 1\."),
        ("load.w", lambda x, t: np.ma.masked_greater(x, 1), "NaN at x = 1"),
        ("load.w", lambda x, t: np.inf, "inf"),
        ("load.w", lambda x, t: None, "returned NoneType"),
        ("load.w", lambda x, t: 1j * x, "complex"),
        ("load.w", lambda x, t: [1, [2]], "returned list"),
        ("load.w", lambda t, place: t, r"function of \(x, t\)"),
        ("load.w", lambda x, y, t: t, r"function of \(x, t\)"),
        ("material.beta", lambda x: np.nan, "NaN"),
        ("material.gamma", lambda x: 1 - x, "positive"),
        ("material.alpha", lambda x, y: np.ones(3), "shape"),
        ("mesh.load", lambda x, y: np.nan, "NaN"),
    ],
)
def test_a_wrong_function_is_named_by_its_key(small, key, function, words):
    with pytest.raises(jerky.InputError, match=f"^{key}: .*{words}"):
        jerky.run(small.replace({key: function}))


@pytest.mark.parametrize("key", ["load.w", "material.alpha"])
@pytest.mark.parametrize(
    "use",
    [
        jerky.run,
        jerky.Case.check,
        lambda case: list(jerky.evolve(case)),
        lambda case: jerky.sweep(case, {"material.beta": [20, 40]}),
        lambda case: jerky.run(case, out="out"),
    ],
)
def test_an_exception_comes_back_as_itself(small, key, use):
    error = LookupError("mine")

    def faulty(*_):
        raise error

    with pytest.raises(LookupError) as caught:
        use(small.replace({key: faulty}))
    assert caught.value is error
    assert traceback.extract_tb(error.__traceback__)[-1].name == "faulty"
    assert not Path("out").exists()


def test_a_function_may_start_a_run(small):
    def beta(x):
        return 20 + 0 * jerky.run(small, threads=1).summary["peak_force"]

    assert_same(jerky.run(small.replace({"material.beta": beta}), threads=1).history, jerky.run(small).history)


def test_peaks_between_the_steps_are_noticed(small):
    with pytest.warns(jerky.JerkyWarning, match="load.w reaches .* between steps"):
        jerky.run(small.replace({"load.w": lambda t: 0.05 * np.sin(20 * np.pi * t)}))
    warnings = small.replace({"load.w": lambda t: 0.05 * np.sin(2 * np.pi * t)}).check()["warnings"]
    assert not any("between steps" in warning for warning in warnings)


def test_a_folder_says_that_it_has_lost_a_function(small):
    def pull(x, t):
        return 0.1 * t * (1 - x / 2)

    run = jerky.run(small.replace({"load.w": pull}))
    run.save("out")
    assert_same(read_csv("out/history.csv"), run.history)
    assert json.loads(Path("out/summary.json").read_text(encoding="utf-8"))["functions_not_stored"] == ["load.w"]
    assert Path("out/case.toml").read_text().startswith("# This file cannot be run")
    assert "load.w: it was <function pull>" in command("run", "out/case.toml", code=2).stderr

    lost = jerky.Case("out/case.toml")
    with pytest.raises(jerky.InputError, match="cannot store a function"):
        jerky.run(lost.replace({"material.alpha": pull}))
    assert_same(jerky.run(lost.replace({"load.w": pull})).history, run.history)


def test_a_sweep_never_takes_a_function_for_finished(small):
    forces = [
        jerky.sweep(small.replace({"load.w": load}), {"material.beta": [20]}, out="out").table["peak_force"][0]
        for load in (lambda t: 0.001 * t, lambda t: 0.002 * t)
    ]
    assert forces[1] == pytest.approx(2 * forces[0])
    both = jerky.sweep(small, {"load.w": [lambda t: 0.001 * t, lambda t: 0.002 * t]})
    assert both.table["peak_force"].tolist() == forces


def test_a_function_that_has_changed_spoils_no_result(small):
    rate = 0.05
    run = jerky.run(small.replace({"load.w": lambda t: rate * t}))
    rate = 0.06
    assert run.frames[0].field["u"].max() == pytest.approx(0.05 * run.frames[0].t)
    run.save("later")
    rate = 0.05
    jerky.run(small.replace({"load.w": lambda t: rate * t}), out="at once")
    assert files("later") == files("at once")


def test_numpys_wrappers_give_the_function_itself(small):
    def pull(t, x):
        return 0.1 * t * (1 - x / 2)

    expected = jerky.run(small.replace({"load.w": pull})).history
    for wrapped in (np.vectorize(pull), np.frompyfunc(lambda x, t: pull(t, x), 2, 1)):
        assert_same(jerky.run(small.replace({"load.w": wrapped})).history, expected)
    with pytest.raises(jerky.InputError, match=r"load\.w: .* sin has 1 unnamed"):
        jerky.run(small.replace({"load.w": np.sin}))


@pytest.mark.parametrize(
    ("key", "function", "words"),
    [
        ("load.w", CubicSpline([0, 1, 3], [0, 0.1, 0.2]), "read along x"),
        ("load.w", np.vectorize(lambda x, t: max(0, 0.1 * t)), "otypes"),
        ("load.w", lambda t: np.max(0.1 * t - 0.02, 0), "np.maximum"),
        ("material.beta", lambda x: 20 * x / x.mean(), "for that point alone"),
    ],
)
def test_a_function_that_poses_another_problem_is_warned_of(small, key, function, words):
    case = small.replace({key: function})
    with pytest.warns(jerky.JerkyWarning, match=f"{key}: .*{words}"):
        jerky.run(case)
    assert any(words in warning for warning in case.check()["warnings"])


@pytest.mark.parametrize("use", [jerky.run, jerky.evolve])
def test_what_holds_a_method_of_its_owner_is_collected(small, use):
    class Owner:
        def load(self, t):
            return 0.05 * t

    owner = Owner()
    owner.result = use(small.replace({"load.w": owner.load}))
    alive = weakref.ref(owner)
    del owner
    gc.collect()
    assert alive() is None


def test_a_function_lives_as_long_as_it_may_be_called(small):
    states = jerky.evolve(small.replace({"load.w": lambda t: 0.05 * t}))
    gc.collect()
    assert len(list(states)) == 51


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_a_copy_of_a_run_with_a_lambda_is_saved(small, duplicate):
    run = jerky.run(small.replace({"load.w": lambda t: 0.05 * t}))
    duplicate(run).save("out")
    assert_same(read_csv("out/history.csv"), run.history)


@pytest.mark.parametrize("kind", ["short", "long", "mesh", "exact", "compact", "fatigue"])
def test_saving_a_run_does_not_solve_it_again(small, compact, kind):
    def pull(x, t):
        return 0.1 * t * (1 - x / 2)

    case, key, function = {
        "short": (small, "load.w", pull),
        "long": (small.replace({"time.steps": 2000}), "load.w", pull),
        "mesh": (HOLE, "load.w", pull),
        "exact": (small.replace({"solver.method": "exact", "time.steps": 5}), "load.w", pull),
        "compact": (compact, "load.stroke", lambda t: 1.5 * t),
        "fatigue": (
            compact.replace(CYCLES).replace({"time.end": 20, "time.steps": 40}),
            "load.force",
            lambda t: 3500 * (0.5 - 0.5 * np.cos(2 * np.pi * t)),
        ),
    }[kind]
    counted = Counted(function)
    case = case.replace({key: counted})
    run = jerky.run(case)
    calls = counted.calls
    run.save("later")
    assert counted.calls == calls
    jerky.run(case, out="at once")
    assert files("later") == files("at once")


def test_saving_a_run_of_a_sweep_does_not_solve_it_again(small):
    counted = Counted(lambda x, t: 0.1 * t * (1 - x / 2))
    case, values = small.replace({"load.w": counted}), {"material.beta": [20, 40]}
    study = jerky.sweep(case, values)
    calls = counted.calls
    study.runs[1].save("later")
    assert counted.calls == calls
    jerky.sweep(case, values, out="at once")
    assert files("later") == files("at once/material.beta=40")
