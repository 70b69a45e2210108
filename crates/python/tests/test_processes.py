"""Threads, signals, pickles and other processes."""

import contextlib
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from conftest import LONG, SMALL, assert_same, files, python

import jerky

on_unix = pytest.mark.skipif(os.name != "posix", reason="it needs Unix's signals and terminals")


def pull(x, t):
    return 0.1 * t * (1 - x / 2)


def test_cases_runs_and_sweeps_pickle(small):
    case = small.replace({"load.w": pull, "tables.f": ([0, 2], [20, 30]), "material.beta": "f(x)"})
    run = jerky.run(case)
    assert_same(jerky.run(pickle.loads(pickle.dumps(case))).history, run.history)
    run.save("first")
    for copy in (pickle.loads(pickle.dumps(run)), pickle.loads(pickle.dumps(jerky.load("first")))):
        assert_same(copy.history, run.history)
        assert_same(copy.frames[1].field, run.frames[1].field)
        assert copy._repr_html_() == run._repr_html_()
    pickle.loads(pickle.dumps(run)).save("second")
    assert files("first") == files("second")
    study = jerky.sweep(case, {"material.gamma": [0.5, 1]})
    assert_same(pickle.loads(pickle.dumps(study)).runs[0].history, run.history)


def test_a_run_pickles_without_its_lambda(small):
    case = small.replace({"load.w": lambda t: 0.05 * t})
    copy = pickle.loads(pickle.dumps(jerky.run(case)))
    assert_same(copy.history, jerky.run(case).history)
    pickle.loads(pickle.dumps(copy)).save("later")
    jerky.run(case, out="at once")
    assert files("later") == files("at once")
    assert pickle.dumps(case.replace({"load.w": "0.05*t"}))


def test_a_run_pickles_where_no_temporary_folder_can_be_made(small, monkeypatch, tmp_path):
    run, lost = jerky.run(small), jerky.run(small.replace({"load.w": lambda t: 0.05 * t}))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    pickle.loads(pickle.dumps(run)).save("later")
    run.save("at once")
    assert files("later") == files("at once")
    with pytest.raises(jerky.InputError, match="could not be pickled"):
        pickle.loads(pickle.dumps(lost)).save("out")


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_pool_of_processes_works_after_the_parent_has_run(method):
    script = f"""
        import multiprocessing, jerky

        def pull(x, t):
            return 0.1 * t * (1 - x / 2)

        if __name__ == "__main__":
            cases = [jerky.Case().replace({SMALL} | {{"material.beta": b, "load.w": pull}}) for b in (20, 30, 40)]
            ours = [jerky.run(case).history["force"].tolist() for case in cases]
            with multiprocessing.get_context("{method}").Pool(2) as pool:
                runs = pool.map_async(jerky.run, cases).get(120)
                try:
                    pool.apply_async(jerky.run, [{{}}]).get(120)
                except jerky.InputError:
                    print(ours == [run.history["force"].tolist() for run in runs] and ours[0] != ours[1])
    """
    assert python(script) == "True\n"


def test_threads_run_cases_side_by_side(small):
    cases = [small.replace({"material.beta": beta, "load.w": pull}) for beta in range(20, 36)]
    with ThreadPoolExecutor(8) as pool:
        for case, run in zip(cases, pool.map(jerky.run, cases), strict=True):
            assert_same(run.history, jerky.run(case).history)


@contextlib.contextmanager
def interrupted(after):
    """Another Python thread sends Ctrl-C, which it can do only if the solver has let go of the interpreter."""
    sent = []

    def send():
        sent.append(time.monotonic())
        signal.raise_signal(signal.SIGINT)

    timer, before = threading.Timer(after, send), signal.signal(signal.SIGINT, signal.default_int_handler)
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            yield
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, before)
    assert time.monotonic() - sent[0] < 1


@pytest.mark.parametrize(
    "use",
    [
        jerky.run,
        lambda case: jerky.run(case.replace({"load.w": pull})),
        lambda case: jerky.sweep(case, {"material.beta": [20, 40]}),
        lambda case: list(jerky.evolve(case)),
    ],
)
def test_ctrl_c_stops_the_work_and_the_next_run_is_sound(small, use):
    expected = jerky.run(small).history
    with interrupted(after=0.5):
        use(jerky.Case().replace(LONG))
    assert_same(jerky.run(small).history, expected)


def test_ctrl_c_does_not_wait_for_a_slow_function(small):
    release = threading.Event()
    with interrupted(after=0.2):
        jerky.run(small.replace({"material.beta": lambda x: 20 * release.wait(30)}))
    assert jerky.run(small).summary["complete"]
    release.set()


@on_unix
def test_a_save_that_was_interrupted_writes_nothing_later_and_can_be_repeated():
    script = """
        import os, signal, time, jerky

        def interrupt(*_):
            raise KeyboardInterrupt

        # The pictures of a body with so many cells take far longer than the wait for the signal.
        big = jerky.run(jerky.Case().replace({"mesh.cells": [40960, 10240], "time.steps": 200}))
        signal.signal(signal.SIGALRM, interrupt)
        signal.setitimer(signal.ITIMER_REAL, 0.01)
        try:
            big.save("out")
        except KeyboardInterrupt:
            if os.fork() == 0:
                signal.signal(signal.SIGALRM, signal.SIG_DFL)
                signal.alarm(60)
                try:
                    big.save("child")
                except RuntimeError as error:
                    os._exit(0 if "forked" in str(error) else 1)
                os._exit(0)
            print(os.wait()[1])
        # This waits for the abandoned work.
        big.save("again")
        time.sleep(0.5)
        print(os.path.exists("out"), os.path.exists("again/report.html"))
    """
    assert python(script) == "0\nFalse True\n"


def test_ctrl_c_keeps_the_steps_so_far_in_a_folder():
    def load(x, t):
        if 1e-3 < t[0] < 2e-3 and once.acquire(blocking=False):
            signal.raise_signal(signal.SIGINT)
        return pull(x, t)

    once, before = threading.Lock(), signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.warns(jerky.JerkyWarning, match="steps are kept in out"), pytest.raises(KeyboardInterrupt):
        jerky.run(jerky.Case().replace(LONG | {"mesh.cells": [320, 80], "load.w": load}), out="out")
    signal.signal(signal.SIGINT, before)
    with pytest.warns(jerky.JerkyWarning, match="stopped before its end"):
        run = jerky.load("out")
    assert run.summary["signal"] == "SIGINT"
    assert 0 < run.history["t"][-1] < 2.5


@on_unix
def test_a_long_run_shows_progress_in_a_terminal_and_ends_on_ctrl_c():
    ours, theirs = os.openpty()
    script = (
        f"import jerky, signal; signal.signal(2, signal.default_int_handler); jerky.run(jerky.Case().replace({LONG}))"
    )
    with subprocess.Popen([sys.executable, "-c", script], stderr=theirs) as process:
        os.close(theirs)
        try:
            assert b"% " in os.read(ours, 1000)
        finally:
            process.send_signal(signal.SIGINT)
        assert process.wait(30) == -signal.SIGINT
    os.close(ours)


def test_progress_shows_in_a_notebook_or_when_asked_for(small, capsys, monkeypatch):
    slow = small.replace({"material.beta": lambda x: time.sleep(1.1 * (len(x) > 1)) or np.float64(20)})
    jerky.run(slow)
    assert capsys.readouterr().err == ""
    jerky.run(small, progress=True)
    assert "100%" in capsys.readouterr().err

    class IPython:
        kernel = True
        get_ipython = staticmethod(lambda: IPython)

    monkeypatch.setitem(sys.modules, "IPython", IPython)
    jerky.run(small)
    jerky.run(slow, progress=False)
    assert capsys.readouterr().err == ""
    jerky.run(slow)
    assert "%" in capsys.readouterr().err


def test_the_interpreter_ends_cleanly_while_a_function_is_still_running():
    script = f"""
        import signal, threading, time, jerky

        def slow(x):
            if once.acquire(blocking=False):
                signal.raise_signal(signal.SIGINT)
                for _ in range(300):
                    time.sleep(0.002)
            return 20 + x

        once = threading.Lock()
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            jerky.run(jerky.Case().replace({SMALL} | {{"material.beta": slow}}))
        except KeyboardInterrupt:
            print("stopped")
    """
    assert python(script) == "stopped\n"


@on_unix
def test_a_child_that_is_forked_after_an_interrupted_sweep_can_be_interrupted_too():
    script = f"""
        import os, signal, threading, jerky

        def interrupted_sweep(folder):
            threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
            try:
                case = jerky.Case().replace({LONG} | {{"mesh.cells": [320, 80]}})
                jerky.sweep(case, {{"material.beta": [20, 40]}}, out=folder)
            except KeyboardInterrupt:
                pass

        signal.signal(signal.SIGINT, signal.default_int_handler)
        interrupted_sweep("parent")
        if os.fork() == 0:
            signal.alarm(60)
            interrupted_sweep("child")
            os._exit(0)
        print(os.wait()[1])
    """
    assert python(script) == "0\n"
