"""What Python adds to the cost of a run. `.ci/python --bench` runs this on a release build.

Each figure compares two medians from the same process, whose runs alternate.
"""

import statistics
import time
import warnings
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

import jerky
from jerky._run import IN_MEMORY

Array = NDArray[np.float64]

SMALL = jerky.Case().replace({"mesh.cells": [80, 20], "time.steps": 50})
CYCLES = jerky.Case(
    {
        "model": {"kind": "plane-stress", "growth": "work"},
        "geometry": {"specimen": "CT", "width": 50, "initial_crack": 20, "thickness": 10},
        "material": {"young": 70000, "poisson": 0.33, "beta": 400, "gamma": 700},
        "load": {"force": "3000*(0.55 - 0.45*cos(2*pi*t))"},
        "mesh": {"size": "0.01 + 0.25*max(0, abs(x - 20.5) - 1)"},
        "time": {"end": 100_000, "steps": 200_000},
        "output": {"every": 1000},
    }
)


def travelling(x: Array, t: Array) -> Array:
    """The paper's load."""
    return 0.1 * (0.5 - np.arctan((x - t - 0.1) * 0.2 * np.pi / 0.1) / np.pi)


def cyclic(t: Array) -> Array:
    """The force of `CYCLES`."""
    return 3000 * (0.55 - 0.45 * np.cos(2 * np.pi * t))


def timed(work: Callable[[], object]) -> float:
    """The seconds that some work takes."""
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(first: Callable[[], float], second: Callable[[], float], repeats: int) -> list[float]:
    """The median of each of two timings, in milliseconds."""
    pairs = [(first(), second()) for _ in range(repeats)]
    return [1000 * statistics.median(column) for column in zip(*pairs, strict=True)]


def overhead() -> None:
    """An optimiser's step, against the time that the Rust library itself measures for the same run."""
    rust, python = medians(
        lambda: SMALL._task(IN_MEMORY).run(lambda *_: None, None)[1],
        lambda: timed(lambda: jerky.run(SMALL.replace({"material.beta": 20.0})).history["force"]),
        repeats=500,
    )
    print(f"a small run: {rust:.2f} ms in Rust, {python:.2f} ms with replace and run; {python - rust:.2f} ms more")


def load(title: str, case: jerky.Case, key: str, function: Callable[..., Array], repeats: int) -> None:
    """A load as a NumPy function, against the same as an expression."""
    sizes: list[int] = []

    def counted(*arrays: Array) -> Array:
        sizes.append(arrays[0].size)
        return function(*arrays)

    given = case.replace({key: function})
    text, numpy = medians(lambda: timed(lambda: jerky.run(case)), lambda: timed(lambda: jerky.run(given)), repeats)
    jerky.run(case.replace({key: counted}))
    print(
        f"{title}: {text:.1f} ms with an expression, {numpy:.1f} ms with NumPy; {numpy / text:.2f} times, "
        f"in {len(sizes)} calls of {statistics.mean(sizes):.0f} values on average"
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore", jerky.JerkyWarning)
    overhead()
    load("a small run", SMALL, "load.w", travelling, repeats=100)
    load("the paper's example", jerky.Case(), "load.w", travelling, repeats=9)
    load("100,000 cycles of a pin", CYCLES, "load.force", cyclic, repeats=5)
