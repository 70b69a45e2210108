"""Sweeps on a pool of processes, and on a Dask cluster."""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from conftest import assert_same, files

import jerky

VALUES = {"material.beta": [20, -1, 30], "material.gamma": [0.5, 1]}


def pull(x, t):
    return 0.1 * t * (1 - x / 2)


def die(x, t):
    os._exit(1)


def fail(x, t):
    raise ZeroDivisionError("mine")


def processes(count):
    return ProcessPoolExecutor(count, multiprocessing.get_context("spawn"))


@pytest.fixture(scope="module")
def client():
    import dask
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        yield client


@pytest.fixture(scope="module", params=["processes", "dask"])
def executor(request):
    if request.param == "dask":
        yield request.getfixturevalue("client")
    else:
        with processes(2) as pool:
            yield pool


def test_the_table_and_the_runs_are_those_of_a_sweep_at_home(small, executor):
    case = small.replace({"load.w": pull, "tables.f": ([0, 2], [100, 120]), "material.alpha": "f(x)"})
    with pytest.warns(jerky.JerkyWarning, match="the run failed: material.beta"):
        away = jerky.sweep(case, VALUES, executor=executor)
    home = jerky.sweep(case, VALUES)
    assert_same(away.table, home.table)
    assert away.runs[2] is None
    assert_same(away.runs[5].history, home.runs[5].history)
    assert_same(away.runs[5].frames[0].field, home.runs[5].frames[0].field)


def test_the_folder_is_the_same_and_resumes(small, executor):
    for folder, where in (("home", None), ("away", executor)):
        jerky.sweep(small, {"material.beta": [20]}, out=folder, executor=where)
        study = jerky.sweep(small, {"material.beta": [20, 30]}, out=folder, executor=where)
        assert study.summary["skipped"] == 1
    assert files("away") == files("home")


def test_an_exception_in_a_function_is_raised_as_itself(small, executor):
    with pytest.raises(ZeroDivisionError, match="mine"):
        jerky.sweep(small, {"load.w": [pull, fail]}, executor=executor)


def test_a_lost_process_is_a_failed_run_and_the_next_sweep_makes_it(small):
    with processes(1) as pool, pytest.warns(jerky.JerkyWarning, match="did not finish it: BrokenProcessPool"):
        study = jerky.sweep(small, {"load.w": ["0.1*t", die, "0.2*t"]}, out="out", executor=pool)
    assert study.table["status"].tolist() == jerky.load("out").table["status"].tolist() == ["done", "failed", "failed"]
    with ThreadPoolExecutor(2) as pool:
        study = jerky.sweep(small, {"load.w": ["0.1*t", "0.2*t"]}, out="out", executor=pool)
    assert (study.summary["skipped"], study.summary["failed"]) == (1, 0)


def test_a_lost_dask_worker_is_a_failed_run(small, client):
    def late_death(x, t):
        # The result before it must have been fetched, or Dask counts that run as a suspect too.
        import time

        time.sleep(0.5)
        os._exit(1)

    with pytest.warns(jerky.JerkyWarning, match="did not finish it: KilledWorker"):
        study = jerky.sweep(small, {"load.w": [lambda t: 0.1 * t, late_death]}, executor=client)
    assert study.table["status"].tolist() == ["done", "failed"]
    assert np.isnan(study.table["peak_force"][1])


def test_what_is_no_executor_is_refused(small):
    with pytest.raises(TypeError, match=r"executor: expected a concurrent\.futures\.Executor"):
        jerky.sweep(small, {"material.beta": [20]}, executor=4)
