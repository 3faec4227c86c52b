"""The items that a batch is made of. Each but a block stands for one problem."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

from solver.errors import InputError
from solver.lazy import resolve
from solver.options import Options
from solver.problem import Problem
from solver.result import Answer

# Each is `(document) -> Problem`, and raises InputError with a line of the document's file.
LOADERS = {
    "dimacs": "solver.formats.dimacs:load",
    "json": "solver.formats.native:load_json",
    "msgpack": "solver.formats.native:load_msgpack",
    "xcsp3": "solver.formats.xcsp3:load",
    "col": "solver.formats.col:load",
}


@dataclass(frozen=True, kw_only=True, slots=True)
class Document:
    """One problem, still as text. Parsing is left to whoever solves it, and so is shared out."""

    format: str
    data: bytes  # decompressed; a text format is UTF-8 with "\n" line ends and no byte-order mark
    name: str | None = None  # gives way to a name that the problem has for itself
    path: str | None = None
    line: int = 1  # where in the file `data` starts
    colors: int | None = None
    warnings: tuple[str, ...] = ()  # of an earlier reading, which knew the file; these stand

    def load(self) -> Problem:
        try:
            problem: Problem = resolve(LOADERS[self.format])(self)
        except InputError as error:
            error.path = error.path or self.path
            error.line = error.line or (self.line if self.path else None)
            raise
        if problem.name is None:
            problem.name = self.name
        problem.warnings = self.warnings or problem.warnings
        return problem


@dataclass(frozen=True, kw_only=True, slots=True)
class Invalid:
    """Holds the place of a problem that could not be read."""

    name: str | None
    message: str


class Block(ABC):
    """Many small problems in one buffer, solved together with no Python object for each."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def part(self, start: int, stop: int) -> Self: ...

    @abstractmethod
    def problem(self, position: int) -> Problem:
        """One of its problems on its own, with its name."""

    @abstractmethod
    def sweep(self, options: Options, index: int) -> Iterator[Answer | int]:
        """Answer every problem, in order; the first has `index` in the batch.

        Yields runs of checked answers and, between them, the positions of problems that need a
        search of their own. About a slice of time passes between one yield and the next.
        """

    @abstractmethod
    def pack(self) -> list[Any]:
        """Plain msgpack data. It is stored, so its meaning never changes."""

    @classmethod
    @abstractmethod
    def unpack(cls, packed: list[Any]) -> Self:
        """Raises ValueError unless `packed` is consistent."""


Item = Problem | Document | Invalid | Block


def size(item: Item) -> int:
    # Asking an abstract class is slow, and most items are documents.
    return 1 if isinstance(item, Document) or not isinstance(item, Block) else len(item)
