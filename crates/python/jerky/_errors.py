"""Errors and warnings."""

import sys
import warnings
from importlib import import_module
from types import FrameType
from typing import Any


class InputError(ValueError):
    """The input is wrong. The message says where, and what would work."""


class JerkyWarning(UserWarning):
    """Something to know before trusting a result, such as a mesh that is too coarse for it."""


def warn(message: str) -> None:
    """Warn at the line that called into this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, JerkyWarning, stacklevel=level)


def optional(module: str, purpose: str) -> Any:
    """Import a module of one of the extras, or say what to install."""
    package = module.partition(".")[0]
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        if (error.name or package).partition(".")[0] != package:
            raise
        message = f"{purpose} needs {package}; install it with `pip install {package}`"
        raise ModuleNotFoundError(message, name=package) from None
