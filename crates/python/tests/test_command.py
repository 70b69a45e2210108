"""The command that the wheel installs is the Rust one."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
from conftest import LONG, WHEEL_COMMAND, command, files, python, written

import jerky

on_unix = pytest.mark.skipif(os.name != "posix", reason="it needs Unix's signals and shell")


@pytest.mark.parametrize(
    ("arguments", "code"),
    [("--version", 0), ("--help", 0), ("check", 0), ("rum", 2), ("run --set beta=1", 2), ("init case.toml/a", 2)],
)
def test_it_has_the_same_words_and_exit_codes(arguments, code):
    Path("case.toml").touch()
    ours, theirs = command(*arguments.split(), program=WHEEL_COMMAND, code=code), command(*arguments.split(), code=code)
    assert (ours.stdout, ours.stderr) == (theirs.stdout, theirs.stderr)


def test_it_writes_the_same_folder(small):
    command("run", written(small), "--out", "ours é", program=WHEEL_COMMAND)
    command("run", written(small), "--out", "theirs")
    assert files("ours é") == files("theirs")
    assert command("--version").stdout == f"jerky {jerky.__version__}\n"


def test_it_starts_without_numpy():
    assert python("import sys, jerky._command; print('numpy' in sys.modules)") == "False\n"


@on_unix
def test_closed_streams_and_a_full_disk_are_borne(small):
    command("-c", f'"$0" run {written(small)} --out ours <&- >&- 2>&-', WHEEL_COMMAND, program="sh")
    command("run", "case.toml", "--out", "theirs")
    assert files("ours") == files("theirs")
    outcome = command("-c", 'ulimit -f 8; "$0" run case.toml --out full', WHEEL_COMMAND, program="sh", code=1)
    assert "cannot write" in outcome.stderr


def started(ignored=()):
    def prepare():
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            signal.signal(getattr(signal, name), signal.SIG_IGN if name in ignored else signal.SIG_DFL)

    case = written(jerky.Case().replace(LONG | {"mesh.cells": [2560, 640]}))
    arguments = [WHEEL_COMMAND, "run", case, "--out", "out", "--write", "tables", "--set", "constants.idle=1"]
    process = subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, preexec_fn=prepare)
    # It warns of the idle constant once it catches signals, and takes its first step soon after.
    process.stderr.readline()
    time.sleep(1)
    return process


@on_unix
@pytest.mark.parametrize(
    ("ignored", "name"), [([], "SIGINT"), ([], "SIGHUP"), ([], "SIGUSR1"), (["SIGINT", "SIGHUP"], "SIGTERM")]
)
def test_a_signal_keeps_the_steps_so_far_unless_it_was_ignored(ignored, name):
    with started(ignored) as process:
        for sent in [*ignored, name]:
            process.send_signal(getattr(signal, sent))
            time.sleep(0.1)
        _, errors = process.communicate(timeout=60)
    assert process.returncode == 130
    assert errors.endswith(b"marked as incomplete\nerror: interrupted\n")
    assert json.loads(Path("out/summary.json").read_text(encoding="utf-8"))["signal"] == name
