"""Look-ahead for formulas so small that setting up the full engine would be most of the work."""

from solver.sat.cnf import CNF
from solver.sat.lookahead import _tiny
from solver.search import Search, Step

MAX_DECISIONS = 2000  # several times what a random formula of that size needs, and far from a slice


class Decided:
    """A search that was over as soon as it was made."""

    engine = "lookahead"

    def __init__(self, step: Step, decisions: int) -> None:
        self._step = step
        self.decisions = decisions

    def run(self, seconds: float) -> Step:
        return self._step

    def split(self) -> None:
        """Nothing is left to give."""


_REFUTED = Step(exhausted=True)


def decide(cnf: CNF) -> Search | None:
    """The finished search for one model of the whole formula, or None if it is not tiny."""
    model, decisions = _tiny.decide(cnf.literals, cnf.variables, MAX_DECISIONS)
    if model is None:
        return None
    return Decided(_REFUTED if model is False else Step(count=1, solutions=[model]), decisions)
