"""Quasi-static crack growth in elastoplastic plates: jumps, tearing and fatigue.

    case = jerky.Case("ct.toml").replace({"material.beta": 400})
    run = jerky.run(case)
    run.history["s"], run.jumps["t"], run.summary
    run.plot()
    run.save("results/ct")

`Case` says what to solve. `run`, `sweep` and `evolve` solve it, `fit` finds its constants from a measured
record, and `load` opens a folder of results.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from ._native import VERSION as _VERSION

__version__: str = _VERSION
__all__ = [
    "Case",
    "Fit",
    "Frame",
    "InputError",
    "JerkyWarning",
    "Run",
    "State",
    "Sweep",
    "evolve",
    "fit",
    "load",
    "run",
    "sweep",
]

if _TYPE_CHECKING:
    from ._public import Case, Fit, Frame, InputError, JerkyWarning, Run, State, Sweep, evolve, fit, load, run, sweep
else:
    # The names are imported on first use, so that the command starts without NumPy and its threads.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'jerky' has no attribute {name!r}")
        globals()[name] = getattr(_import_module("jerky._public"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
