"""SAT: arcfleet beside Kissat and MiniSat on one core, and beside itself on two workers."""

from collections.abc import Callable
from functools import partial

from benchmarks import sat_work
from benchmarks.harness import Bench
from benchmarks.sat_work import Work, generated, public, random_3sat
from tests.solver.sat import oracle


def run(bench: Bench) -> None:
    minisat = bench.peer("minisat")
    beside_peers = partial(_beside_peers, minisat=minisat)
    rows = [
        ("sat uuf250", _random_unsat, beside_peers),
        ("sat uf250", _random_sat, beside_peers),
        ("sat structured", _structured, beside_peers),
        ("sat competition", _competition, partial(beside_peers, cdcl=True)),
        ("sat random 350 on two workers", _random_hard, _on_two_workers),
        ("sat each file on two workers", _competition, _each_on_two_workers),
        ("sat proof cost", _refutable, _proof_cost),
    ]
    for row, prepare, measure in rows:
        if bench.wants(row):
            measure(bench, row if bench.data else f"{row} (generated)", prepare(bench))


def _random_unsat(bench: Bench) -> Work:
    if bench.data:
        return public(bench, "uuf", "satlib/uuf250")
    return generated(bench, "uuf", random_3sat(2, 250, 4.7))


def _random_sat(bench: Bench) -> Work:
    if bench.data:
        return public(bench, "uf", "satlib/uf250")
    return generated(bench, "uf", sat_work.planted_3sat(10, 250))


def _structured(bench: Bench) -> Work:
    if bench.data:
        return public(bench, "structured", "satlib/", without=("satlib/uf", "satlib/uuf"))
    return generated(bench, "structured", sat_work.encodings(5))


def _competition(bench: Bench) -> Work:
    if bench.data:
        return public(bench, "competition", "competition/")
    return generated(bench, "competition", [sat_work.multiplier_miter(8), oracle.pigeonhole(8)])


def _random_hard(bench: Bench) -> Work:
    return generated(bench, "hard", random_3sat(3 if bench.data else 1, 350, 4.45))


def _refutable(bench: Bench) -> Work:
    if bench.data:
        return public(bench, "refutable", "competition/sat2009-preprocessed-unsat/")
    return generated(bench, "refutable", [sat_work.multiplier_miter(8)])


def _beside_peers(
    bench: Bench, row: str, work: Work, *, minisat: str | None, cdcl: bool = False
) -> None:
    """The peers take minutes on the public data, so there each contender runs once."""
    contenders: dict[str, Callable[[], float]] = {
        "auto": partial(work.arcfleet, "--inline"),
        "Kissat": work.kissat,
    }
    if minisat:
        contenders["minisat"] = partial(work.minisat, minisat)
    if cdcl:
        contenders["cdcl"] = partial(work.arcfleet, "--inline", "--engine", "cdcl")
    seconds = bench.compare(row, contenders, repeats=1 if bench.data else None)
    if cdcl and minisat:
        bench.report(f"{row}, cdcl alone", f"{seconds['minisat'] / seconds['cdcl']:.2f}x minisat")


def _fleets(work: Work) -> dict[str, Callable[[], float]]:
    return {
        "two workers": partial(work.arcfleet, "--workers", "2"),
        "one worker": partial(work.arcfleet, "--workers", "1"),
    }


def _on_two_workers(bench: Bench, row: str, work: Work) -> None:
    """One formula at a time, so that the second worker has only branches to work on."""
    ways: dict[str, Callable[[Work, int], float]] = {
        "cold fleet": lambda one, workers: one.arcfleet("--workers", str(workers)),
        "running fleet": Work.on_a_fleet,
        "search alone": lambda one, workers: one.searching("--workers", str(workers)),
    }

    def total(way: str, workers: int) -> float:
        return sum(ways[way](one, workers) for one in work.each())

    for way in ways:
        fleets = {"two workers": partial(total, way, 2), "one worker": partial(total, way, 1)}
        bench.compare(f"{row}, {way}", fleets)


def _each_on_two_workers(bench: Bench, row: str, work: Work) -> None:
    over = []
    for one in work.each():
        seconds = bench.compare(f"{row}, {one.paths[0].stem}", _fleets(one), repeats=1)
        if seconds["two workers"] > 1.2 * seconds["one worker"] + 1:
            over.append(one.paths[0].stem)
    bench.report(row, f"over 1.2x one worker plus 1 s: {', '.join(over) or 'none'}")


def _proof_cost(bench: Bench, row: str, work: Work) -> None:
    cdcl = partial(work.arcfleet, "--inline", "--engine", "cdcl")
    proving = partial(cdcl, "--proof", bench.scratch / "proofs")
    bench.compare(row, {"cdcl": cdcl, "with --proof": proving})
