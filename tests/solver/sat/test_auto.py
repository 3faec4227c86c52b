import random

import pytest

from solver import CNF, Status, solve
from solver.options import Options
from solver.sat import portfolio, structured
from solver.sat._shape import STRUCTURED, classify
from solver.sat.cadical import process
from tests import drat
from tests.solver.sat import oracle


def ksat(variables, ratio, k=3):
    return CNF(oracle.random_ksat(random.Random(0), variables, ratio, k)[0])


def pigeons(holes):
    return CNF(oracle.pigeonhole(holes)[0])


@pytest.mark.parametrize("shape", [(20, 4.3), (250, 4.26), (3000, 4.2), (80, 9.9, 4), (50, 87, 7)])
def test_random_formulas_look_random_whatever_their_numbering(shape):
    cnf = ksat(*shape)
    sparse = CNF([[7 * literal for literal in clause] for clause in cnf.clauses], variables=99_999)
    assert classify(cnf.literals, cnf.variables) != STRUCTURED
    assert classify(sparse.literals, sparse.variables) != STRUCTURED


def test_encodings_do_not_look_random_even_when_shuffled():
    rng = random.Random(0)
    ladder = [c for v in range(1, 200, 2) for c in oracle.xor([v, v + 1, v + 2], 1)], 201
    encodings = ladder, oracle.pigeonhole(8), oracle.colouring(rng, 300), oracle.circuit(rng, 300)
    for encoding in encodings:
        for cnf in CNF(encoding[0]), CNF(oracle.shuffled(rng, *encoding)[0]):
            assert classify(cnf.literals, cnf.variables) == STRUCTURED


@pytest.mark.parametrize(
    ("cnf", "options", "engine"),
    [
        (ksat(120, 5), {}, "lookahead"),
        (ksat(3000, 3.9), {}, "walk"),
        (ksat(200, 3), {}, "walk"),
        (ksat(100, 3), {}, "lookahead"),
        (ksat(60, 4), {"count": True}, "lookahead"),
        (ksat(30, 3), {"count": True}, "cdcl"),
        (pigeons(5), {}, "cdcl"),
    ],
)
def test_the_shape_picks_the_engine(cnf, options, engine):
    assert solve(cnf, **options).stats["engine"] == engine


def test_cadical_has_a_turn_after_the_probe_unless_a_proof_or_count_is_asked(monkeypatch, tmp_path):
    monkeypatch.setattr(structured, "TURN_SECONDS", 100)
    monkeypatch.setattr(structured, "PROBE_SECONDS", 0)
    results = [solve(pigeons(5), **asked) for asked in ({}, {"count": True}, {"proof": tmp_path})]
    assert [result.stats["engine"] for result in results] == ["cadical", "cdcl", "cdcl"]
    assert {result.status for result in results} == {Status.UNSAT}


def test_cdcl_carries_on_after_that_turn(monkeypatch):
    monkeypatch.setattr(structured, "PROBE_SECONDS", 0)
    monkeypatch.setattr(structured, "TURN_SECONDS", 0.001)
    search, turns = pigeons(20).search(Options()), []
    for _ in range(2):
        search.run(0.002)
        turns.append(search.engine)
    assert turns == ["cadical", "cdcl"]


def test_cdcl_steps_in_when_cadical_cannot_run(monkeypatch):
    monkeypatch.setattr(structured, "PROBE_SECONDS", 0)
    monkeypatch.setattr(process, "_spare", [])
    monkeypatch.setattr("sys.executable", "/no/such/python")
    result = solve(pigeons(5))
    assert (result.status, result.stats["engine"]) == (Status.UNSAT, "cdcl")


def test_a_structured_formula_is_raced_once_and_only_after_a_while(monkeypatch):
    search = pigeons(12).search(Options())
    search.run(0.001)
    assert search.split() is None
    monkeypatch.setattr(structured, "RACE_SECONDS", 0)
    split = search.split()
    (literal,), other = split.given
    assert (split.race, split.kept, other) == (True, [], [-literal])
    assert search.split() is None


def test_a_random_formula_splits_for_real_at_once():
    search = ksat(300, 4.5).search(Options())
    search.run(0.002)
    split = search.split()
    assert not split.race
    assert split.given == [[*split.kept[:-1], -split.kept[-1]]]


def test_cdcl_catches_a_structure_that_hides_in_a_random_formula(monkeypatch):
    monkeypatch.setattr(portfolio, "CDCL_DELAY_TICKS", 100_000)
    rng = random.Random(0)
    hidden = [[x + 450 if x > 0 else x - 450 for x in c] for c in oracle.xor([1, 2, 3, 4, 5], 0)]
    hidden += [[-clause[0], *clause[1:]] for clause in hidden]
    cnf = CNF(oracle.shuffled(rng, ksat(450, 4.4).clauses + hidden, 455)[0])
    search, lines, kept = cnf.search(Options(proof=True)), b"", []
    while not (step := search.run(0.0001)).exhausted:
        lines += step.proof
        if not kept and (split := search.split()):
            kept = split.kept
    assert search.engine == "cdcl"
    assert step.proof.endswith(b"%d 0\n" % -kept[-1])
    assert drat.fault(cnf.clauses, lines + step.proof, rat=False) is None
