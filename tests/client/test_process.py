"""What only a real process shows: signals, pipes, terminals and imports."""

import os
import pty
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest

from client.interrupts import shield
from tests.client.command import start
from tests.client.samples import ENDLESS, GRID, PUZZLE, SAT

SLOW = ("solve", "--inline", "--engine", "dpll", "endless.cnf", "--timeout", 0.6)


@pytest.fixture(autouse=True)
def _problems(files):
    files({"one.txt": PUZZLE, "sat.cnf": SAT, "endless.cnf": ENDLESS})


def on_terminal(*arguments, **environment):
    ours, theirs = pty.openpty()
    inherited = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    environment = {**inherited, "TERM": "xterm", **environment}
    shown = b""
    with start(*arguments, stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    return shown.decode()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_keeps_what_was_answered_apart_from_a_whole_file(files, number):
    files({"odd.cnf": "p cnf 1 7\n1 0\n"})
    arguments = ["solve", "--inline", "--engine", "dpll", "odd.cnf", "endless.cnf", "-o", "out"]
    with start(*arguments, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        assert process.stderr.readline().startswith(b"warning: odd.cnf")
        process.send_signal(number)
        assert b"out.partial" in process.stderr.read()
    assert process.returncode == 130
    assert Path("out.partial").read_text() == "sat odd.cnf\n  1 0\n"
    assert not Path("out").exists()


def test_an_interrupt_ends_a_fleet_whose_input_is_still_open():
    with start("solve", "--workers", 1, "sat.cnf", "-", stdin=subprocess.PIPE) as process:
        process.stdin.write(b"\n" * (1 << 18))  # more than a pipe holds: the upload has begun
        process.stdin.flush()
        process.terminate()
        assert process.wait() == 130


def test_one_interrupt_waits_for_the_end_of_a_record_but_two_do_not():
    def interrupt(times):
        with shield:
            for _ in range(times):
                shield.on_signal(signal.SIGINT, None)
            finished.append(times)

    finished = []
    for times in (1, 2):
        with pytest.raises(KeyboardInterrupt):
            interrupt(times)
    assert finished == [1]


def test_a_closed_pipe_ends_the_run_quietly(files):
    files({"many.txt": f"{PUZZLE}\n" * 50_000})
    with start("solve", "--inline", "many.txt") as process:
        assert process.stdout.readline().decode() == f"{GRID}\n"
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


def test_a_suspended_run_loses_no_output_under_pythonunbuffered(files):
    files({"many.txt": f"{PUZZLE}\n" * 5000})
    environment = {**os.environ, "PYTHONUNBUFFERED": "1"}
    with start("solve", "--inline", "many.txt", env=environment, bufsize=0) as process:
        first = process.stdout.read(1)  # it is now in the middle of a write that fills the pipe
        process.send_signal(signal.SIGSTOP)
        os.waitpid(process.pid, os.WUNTRACED)
        process.send_signal(signal.SIGCONT)
        assert len(first + process.communicate()[0]) == 82 * 5000


def test_a_redirection_cannot_overwrite_an_input_either():
    with open("one.txt", "rb") as source, open("one.txt", "ab") as sink:
        process = start("solve", "--inline", "-", stdin=source, stdout=sink)
        assert b"also the input" in process.communicate()[1]
    assert Path("one.txt").read_text() == PUZZLE


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_gets_one_line_and_no_traceback():
    with open("/dev/full", "wb") as full:
        process = start("solve", "--inline", "one.txt", stdout=full)
        (line,) = process.communicate()[1].splitlines()
    assert b"No space left" in line
    assert process.returncode == 1


def test_solving_inline_imports_nothing_heavy_nor_from_the_current_folder(files):
    files({f"{name}.py": "raise SystemExit(99)" for name in ("solver", "worker", "client")})
    environment = {**os.environ, "PYTHONPROFILEIMPORTTIME": "1"}
    arguments = ["solve", "--inline", "--to", "text", "--timeout", 9, "-"]
    process = start(*arguments, stdin=subprocess.PIPE, env=environment)
    out, err = process.communicate(PUZZLE.encode())
    imported = {line.split("|")[-1].strip() for line in err.decode().splitlines()}
    assert out.decode() == f"{GRID}\n"
    assert "typer" in imported
    assert not imported & {
        "rich",
        "pydantic",
        "celery",
        "redis",
        "msgpack",
        "pysat",
        "solver.csp.model",
    }


def test_progress_shows_on_a_terminal_and_not_in_a_pipe():
    assert "0/1" in on_terminal(*SLOW)
    (summary,) = start(*SLOW).communicate()[1].splitlines()
    assert summary.endswith(b"1 unknown")


def test_verify_shows_progress_too(files):
    files({"bin/drat-trim": "#!/bin/sh\n/bin/sleep 0.3\n", "out": "unsat sat.cnf\n  proof: out"})
    Path("bin/drat-trim").chmod(0o755)
    assert "1/1" in on_terminal("verify", "sat.cnf", "out", PATH=os.path.abspath("bin"))


def test_no_color_leaves_no_colour():
    assert "\x1b[33m" in on_terminal("solve", "--inline", "--seed", 1, "one.txt")
    assert "\x1b[3" not in on_terminal(*SLOW, "--colors", 3, NO_COLOR="1")


def test_the_shell_can_complete_an_engine():
    words = {"COMP_WORDS": "arcfleet solve --engine look", "COMP_CWORD": "3"}
    process = start(env={**os.environ, "_ARCFLEET_COMPLETE": "complete_bash", **words})
    assert process.communicate()[0].split() == [b"lookahead"]
