"""Results equal the command's, in memory and on disk."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from conftest import CHECKOUT, COMPACT, CYCLES, SMALL, assert_same, command, files, read_csv, written

import jerky

CASES = {
    "paper": lambda: jerky.Case().replace(SMALL),
    "continuous": lambda: jerky.Case().replace(SMALL | {"time.continuous": True}),
    "exact": lambda: jerky.Case().replace({"solver.method": "exact", "time.steps": 20}),
    "compact": lambda: jerky.Case(COMPACT),
    "fatigue": lambda: jerky.Case(COMPACT).replace(CYCLES),
}


@pytest.mark.parametrize("name", CASES)
def test_a_run_is_the_commands(name):
    path = written(CASES[name]())
    command("run", path, "--out", "theirs")
    run = jerky.run(path)
    assert_same(run.history, read_csv("theirs/history.csv"))
    assert_same(run.jumps, read_csv("theirs/jumps.csv"))
    assert run.history["s"][-1] > run.history["s"][0]
    assert (run.cycles is not None) == (name == "fatigue")
    if run.cycles:
        assert_same(run.cycles, read_csv("theirs/cycles.csv"))
    summary = json.loads(Path("theirs/summary.json").read_text(encoding="utf-8"))
    assert run.summary | {key: summary[key] for key in ("files", "outputs")} == summary

    run.history["s"] *= 2
    run.save("saved")
    jerky.run(path, out=Path("direct"), threads=1).save("again")
    assert files("saved") == files("direct") == files("again") == files("theirs")

    stored = jerky.load("theirs")
    assert stored.summary == summary
    assert_same(stored.jumps, run.jumps)
    assert [frame.t for frame in stored.frames] == pytest.approx([frame.t for frame in run.frames]) != []
    for ours, theirs in zip(run.frames, stored.frames, strict=True):
        assert_same(ours.trace, theirs.trace)
        assert_same(ours.field, theirs.field)


def test_a_case_finds_its_files_after_a_change_of_directory(monkeypatch):
    shutil.copytree(CHECKOUT / "data", "data", ignore=shutil.ignore_patterns("paper"))
    case = jerky.Case("data/hole.toml").replace({"time.steps": 30})
    command("run", "data/hole.toml", "--set", "time.steps=30", "--out", "elsewhere/theirs")
    monkeypatch.chdir("elsewhere")
    jerky.run(case).save("ours")
    assert files("ours") == files("theirs")


def test_saving_leaves_the_users_files(small):
    Path("out").mkdir()
    Path("out/history.csv").write_text("mine")
    with pytest.raises(jerky.InputError, match="is in the way"):
        jerky.run(small).save("out")
    assert files("out") == {Path("history.csv"): b"mine"}


def test_a_loaded_run_is_saved_from_its_files(small):
    # Its function is not in the folder, so it could not be solved again.
    jerky.run(small.replace({"load.w": lambda t: 0.05 * t}), out="first")
    loaded = jerky.load("first")
    loaded.save("second")
    assert files("second") == files("first")
    loaded.save("first")
    assert files("first") == files("second")
    Path("second/history.csv").write_text("mine")
    with pytest.raises(jerky.InputError, match="is in the way"):
        loaded.save("second")


def test_a_folder_that_lacks_an_output_is_solved_again(small):
    path = written(small)
    command("run", path, "--out", "whole")
    command("run", path, "--out", "tables", "--write", "tables")
    loaded = jerky.load("tables")
    loaded.save("completed")
    assert files("completed") == files("whole")

    written(small.replace({"material.beta": 30}), "tables/case.toml")
    with pytest.raises(jerky.InputError, match="another history"):
        loaded.save("other")
    assert not Path("other").exists()


def test_a_sweep_is_the_commands(small):
    values = {"material.beta": np.array([20, 40]), "solver.method": ("front", "general")}
    path = written(small)
    command("sweep", path, "--vary", "material.beta=20,40", "--vary", "solver.method=front,general", "--out", "theirs")
    stored, direct, study = jerky.load("theirs"), jerky.sweep(path, values, out="ours"), jerky.sweep(path, values)
    assert files("ours") == files("theirs")
    assert study.table["material.beta"].tolist() == [20, 20, 40, 40]
    assert study.table["method"].tolist() == ["front", "general"] * 2
    assert study.table["jumps"].tolist() == [len(run.jumps["t"]) for run in study.runs]
    for other in (stored, direct):
        assert_same(study.table, other.table)
        assert_same(study.runs[3].history, other.runs[3].history)
    study.runs[3].save("one")
    assert files("one")[Path("case.toml")] == Path("theirs", study.table["folder"][3], "case.toml").read_bytes()
    assert jerky.sweep(path, values, out="ours").summary["skipped"] == 4


def test_a_sweep_goes_on_after_a_failure(small):
    with pytest.warns(jerky.JerkyWarning, match=r"material.beta=-1: the run failed: material.beta"):
        study = jerky.sweep(small, {"material.beta": [-1, 20]}, out="out")
    for sweep in (study, jerky.load("out")):
        assert [run is None for run in sweep.runs] == [True, False]
        assert sweep.table["status"].tolist() == ["failed", "done"]
        assert np.isnan(sweep.table["jumps"]).tolist() == [True, False]
    with pytest.raises(jerky.InputError, match=r"material\.beta"):
        jerky.sweep(small, {"material.beta": [-1, -2]})


@pytest.mark.parametrize("name", ["paper", "continuous", "compact"])
def test_the_states_are_the_rows_of_the_history(name):
    history = jerky.run(CASES[name]()).history
    states = list(jerky.evolve(CASES[name]()))
    assert_same({column: [getattr(state, column) for state in states] for column in vars(states[0])}, history)


def test_states_are_computed_only_as_they_are_taken(small):
    latest = 0.0

    def load(x, t):
        nonlocal latest
        # Single points are probes, of the samples that look for peaks.
        latest = max(latest, t[0] if len(t) > 1 else 0)
        return 0.1 * t * (1 - x / 2)

    states = jerky.evolve(small.replace({"load.w": load, "time.steps": 10**6}))
    assert [next(states).t for _ in range(3)] == [0, 2.5e-6, 5e-6]
    assert latest < 0.25


def test_states_end_when_the_specimen_fails(compact):
    case = compact.replace({"model.growth": "work", "load.stroke": None, "load.force": "20000*t"})
    run = jerky.run(case)
    with pytest.warns(jerky.JerkyWarning, match=f"fails at t = {run.summary['failed_at']}"):
        assert [state.t for state in jerky.evolve(case)] == run.history["t"].tolist()


def test_the_states_before_an_error_are_given(small):
    states = jerky.evolve(small.replace({"load.w": "0.01*sqrt(1.01 - t)"}))
    assert [next(states).t for _ in range(21)][-1] == 1
    with pytest.raises(jerky.InputError, match=r"load\.w"):
        next(states)


@pytest.mark.parametrize("folder", sorted(CHECKOUT.glob("tests/data/format-*/*/summary.json")), ids=str)
def test_every_stored_format_opens(folder):
    loaded = jerky.load(folder.parent)
    run, place = loaded, folder.parent
    if isinstance(loaded, jerky.Sweep):
        run, place = loaded.runs[-1], place / loaded.table["folder"][-1]
    elif isinstance(loaded, jerky.Fit):
        run = loaded.run
    assert_same(run.history, read_csv(place / "history.csv"))
    assert len(run.frames) == len(list(place.glob("traces/*")))
    assert run.plot().axes
    assert loaded._repr_html_()


def test_a_study_of_convergence_opens(small):
    command("converge", written(small), "--levels", "2", "--write", "tables", "--out", "out")
    study = jerky.load("out")
    assert study.table["steps"].tolist() == [len(run.history["t"]) - 1 for run in study.runs] == [50, 100]


def test_a_folder_that_has_changed_says_so(small):
    jerky.run(small, out="out")
    earlier = jerky.load("out")
    jerky.run(small.replace({"material.beta": 40}), out="out")
    with pytest.raises(jerky.InputError, match="load it again"):
        _ = earlier.frames
    with Path("out/jumps.csv").open("a") as file:
        file.write("1,2,3,4,5\n")
    with pytest.warns(jerky.JerkyWarning, match=r"changed or gone .*jumps\.csv"):
        jerky.load("out")
    Path("out/summary.json").write_text('{"program": "jerky", "format": 99, "files": {}}')
    with pytest.raises(jerky.InputError, match="format 99"):
        jerky.load("out")
    with pytest.raises(jerky.InputError, match="no folder"):
        jerky.load("nowhere")


def test_a_law_of_fatigue_may_be_a_pair_of_arrays():
    case = jerky.Case(CHECKOUT / "data/virkler.toml")
    case = case.replace({"time.until_crack": 9.2, "time.end": 1e4, "time.steps": 20000})
    dk = np.array([2.0, 40.0])
    expected = jerky.run(case)
    run = jerky.run(case.replace({"material.rate": "law", "tables.law": (dk, 2.75e-11 * dk**3.24)}))
    assert run.summary["cycles"]["count"] == expected.summary["cycles"]["count"]
    assert 0.3 < run.cycles["force_open"][-1] / run.cycles["force_max"][-1] < 0.4
    with pytest.raises(jerky.InputError, match="give a table"):
        jerky.run(case.replace({"material.rate": lambda dk, k_max: 1e-10 * dk**3}))
