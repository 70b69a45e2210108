"""Recover the yield stress β and the toughness γ of a compact specimen from its force curve.

The curve is synthetic: jerky computes it from known values, and noise is added. To fit a real test, put its stroke and
force in place of those of `measure`. It needs SciPy, and `python fit.py fit.png` also draws the fit with Matplotlib.
"""

import sys
import warnings

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

import jerky

Array = NDArray[np.float64]

# β in MPa and γ in N/mm.
TRUE = (300.0, 30.0)
GUESS = (450.0, 15.0)
# The noise's standard deviation, as a share of the peak force.
NOISE = 0.01

# The mesh is fixed, or it would follow the parameters, and the misfit would be rough.
CASE = jerky.Case(
    {
        "model": {"kind": "plane-stress", "growth": "work"},
        "geometry": {"specimen": "CT", "width": 50, "initial_crack": 20, "thickness": 5},
        "material": {"young": 70000, "poisson": 0.33, "beta": TRUE[0], "gamma": TRUE[1]},
        "load": {"stroke": "2*t"},
        "mesh": {"size": 0.15},
        "time": {"end": 1, "steps": 200},
    }
)


def force(material: Array, stroke: Array) -> Array:
    """The force at each stroke, for β and γ."""
    history = jerky.run(CASE.replace({"material.beta": material[0], "material.gamma": material[1]})).history
    return np.interp(stroke, history["stroke"], history["force"])


def measure() -> tuple[Array, Array]:
    """A synthetic test: its strokes, and its forces with noise."""
    stroke = np.linspace(0, 2, 401)
    clean = force(np.array(TRUE), stroke)
    return stroke, clean + np.random.default_rng(1).normal(0, NOISE * clean.max(), stroke.shape)


def main(figure: str | None = None) -> tuple[float, float]:
    """Fit the curve, and print what was found."""
    stroke, measured = measure()
    with warnings.catch_warnings():
        # Trial values may be too sharp for the mesh. The fitted ones are run again below, with their warnings.
        warnings.simplefilter("ignore", jerky.JerkyWarning)
        # The tip moves by whole cells, so the differences must be wide enough to move it.
        fit = least_squares(
            lambda scale: force(scale * GUESS, stroke) - measured,
            [1, 1],
            bounds=(0.1, 10),
            jac="3-point",
            diff_step=0.05,
            xtol=1e-3,
        )
    beta, gamma = fit.x * GUESS
    fitted = force(np.array([beta, gamma]), stroke)
    print(f"The curve is synthetic, with β = {TRUE[0]:g}, γ = {TRUE[1]:g} and noise of {NOISE:.0%} of the peak force.")
    print(f"From β = {GUESS[0]:g} and γ = {GUESS[1]:g}, the fit found β = {beta:.1f} and γ = {gamma:.2f}.")
    if figure:
        from matplotlib import pyplot

        pyplot.plot(stroke, measured, ".", markersize=3, label="synthetic test")
        pyplot.plot(stroke, fitted, label=f"fit: β = {beta:.0f} MPa, γ = {gamma:.1f} N/mm")
        pyplot.gca().set(xlabel="stroke, mm", ylabel="force, N")
        pyplot.legend()
        pyplot.savefig(figure)
    return beta, gamma


if __name__ == "__main__":
    main(*sys.argv[1:2])
