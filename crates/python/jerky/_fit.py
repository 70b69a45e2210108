"""Fitting cases to their measured records, and what comes of it."""

import json
import math
import operator
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from . import _html
from ._case import Case, CaseLike, for_solver
from ._errors import InputError
from ._listener import Listener
from ._run import IN_FOLDER, IN_MEMORY, Run
from ._stored import open_checked, run_within
from ._types import AnyPath, Table

_FIGURE = "figures/fit.svg"
_OF_THE_LAW = ("material.beta", "material.gamma", "material.kink")


def fit(
    case: CaseLike | Sequence[CaseLike],
    free: str | Sequence[str] = (),
    *,
    law: int | None = None,
    out: AnyPath | None = None,
    progress: bool | None = None,
    threads: int | None = None,
    max_memory: float | str | None = None,
) -> "Fit":
    """Find the values of some keys with which a case comes nearest to the record of its `[measured]`.

    Args:
        case: A `Case`, or what one is made from, or a list of those. Several cases share the free keys, and start from
            the first one's values.
        free: The keys to fit, such as `["material.beta", "material.gamma"]`: any numbers that leave the mesh alone,
            constants, `measured.shift`, or `material.kink`.
        law: The number of points of a softening law to fit, in place of the case's law with its strength and its
            fracture energy.
        out: A folder to write, as `jerky fit --out` does. After Ctrl-C it keeps the best values so far.
        progress: As for `jerky.run`.
        threads: As for `jerky.run`.
        max_memory: As for `jerky.run`.

    Raises:
        InputError: A case, a key or a record is wrong.
        RuntimeError: The solver failed, or the folder could not be written.
    """
    cases = [Case(each) for each in case] if isinstance(case, Sequence) and not isinstance(case, str) else [Case(case)]
    if not cases:
        raise InputError("there is no case to fit")
    if isinstance(free, Mapping):
        raise InputError("free: expected a list of keys; give their first guesses with case.replace")
    keys = [key.strip() for key in (free.split(",") if isinstance(free, str) else free)]
    if law is not None and operator.index(law) < 0:
        raise InputError(f"law: expected a number of points, found {law}")
    task = cases[0]._task(IN_MEMORY if out is None else IN_FOLDER, threads, max_memory)
    others = [(each._draft, each._place, for_solver(each._attached)) for each in cases[1:]]
    with Listener(progress) as listener:
        text, figure, natives = task.fit(listener, others, keys, law, None if out is None else Path(out))
        summary = json.loads(text)
        listener.warn(summary["warnings"])
    fitted = [_with_fitted_values(each, summary) for each in cases]
    runs = [Run._of(each, native) for each, native in zip(fitted, natives, strict=True)]
    return Fit(summary, fitted, runs, figure)


def _with_fitted_values(case: Case, summary: dict[str, Any]) -> Case:
    draft = case._draft
    values = {key: parameter["value"] for key, parameter in summary["parameters"].items()}
    if summary["law"] and summary["law"]["errors"]:
        for key in _OF_THE_LAW:
            draft = draft.unset(key)
        values["material.softening"] = summary["law"]["points"]
    # The case has its units from its values, and must keep them when those are bare numbers.
    if summary["units"]:
        values |= {f"units.{name}": summary["units"][name] for name in ("length", "force")}
    for key, value in values.items():
        draft = draft.set(f"{key}={json.dumps(value, ensure_ascii=False)}")
    return case._with(draft, case._attached)


def stored_fit(folder: Path) -> "Fit":
    """A fit from its folder. One that was stopped has no runs."""
    stored, summary = open_checked(folder)
    cases = [Case(folder / each["file"]) for each in summary["cases"]]
    runs = [
        run_within(folder, stored, summary["files"], each["folder"], each["run"])
        for each in summary["cases"]
        if each["run"]
    ]
    has_figure = _FIGURE in summary["files"] and (folder / _FIGURE).is_file()
    return Fit(summary, cases, runs, (folder / _FIGURE).read_text(encoding="utf-8") if has_figure else None)


class Fit:
    """The outcome of `jerky.fit`, or a folder that `jerky fit` wrote. A notebook shows its values and its figure.

    Attributes:
        parameters: The fitted value of each free key, in the case's units. That of `material.kink` is a list of two.
        errors: Their standard errors, which allow for correlated residuals. An error is infinite if the record does not
            determine the value.
        misfit: The distance of the curve from the record, as a share of the measured peak.
        law: The `opening` and the `traction` of the softening law's points, and for a free law the `error` of each
            traction. It is `None` under another rule of growth.
        case: The case with the fitted values, or the first of several.
        run: Its run. It is `None` for a stored fit that was stopped.
        cases: All cases, with the fitted values.
        runs: Their runs.
        summary: The content of `summary.json`, which also has the correlations.
    """

    parameters: dict[str, Any]
    errors: dict[str, Any]
    misfit: float
    law: Table | None
    case: Case
    # `Any` stands for `None`, so that a type checker accepts `run.history`.
    run: Run | Any
    cases: list[Case]
    runs: list[Run]
    summary: dict[str, Any]

    def __init__(self, _summary: dict[str, Any], _cases: list[Case], _runs: list[Run], _figure: str | None) -> None:
        self.summary = _summary
        self.parameters = {key: parameter["value"] for key, parameter in _summary["parameters"].items()}
        self.errors = {key: _error(parameter["error"]) for key, parameter in _summary["parameters"].items()}
        self.misfit = _summary["misfit"]
        self.law = _summary["law"] and _law(_summary["law"])
        self.cases = _cases
        self.runs = _runs
        self.case = _cases[0]
        self.run = _runs[0] if _runs else None
        self._figure = _figure

    def __repr__(self) -> str:
        return f"<jerky.Fit: {self._headline()}>"

    def _repr_html_(self) -> str:
        figures = {"fit": self._figure} if self._figure else {}
        return _html.of_run(f"A fit with {self._headline()}.", self.summary["warnings"], figures)

    def _headline(self) -> str:
        values = [
            f"{key} = {_shown(value, 4)} ± {_shown(self.errors[key], 2)}" for key, value in self.parameters.items()
        ]
        if self.law and "error" in self.law:
            values.append(f"a law of {len(self.law['error']) - 1} free points")
        return f"{', '.join(values)} and a misfit of {100 * self.misfit:.2g}%"


def _error(error: float | list[float | None] | None) -> Any:
    if isinstance(error, list):
        return [_error(part) for part in error]
    return math.inf if error is None else error


def _law(law: dict[str, Any]) -> Table:
    opening, traction = np.array(law["points"], dtype=float).T
    table = {"opening": opening, "traction": traction}
    if law["errors"]:
        # The point that closes the law is assumed.
        table["error"] = np.array(_error([*law["errors"], None]))
    return table


def _shown(value: float | list[float], digits: int) -> str:
    if isinstance(value, list):
        return f"[{', '.join(_shown(part, digits) for part in value)}]"
    return f"{float(f'{value:.{digits}g}'):g}"
