"""Opening a folder of results."""

import json
from pathlib import Path
from typing import Any

from . import _native
from ._errors import InputError, warn
from ._fit import stored_fit
from ._run import Run
from ._stored import stored_run
from ._sweep import Sweep
from ._types import AnyPath


def load(folder: AnyPath) -> Any:
    """Open a folder that this or an earlier version wrote.

    A run gives a `Run`, and a fit a `Fit`. A sweep or a study of convergence gives a `Sweep`. Files that have changed
    since they were written get a warning.
    """
    folder = Path(folder)
    summary = json.loads(_native.Stored(folder).summary())
    try:
        if summary["kind"] == "run":
            return stored_run(folder)
        if summary["kind"] == "fit":
            return stored_fit(folder)
        if summary["kind"] == "converge":
            return Sweep(summary, [_member(folder / f"level-{row['level']}") for row in summary["levels"]])
        return Sweep(summary, [None if row["error"] else _member(folder / row["folder"]) for row in summary["runs"]])
    except KeyError as missing:
        raise InputError(f"{folder}: its summary.json has no {missing}, so it is not as jerky wrote it") from None


def _member(folder: Path) -> Run | None:
    try:
        return stored_run(folder)
    except InputError as error:
        warn(f"a run is left out: {error}")
        return None
