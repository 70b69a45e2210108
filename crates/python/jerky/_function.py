"""A function of the user's in place of an expression: its arguments, and the checks of what it returns."""

import atexit
import inspect
import numbers
import os
import weakref
from collections import Counter
from collections.abc import Callable
from itertools import takewhile

import numpy as np

from . import _native
from ._errors import InputError
from ._quantities import refuse_quantity
from ._types import Array, Table

# After Ctrl-C a function may still be running on one of the solver's threads, and the interpreter would abort if it
# ended under that thread.
atexit.register(_native.wait_for_functions)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_native.forget_functions)

# A value for one point may differ by this share from that in a batch, which allows for single precision.
_AGREEMENT = 1e-5


class Function:
    """A user's function, as a case holds it."""

    def __init__(self, function: Callable[..., object]) -> None:
        self.function = function


class Caller:
    """What the solver calls during one task, with a key and an array for each variable that the key allows.

    It returns the values, and any warnings. It holds the function weakly, since Python's collector cannot see into the
    solver, and a function may refer to its own run. So whatever may cause a call must keep the case.
    """

    def __init__(self, function: Function) -> None:
        self._function = weakref.proxy(function)
        self._orders: dict[str, list[str]] = {}
        # A kind of batch is a key, and the variables that vary within the batch.
        self._batches: Counter[tuple[str, ...]] = Counter()
        self._probed: set[tuple[str, ...]] = set()
        self._inconsistent: set[str] = set()

    def __call__(self, key: str, variables: Table) -> tuple[Array, list[str]]:
        warnings = []
        if key not in self._orders:
            self._orders[key] = _order(key, self._function.function, list(variables))
            if "t" in variables and self._orders[key] == ["x"]:
                warnings.append(
                    f"{key}: the function's only parameter is named x, so it is read along x and is the same at all "
                    "times; for a function f of time, such as a spline, give `lambda t: f(t)`, and for a load that is "
                    "meant to be constant, `lambda x, t: f(x)`"
                )
        result = self._call(key, variables)
        values = _checked(key, result, variables)
        # A curve is chosen from the whole outline at once, so `y == y.max()` means what it says.
        if len(values) > 1 and key not in self._inconsistent and not key.startswith(("mesh.load", "supports.")):
            warnings += self._probe(key, variables, values, is_whole=np.asarray(result).dtype.kind in "iu")
        return values, warnings

    def _call(self, key: str, variables: Table) -> object:
        # It gets copies, so that a message can name the point even if it writes to them.
        return self._function.function(*(variables[name].copy() for name in self._orders[key]))

    def _probe(self, key: str, variables: Table, values: Array, is_whole: bool) -> list[str]:
        """Compare a batch's values with those for three of its points, each taken alone.

        That is done once for each kind of batch. While the function is constant that proves nothing, so it is repeated
        at ever longer intervals. Whole numbers are always probed, since NumPy may have cut them.
        """
        kind = (key, *(name for name, column in variables.items() if (column != column[0]).any()))
        self._batches[kind] += 1
        if not is_whole and (kind in self._probed or self._batches[kind].bit_count() > 1):
            return []
        indices = sorted({0, len(values) // 2, len(values) - 1})
        points = [{name: column[index : index + 1] for name, column in variables.items()} for index in indices]
        try:
            alone = np.concatenate([_checked(key, self._call(key, point), point) for point in points])
        except Exception:
            # It takes only whole batches, so there is nothing to compare.
            self._probed.add(kind)
            return []
        scale = np.abs(alone[np.isfinite(alone)]).max(initial=0)
        differs = ~np.isclose(values[indices], alone, rtol=0, atol=_AGREEMENT * scale)
        if (alone != alone[0]).any():
            self._probed.add(kind)
        if not differs.any():
            return []
        self._inconsistent.add(key)
        probe = int(differs.argmax())
        cure = (
            "return floats, since np.vectorize cuts every value to the type of the first, or give it otypes=[float]"
            if is_whole
            else "it must treat each point by itself, so use np.maximum for np.max, and no means or random numbers"
        )
        point = _point(variables, indices[probe])
        return [
            f"{key}: at {point} the function gives {alone[probe]:.6g} for that point alone, "
            f"but {values[indices[probe]]:.6g} among {len(values)} points, which the run uses; {cure}"
        ]


def _order(key: str, function: Callable[..., object], allowed: list[str]) -> list[str]:
    """The variables to pass: those that it names, if it names no others, and else all in their usual order."""
    while isinstance(function, np.vectorize):
        function = function.pyfunc
    if isinstance(function, np.ufunc):
        # A further argument would be taken for the place of the result.
        if function.nin != len(allowed):
            raise InputError(
                f"{key}: it takes a function of ({', '.join(allowed)}), but {function.__name__} has {function.nin} "
                f"unnamed arguments; name them, as in `lambda {allowed[-1]}: f({allowed[-1]})`"
            )
        return allowed
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return allowed
    parameters = signature.parameters.values()
    positional = [p for p in parameters if p.kind <= p.POSITIONAL_OR_KEYWORD]
    # One with a default keeps it, as in `lambda x, a=a: ...`, unless it has a variable's name.
    names = [p.name for p in takewhile(lambda p: p.default is p.empty or p.name in allowed, positional)]
    if any(p.kind == p.VAR_POSITIONAL for p in parameters):
        names += allowed[len(names) :]
    if set(names) <= set(allowed):
        return names
    if len(names) == len(allowed) and all(a == b or a not in allowed for a, b in zip(names, allowed, strict=True)):
        return allowed
    raise InputError(f"{key}: it takes a function of ({', '.join(allowed)}), but this one takes {signature}")


def _checked(key: str, result: object, variables: Table) -> Array:
    refuse_quantity(key, "the function returned", result)
    shape = next(iter(variables.values())).shape
    try:
        values = np.asarray(result)
    except ValueError:
        values = np.asarray(None)
    if values.dtype == object and all(isinstance(item, numbers.Real | np.bool_) for item in values.flat):
        values = values.astype(float)
    if values.dtype.kind not in "biuf":
        found = f"an array of {result.dtype}" if isinstance(result, np.ndarray) else type(result).__name__
        raise InputError(f"{key}: the function returned {found}; it must return real numbers")
    if values.shape not in (shape, ()):
        raise InputError(
            f"{key}: the function returned the shape {values.shape} for arguments of the shape {shape}; "
            "return one value for each point, or a scalar"
        )
    filled = np.empty(shape)
    filled[:] = values
    missing = np.isnan(filled)
    if isinstance(result, np.ndarray) and hasattr(result, "mask"):
        missing |= result.mask
    if missing.any():
        point = _point(variables, int(missing.argmax()))
        raise InputError(f"{key}: the function returned NaN at {point}; it must return a number")
    return filled


def _point(variables: Table, index: int) -> str:
    return ", ".join(f"{name} = {column[index]:.12g}" for name, column in variables.items())
