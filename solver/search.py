"""The one search interface, which joins every engine to the fleet.

A search starts from a branch, runs in slices, and can give part of its work away. Time limits,
cancelling, heartbeats and load balancing all happen between slices.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

SLICE_SECONDS = 0.05

# Decisions that narrow a problem; the empty branch is all of it. A branch means the same in every
# process, and is stored: a decision is plain msgpack data, and for a formula a DIMACS literal.
Branch = Sequence[Any]

# Sudoku: a string, or rows of numbers above 9x9. CNF: a literal for each variable. CSP: a dict.
Solution = Any


@dataclass(frozen=True, kw_only=True, slots=True)
class Step:
    """What one slice found. No solution is reported twice."""

    # How many solutions. Above 0 when a model is found, even if the options do not ask for a count.
    count: int = 0
    # All `count` of them when listing. Otherwise the search's first, in the slice that finds it.
    solutions: Sequence[Solution] = ()
    # Every solution of the branch, less what was given away, has now been reported.
    exhausted: bool = False
    # Whole lines of text DRAT, when a proof is asked for: see `solver.proof` for the rules.
    proof: bytes = b""
    # With an exhausted search that found nothing: the assumptions to blame, and a word on why.
    failed_assumptions: Sequence[int] | None = None
    message: str | None = None


@dataclass(frozen=True, kw_only=True, slots=True)
class Split:
    """A search's branch, cut into disjoint parts: `kept`, each of `given`, and a finished part.

    The search carries on within `kept`, its state intact. Should its process die, a new search of
    `kept` replaces it, so the finished part must be accounted for here: it holds exactly the first
    `settled` solutions that this search has reported since it started.

    In a `race` the search keeps everything, and `given` covers the whole problem a second time;
    whichever side finishes first decides. Only a search of the empty branch that is not counting
    may start a race, as its first split, and it does not split again.
    """

    kept: Branch
    given: Sequence[Branch]
    settled: int = 0
    race: bool = False
    # Lines that refute the finished part, and any others not yet reported.
    proof: bytes = b""


class Search(Protocol):
    """Making one is cheap: set-up and preprocessing happen inside its slices."""

    @property
    def engine(self) -> str:
        """The name of the engine now at work."""

    @property
    def decisions(self) -> int: ...

    def run(self, seconds: float) -> Step:
        """Search for about `seconds`, and always make some progress.

        Not called again after a step that is exhausted or brings the count to `Options.enough`.
        """

    def split(self) -> Split | None:
        """Give work away, or None if there is none to give just now. Takes about a slice."""


class Decided:
    """A search that was over as soon as it was made."""

    def __init__(self, engine: str, step: Step, decisions: int = 0) -> None:
        self.engine = engine
        self.decisions = decisions
        self._step = step

    def run(self, seconds: float) -> Step:
        return self._step

    def split(self) -> None:
        """Nothing is left to give."""
