"""The states of a case, one at a time."""

from collections.abc import Iterator
from types import SimpleNamespace

from . import _native
from ._case import Case, CaseLike
from ._listener import Listener


class State(SimpleNamespace):
    """One row of a history. Its attributes are the columns, and `vars(state)` has them as a dict.

    With a pin it also has `stroke`, and `k` if the elastic constants are uniform. In mode I it has `mouth` and
    `contact`.

    Attributes:
        t: The time.
        s: The x of the crack's tip.
        sigma: The x of the plastic zone's front.
        opening: The opening at the tip.
        elastic: The elastic energy.
        plastic: The energy dissipated by plastic slip.
        fracture: The energy dissipated by the crack.
        work: The work of the load.
        force: The force on the loaded edge or the pin.
    """

    t: float
    s: float
    sigma: float
    opening: float
    elastic: float
    plastic: float
    fracture: float
    work: float
    force: float


def evolve(
    case: CaseLike | None = None, *, threads: int | None = None, max_memory: float | str | None = None
) -> Iterator[State]:
    """The state at `t = 0` and after each step, computed as they are taken. Leave the loop to stop early.

    Nothing is kept, and `output.every` has no effect. If the specimen fails under a force, the states end early with a
    warning. The arguments are those of `jerky.run`.
    """
    listener = Listener(False)
    case = Case(case)
    return _states(case._task((), threads, max_memory).evolve(listener), listener, case)


def _states(states: _native.States, listener: Listener, _case: Case) -> Iterator[State]:
    """It holds the case, and so keeps its functions alive."""
    while rows := states.take(listener):
        for row in rows:
            yield State(**dict(row))
