"""`arcfleet propagate`."""

import json

import pytest

from tests.client.command import arcfleet

EVEN = {"variables": {"x": "0..3", "y": "0..2"}, "constraints": ["x % 2 == 0", "x + y == 2"]}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "even.json").write_text(json.dumps(EVEN))
    (tmp_path / "triangle.col").write_text("p edge 3 4\ne 1 2\ne 2 3\ne 1 3\ne 3 3\n")
    return tmp_path


def test_text_gives_the_outcome_the_trace_and_the_domains():
    ran = arcfleet("propagate", "even.json", "--trace", "--algorithm", "ac4")
    assert (ran.status, ran.err) == (0, "")
    assert ran.out.splitlines() == [
        "open even.json: ac4 made 10 constraint checks",
        "  removed 1 from x: x % 2 == 0",
        "  removed 3 from x: x % 2 == 0",
        "  removed 1 from y: x + y == 2",
        "  x in {0, 2}",
        "  y in {0, 2}",
    ]


def test_jsonl_has_the_same():
    (record,) = arcfleet("propagate", "even.json", "--trace", "--to", "jsonl").records
    assert (record["outcome"], record["domains"]) == ("open", {"x": [0, 2], "y": [0, 2]})
    assert record["trace"][-1] == {"variable": "y", "value": 1, "constraint": "x + y == 2"}
    assert record["checks"] > 0


def test_a_sudoku_is_taken(folder):
    (folder / "small.txt").write_text("1.34341221434.21\n")
    (record,) = arcfleet("propagate", "small.txt", "--to", "jsonl").records
    assert (record["outcome"], record["domains"]["r1c2"]) == ("solved", [2])


@pytest.mark.parametrize(("algorithm", "outcome"), [("ac3", "open"), ("pc2", "wiped_out")])
def test_a_graph_is_taken_with_its_warnings(algorithm, outcome):
    ran = arcfleet("propagate", "triangle.col", "--colors", 2, "--algorithm", algorithm)
    assert (ran.status, ran.out.split()[0]) == (0, outcome)
    assert "self-loop" in ran.err


def test_a_problem_that_cannot_be_propagated_costs_only_its_own_record(folder):
    (folder / "f.cnf").write_text("p cnf 1 1\n1 0\n")
    (folder / "huge.json").write_text('{"variables": {"x": "0..999999999"}, "constraints": []}')
    ran = arcfleet("propagate", "triangle.col", "f.cnf", "huge.json", "even.json", "--to", "jsonl")
    words = [record.get("status") or record["outcome"] for record in ran.records]
    assert (ran.status, words) == (1, ["invalid", "error", "error", "open"])
    assert all(cause in ran.err for cause in ("--colors", "f.cnf: ", "huge.json: the domains hold"))


def test_the_output_file_sets_the_format_and_is_never_an_input(folder):
    ran = arcfleet("propagate", "even.json", "-o", "net.dot", "--trace")
    assert (ran.status, ran.out) == (0, "")
    assert "--trace was not used" in ran.err
    assert (folder / "net.dot").read_text().startswith("graph network {")
    assert "will hold plain text" in arcfleet("propagate", "even.json", "-o", "out.json").err
    assert arcfleet("propagate", "even.json", "-o", "even.json").status == 2


def test_names_cannot_reach_the_terminal_as_escapes(folder):
    problem = {"name": "\x1b[2J", "variables": {"\x1b[31m": ["\x07"]}, "constraints": []}
    (folder / "odd.json").write_text(json.dumps(problem))
    lines = arcfleet("propagate", "odd.json").out.split("\n")
    assert len(lines) == 3
    assert all(line.isprintable() for line in lines)
