"""These tests read what the binary named by JERKY writes, with programs that are not ours."""

import os
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def data():
    return Path(__file__).resolve().parents[2] / "data"


@pytest.fixture(scope="session")
def jerky(tmp_path_factory):
    """Runs the command away from the repository, and gives its results folder or else what it printed."""

    def run(*arguments):
        desk = tmp_path_factory.mktemp("desk")
        done = subprocess.run([os.environ["JERKY"], *arguments], cwd=desk, check=True, capture_output=True, text=True)
        return next(desk.glob("results/*"), done.stdout)

    return run
