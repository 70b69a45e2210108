"""The runs of a sweep on a `concurrent.futures` executor or a Dask client."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol

from ._case import Case
from ._listener import Listener
from ._run import IN_FOLDER, IN_MEMORY, Run

# Progress is redrawn, and Ctrl-C is answered on every system, after so many seconds.
_NAP = 0.2


class Client(Protocol):
    """A `dask.distributed.Client`."""

    def get_executor(self, **kwargs: Any) -> Any:
        """The client as an executor."""


@dataclass
class Outcome:
    """What comes back from a worker."""

    # The content of `summary.json`, unless the run failed.
    summary: str | None = None
    error: str = ""
    # The run, unless it is in a folder.
    run: Run | None = None
    warnings: list[str] = field(default_factory=list)
    # An exception in a function of the user's, which ends the sweep.
    raised: Exception | None = None


@dataclass
class Member:
    """One run of a sweep. A worker calls it."""

    case: Case
    settings: list[tuple[str, str]]
    folder: Path | None
    threads: int
    max_memory: float | str | None

    def __call__(self) -> Outcome:
        outcome = Outcome()
        outputs = IN_MEMORY if self.folder is None else IN_FOLDER
        try:
            task = self.case._task(outputs, self.threads, self.max_memory, is_member=True)
            lists = [(key, [text]) for key, text in self.settings]
            _, [(_, native, summary, error)] = task.sweep(
                lambda warnings, *_: outcome.warnings.extend(warnings), lists, self.folder
            )
        except Exception as raised:
            return Outcome(raised=raised)
        outcome.summary, outcome.error = summary, error or ""
        outcome.run = Run._of(self.case, native) if native else None
        return outcome


def as_executor(executor: Executor | Client) -> Executor:
    """The executor itself, or that of a Dask client."""
    if hasattr(executor, "get_executor"):
        # Dask would otherwise take a run for one that it has made before, though its files may have changed.
        executor = executor.get_executor(pure=False)
    if not isinstance(executor, Executor):
        found = type(executor).__name__
        raise TypeError(f"executor: expected a concurrent.futures.Executor or a dask.distributed.Client, not {found}")
    return executor


def run_all(executor: Executor, members: Sequence[Callable[[], Outcome]], listener: Listener) -> list[Outcome]:
    """The outcome of each member. After an exception or Ctrl-C, those that have not started are cancelled."""
    futures: list[Future[Outcome]] = []
    try:
        futures.extend(_submit(executor, member) for member in members)
        outcomes: dict[Future[Outcome], Outcome] = {}
        pending = set(futures)
        while pending:
            done, pending = wait(pending, _NAP, FIRST_COMPLETED)
            # `wait` passes over a future that was cancelled before any worker saw it.
            done |= {future for future in pending if future.cancelled()}
            pending -= done
            for future in done:
                outcomes[future] = _outcome(future)
                listener(outcomes[future].warnings, len(outcomes), len(futures))
            listener([], len(outcomes), len(futures))
        return [outcomes[future] for future in futures]
    except BaseException:
        for future in futures:
            future.cancel()
        raise


def _submit(executor: Executor, member: Callable[[], Outcome]) -> Future[Outcome]:
    try:
        return executor.submit(member)
    except BrokenExecutor as error:
        lost: Future[Outcome] = Future()
        lost.set_exception(error)
        return lost


def _outcome(future: Future[Outcome]) -> Outcome:
    try:
        outcome = future.result()
    except (Exception, CancelledError) as error:
        return Outcome(error=f"the executor did not finish it: {type(error).__name__}: {error}")
    if outcome.raised:
        raise outcome.raised
    return outcome
