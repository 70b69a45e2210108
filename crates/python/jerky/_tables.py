"""A table in memory as the text of a CSV file, which the one reader of tables then checks."""

import numbers
import re
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._quantities import refuse_quantity
from ._types import Array

_FORM = "a file, a data frame, a series, or a pair of arrays of real numbers: the arguments and the values"


def csv_text(key: str, table: Any) -> str:
    """The text of a pandas data frame or series, or of a pair of arrays."""
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(table, pandas.Series):
        table = table.to_frame("value" if table.name is None else table.name)
    if pandas and isinstance(table, pandas.DataFrame):
        return _of_frame(key, table)
    return _of_pair(key, table)


def _of_pair(key: str, pair: Any) -> str:
    """Pairs with a masked number are left out."""
    try:
        given = list(pair)
        for column in given[:2]:
            refuse_quantity(key, "a column is", column)
        columns = [np.ma.asarray(column) for column in given]
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError(f"{key}: expected {_FORM}, found {type(pair).__name__}") from None
    if len(columns) != 2:
        hint = "; transpose a table of rows" if columns and columns[0].shape == (2,) else ""
        raise InputError(f"{key}: expected {_FORM}, found {len(columns)} items{hint}")
    x, y = columns
    wrong = InputError(f"{key}: expected {_FORM}, found {x.dtype} of the shape {x.shape} and {y.dtype} of {y.shape}")
    if x.ndim != 1 or x.shape != y.shape:
        raise wrong
    (kept,) = np.nonzero(~(np.ma.getmaskarray(x) | np.ma.getmaskarray(y)))
    arguments, values = _numbers(x.data[kept], may_be_argument=True), _numbers(y.data[kept], may_be_argument=False)
    if arguments is None or values is None:
        raise wrong
    rows = np.array([arguments, values]).T
    if not (finite := np.isfinite(rows).all(axis=1)).all():
        first = finite.argmin()
        raise InputError(f"{key}: the pair at index {kept[first]} is {rows[first].tolist()}, not finite")
    return "".join(f"{_spelt(a)},{_spelt(b)}\n" for a, b in rows.tolist())


def _of_frame(key: str, frame: Any) -> str:
    """The index comes first, unless it only counts the rows of several columns."""
    index = frame.index
    counts_rows = index.name is None and index.dtype.kind in "iu" and frame.shape[1] > 1
    named = [] if counts_rows else [("argument" if index.name is None else index.name, index.to_series())]
    named += frame.items()
    names, columns = [], []
    for name, column in named:
        refuse_quantity(key, f"the column {name!r} is", column)
        values = _numbers(_array(column), may_be_argument=True)
        names.append(_heading(name))
        columns.append(_texts(column) if values is None else [_spelt(value) for value in values.tolist()])
    return "".join(",".join(cells) + "\n" for cells in (names, *zip(*columns, strict=True)))


def _texts(column: Any) -> list[str]:
    """Text that may be numbers or clock times, in quotes. A column of remarks is left empty."""
    texts = ["" if missing else str(item) for item, missing in zip(column, column.isna(), strict=True)]
    if all(re.search(r"\d", text) for text in texts if text):
        return [_quoted(text) for text in texts]
    return [""] * len(texts)


def _quoted(text: str) -> str:
    return '"' + " ".join(text.replace('"', "'").split()) + '"'


def _array(column: Any) -> NDArray[Any]:
    """A pandas column as NumPy's own numbers or times, where it has those."""
    if getattr(column.dtype, "tz", None) is not None:
        column = column.dt.tz_convert(None)
    is_numpy = isinstance(column.dtype, np.dtype) and column.dtype != object
    return np.asarray(column if is_numpy else column.to_numpy(dtype=object, na_value=np.nan))


def _numbers(column: NDArray[Any], may_be_argument: bool) -> Array | None:
    """The column in double precision, or `None` if it has anything but real numbers. Dates count from the first."""
    kind = column.dtype.kind
    if kind in "mM" and may_be_argument:
        durations = column - column[:1] if kind == "M" else column
        return np.asarray(durations / np.timedelta64(1, "s"), dtype=float)
    if kind not in "biuf" and not (kind == "O" and all(isinstance(item, numbers.Real) for item in column)):
        return None
    values = column.astype(float)
    if may_be_argument and kind == "f" and column.itemsize < 8 and len(values) and (np.diff(values) >= 0).all():
        # In single precision 0.7 is 0.69999999, and the table must reach both numbers.
        values[column == column[0]] = min(values[0], float(str(column[0])))
        values[column == column[-1]] = max(values[-1], float(str(column[-1])))
    return values


def _spelt(value: float) -> str:
    """A number that cannot be taken for one with a mark between its thousands, as 1.125 could."""
    text = repr(value)
    return text + "0" if text[-4:-3] == "." and "e" not in text else text


def _heading(name: object) -> str:
    """A name in quotes. One that is a number gets a word before it, so that the header is no row."""
    parts = name if isinstance(name, tuple) else (name,)
    text = " ".join(map(str, parts))
    return _quoted(f"column {text}" if re.fullmatch(r"[-+\d.,e:/\s]*\d[-+\d.,e:/\s]*", text) else text)
