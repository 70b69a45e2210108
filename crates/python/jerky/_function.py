"""A function of the user's in place of an expression: its arguments, and the checks of what it returns."""

import inspect
from collections.abc import Callable
from itertools import takewhile

import numpy as np

from ._errors import InputError
from ._types import Array, Table


class Function:
    """What the solver calls, with a key and an array for each variable that the key allows."""

    def __init__(self, function: Callable[..., object]) -> None:
        self.function = function
        self._orders: dict[str, list[str]] = {}

    def __call__(self, key: str, variables: Table) -> Array:
        if key not in self._orders:
            self._orders[key] = self._order(key, list(variables))
        # It gets copies, so that a message can name the point even if it writes to them.
        result = self.function(*(variables[name].copy() for name in self._orders[key]))
        return _checked(key, result, variables)

    def _order(self, key: str, allowed: list[str]) -> list[str]:
        """The variables to pass: those that it names, if it names no others, and else all in their usual order."""
        try:
            signature = inspect.signature(self.function)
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
    shape = next(iter(variables.values())).shape
    try:
        values = np.asarray(result)
    except ValueError:
        values = np.asarray(None)
    if values.dtype.kind not in "biuf":
        found = f"an array of {result.dtype}" if isinstance(result, np.ndarray) else type(result).__name__
        raise InputError(f"{key}: the function returned {found}; it must return real numbers")
    if values.shape not in (shape, ()):
        raise InputError(
            f"{key}: the function returned the shape {values.shape} for arguments of the shape {shape}; "
            "return one value for each point, or a scalar"
        )
    numbers = np.empty(shape)
    numbers[:] = values
    missing = np.isnan(numbers)
    if isinstance(result, np.ndarray) and hasattr(result, "mask"):
        missing |= result.mask
    if missing.any():
        point = ", ".join(f"{name} = {column[missing.argmax()]:.12g}" for name, column in variables.items())
        raise InputError(f"{key}: the function returned NaN at {point}; it must return a number")
    return numbers
