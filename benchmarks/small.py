"""Many small problems: two workers against --inline, and against a loop over PySAT."""

import json
import sys
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from benchmarks.harness import ARCFLEET, INLINE, TWO_WORKERS, Bench, records, require, timed
from benchmarks.sat_work import generated, random_3sat

PROBLEMS = 20_000
RATIO = 4.3  # clauses to variables, at which about half of the formulas have a model

# What one would write without arcfleet, on the quickest of PySAT's solvers for such formulas.
PYSAT_LOOP = """
import json, pathlib, sys
from pysat.formula import CNF
from pysat.solvers import Solver
batch = pathlib.Path(sys.argv[1])
if batch.is_dir():
    formulas = (CNF(str(path)).clauses for path in sorted(batch.iterdir()))
else:
    formulas = (json.loads(line)["clauses"] for line in batch.open())
for clauses in formulas:
    with Solver(name="minisat22", bootstrap_with=clauses) as solver:
        status = "sat" if solver.solve() else "unsat"
        print(json.dumps({"status": status, "solution": solver.get_model()}))
"""


def run(bench: Bench) -> None:
    count = PROBLEMS if bench.data else PROBLEMS // 10
    rows = [
        ("CNF of 100 variables in jsonl", partial(_formulas_in_jsonl, variables=100)),
        ("CNF of 100 variables in a folder", _formulas_in_a_folder),
        ("CNF of 50 variables in jsonl", partial(_formulas_in_jsonl, variables=50)),
        ("CSP of 8 variables in jsonl", _boards),
    ]
    for subject, write in rows:
        if bench.wants(work := f"{count:,} small {subject}"):
            _measure(bench, work, write(bench, count), count, beside_pysat="CNF" in subject)


def _measure(bench: Bench, work: str, batch: Path, count: int, *, beside_pysat: bool) -> None:
    output = bench.scratch / "results.jsonl"
    agreed: list[str] = []

    def contender(*command: str | Path) -> float:
        seconds = timed(command, output=output)
        statuses = [record["status"] for record in records(output)]
        agreed[:] = agreed or statuses
        require(statuses == agreed and len(statuses) == count, "the answers differ")
        if command[0] == ARCFLEET:
            timed([ARCFLEET, "verify", batch, output])
        return seconds

    solve = partial(contender, ARCFLEET, "solve", batch, "--to", "jsonl")
    contenders = {
        "two workers": partial(solve, *TWO_WORKERS),
        "inline": partial(solve, *INLINE),
    }
    if beside_pysat:
        contenders["PySAT loop"] = partial(contender, sys.executable, "-c", PYSAT_LOOP, batch)
    bench.compare(work, contenders)


def _formulas_in_jsonl(bench: Bench, count: int, variables: int) -> Path:
    formulas = random_3sat(count, variables, RATIO)
    return _write_jsonl(bench, ({"clauses": clauses} for clauses, _ in formulas))


def _formulas_in_a_folder(bench: Bench, count: int) -> Path:
    return generated(bench, "small", random_3sat(count, 100, RATIO)).paths[0].parent


def _boards(bench: Bench, count: int) -> Path:
    return _write_jsonl(bench, map(_queens_with_one_placed, range(count)))


def _write_jsonl(bench: Bench, problems: Iterable[dict]) -> Path:
    batch = bench.scratch / "small.jsonl"
    with batch.open("w") as file:
        file.writelines(json.dumps(problem) + "\n" for problem in problems)
    return batch


def _queens_with_one_placed(number: int) -> dict:
    rows = range(8)
    terms = (", ".join(f"q{row} + {slope * row}" for row in rows) for slope in (0, 1, -1))
    return {
        "variables": {f"q{row}": "0..7" for row in rows},
        "constraints": [
            *(f"all_different({line})" for line in terms),
            f"q{number % 8} == {number // 8 % 8}",
            f"q{(number + 3) % 8} + q{(number + 5) % 8} == {number // 64 % 12 + 1}",
        ],
    }
