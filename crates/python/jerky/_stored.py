"""A run from its folder."""

import json
from pathlib import Path
from typing import Any

from . import _frames, _native
from ._errors import warn
from ._run import Run

_TABLES = ("history", "jumps", "cycles", "laboratory", "equilibrium")


def stored_run(folder: Path) -> Run:
    """The run of a folder that has only that."""
    stored, summary = open_checked(folder)
    return run_within(folder, stored, summary["files"], "", summary)


def open_checked(folder: Path) -> tuple[_native.Stored, dict[str, Any]]:
    """A folder and its summary, with a warning of files that are not as they were written."""
    stored = _native.Stored(folder)
    summary = json.loads(stored.summary())
    if changed := stored.changed():
        warn(f"{folder}: these files have changed or gone since they were written: {', '.join(changed)}")
    if not summary["complete"]:
        warn(f"{folder}: the {summary['kind']} was stopped before its end")
    return stored, summary


def run_within(
    folder: Path, stored: _native.Stored, files: dict[str, str], within: str, summary: dict[str, Any]
) -> Run:
    """The run whose files' names start with `within`. Its tables are read now."""
    if f"{within}history.csv" not in files:
        warn(f"{folder}: it was written without tables, so the history and the jumps are empty")
    tables = {name: stored.table(f"{within}{name}.csv") for name in _TABLES if f"{within}{name}.csv" in files}
    folder = folder.absolute()
    return Run(folder / f"{within}case.toml", _frames.Stored(folder, dict(files), within), summary, tables)
