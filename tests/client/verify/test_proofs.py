"""Proofs through a stand-in for drat-trim, and through the real one if it is installed."""

import gzip
import os
import shutil
import sys
from pathlib import Path

import pytest

from tests import drat
from tests.client.command import arcfleet
from tests.client.samples import pigeon_clauses

# Like drat-trim, it redraws its lines, and its exit status says nothing to rely on.
STAND_IN = f"""#!{sys.executable} -S
import runpy, sys
header, *lines = open(sys.argv[1]).read().splitlines()
assert header.split()[:2] == ["p", "cnf"] and int(header.split()[3]) == len(lines)
clauses = [[int(word) for word in line.split()[:-1]] for line in lines]
sound = runpy.run_path({drat.__file__!r})["check"](clauses, open(sys.argv[2]).read())
print("c checking\\rs", "VERIFIED" if sound else "NOT VERIFIED")
sys.exit(sound)
"""
PIGEONS = pigeon_clauses(4)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def install(script, monkeypatch):
    Path("bin").mkdir()
    Path("bin/drat-trim").write_text(script)
    Path("bin/drat-trim").chmod(0o755)
    monkeypatch.setenv("PATH", os.path.abspath("bin"))


@pytest.fixture(params=["stand-in", "real"])
def checker(request, folder, monkeypatch):
    if request.param == "stand-in":
        install(STAND_IN, monkeypatch)
    elif shutil.which("drat-trim") is None:
        pytest.skip("drat-trim is not on the PATH")


def write_formula(clauses):
    """Compressed, with a header that is too small and SATLIB's trailer."""
    lines = "".join(f"{' '.join(map(str, clause))} 0\n" for clause in clauses)
    Path("f.cnf.gz").write_bytes(gzip.compress(f"p cnf 1 {len(clauses)}\n{lines}%\n0\n".encode()))


def prove(clauses, to="text"):
    write_formula(clauses)
    options = ("--inline", "--engine", "cdcl", "--proof", "my proofs", "--to", to)
    assert arcfleet("solve", "f.cnf.gz", *options, "-o", "results").status == 0
    (proof,) = Path("my proofs").iterdir()
    return proof


def verify():
    return arcfleet("verify", "f.cnf.gz", "results")


@pytest.mark.usefixtures("checker")
@pytest.mark.parametrize(
    ("clauses", "to"),
    [(PIGEONS, "text"), (PIGEONS, "jsonl"), ([[1], [-1]], "csv"), ([[], [1]], "text")],
)
def test_a_sound_proof_is_confirmed(clauses, to):
    prove(clauses, to)
    ran = verify()
    assert ran.status == 0
    assert ran.out.startswith("confirmed: 1\n  1 unsat, by a proof")


@pytest.mark.usefixtures("checker")
@pytest.mark.parametrize("damage", [lambda lines: [], lambda lines: lines[:3] + lines[-1:]])
def test_a_damaged_proof_is_wrong(damage):
    proof = prove(PIGEONS)
    proof.write_text("".join(damage(proof.read_text().splitlines(keepends=True))))
    ran = verify()
    assert ran.status == 1
    assert "f.cnf.gz: drat-trim rejected its proof" in ran.out


@pytest.mark.usefixtures("checker")
@pytest.mark.parametrize("satisfiable", [PIGEONS[1:], []])
def test_a_proof_of_another_formula_is_wrong(satisfiable):
    prove(PIGEONS)
    write_formula(satisfiable)
    assert verify().status == 1


def test_a_proof_is_also_looked_for_beside_the_results(monkeypatch):
    install(STAND_IN, monkeypatch)
    prove(PIGEONS)
    monkeypatch.chdir("bin")
    assert arcfleet("verify", "../f.cnf.gz", "../results").out.startswith("confirmed: 1\n")


def assert_unchecked(why):
    ran = verify()
    assert ran.status == 0
    assert ran.out.startswith("confirmed: 0\nwrong: 0\ncould not check: 1\n")
    assert why in ran.out


def test_without_drat_trim_or_the_file_a_proof_is_not_checked(monkeypatch):
    proof = prove(PIGEONS)
    monkeypatch.setenv("PATH", os.path.abspath("nowhere"))
    assert_unchecked("not on the PATH")
    proof.unlink()
    assert_unchecked("cannot be read")


def test_a_checker_that_exits_0_with_no_verdict_confirms_nothing(monkeypatch):
    install("#!/bin/sh\necho 'c MEMOUT'\n", monkeypatch)
    prove(PIGEONS)
    assert_unchecked("without a verdict")
