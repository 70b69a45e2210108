"""Solving a case for every combination of some values."""

import json
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _html
from ._case import Case, CaseLike
from ._errors import InputError
from ._listener import Listener
from ._run import IN_FOLDER, IN_MEMORY, Run
from ._stored import stored_run
from ._types import AnyPath, Arrays
from ._values import Writer, flattened


def sweep(
    case: CaseLike | None,
    values: Mapping[str, Iterable[Any]],
    *,
    out: AnyPath | None = None,
    progress: bool | None = None,
    threads: int | None = None,
    max_memory: float | None = None,
) -> "Sweep":
    """Solve a case for every combination of some values, side by side, sharing what work they can.

    A run that fails gives a warning, and the others go on. If all fail, that is an `InputError`.

    Args:
        case: A `Case`, or what one is made from.
        values: The values of each key, as in `{"material.beta": [300, 400]}`. The last key changes fastest, and a
            value that comes twice counts once.
        out: A folder to write, as `jerky sweep --out` does. Runs that are finished there are not made again, unless
            their case has a function.
        progress: As for `jerky.run`.
        threads: As for `jerky.run`.
        max_memory: As for `jerky.run`.
    """
    case = Case(case)
    writer = case._writer()
    lists = [(key, _texts(writer, key, items)) for key, items in flattened(values)]
    task = case._task(IN_MEMORY if out is None else IN_FOLDER, threads, max_memory, writer.attached)
    with Listener(progress) as listener:
        text, outcomes = task.sweep(listener, lists, None if out is None else Path(out))
        summary = json.loads(text)
        if summary["failed"] == len(outcomes):
            raise InputError(outcomes[0][2])
        runs: list[Run | None] = []
        for row, (texts, native, error) in zip(summary["runs"], outcomes, strict=True):
            run = None
            if native:
                draft = case._draft
                for (key, _), value in zip(lists, texts, strict=True):
                    draft = draft.set(f"{key}={value}")
                run = Run._of(case._with(draft, writer.attached), native)
            elif out is not None and not error:
                run = stored_run(Path(out, row["folder"]))
            warnings = run.summary["warnings"] if run else [f"the run failed: {error}"]
            listener.warn(f"{row['folder']}: {warning}" for warning in warnings)
            runs.append(run)
    return Sweep(summary, runs)


def _texts(writer: Writer, key: str, items: Any) -> list[str]:
    """Each value as it would follow `--vary`, so that the folders have the command's names."""
    if isinstance(items, str | bytes | Mapping) or not np.iterable(items):
        raise InputError(f"{key}: expected a list of values to vary it by, found {type(items).__name__}")
    texts = (writer.value(key, item) for item in items)
    return [text[1:-1] if re.fullmatch(r'"[\w(<][^"\\#]*"', text) else text for text in texts]


class Sweep:
    """The runs of `jerky.sweep`, or of a folder that `jerky sweep` or `jerky converge` wrote.

    Attributes:
        table: The columns of `sweep.csv` or `converge.csv`, as NumPy arrays with a row for each run. A missing number
            is NaN.
        runs: The run of each row, or `None` where it failed.
        summary: The content of `summary.json`.
    """

    table: Arrays
    # `Any` stands for `None`, so that a type checker accepts `runs[0].history`.
    runs: list[Run | Any]
    summary: dict[str, Any]

    def __init__(self, _summary: dict[str, Any], _runs: list[Run | None]) -> None:
        self.summary, self.runs = _summary, _runs
        rows, varied = _summary.get("runs") or _summary["levels"], _summary.get("varied", [])
        self.table = {name: _column([row.get(name) for row in rows], name in varied) for name in rows[0]}
        if "error" in self.table:
            # It is text even if no run has any.
            self.table["error"] = np.array([row["error"] or "" for row in rows])

    def __repr__(self) -> str:
        return f"<jerky.Sweep of {len(self.runs)} runs over {', '.join(self.summary.get('varied', ['levels']))}>"

    def _repr_html_(self) -> str:
        return _html.of_table(self.table, self.summary.get("varied", []))


def _column(values: list[Any], is_varied: bool) -> NDArray[Any]:
    """A varied key's values are stored as text, and are numbers again if all of them can be."""
    if is_varied:
        try:
            return np.array(values, dtype=float)
        except ValueError:
            return np.array(values)
    if any(isinstance(value, str) for value in values):
        return np.array([value or "" for value in values])
    return np.array([np.nan if value is None else value for value in values])
