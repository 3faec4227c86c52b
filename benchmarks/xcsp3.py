"""The CSP benchmark's XCSP3 rows: arcfleet and ACE as whole processes, once an instance."""

import csv
import lzma
import re
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations
from pathlib import Path
from statistics import geometric_mean
from time import perf_counter
from typing import NamedTuple

from benchmarks.harness import ARCFLEET, Bench, records, require, timed
from solver import read, solve

SECONDS = 20  # an instance; one that is not decided counts as this long
HARD_FOR_ACE = 3


class Instance(NamedTuple):
    path: Path
    status: str
    count: int | None  # where there is one, the task is to count


class Outcome(NamedTuple):
    seconds: float
    status: str = "unknown"
    count: int | None = None
    solution: str = ""  # ACE's, as an instantiation

    def fits(self, instance: Instance) -> bool:
        return self.status == "unknown" or (self.status, self.count) == instance[1:]


def run(bench: Bench) -> None:
    jar = bench.peer("ace")
    instances = list(published(bench.data / "xcsp3") if bench.data else generated(bench.scratch))
    ours, aces = [], []
    for instance in instances:
        ours.append(run_arcfleet(instance, bench.scratch))
        if jar:
            aces.append(run_ace(jar, instance, bench.scratch))
        if ours[-1].status == "unknown":
            bench.report("xcsp3", f"{instance.path.name} is not decided in {SECONDS} s")
        elif not ours[-1].fits(instance):
            settle(bench, instance, ours[-1], aces[-1] if jar else None)
    figures = f"of {len(instances)}, arcfleet decides {decided(ours)} in {SECONDS} s each"
    bench.report("xcsp3", figures + (f" and ACE {decided(aces)}" if jar else ""))
    for title, least in ("all", 0), (f"where ACE takes over {HARD_FOR_ACE} s", HARD_FOR_ACE):
        pairs = zip(ours, aces, strict=False)
        if ratios := [ace.seconds / our.seconds for our, ace in pairs if ace.seconds > least]:
            mean = geometric_mean(ratios)
            bench.report(f"xcsp3, {title}", f"{mean:.1f}x ACE, geometric mean of {len(ratios)}")


def decided(outcomes: list[Outcome]) -> int:
    return sum(outcome.status != "unknown" for outcome in outcomes)


def settle(bench: Bench, instance: Instance, ours: Outcome, ace: Outcome | None) -> None:
    """The recorded answers are ACE's. Ours may differ only where ACE's own solution is false."""
    name = instance.path.name
    difference = f"{name}: arcfleet says {ours.status} {ours.count}, the record {instance[1:]}"
    require(ours.status == "unsat", difference)
    if ace is None or not ace.solution:
        bench.unsettled.append(f"{difference}; it takes ACE's solution to settle that")
        return
    pinned = bench.scratch / "pinned.xml"
    pinned.write_text(text_of(instance).replace("<constraints>", "<constraints>" + ace.solution))
    (problem,) = read(pinned)
    require(solve(problem, engine="backtrack", timeout=SECONDS).status == "unsat", difference)
    bench.report("xcsp3", f"{name} is recorded as sat but is unsat: ACE's solution breaks it")


def run_arcfleet(instance: Instance, scratch: Path) -> Outcome:
    output = scratch / "xcsp3.jsonl"
    command = [ARCFLEET, "solve", "--inline", "--to", "jsonl", "--timeout", str(SECONDS)]
    command += ["--count"] * (instance.count is not None)
    seconds = timed([*command, instance.path], output=output, ok=(0, 3))
    (record,) = records(output)
    if record["status"] == "unknown" or seconds > SECONDS:
        return Outcome(SECONDS)
    return Outcome(seconds, record["status"], record.get("count"))


def run_ace(jar: str, instance: Instance, scratch: Path) -> Outcome:
    path, counting = instance.path, instance.count is not None
    if path.suffix == ".xz":  # which ACE does not read
        path = scratch / "plain.xml"
        path.write_text(text_of(instance))
    command = ["java", "-jar", jar, str(path), "-npc", *["-s=all"] * counting]
    started, output = perf_counter(), ""
    with suppress(subprocess.TimeoutExpired):
        output = subprocess.run(command, capture_output=True, text=True, timeout=SECONDS).stdout
    seconds = perf_counter() - started
    if not (verdict := re.search(r"^s (UN)?SATISFIABLE", output, re.MULTILINE)):
        require(seconds >= SECONDS, f"ACE gave no answer for {path}: {output[-300:]}")
        return Outcome(SECONDS)
    found = re.search(r"^d FOUND SOLUTIONS\s+([\d,]+)", output, re.MULTILINE)
    count = int(found[1].replace(",", "")) if found else 0
    solution = re.search(r"<list>.*</values>", output)
    outcome = Outcome(
        seconds,
        "unsat" if verdict[1] else "sat",
        count if counting else None,
        f"<instantiation>{solution[0]}</instantiation>" if solution else "",
    )
    if not outcome.fits(instance):
        print(f"ACE differs from the record on {instance.path.name}: {outcome[1:3]}", flush=True)
    return outcome


def text_of(instance: Instance) -> str:
    data = instance.path.read_bytes()
    return (data if instance.path.suffix == ".xml" else lzma.decompress(data)).decode()


def published(folder: Path) -> Iterator[Instance]:
    with (folder / "answers.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            count = int(row["solutions"]) if row["solutions"] else None
            yield Instance(folder / row["file"], row["answer"], count)


def generated(folder: Path) -> Iterator[Instance]:
    def write(name: str, size: str, values: int, constraints: list[str]) -> Path:
        path = folder / f"{name}.xml"
        path.write_text(
            '<instance format="XCSP3" type="CSP"><variables>'
            f'<array id="x" size="{size}"> 1..{values} </array></variables>'
            f"<constraints>{''.join(constraints)}</constraints></instance>"
        )
        return path

    latin = ["<allDifferent><matrix> x[][] </matrix></allDifferent>"]
    yield Instance(write("latin-4", "[4][4]", 4, latin), "sat", 576)
    yield Instance(write("latin-25", "[25][25]", 25, latin), "sat", None)
    apart = [f"<intension> ne(x[{i}],x[{j}]) </intension>" for i, j in combinations(range(9), 2)]
    yield Instance(write("pigeons", "[9]", 8, apart), "unsat", None)
    lines = [f"x[{i}][]" for i in range(3)] + [f"x[][{i}]" for i in range(3)]
    sums = [f"<sum><list> {each} </list><condition> (eq,15) </condition></sum>" for each in lines]
    square = ["<allDifferent> x[][] </allDifferent>", *sums]
    yield Instance(write("semi-magic", "[3][3]", 9, square), "sat", 72)
