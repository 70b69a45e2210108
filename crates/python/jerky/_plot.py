"""A run's tables as a Matplotlib figure."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING

from ._errors import optional
from ._types import Table

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


# The symbols of a summary's `units`. A case without units has none.
Units = Mapping[str, str]


def draw(history: Table, cycles: Table | None, units: Units) -> "Figure":
    """The fronts, the force and the energies, and below them the fatigue curves. Colours are the current style's."""
    pyplot = optional("matplotlib.pyplot", "plotting")
    panels: list[tuple[Callable[[Axes, Table, Units], None], Table]] = [
        (_fronts, history),
        (_force, history),
        (_energies, history),
    ]
    if cycles:
        panels.append((_life, cycles))
        if (has_rate := (cycles["k_max"] > cycles["k_min"].clip(min=0)) & (cycles["rate"] > 0)).any():
            panels.append((_rate, {name: column[has_rate] for name, column in cycles.items()}))
        if "force_open" in cycles and (has_peak := cycles["force_max"] > 0).any():
            panels.append((_opening, {name: column[has_peak] for name, column in cycles.items()}))
    rows = 2 if cycles else 1
    figure: Figure = pyplot.figure(figsize=(11, 3.3 * rows), layout="constrained")
    for place, (panel, table) in enumerate(panels, 1):
        axes = figure.add_subplot(rows, 3, place)
        axes.locator_params(axis="x", nbins=5)
        axes.ticklabel_format(scilimits=(-3, 5))
        panel(axes, table, units)
    if "inline" in pyplot.get_backend():
        vars(figure)["_ipython_display_"] = partial(_show_once, figure)
    return figure


def _show_once(figure: "Figure") -> None:
    """Show a figure that is a cell's result, and close it, since a notebook shows every open one after the cell."""
    del vars(figure)["_ipython_display_"]
    optional("matplotlib.pyplot", "plotting").close(figure)
    optional("IPython.display", "showing a figure").display(figure)


def _label(name: str, unit: str | None) -> str:
    return f"{name} ({unit})" if unit else name


def _fronts(axes: "Axes", history: Table, units: Units) -> None:
    axes.plot(history["t"], history["s"], label="tip s", zorder=3)
    (front,) = axes.plot(history["t"], history["sigma"], label="front σ")
    axes.fill_between(history["t"], history["s"], history["sigma"], color=front.get_color(), alpha=0.2, linewidth=0)
    axes.set(xlabel="t", ylabel=_label("x", units.get("length")))
    axes.legend(loc="upper left")


def _force(axes: "Axes", history: Table, units: Units) -> None:
    against = "stroke" if "stroke" in history else "t"
    axes.plot(history[against], history["force"], label="force")
    unit = units.get("length") if against == "stroke" else None
    axes.set(xlabel=_label(against, unit), ylabel=_label("force", units.get("force")))


def _energies(axes: "Axes", history: Table, units: Units) -> None:
    for name in ("elastic", "plastic", "fracture", "work"):
        axes.plot(history["t"], history[name], "--" if name == "work" else "-", label=name)
    axes.set(xlabel="t", ylabel=_label("energy", units.get("energy")))
    axes.legend(loc="upper left")


def _life(axes: "Axes", cycles: Table, units: Units) -> None:
    axes.plot(cycles["cycle"], cycles["s"], label="tip s")
    axes.set(xlabel="cycles N", ylabel=_label("tip s", units.get("length")))


def _rate(axes: "Axes", cycles: Table, units: Units) -> None:
    # As in ASTM E647, the part of a cycle below zero does not count.
    span = cycles["k_max"] - cycles["k_min"].clip(min=0)
    axes.loglog(span, cycles["rate"], ".", label="da/dN")
    if span.max() < 10 * span.min():
        # Powers of ten would run into each other on so short an axis.
        ticker = optional("matplotlib.ticker", "plotting")
        axes.xaxis.set_major_locator(ticker.MaxNLocator(5))
        axes.xaxis.set_major_formatter(ticker.ScalarFormatter())
        axes.xaxis.set_minor_locator(ticker.NullLocator())
    is_reversed = (cycles["k_min"] < -1e-9 * cycles["k_max"]).any()
    name = _label("ΔK", units.get("k"))
    axes.set(
        xlabel=f"{name}, which is the peak K where R < 0" if is_reversed else name,
        ylabel=_label("da/dN", units.get("length")),
    )


def _opening(axes: "Axes", cycles: Table, units: Units) -> None:
    axes.plot(cycles["s"], cycles["force_open"] / cycles["force_max"], ".", label="opening level")
    axes.set(xlabel=_label("tip s", units.get("length")), ylabel="opening force / peak")
