"""Solving a case for every combination of some values."""

import json
import re
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _html
from ._case import Case, CaseLike
from ._errors import InputError
from ._executor import Client, Member, as_executor, run_all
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
    max_memory: float | str | None = None,
    executor: Executor | Client | None = None,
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
        threads: As for `jerky.run`. With an executor it is for each run, and the default is 1.
        max_memory: As for `jerky.run`. With an executor it is for each run.
        executor: A `concurrent.futures.Executor` or a `dask.distributed.Client`, which then makes each run as a task of
            its own. Its workers must see the case's files and `out` under the same paths. A run whose worker is lost
            has failed.
    """
    case = Case(case)
    writer = case._writer()
    lists = [(key, _texts(writer, key, items)) for key, items in flattened(values)]
    task = case._task(IN_MEMORY if out is None else IN_FOLDER, threads, max_memory, writer.attached)
    folder = None if out is None else Path(out)

    def settings(texts: list[str]) -> list[tuple[str, str]]:
        return [(key, text) for (key, _), text in zip(lists, texts, strict=True)]

    def case_of(texts: list[str]) -> Case:
        draft = case._draft
        for key, text in settings(texts):
            draft = draft.set(f"{key}={text}")
        return case._with(draft, writer.attached)

    with Listener(progress) as listener:
        from_workers: dict[int, Run | None] = {}
        if executor is None:
            text, outcomes = task.sweep(listener, lists, folder)
        else:
            executor = as_executor(executor)
            delegated = task.delegate(listener, lists, folder)
            waiting = dict(delegated.waiting())
            # A worker may have another working directory.
            shared = folder and folder.absolute()
            members = [Member(case_of(t), settings(t), shared, threads or 1, max_memory) for t in waiting.values()]
            made = run_all(executor, members, listener)
            text, outcomes = delegated.finish([(outcome.summary, outcome.error) for outcome in made])
            from_workers = {place: outcome.run for place, outcome in zip(waiting, made, strict=True)}
        summary = json.loads(text)
        if summary["failed"] == len(outcomes):
            raise InputError(outcomes[0][3])
        runs: list[Run | None] = []
        for place, (row, (texts, native, _, error)) in enumerate(zip(summary["runs"], outcomes, strict=True)):
            run = None
            if native:
                run = Run._of(case_of(texts), native)
            elif folder is not None and not error:
                run = stored_run(folder / row["folder"])
            elif not error and (run := from_workers[place]):
                # The way back from the worker may have cost it a lambda.
                run._case = case_of(texts)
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
