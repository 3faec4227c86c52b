"""What every benchmark shares: finding peers, timing in turn, and printing ratios."""

import json
import shutil
import statistics
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from time import perf_counter
from typing import Any

ARCFLEET = str(Path(sys.executable).with_name("arcfleet"))
TWO_WORKERS, INLINE = ("--workers", "2"), ("--inline",)


class WrongAnswer(Exception):
    """A figure for a wrong answer is worth nothing, so the run stops."""


def require(condition: object, what: str) -> None:
    if not condition:
        raise WrongAnswer(what)


def timed(
    command: Sequence[str | Path],
    *,
    output: Path | None = None,
    ok: Sequence[int] = (0,),
    **popen: Any,
) -> float:
    """Wall seconds of a whole process, its stdout going to `output`."""
    with open(output or "/dev/null", "wb") as out:
        started = perf_counter()
        done = subprocess.run(command, stdout=out, stderr=subprocess.PIPE, **popen)
        seconds = perf_counter() - started
    require(done.returncode in ok, f"{command} exited {done.returncode}: {done.stderr[-500:]!r}")
    return seconds


def records(path: Path) -> list[dict[str, Any]]:
    with path.open() as lines:
        return [json.loads(line) for line in lines]


@dataclass
class Bench:
    scratch: Path  # removed afterwards
    data: Path | None = None  # public problems; without it, benchmarks generate their own
    repeats: int = 3
    peers: Mapping[str, str] = field(default_factory=dict)  # paths given with --peer NAME=PATH
    only: str = ""
    unsettled: list[str] = field(default_factory=list)  # disputed answers, which fail the run

    def wants(self, work: str) -> bool:
        """Whether `--only` lets this row run. Ask before preparing it."""
        return any(word in work for word in self.only.split(","))

    def peer(self, name: str) -> str | None:
        """The path of a peer; one that is missing is named."""
        path = self.peers.get(name) or shutil.which(name)
        if path is None:
            print(f"missing peer: {name} (install it, or give --peer {name}=PATH)", flush=True)
        return path

    def compare(
        self, work: str, contenders: Mapping[str, Callable[[], float]], repeats: int | None = None
    ) -> dict[str, float]:
        """Run the contenders in turn, and print how many times faster the first is than the rest.

        A contender checks its answers and returns its seconds.
        """
        seconds: dict[str, list[float]] = {name: [] for name in contenders}
        for _ in range(repeats or self.repeats):
            for name, contender in contenders.items():
                seconds[name].append(contender())
        medians = {name: statistics.median(runs) for name, runs in seconds.items()}
        (ours, our_time), *others = medians.items()
        against = (f"{name} {time:.3f} s ({time / our_time:.2f}x)" for name, time in others)
        self.report(work, "; ".join([f"{ours} {our_time:.3f} s", *against]))
        return medians

    def report(self, work: str, figures: str) -> None:
        print(f"{work}: {figures}", flush=True)
