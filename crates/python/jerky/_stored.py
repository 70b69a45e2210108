"""A run from its folder."""

import json
from pathlib import Path

from . import _frames, _native
from ._errors import warn
from ._run import Run

_TABLES = ("history", "jumps", "cycles", "laboratory", "equilibrium")


def stored_run(folder: Path) -> Run:
    """Read the tables now, and warn of files that are not as they were written."""
    stored = _native.Stored(folder)
    summary = json.loads(stored.summary())
    files = summary["files"]
    if changed := stored.changed():
        warn(f"{folder}: these files have changed or gone since they were written: {', '.join(changed)}")
    if not summary["complete"]:
        warn(f"{folder}: the run was stopped before its end")
    if "history.csv" not in files:
        warn(f"{folder}: it was written without tables, so the history and the jumps are empty")
    tables = {name: stored.table(f"{name}.csv") for name in _TABLES if f"{name}.csv" in files}
    folder = folder.absolute()
    return Run(folder / "case.toml", _frames.Stored(folder, dict(files)), summary, tables)
