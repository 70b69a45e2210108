"""A `meshio.Mesh` as the text of a Gmsh file, which the one reader of meshes then checks.

meshio's own writer drops the named sets, which are what a case refers to.
"""

from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import InputError
from ._quantities import refuse_quantity

_DIMENSIONS = {"vertex": 0, "line": 1, "triangle": 2, "quad": 2}
# Where the readers put a number for each cell's group.
_TAGS = ("gmsh:physical", "medit:ref", "nastran:ref", "su2:tag", "netgen:index", "cell_tags")

_Corners = tuple[int, ...]
# The cells of each group, by its dimension and its name.
_Groups = dict[tuple[int, str], dict[_Corners, None]]


def gmsh_text(key: str, mesh: Any) -> str:
    """The mesh in format 2.2. Sets of lines or of points become curves, and sets of cells become regions."""
    refuse_quantity(key, "the mesh's points are", mesh.points)
    points = np.asarray(mesh.points, dtype=float)
    if points.ndim != 2 or points.shape[1] not in (2, 3):
        raise InputError(f"{key}: the mesh's points have the shape {points.shape}; they need two or three columns")
    if not np.isfinite(points).all():
        raise InputError(f"{key}: the mesh's point at index {np.isfinite(points).all(axis=1).argmin()} is not finite")
    for block in mesh.cells:
        if block.type not in _DIMENSIONS:
            raise InputError(
                f"{key}: the mesh has cells of the type {block.type!r}; "
                "it must be a plane mesh of triangles with three nodes or quadrilaterals with four"
            )
        data = block.data
        if len(data) and (data.dtype.kind not in "iu" or not 0 <= data.min() <= data.max() < len(points)):
            raise InputError(f"{key}: the corners of the mesh's {block.type} cells must be indices of its points")
    blocks = [(_DIMENSIONS[block.type], [tuple(row) for row in block.data.tolist()]) for block in mesh.cells]
    cells = [corners for dimension, rows in blocks if dimension == 2 for corners in rows]
    if not cells:
        raise InputError(f"{key}: the mesh has no triangles or quadrilaterals")
    groups, numbers = _tagged(key, mesh, blocks)
    _add_cell_sets(key, mesh, blocks, groups)
    _add_point_sets(key, mesh, cells, groups)

    first_free = max(numbers.values(), default=0) + 1
    numbers = {group: numbers.get(group, number) for number, group in enumerate(groups, first_free)}
    names = [(dimension, numbers[dimension, name], " ".join(name.splitlines())) for dimension, name in groups]
    # The cells come first, in their own order. The format has a cell once for each of its regions.
    regions: dict[_Corners, list[int | None]] = {}
    others: list[tuple[int | None, _Corners]] = []
    for (dimension, name), rows in groups.items():
        for corners in rows:
            if dimension == 2:
                regions.setdefault(corners, []).append(numbers[dimension, name])
            else:
                others.append((numbers[dimension, name], corners))
    elements = [(number, corners) for corners in cells for number in regions.get(corners, [None])] + others
    spatial = np.pad(points, [(0, 0), (0, 3 - points.shape[1])])
    return _native.gmsh_text(spatial.tolist(), names, elements)


def _tagged(
    key: str, mesh: Any, blocks: list[tuple[int, list[_Corners]]]
) -> tuple[_Groups, dict[tuple[int, str], int]]:
    """The groups that are given as a number for each cell, and their numbers."""
    source = next((name for name in _TAGS if name in mesh.cell_data), None)
    if source is None:
        return {}, {}
    labels = {(int(v[1]), int(v[0])): [name] for name, v in mesh.field_data.items() if np.shape(v) == (2,)}
    families = getattr(mesh, "cell_tags", {}) if source == "cell_tags" else {}
    groups: _Groups = {}
    numbers = {}
    for (dimension, rows), tags in zip(blocks, _for_blocks(key, source, mesh.cell_data[source], blocks), strict=True):
        for corners, tag in zip(rows, tags.astype(np.int64).tolist(), strict=False):
            for name in (labels.get((dimension, tag)) or families.get(tag) or [str(abs(tag))]) if tag else []:
                groups.setdefault((dimension, name), {})[corners] = None
                if not families:
                    numbers[dimension, name] = abs(tag)
    return groups, numbers


def _add_cell_sets(key: str, mesh: Any, blocks: list[tuple[int, list[_Corners]]], groups: _Groups) -> None:
    for name, parts in mesh.cell_sets.items():
        if str(name).startswith("gmsh:"):
            continue
        for (dimension, rows), part in zip(blocks, _for_blocks(key, name, parts, blocks), strict=True):
            for index in _members(key, name, part, len(rows), "cells"):
                groups.setdefault((dimension, str(name)), {})[rows[index]] = None


def _for_blocks(key: str, name: str, parts: Any, blocks: list[Any]) -> list[NDArray[Any]]:
    if len(parts) != len(blocks):
        raise InputError(f"{key}: the mesh has {len(blocks)} blocks of cells, but its {name!r} has {len(parts)} parts")
    return [np.asarray([] if part is None else part).ravel() for part in parts]


def _members(key: str, name: str, given: Any, count: int, things: str) -> list[int]:
    """The indices in a set, which is given as indices or as a mask over `count` things."""
    array = np.asarray(given).ravel()
    if array.dtype == bool and len(array) not in (0, count):
        raise InputError(f"{key}: the mesh's set {name!r} is a mask over {len(array)} {things}, but there are {count}")
    indices = np.flatnonzero(array) if array.dtype == bool else array.astype(np.int64)
    if len(indices) and not 0 <= indices.min() <= indices.max() < count:
        raise InputError(f"{key}: the mesh's set {name!r} has {things} that the mesh has not")
    if len(indices) == count > 2 and indices.max() == 1:
        raise InputError(f"{key}: the mesh's set {name!r} has only 0 and 1; if it is a mask, give it as booleans")
    members: list[int] = indices.tolist()
    return members


def _add_point_sets(key: str, mesh: Any, cells: list[_Corners], groups: _Groups) -> None:
    """A set of points stands for the edges of the outline that have both ends in it, unless lines have its name."""
    if not mesh.point_sets:
        return
    sides = Counter(tuple(sorted((corners[i - 1], corners[i]))) for corners in cells for i in range(len(corners)))
    outline = [side for side, count in sides.items() if count == 1]
    for name, indices in mesh.point_sets.items():
        members = set(_members(key, name, indices, len(mesh.points), "points"))
        if edges := [side for side in outline if members.issuperset(side)]:
            groups.setdefault((1, str(name)), dict.fromkeys(edges))
        elif members:
            groups.setdefault((0, str(name)), {(min(members),): None})
