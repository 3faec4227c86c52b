import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import CNF, solve
from solver.sat.lookahead import _tiny, tiny
from tests.solver.sat import oracle


def decide(clauses, variables, budget=10**6):
    return _tiny.decide(CNF(clauses, variables=variables).literals, variables, budget)[0]


@settings(derandomize=True, deadline=None, max_examples=200, database=None)
@given(st.lists(st.lists(st.integers(-5, 5).filter(bool), min_size=1, max_size=3), max_size=40))
def test_short_clauses_with_repeats_and_tautologies_get_the_verdict_of_brute_force(clauses):
    model = decide(clauses, 6)
    assert model in (oracle.models(clauses, 6) or [False])


@pytest.mark.parametrize("variables", [15, 40, 75, 119, 127])
def test_the_verdict_is_that_of_cdcl_up_to_the_largest_size(variables):
    verdicts = set()
    for seed in range(30):
        clauses = oracle.random_ksat(random.Random(seed), variables, 4.3)[0][:512]
        model = decide(clauses, variables)
        verdicts.add(status := solve(CNF(clauses), engine="cdcl").status)
        assert oracle.satisfies(model, clauses) if status == "sat" else model is False
    assert verdicts == {"sat", "unsat"}


@pytest.mark.parametrize(
    ("clauses", "variables"), [([[1]] * 513, 1), ([[1]], 128), ([[1, 2, 3, 4]], 4), ([[]], 0)]
)
def test_a_formula_that_does_not_fit_gets_no_verdict(clauses, variables):
    assert decide(clauses, variables) is None


def test_a_formula_that_outlasts_the_budget_goes_on_to_the_full_engines(monkeypatch):
    monkeypatch.setattr(tiny, "MAX_DECISIONS", 3)
    for ratio, status in (3.5, "sat"), (5.5, "unsat"):
        cnf = CNF(oracle.random_ksat(random.Random(0), 80, ratio)[0])
        assert tiny.decide(cnf) is None
        assert solve(cnf).status == status
