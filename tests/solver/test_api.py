from fractions import Fraction

import pytest

import solver
from solver import CNF, Sudoku, UsageError, solve


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"limit": 0}, "limit must be a whole number from 1"),
        ({"limit": 1.5}, "limit must be a whole number"),
        ({"limit": "2"}, "not '2'"),
        ({"limit": float("inf")}, "not inf"),
        ({"seed": None}, "seed must be a whole number from 0"),
        ({"timeout": "1"}, "timeout must be above 0 seconds, not '1'"),
        ({"timeout": float("nan")}, "timeout must be above 0"),
        ({"engine": "fast"}, "no engine is called 'fast'"),
        ({"engine": "walk", "count": True}, "walk cannot count"),
        ({"proof": True}, "proof takes the folder"),
    ],
)
def test_an_option_that_makes_no_sense_is_refused_by_name(options, said):
    with pytest.raises(UsageError, match=said):
        solve(CNF([[1], [-1]]), **options)


def test_numbers_of_any_type_serve_as_options():
    result = solve(CNF([[1, 2]]), count=True, limit=2.0, timeout=Fraction(60), proof=False)
    assert repr(result.count) == "2"


def test_only_one_problem_is_taken_and_only_a_formula_has_assumptions():
    with pytest.raises(UsageError, match="not a list"):
        solve([CNF([[1]])])
    with pytest.raises(UsageError, match="assumptions apply to CNF"):
        solve(Sudoku("." * 16), assumptions=[1])


def test_names_that_are_imported_late_are_listed_all_the_same():
    assert set(solver.__all__) <= set(dir(solver))
