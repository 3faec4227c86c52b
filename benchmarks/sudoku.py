"""Batches of 9x9 Sudoku, as whole processes from file to file.

The peer "tdoku" is a program of your own around the library at github.com/t-dillon/tdoku, built
with -O3 -march=native. It is run as `tdoku PUZZLES`: it reads one puzzle of 81 characters a line,
with "." for a blank, and prints each first solution as a line of 81 digits.
"""

import csv
import json
import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from benchmarks.harness import ARCFLEET, INLINE, TWO_WORKERS, Bench, timed
from benchmarks.puzzles import Which, check_solutions, write_puzzles
from solver.sudoku.lanes import KERNEL_VARIABLE
from solver.sudoku.lanes._kernel import supported

# The public lists, 60 and 4 times over.
PUBLIC_COUNTS: dict[Which, int] = {"17-clue": 2_949_480, "hardest": 195_064}
GENERATED_COUNTS: dict[Which, int] = {"17-clue": 500_000, "hardest": 100_000}
STAND_INS = {"17-clue": "generated minimal", "hardest": "generated hard"}
INPUT_FORMS = {"jsonl": ("", '{"sudoku": "%s"}\n'), "csv": ("puzzle,source\n", "%s,list\n")}


def run(bench: Bench) -> None:
    counts = PUBLIC_COUNTS if bench.data else GENERATED_COUNTS
    rows: list[tuple[Which, str, Callable[[Bench, str, Path], None]]] = [
        ("17-clue", "each kernel and tdoku", _kernels),
        ("hardest", "each kernel and tdoku", _kernels),
        ("17-clue", "formats, inline", partial(_formats, how=INLINE)),
        ("17-clue", "formats, two workers", partial(_formats, how=TWO_WORKERS)),
    ]
    for which, subject, measure in rows:
        name = which if bench.data else STAND_INS[which]
        work = f"sudoku, {counts[which]:,} {name} puzzles, {subject}"
        if bench.wants(work):
            measure(bench, work, write_puzzles(bench, which, counts[which]))


def _kernels(bench: Bench, work: str, puzzles: Path) -> None:
    contenders = {name: partial(_arcfleet, puzzles, kernel=name) for name in supported()}
    if tdoku := bench.peer("tdoku"):
        contenders["tdoku"] = partial(_tdoku, tdoku, puzzles)
    medians = bench.compare(work, contenders)
    if tdoku:
        ratios = (f"{name} {medians['tdoku'] / medians[name]:.2f}x" for name in supported())
        bench.report(f"{work}, speed against tdoku", "; ".join(ratios))


def _formats(bench: Bench, work: str, puzzles: Path, *, how: Sequence[str]) -> None:
    solve = partial(_arcfleet, puzzles, how=how)
    contenders = {"text": solve}
    for form, (header, row) in INPUT_FORMS.items():
        given = puzzles.with_suffix(f".{form}")
        with puzzles.open() as lines, given.open("w") as file:
            file.write(header)
            file.writelines(row % line.strip() for line in lines)
        contenders[f"to {form}"] = partial(solve, form=form)
        contenders[f"from {form}"] = partial(solve, given=given)
    bench.compare(work, contenders)


def _tdoku(program: str, puzzles: Path) -> float:
    output = puzzles.with_suffix(".out")
    seconds = timed([program, puzzles], output=output)
    check_solutions(puzzles, output)
    output.unlink()
    return seconds


def _arcfleet(
    puzzles: Path,
    *,
    how: Sequence[str] = INLINE,
    kernel: str = "",
    form: str = "text",
    given: Path | None = None,
) -> float:
    """`given` holds the same puzzles in another format."""
    output, grids = puzzles.with_suffix(".out"), puzzles.with_suffix(".grids")
    command = [ARCFLEET, "solve", *how, "--to", form, str(given or puzzles)]
    seconds = timed(command, output=output, env=os.environ | {KERNEL_VARIABLE: kernel})
    if form == "text":
        output.replace(grids)
    else:
        with grids.open("w") as file:
            file.writelines(f"{solution}\n" for solution in _solutions(output, form))
        output.unlink()
    check_solutions(puzzles, grids)
    grids.unlink()
    return seconds


def _solutions(output: Path, form: str) -> Iterator[str]:
    with output.open(newline="") as file:
        for record in map(json.loads, file) if form == "jsonl" else csv.DictReader(file):
            yield record["solution"]
