"""The entry point of the `arcfleet` command."""

import gc
import io
import os
import sys
import threading
from typing import TextIO

from client.exits import ExitStatus
from client.interrupts import catch_signals


def main() -> None:
    sys.stdout = _buffered(sys.stdout)
    try:
        catch_signals()
        # Importing makes many objects and no garbage: collecting would only slow the start.
        gc.disable()
        from client.cli import run

        gc.freeze()
        gc.enable()
        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = ExitStatus.INTERRUPTED
    _leave(status)


def _buffered(stdout: TextIO | None) -> TextIO:
    if stdout is None:
        return open(os.devnull, "w")  # results have nowhere to go, but -o still works
    if isinstance(stdout.buffer, io.BufferedIOBase):
        return stdout
    # Under PYTHONUNBUFFERED, a write that a signal or a full disk cuts short would drop its rest.
    return open(stdout.fileno(), "w", encoding=stdout.encoding, errors=stdout.errors, closefd=False)


def _leave(status: int) -> None:
    try:
        sys.stdout.flush()
    except (OSError, KeyboardInterrupt):
        os._exit(status)  # Python would try the broken stream again, and print a traceback
    if threading.active_count() > 1:
        os._exit(status)  # Python aborts if it shuts down while an upload waits on standard input
    gc.freeze()  # spares a last collection
    sys.exit(status)
