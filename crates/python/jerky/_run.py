"""Solving a case, and what comes of it."""

import copy
import json
import pickle
from functools import cached_property
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _frames, _html, _native, _plot
from ._case import Case, CaseLike
from ._errors import InputError
from ._frames import Frame
from ._listener import Listener
from ._types import AnyPath, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

IN_MEMORY = ("tables",)
IN_FOLDER = _frames.ALL_OUTPUTS


def run(
    case: CaseLike | None = None,
    *,
    out: AnyPath | None = None,
    progress: bool | None = None,
    threads: int | None = None,
    max_memory: float | str | None = None,
) -> "Run":
    """Solve a case. Other Python threads go on meanwhile, and Ctrl-C raises `KeyboardInterrupt`.

    Args:
        case: A `Case`, or what one is made from. The default is the paper's example.
        out: A folder to write, as `jerky run --out` does. After Ctrl-C it keeps the steps so far.
        progress: Whether to show progress on standard error. By default, a run shows it after a second in a terminal
            or a notebook.
        threads: How many to use. The default is one for each core. Results do not depend on it.
        max_memory: The bytes that the run may take, or a size such as `"4GB"`. The default is what is available.

    Raises:
        InputError: The case is wrong. An exception in one of its functions is raised as it is.
        RuntimeError: The solver failed, or the folder could not be written.
    """
    case = Case(case)
    task = case._task(IN_MEMORY if out is None else IN_FOLDER, threads, max_memory)
    with Listener(progress) as listener:
        native, _ = task.run(listener, None if out is None else Path(out))
        result = Run._of(case, native)
        listener.warn(result.summary["warnings"])
    return result


class Run:
    """A solved case, from `jerky.run` or `jerky.load`. A notebook shows it as its figures.

    The tables are dicts of NumPy arrays, so `pandas.DataFrame(run.history)` works. An empty cell is NaN.

    Attributes:
        history: The columns of `history.csv`: `t`, `s`, `sigma`, `opening`, `elastic`, `plastic`, `fracture`, `work`,
            `force`, and those of a pin and of mode I.
        jumps: The columns of `jumps.csv`: `t`, `from`, `to`, `sigma_before` and `sigma_after`.
        cycles: The columns of `cycles.csv`, or `None` unless the crack grew by fatigue.
        equilibrium: The columns of `equilibrium.csv`: the corners of the equilibrium path, with `stroke`, `force`,
            `cmod` and `followed`. It is None unless the path softens and the specimen has a pin.
        laboratory: The columns of `laboratory.csv`: `t`, `force`, `stroke`, `load_line`, `cmod`, `ctod`,
            `crack_length`, `effective_crack`, `k` and `k_effective`. It is `None` unless the run has a pin in mode I.
        summary: The content of `summary.json`.
    """

    history: Table
    jumps: Table
    cycles: Table | None
    equilibrium: Table | None
    laboratory: Table | None
    summary: dict[str, Any]

    def __init__(
        self,
        _case: Case | Path | None,
        _details: _frames.Details,
        _summary: dict[str, Any],
        _tables: dict[str, Table],
    ) -> None:
        self._case, self._details, self.summary = _case, _details, _summary
        self.history = _tables.get("history", {})
        self.jumps = _tables.get("jumps", {})
        self.cycles = _tables.get("cycles")
        self.equilibrium = _tables.get("equilibrium")
        self.laboratory = _tables.get("laboratory")
        # The user may change the arrays, so what they were is noted now.
        self._digest = _digest(self.history)

    @classmethod
    def _of(cls, case: Case, native: _native.Solved) -> "Run":
        summary, tables = native.tables()
        return cls(case, _frames.Solved(native, case), json.loads(summary), tables)

    @cached_property
    def frames(self) -> list[Frame]:
        """The traces and fields at the times of `output.frames`, in order."""
        return [Frame(t, trace, self._details, index) for index, (t, trace) in enumerate(self._details.traces())]

    def plot(self) -> "Figure":
        """A Matplotlib figure of the tip and the front, the force, the energies, and any fatigue curves.

        It follows the current style, and `figure.axes` has the panels in that order. It shows the tables as they are,
        in the case's units.
        """
        if not self.history:
            raise InputError("the run has no history to plot, since its folder was written without tables")
        return _plot.draw(self.history, self.cycles, self.summary.get("units") or {})

    def save(self, folder: AnyPath) -> None:
        """Write the folder that `jerky run --out` writes.

        A run keeps what its report needs, so saving costs only the pictures. A loaded run has only its folder. If that
        lacks an output, has been edited or is a fit's, the case is solved again, and `InputError` is raised if the
        history is no longer the same.

        A function cannot be stored. The folder's summary lists its key under `functions_not_stored`, and its case file
        is refused until the key is given again.
        """
        folder = Path(folder)
        if self._details.save(folder):
            return
        if self._case is None:
            raise InputError(
                "the run cannot be saved, since its case has a function that could not be pickled with it; "
                "define the function at the top of a module, or save the run before it is pickled"
            )
        case = Case(self._case)
        with Listener(None) as listener:
            # The run has given its warnings already.
            native, _ = case._task(IN_FOLDER).run(lambda _, *progress: listener([], *progress), None)
        if _digest(native.tables()[1]["history"]) != self._digest:
            raise InputError(
                "the run is not saved, since solving its case again gives another history: a function, a file or the "
                "version of jerky has changed, or the run was incomplete; use jerky.run(case, out=folder)"
            )
        native.save(folder)

    def __repr__(self) -> str:
        return f"<jerky.Run: {self._headline()}>"

    def _repr_html_(self) -> str:
        return _html.of_run(f"A run with {self._headline()}.", self.summary["warnings"], self._details.figures())

    def _headline(self) -> str:
        summary, last = self.summary, self.summary["final"]
        cycles = summary.get("cycles")
        count, noun = (cycles["count"], "cycle") if cycles else (summary["jumps"]["count"], "jump")
        growth = (
            f"{count} {noun}{'' if count == 1 else 's'}" if cycles or summary.get("growth") != "work" else "tearing"
        )
        words = f"{growth}, up to s = {last['s']:.6g} at t = {last['t']:.6g}" if last else growth
        if summary.get("failed_at") is not None:
            return f"{words}; failed at t = {summary['failed_at']:.6g}"
        return words if summary["complete"] else f"{words}; incomplete"

    def __copy__(self) -> "Run":
        twin = Run.__new__(Run)
        twin.__dict__.update(self.__dict__)
        return twin

    def __deepcopy__(self, memo: dict[int, Any]) -> "Run":
        # The case and the details never change, so they are shared. Pickling them would lose a lambda.
        memo[id(self._case)], memo[id(self._details)] = self._case, self._details
        twin = memo[id(self)] = Run.__new__(Run)
        twin.__dict__.update(copy.deepcopy(self.__dict__, memo))
        return twin

    def __getstate__(self) -> dict[str, Any]:
        # A worker that was forked may have run a lambda, and its results should still come back.
        try:
            pickle.dumps(self._case)
        except (pickle.PicklingError, AttributeError, TypeError):
            return self.__dict__ | {"_case": None}
        return self.__dict__


def _digest(history: Table) -> bytes:
    digest = sha256()
    for column in history.values():
        digest.update(column.data)
    return digest.digest()
