"""A run's frames, figures and files. They cost more than its tables, so they are made or read when first wanted."""

import json
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from . import _archive, _native
from ._errors import InputError, optional
from ._types import Arrays, Table

ALL_OUTPUTS = ("tables", "figures", "report", "fields")

# In the order that a notebook shows them.
_FIGURES = (
    "fronts",
    "force",
    "cmod",
    "law",
    "tractions",
    "r-curve",
    "fatigue",
    "energies",
    "traces",
    "surfaces",
    "deformed",
    "specimen",
)


class Details(Protocol):
    """Where a run's frames, figures and files come from."""

    def traces(self) -> list[tuple[float, Table]]:
        """The time and the trace of each frame."""

    def field(self, index: int) -> Arrays | None:
        """The field of a frame."""

    def figures(self) -> dict[str, str]:
        """The SVG of each figure, by its name."""

    def save(self, folder: Path) -> bool:
        """Write all outputs, and say whether that was possible without solving the case again."""


class Frame:
    """A state in detail, at one of the times of `output.frames`.

    Attributes:
        t: Its time.
        trace: The arrays `x`, `u` and `w` along the crack path, as in the folder `traces`.
    """

    t: float
    trace: Table

    def __init__(self, t: float, trace: Table, _details: Details, _index: int) -> None:
        self.t, self.trace, self._details, self._index = t, trace, _details, _index

    @cached_property
    def field(self) -> Arrays | None:
        """The upper half of the body, as arrays; `None` for a folder that was written without fields.

        `points` has x and y, and `cells` four indices of points, of which a triangle repeats its last. `u` is the
        displacement at the points: out of the plane, or in mode I along y, with `u_x` beside it. `stress` has a row for
        each cell: xz and yz, or in mode I xx, yy, zz and xy. A fine grid is sampled on 192 × 48 cells. Reading the
        field of a folder needs meshio.
        """
        return self._details.field(self._index)

    def __repr__(self) -> str:
        return f"<jerky.Frame at t = {self.t:g}>"


@dataclass
class Solved:
    """Of a run in this process. It is pickled as what it would give."""

    native: _native.Solved
    # The solver holds the case's functions weakly, so they are kept alive from here.
    case: object

    def traces(self) -> list[tuple[float, Table]]:
        return self.native.traces()

    def field(self, index: int) -> Arrays | None:
        return self.native.field(index)

    def figures(self) -> dict[str, str]:
        return {name: svg for name, svg in zip(_FIGURES, self.native.figures(_FIGURES), strict=True) if svg}

    def save(self, folder: Path) -> bool:
        self.native.save(folder)
        return True

    def __reduce__(self) -> tuple[Any, ...]:
        traces = self.traces()
        fields = [self.field(index) for index in range(len(traces))]
        return Copied, (traces, fields, self.figures(), _archive.pack(self.native))


@dataclass
class Copied:
    """Of a run that was pickled."""

    _traces: list[tuple[float, Table]]
    _fields: list[Arrays | None]
    _figures: dict[str, str]
    _packed: bytes | None = None

    def traces(self) -> list[tuple[float, Table]]:
        return self._traces

    def field(self, index: int) -> Arrays | None:
        return self._fields[index]

    def figures(self) -> dict[str, str]:
        return self._figures

    def save(self, folder: Path) -> bool:
        if self._packed is not None:
            _archive.unpack(self._packed, folder)
        return self._packed is not None


@dataclass
class Stored:
    """Of a folder, whose summary listed these files when it was opened."""

    folder: Path
    files: dict[str, str]
    # How the names of the run's own files start, in a folder that has several runs.
    within: str = ""

    def traces(self) -> list[tuple[float, Table]]:
        stored = self._open()
        names = {time: f"{self.within}traces/t_{time}.csv" for time in self._times()}
        return [(float(time), stored.table(name) if name in self.files else {}) for time, name in names.items()]

    def field(self, index: int) -> Arrays | None:
        name = f"{self.within}fields/t_{self._times()[index]}.vtu"
        if name not in self.files:
            return None
        self._open()
        return _upper_half(optional("meshio", "reading a stored field").vtu.read(self.folder / name))

    def figures(self) -> dict[str, str]:
        self._open()
        files = {name: f"{self.within}figures/{name}.svg" for name in _FIGURES}
        paths = {name: self.folder / file for name, file in files.items() if file in self.files}
        return {name: path.read_text(encoding="utf-8") for name, path in paths.items() if path.is_file()}

    def save(self, folder: Path) -> bool:
        stored = self._open()
        summary = json.loads(stored.summary())
        if summary["kind"] != "run" or not set(ALL_OUTPUTS) <= set(summary["outputs"]) or stored.changed():
            return False
        stored.copy_to(folder)
        return True

    def _times(self) -> list[str]:
        pattern = re.escape(self.within) + r"(?:traces|fields)/t_([\d.e-]+)\.(?:csv|vtu)"
        matches = (re.fullmatch(pattern, name) for name in self.files)
        return sorted({match[1] for match in matches if match}, key=float)

    def _open(self) -> _native.Stored:
        stored = _native.Stored(self.folder)
        if json.loads(stored.summary())["files"] != self.files:
            raise InputError(f"{self.folder}: it has other results than when it was opened; load it again")
        return stored


def _upper_half(grid: Any) -> Arrays:
    """A file of fields has the upper half first, and then its mirror image."""
    corners = np.concatenate([block.data[:, [0, 1, 2, -1]] for block in grid.cells])
    points, cells = len(grid.points) // 2, len(corners) // 2
    field = {"points": grid.points[:points, :2], "cells": corners[:cells]}
    if "u" in grid.point_data:
        stress = np.concatenate(grid.cell_data["shear_stress"])
        return field | {"u": grid.point_data["u"].ravel()[:points], "stress": stress[:cells, :2]}
    displacement, stress = grid.point_data["displacement"][:points], np.concatenate(grid.cell_data["stress"])
    return field | {"u": displacement[:, 1], "u_x": displacement[:, 0], "stress": stress[:cells, [0, 4, 8, 1]]}
