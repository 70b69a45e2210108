from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "VERSION",
    "Delegated",
    "Draft",
    "Solved",
    "States",
    "Stored",
    "Task",
    "forget_functions",
    "gmsh_text",
    "main",
    "wait_for_functions",
]

_Path: TypeAlias = str | PathLike[str]
_Table: TypeAlias = dict[str, NDArray[np.float64]]
_Listener: TypeAlias = Callable[[list[str], int, int, str], None]
_Function: TypeAlias = Callable[[str, _Table], tuple[NDArray[np.float64], list[str]]]
_Lists: TypeAlias = Sequence[tuple[str, Sequence[str]]]
_Swept: TypeAlias = tuple[str, list[tuple[list[str], Solved | None, str | None, str | None]]]

VERSION: str

def gmsh_text(
    nodes: Sequence[Sequence[float]],
    groups: Sequence[tuple[int, int, str]],
    elements: Sequence[tuple[int | None, Sequence[int]]],
) -> str: ...
def forget_functions() -> None: ...
def wait_for_functions() -> None: ...
def main(arguments: Sequence[str]) -> int: ...

@final
class Draft:
    @staticmethod
    def paper() -> Draft: ...
    @staticmethod
    def read(path: _Path) -> Draft: ...
    @staticmethod
    def parse(text: str) -> Draft: ...
    def set(self, setting: str) -> Draft: ...
    def unset(self, key: str) -> Draft: ...

@final
class Task:
    def __new__(
        cls,
        draft: Draft,
        place: _Path,
        attached: dict[str, bytes | _Function],
        outputs: Sequence[str],
        threads: int,
        memory_limit: int | None,
        is_member: bool,
    ) -> Task: ...
    def check(self, listener: _Listener) -> str: ...
    def draw(self) -> str: ...
    def run(self, listener: _Listener, folder: _Path | None) -> tuple[Solved, float]: ...
    def sweep(self, listener: _Listener, lists: _Lists, folder: _Path | None) -> _Swept: ...
    def delegate(self, listener: _Listener, lists: _Lists, folder: _Path | None) -> Delegated: ...
    def fit(
        self,
        listener: _Listener,
        others: Sequence[tuple[Draft, _Path, dict[str, bytes | _Function]]],
        free: Sequence[str],
        law: int | None,
        folder: _Path | None,
    ) -> tuple[str, str, list[Solved]]: ...
    def evolve(self, listener: _Listener) -> States: ...

@final
class Delegated:
    def waiting(self) -> list[tuple[int, list[str]]]: ...
    def finish(self, runs: Sequence[tuple[str | None, str]]) -> _Swept: ...

@final
class States:
    def take(self, listener: _Listener) -> list[list[tuple[str, float]]]: ...

@final
class Solved:
    def tables(self) -> tuple[str, dict[str, _Table]]: ...
    def traces(self) -> list[tuple[float, _Table]]: ...
    def field(self, index: int) -> dict[str, NDArray[Any]]: ...
    def figures(self, names: Sequence[str]) -> list[str | None]: ...
    def save(self, folder: _Path) -> None: ...

@final
class Stored:
    def __new__(cls, folder: _Path) -> Stored: ...
    def summary(self) -> str: ...
    def changed(self) -> list[str]: ...
    def copy_to(self, folder: _Path) -> None: ...
    def table(self, name: str) -> _Table: ...
