"""The package's public names."""

from ._case import Case
from ._errors import InputError, JerkyWarning
from ._evolve import State, evolve
from ._fit import Fit, fit
from ._frames import Frame
from ._load import load
from ._run import Run, run
from ._sweep import Sweep, sweep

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

# Pickles name a class by its module, and should outlive any rearrangement of the private ones.
for _name in __all__:
    globals()[_name].__module__ = "jerky"
