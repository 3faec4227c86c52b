from collections import Counter
from itertools import islice

import pytest

from benchmarks import fuzz
from solver.formats import reader
from tests.solver.formats.helpers import brief, load


@pytest.mark.parametrize("sample", fuzz.SAMPLES)
def test_the_samples_are_sound_before_they_are_damaged(tmp_path, sample):
    case = fuzz.Case(sample, fuzz.SAMPLES[sample], {})
    assert list(fuzz.attempt(case, tmp_path / "input")) == ["read"]


def test_damaged_files_give_records_and_never_an_exception(tmp_path):
    cases = islice(fuzz.cases(seed=0), 750)
    totals = sum((fuzz.attempt(case, tmp_path / "input") for case in cases), Counter())
    assert min(totals["read"], totals["invalid"]) > 250


def test_a_small_file_reads_as_it_does_when_streamed(tmp_path, monkeypatch):
    def read_all():
        return [
            [(item.name, getattr(item, "message", None) or brief(item)) for item in items]
            for case in islice(fuzz.cases(seed=1), 300)
            for items in [load(tmp_path, case.data, **case.options)]
        ]

    at_once = read_all()
    monkeypatch.setattr(reader, "read_small", lambda file, most: None)
    assert read_all() == at_once
