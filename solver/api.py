"""Solving one problem in this process."""

import os
from collections.abc import Iterable

from solver.batch import solve_inline
from solver.errors import UsageError
from solver.items import Invalid
from solver.options import Options
from solver.problem import Problem
from solver.proof import save
from solver.result import Result, flatten


def solve(
    problem: Problem | Invalid,
    *,
    count: bool = False,
    all: bool = False,
    limit: int | None = None,
    timeout: float | None = None,
    engine: str = "auto",
    seed: int = 0,
    assumptions: Iterable[int] = (),
    proof: str | os.PathLike[str] | None = None,
) -> Result:
    """Solve a `Sudoku`, `CNF` or `CSP`, or whatever else `read` yields.

    `assumptions` are literals that a formula's solution must hold. `proof` is the folder in which
    to write a DRAT proof if a formula is unsatisfiable.
    """
    if not isinstance(problem, Problem | Invalid):
        raise UsageError(f"solve takes one Sudoku, CNF or CSP, not a {type(problem).__name__}")
    folder = _proof_folder(proof)
    options = Options(
        count=count,
        all=all,
        limit=limit,
        timeout=timeout,
        engine=engine,
        seed=seed,
        assumptions=tuple(assumptions),
        proof=folder is not None,
    )
    if isinstance(problem, Problem):
        problem.refuse_misfit(options)
    (result,) = flatten(solve_inline([problem], options))
    if folder is not None:
        save(result, folder)
    return result


def _proof_folder(proof: object) -> str | os.PathLike[str] | None:
    """`Client.submit` takes a flag of this name, so one may be tried here."""
    if isinstance(proof, str | os.PathLike):
        return proof
    if proof:
        raise UsageError(f"proof takes the folder to write to, not {proof!r}")
    return None
