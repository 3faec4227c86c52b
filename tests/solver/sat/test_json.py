import json
import random

import pytest

from solver import CNF
from solver.sat._json import scan_clauses


@pytest.mark.parametrize("layout", [{}, {"separators": (",", ":")}, {"indent": "\t"}])
def test_clauses_are_read_in_any_layout(layout):
    clauses = [[1], [-99, 7, 7], [10]]
    text = json.dumps(clauses, **layout).encode()
    assert scan_clauses(b"::" + text + b" }", 2, 99) == (CNF(clauses).literals, 2 + len(text))


@pytest.mark.parametrize("text", ["", "[[0]]", "[[01]]", "[[1.0]]", "[[100]]", "[[1,]]", "[[1]"])
def test_anything_odd_is_left_to_the_general_parser(text):
    assert scan_clauses(text.encode(), 0, 99) is None


def test_damaged_text_is_read_only_as_the_general_parser_reads_it():
    rng, taken = random.Random(0), 0
    for _ in range(5000):
        text = list("[[1,-2],[3], [45, -6]]")
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text))
            text[at : at + rng.randrange(2)] = rng.choice(["", *'[],-+ 019.e"\n\f\0'])
        if scanned := scan_clauses("".join(text).encode(), 0, 999):
            clauses, end = json.JSONDecoder().raw_decode("".join(text))
            assert scanned == (CNF(clauses).literals, end)
            taken += 1
    assert taken > 100
