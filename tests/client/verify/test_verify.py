"""`arcfleet verify` on what `solve` wrote, as it is and damaged."""

import gzip
import json
import random
import re
from pathlib import Path

import pytest

from client.verify import jsonl
from tests.client.command import arcfleet

every_format = pytest.mark.parametrize("to", ["text", "jsonl", "csv"])


def grid(size, box, seed=0):
    digits = random.Random(seed).sample(range(1, size + 1), size)
    return [[digits[(box * r + r // box + c) % size] for c in range(size)] for r in range(size)]


def puzzle(seed):
    return "...." + "".join(str(digit) for row in grid(9, 3, seed) for digit in row)[4:]


MIXED = [
    {"sudoku": puzzle(0)},
    {"sudoku": [[0] * 16, *grid(16, 4)[1:]]},
    {"sudoku": "11" + "." * 79},
    {"name": 'a "name": count=3', "clauses": [[1, -2], [2, 3]]},
    {"clauses": [[1], [-1]]},
    {"variables": {"x y": ['a="b" c', "é"], "n": "-2..0"}, "constraints": ["n != -1"]},
    {"name": "=none", "variables": {}, "constraints": []},
    {"clauses": "unreadable"},
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("puzzles.txt").write_text("".join(f"{puzzle(seed)}\n" for seed in range(12)))
    Path("mixed.jsonl").write_text("".join(f"{json.dumps(each)}\n" for each in MIXED))
    Path("pair.cnf").write_text("p cnf 2 1\n1 2 0\n")


def solved(*arguments, to="text"):
    return arcfleet("solve", "--inline", "--to", to, *arguments).out.splitlines()


def verify(lines, *arguments):
    Path("results").write_text("".join(f"{line}\n" for line in lines))
    return arcfleet("verify", *arguments, "results")


def totals(ran):
    """Confirmed, wrong and not checked, once the exit status is seen to agree."""
    numbers = tuple(int(each) for each in re.findall(r"(?m)^\w[\w ]*: (\d+)", ran.out))
    assert ran.status == (1 if numbers[1] else 0)
    return numbers


@every_format
@pytest.mark.parametrize(
    ("options", "unchecked", "solutions"), [((), 2, 5), (("--count",), 7, 5), (("--all",), 7, 11)]
)
def test_honest_results_of_every_kind_pass(to, options, unchecked, solutions):
    ran = verify(solved("mixed.jsonl", *options, to=to), "mixed.jsonl")
    assert (totals(ran), ran.err) == ((6, 0, unchecked), "")
    assert f"({solutions} solutions checked)" in ran.out
    assert "2 unsat, with no proof: mixed.jsonl:3, mixed.jsonl:5" in ran.out


@every_format
def test_a_damaged_sudoku_is_named_and_the_rest_confirmed(to):
    lines = solved("puzzles.txt", to=to)
    lines[-2] = re.sub(r"(\d)(\d)(\d{79})", r"\2\1\3", lines[-2])
    ran = verify(lines, "puzzles.txt")
    assert totals(ran) == (11, 1, 0)
    assert f"results: line {len(lines) - 1}: puzzles.txt:11: " in ran.out


@every_format
@pytest.mark.parametrize("place", [-12, -7, -1])
def test_one_missing_or_doubled_record_is_one_fault(to, place):
    lines = solved("puzzles.txt", to=to)
    place += len(lines)
    missing = verify(lines[:place] + lines[place + 1 :], "puzzles.txt")
    assert totals(missing) == (11, 1, 0)
    assert f"puzzles.txt:{place + 13 - len(lines)}: its record is missing" in missing.out
    doubled = verify(lines[: place + 1] + lines[place:], "puzzles.txt")
    assert totals(doubled) == (12, 1, 0)
    assert "its record is doubled" in doubled.out


@every_format
def test_a_doubled_count_of_no_solutions_is_caught(to):
    lines = solved(*copies("a.cnf"), "--count", to=to)
    assert totals(verify([*lines, lines[-1]], "a.cnf")) == (0, 1, 1)


@pytest.mark.parametrize(
    ("line", "expected"),
    [("unknown bad.cnf: cancelled", (0, 0, 1)), ("unsat bad.cnf", (0, 1, 0))],
)
def test_an_unreadable_problem_may_go_unanswered_but_not_be_decided(line, expected):
    Path("bad.cnf").write_text("p cnf 2 1\n1 two 0\n")
    assert totals(verify([line], "bad.cnf")) == expected


def test_a_named_record_that_stands_in_for_another_is_caught_even_if_unsat():
    ran = verify(["unsat a.cnf", "unsat a.cnf"], *copies("a.cnf", "b.cnf"))
    assert totals(ran) == (0, 2, 1)


def copies(*names):
    for name in names:
        Path(name).write_text("p cnf 1 2\n1 0\n-1 0\n")
    return names


def test_another_path_to_the_input_is_fine_and_another_name_is_remarked_on():
    assert verify(["unsat /elsewhere/a.cnf"], *copies("./a.cnf")).err == ""
    assert "matched by position" in verify(["unsat other.cnf"], "a.cnf").err


def test_records_with_an_index_may_come_in_any_order_but_text_may_not():
    assert totals(verify(solved("puzzles.txt", to="jsonl")[::-1], "puzzles.txt")) == (12, 0, 0)
    first, second, *rest = solved("puzzles.txt")
    assert totals(verify([second, first, *rest], "puzzles.txt")) == (11, 2, 0)


def test_empty_results_miss_every_record():
    assert totals(verify([], "puzzles.txt")) == (0, 12, 0)


@pytest.mark.parametrize(
    ("lines", "fault"),
    [
        (["sat", "  -1 -2 0"], "clause"),
        (["sat", "  1 0"], "1 literals for 2 variables"),
        (["sat", "  1 2"], "not ended by 0"),
        (["sat", "  1 two 0"], "is not a solution"),
        (["sat"], "has no solution"),
        (["unsat", "  1 2 0"], "has solutions"),
        (["unsat count=2"], "has solutions"),
        (["unknown: cancelled", "  -1 -2 0"], "clause"),
        (["invalid: who knows"], "can be read"),
        (["sat count=2", "  1 2 0", "  2 1 0"], "solution 2 repeats"),
        (["sat count=2", "  1 2 0", "  -1 -2 0"], "solution 2: "),
        (["sat count=3", "  1 2 0", "  1 -2 0"], "its count is 3"),
        (["sat count=0", "  1 2 0"], "its count is 0"),
        (["satisfied"], "neither a status"),
        (["unsat", "unsat other.cnf"], "the input does not have"),
        (['{"index": 0, "status": "sat", "solution": [1, 2]'], "not a whole JSON object"),
        (['{"index": 0, "status": "maybe"}'], "not a status"),
        (['{"index": "0", "status": "unsat"}'], '"index" cannot be'),
        (['{"index": -1, "status": "unsat"}'], "the input does not have"),
        (['{"status": "unsat"}'], 'with an "index"'),
        (['{"index": 0, "status": "sat", "solution": {"1": true}}'], "not a list"),
        (['{"index": 0, "status": "sat", "solutions": 3}'], "not a list"),
        (['{"index": 0, "status": "sat", "count": 2, "solutions": [[1, 2]]}'], "its count is 2"),
        (['{"index": 0, "status": "sat", "solution": [-1, -2], "solutions": [[1, 2]]}'], "clause"),
    ],
)
@pytest.mark.parametrize("long_line", [0, jsonl.LONG_LINE])
def test_a_false_or_senseless_record_is_wrong(lines, fault, long_line, monkeypatch):
    monkeypatch.setattr(jsonl, "LONG_LINE", long_line)
    ran = verify(lines, "pair.cnf")
    assert totals(ran)[1] > 0
    assert ran.out.startswith("confirmed: 0\n")
    assert fault in ran.out


@pytest.mark.parametrize(
    ("assignment", "fault"),
    [("x=1 y=1", "x != y"), ("x=1 y=3", "domain"), ("x=1", "no value"), ("x=2 x=1 y=2", "two")],
)
def test_a_damaged_assignment_is_wrong(assignment, fault):
    Path("p.json").write_text('{"variables": {"x": "1..2", "y": "1..2"}, "constraints": ["x!=y"]}')
    ran = verify(["sat p.json", f"  {assignment}"], "p.json")
    assert totals(ran) == (0, 1, 0)
    assert fault in ran.out


@every_format
def test_a_long_list_and_a_long_count_are_read(to):
    Path("free.cnf").write_text("p cnf 9 1\n1 2 0\n")
    ran = verify(solved("free.cnf", "--all", to=to), "free.cnf")
    assert "(384 solutions checked)" in ran.out
    Path("free.cnf").write_text("p cnf 20000 1\n1 2 0\n")
    assert totals(verify(solved("free.cnf", "--count", to=to), "free.cnf")) == (1, 0, 1)


def test_a_graph_needs_its_colours():
    Path("g.col").write_text("p edge 3 2\ne 1 2\ne 2 3\n")
    lines = ["sat g.col", "  1=3 2=1 3=3"]
    assert totals(verify(lines, "g.col", "--colors", 3)) == (1, 0, 0)
    assert totals(verify(lines, "g.col", "--colors", 2)) == (0, 1, 0)
    assert "give --colors K" in verify(lines, "g.col").out


def test_results_may_be_compressed_and_in_utf_16():
    text = "\r\n".join(solved("puzzles.txt"))
    Path("results.gz").write_bytes(gzip.compress(text.encode("utf-16")))
    assert totals(arcfleet("verify", "puzzles.txt", "results.gz")) == (12, 0, 0)


def test_results_that_cannot_be_read_are_wrong_usage():
    assert arcfleet("verify", "pair.cnf", "nowhere").status == 2
    assert arcfleet("verify", "-", "-").status == 2
    assert verify(solved("pair.cnf", to="competition"), "pair.cnf").status == 2


def test_results_that_were_written_into_the_input_folder_are_not_problems(tmp_path):
    folder = tmp_path / "batch"
    folder.mkdir()
    (folder / "puzzle.txt").write_text("1..4..1..3..4..3\n")
    results = str(folder / "results.txt")
    assert arcfleet("solve", "--inline", str(folder), "-o", results).status == 0
    run = arcfleet("verify", str(folder), results)
    assert run.status == 0
    assert run.out.startswith("confirmed: 1 ")
