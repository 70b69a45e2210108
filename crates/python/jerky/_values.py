"""Python's values as the text of a case file. What has no such text is attached to the case under a name."""

import json
import numbers
import os
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ._errors import InputError
from ._function import Function
from ._mesh import gmsh_text
from ._quantities import quantity_text, unit_of
from ._tables import csv_text

Attached = dict[str, bytes | Function]


def label(name: str, thing: bytes | Function) -> str:
    """The text that stands for an attachment."""
    return f"<function {name}>" if isinstance(thing, Function) else name


class Writer:
    """Writes values for a case that has these attachments and this text, and adds to the attachments."""

    def __init__(self, attached: Attached, text: Callable[[], str] = str) -> None:
        self.attached = dict(attached)
        self._text = text

    def sections(self, sections: Mapping[str, Any]) -> str:
        """A whole case file."""
        return "".join(f"{_quoted(key, key)} = {self.value(key, value)}\n" for key, value in _entries(sections))

    def value(self, key: str, value: Any) -> str:
        """A value in TOML."""
        is_table = re.fullmatch(r"tables\.[^.]*(\.file)?|measured\.file", key) is not None
        if unit_of(value) is not None and not is_table:
            return _quoted(key, quantity_text(key, value))
        if isinstance(value, np.ndarray) and not is_table and hasattr(value, "mask") and value.mask.any():
            raise InputError(f"{key}: the value is masked; give a number, or a list of them")
        if isinstance(value, np.ndarray) and value.ndim == 0:
            value = value.item()
        if isinstance(value, bool | np.bool_):
            return "true" if value else "false"
        if isinstance(value, numbers.Integral) and abs(int(value)) < 2**63:
            return str(int(value))
        if isinstance(value, numbers.Real):
            return _number(key, value)
        if isinstance(value, str | os.PathLike):
            return _quoted(key, os.fsdecode(value))
        if isinstance(value, Mapping):
            parts = (f"{_quoted(key, name)} = {self.value(f'{key}.{name}', part)}" for name, part in _entries(value))
            return "{ " + ", ".join(parts) + " }"
        if is_table:
            return self._attach(key, "<arrays{}>", csv_text(key, value).encode())
        if key == "mesh.file" and isinstance(value, getattr(sys.modules.get("meshio"), "Mesh", ())):
            return self._attach(key, "<mesh.file{}>", gmsh_text(key, value).encode())
        if key == "mesh.file":
            raise InputError(f"{key}: expected a path or a meshio.Mesh, found {type(value).__name__}")
        if callable(value):
            name = re.sub(r"\W", "", getattr(value, "__name__", type(value).__name__), flags=re.ASCII)
            return self._attach(key, name + "{}", Function(value))
        if (isinstance(value, Sequence) and not isinstance(value, bytes)) or hasattr(value, "__array__"):
            items = value if isinstance(value, Sequence) else np.atleast_1d(value)
            return "[" + ", ".join(self.value(key, item) for item in items) + "]"
        raise InputError(f"{key}: expected a number, a string, a list or a function, found {type(value).__name__}")

    def _attach(self, key: str, pattern: str, thing: bytes | Function) -> str:
        # A stored case may name a function that it has lost, and a new one must not take its place.
        text, count, name = self._text(), 1, pattern.format("")
        while name in self.attached or label(name, thing) in text:
            count += 1
            name = pattern.format(f" {count}")
        self.attached[name] = thing
        return _quoted(key, label(name, thing))


def flattened(changes: Mapping[str, Any]) -> Iterable[tuple[str, Any]]:
    """The dotted keys and their values, of which some may be given by section."""
    if not isinstance(changes, Mapping):
        raise TypeError(f"expected a dict such as {{'material.beta': 40}}, found {type(changes).__name__}")
    for key, value in changes.items():
        if isinstance(value, Mapping) and "." not in str(key):
            yield from ((f"{key}.{name}", part) for name, part in value.items())
        else:
            yield str(key), value


def _entries(mapping: Mapping[Any, Any]) -> Iterable[tuple[str, Any]]:
    return ((str(key), value) for key, value in mapping.items() if value is not None)


def _number(key: str, value: numbers.Real) -> str:
    try:
        return repr(float(value))
    except OverflowError:
        raise InputError(f"{key}: the number is too large") from None


def _quoted(key: str, text: str) -> str:
    if re.search("[\ud800-\udfff]", text):
        raise InputError(f"{key!a}: {text!a} is not valid Unicode")
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
