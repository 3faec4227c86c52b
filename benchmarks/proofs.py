"""Whether drat-trim accepts the proofs, written inline and on two workers."""

import csv
import shutil
import subprocess
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import ARCFLEET, Bench, records, require, timed
from solver import read
from tests.system import problems

SECONDS = 20
WAYS = {"inline": ["--inline"], "two workers": ["--workers", "2"]}


def run(bench: Bench) -> None:
    checker = bench.peer("drat-trim")
    if checker is None:
        return
    files = _unsatisfiable(bench)
    for way, flags in WAYS.items():
        if bench.wants(f"proofs, {way}"):
            outcomes = Counter(_check(bench, checker, files, flags))
            bench.report(f"proofs, {way}", f"of {len(files)} formulas, {dict(outcomes)}")


def _unsatisfiable(bench: Bench) -> list[Path]:
    if bench.data is None:
        formulas = (problems.random_formula(230, 5, seed) for seed in range(5))
        return [problems.write(f, bench.scratch / f"{n}.cnf") for n, f in enumerate(formulas)]
    with (bench.data / "cnf" / "answers.tsv").open() as table:
        rows = csv.DictReader(table, delimiter="\t")
        return [bench.data / "cnf" / row["file"] for row in rows if row["answer"] == "unsat"]


def _check(bench: Bench, checker: str, files: list[Path], flags: list[str]) -> Iterator[str]:
    """Each formula is a job of its own, so that a second worker is idle and it is branched."""
    output, proofs, plain = (bench.scratch / name for name in ("out.jsonl", "proofs", "plain.cnf"))
    for file in files:
        solve = [ARCFLEET, "solve", file, "--proof", proofs, "--timeout", str(SECONDS), *flags]
        timed([*solve, "--to", "jsonl"], output=output, ok=(0, 3))
        (record,) = records(output)
        require(record["status"] in ("unsat", "unknown"), f"{file} is {record['status']}")
        if record["status"] == "unknown":
            yield f"not refuted in {SECONDS} s"
            continue
        (formula,) = read(file)
        problems.write(formula, plain)  # drat-trim takes neither compression nor a % trailer
        verdict = subprocess.run([checker, plain, record["proof"]], capture_output=True).stdout
        require(b"s VERIFIED" in verdict, f"drat-trim rejects the proof of {file}")
        shutil.rmtree(proofs)
        yield "accepted, from several tasks" if record["stats"]["tasks"] > 1 else "accepted"
