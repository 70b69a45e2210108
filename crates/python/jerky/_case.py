"""A case: what to solve."""

import json
import operator
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from . import _native
from ._errors import InputError, warn
from ._function import Caller, Function
from ._types import AnyPath
from ._values import Attached, Writer, flattened, label


class Case:
    """What to solve. A case never changes: `replace` makes a new one.

    `source` is the path of a case file, or a dict of the same sections. With nothing, it is the example of Dal Maso and
    Heltai. Keys are checked at once, and values when the case is checked or solved.

    Besides what a file can say:

    - A key that takes an expression takes a function of the same variables, such as `lambda x, t: ...` for `load.w`.
      It is called with arrays of one shape, from other threads, and returns an array of that shape or a scalar.
    - A table may be a pandas data frame or series, or a pair of arrays: the arguments and the values.
    - A number may be a pint quantity.
    - `mesh.file` may be a `meshio.Mesh`. Its named sets serve as curves and regions.

    `str(case)` is the text of its case file, and a notebook shows its specimen.
    """

    __slots__ = ("_attached", "_draft", "_place")
    _draft: _native.Draft
    # The file that gives the case its name, and the folder of its paths.
    _place: Path
    _attached: Attached

    def __init__(self, source: "CaseLike | None" = None) -> None:
        self._attached = {}
        if source is None:
            self._draft, self._place = _native.Draft.paper(), Path("paper.toml").absolute()
        elif isinstance(source, Case):
            self._draft, self._place, self._attached = source._draft, source._place, source._attached
        elif isinstance(source, Mapping):
            writer = Writer({})
            self._draft, self._place = _native.Draft.parse(writer.sections(source)), Path("case.toml").absolute()
            self._attached = writer.attached
        elif isinstance(source, str | os.PathLike):
            self._draft, self._place = _native.Draft.read(source), Path(source).absolute()
        else:
            raise TypeError(f"a case is a path, a dict or a jerky.Case, not {type(source).__name__}")

    def replace(self, changes: Mapping[str, Any]) -> "Case":
        """A new case with other values, as in `case.replace({"material.beta": 400})`.

        `None` takes a key out. As with the command's `--set`, `mesh.file`, `mesh.cells` and `mesh.size` replace each
        other.
        """
        writer, draft = self._writer(), self._draft
        for key, value in flattened(changes):
            # It also refuses an unknown key, before its value is looked at.
            without = draft.unset(key)
            draft = without if value is None else draft.set(f"{key}={writer.value(key, value)}")
        return self._with(draft, writer.attached)

    def check(self) -> dict[str, Any]:
        """Validate the case without solving it.

        Returns what `jerky check --json` prints: what was understood, the method, the sizes, the memory and the
        warnings. Raises `InputError` if the case is wrong.
        """
        of_functions: list[str] = []
        summary: dict[str, Any] = json.loads(self._task().check(lambda warnings, *_: of_functions.extend(warnings)))
        summary["warnings"] += of_functions
        return summary

    def __str__(self) -> str:
        return str(self._draft)

    def __repr__(self) -> str:
        return f"<jerky.Case {self._place.stem!r}>"

    def _repr_svg_(self) -> str | None:
        try:
            return self._task().draw()
        except InputError as error:
            warn(f"the case cannot be drawn: {error}")
            return None

    def __getstate__(self) -> dict[str, Any]:
        attached = {name: it.function if isinstance(it, Function) else it for name, it in self._attached.items()}
        return {"text": str(self), "place": str(self._place), "attached": attached}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._draft, self._place = _native.Draft.parse(state["text"]), Path(state["place"])
        self._attached = {name: Function(it) if callable(it) else it for name, it in state["attached"].items()}

    def _writer(self) -> Writer:
        return Writer(self._attached, self.__str__)

    def _with(self, draft: _native.Draft, attached: Attached) -> "Case":
        """The case with other keys, and those of the attachments that they name."""
        case, text = Case(self), str(draft) if attached else ""
        case._draft, case._attached = draft, {name: it for name, it in attached.items() if label(name, it) in text}
        return case

    def _task(
        self,
        outputs: Sequence[str] = (),
        threads: int | None = None,
        max_memory: float | str | None = None,
        attached: Attached | None = None,
        is_member: bool = False,
    ) -> _native.Task:
        attached = attached or self._attached
        if threads is not None and not 1 <= operator.index(threads) <= 1024:
            raise InputError(f"threads: expected a whole number from 1 to 1024, found {threads}")
        # Fields are otherwise found when they are first wanted, and by then a function may give other values.
        if any(isinstance(thing, Function) for thing in attached.values()):
            outputs = [*outputs, "fields"]
        limit = None if max_memory is None else _bytes(max_memory)
        return _native.Task(self._draft, self._place, for_solver(attached), outputs, threads or 0, limit, is_member)


def for_solver(attached: Attached) -> dict[str, Any]:
    """Files and functions as the solver takes them."""
    return {name: Caller(it) if isinstance(it, Function) else it for name, it in attached.items()}


def _bytes(size: float | str) -> int:
    """A number of bytes, or a size as the command takes it, such as `4GB` or `1.5GiB`."""
    count = size
    if isinstance(size, str) and (match := re.fullmatch(r"(\d+\.?\d*|\.\d+) *([kmgt])(i?)b?", size.strip().lower())):
        count = float(match[1]) * (1024 if match[3] else 1000) ** (1 + "kmgt".index(match[2]))
    if isinstance(count, str) or not count >= 1:
        raise InputError(f"max_memory: expected a positive number of bytes, or a size such as '4GB', found {size!r}")
    return int(min(count, 2**63))


CaseLike: TypeAlias = Case | AnyPath | Mapping[str, Any]
