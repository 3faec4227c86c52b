"""What is asked of each problem in a batch."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from solver.errors import UsageError

ENGINES = {
    "cnf": ("cdcl", "lookahead", "walk", "cadical", "dpll"),
    "csp": ("mac-ac3", "mac-ac4", "backtrack", "generate-and-test"),
}
MAX_LIMIT = 2**53  # the ledger compares counts with the limit in Lua, whose numbers are doubles
MAX_SEED = 2**32 - 1


@dataclass(frozen=True, kw_only=True, slots=True)
class Options:
    count: bool = False
    all: bool = False
    limit: int | None = None
    timeout: float | None = None
    engine: str = "auto"
    seed: int = 0
    proof: bool = False
    assumptions: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        engines = ["auto", *(name for names in ENGINES.values() for name in names)]
        if self.engine not in engines:
            raise UsageError(f"no engine is called {self.engine!r}; use {', '.join(engines)}")
        # Numbers are made plain, as those of other libraries could not be stored.
        if self.limit is not None:
            object.__setattr__(self, "limit", _whole("limit", self.limit, 1, MAX_LIMIT))
        if self.timeout is not None:
            object.__setattr__(self, "timeout", _seconds(self.timeout))
        object.__setattr__(self, "seed", _whole("seed", self.seed, 0, MAX_SEED))
        if self.counting and self.engine in ("walk", "cadical"):
            raise UsageError(f"{self.engine} cannot count or list solutions; use auto or cdcl")
        if self.proof and self.engine in ("walk", "cadical", "dpll"):
            raise UsageError(f"{self.engine} writes no proofs; use auto, cdcl or lookahead")

    @property
    def counting(self) -> bool:
        """Whether the search goes on past the first solution."""
        return self.count or self.all or self.limit is not None

    @property
    def listing(self) -> bool:
        """Whether every solution is reported. A limit on its own asks for the solutions."""
        return self.all or (self.limit is not None and not self.count)

    @property
    def enough(self) -> int | None:
        """The number of solutions at which to stop, if there is one."""
        return self.limit if self.counting else 1


def _whole(name: str, value: Any, least: int, most: int) -> int:
    with suppress(TypeError):
        if least <= value <= most and value == int(value):
            return int(value)
    raise UsageError(f"the {name} must be a whole number from {least} to {most}, not {value!r}")


def _seconds(value: Any) -> float:
    with suppress(TypeError):
        if value > 0:
            return float(value)
    raise UsageError(f"the timeout must be above 0 seconds, not {value!r}")
