"""The Celery app, where `celery -A worker worker` looks for it."""

import mmap
import os
import resource
import secrets
import socket
import threading
from contextlib import suppress
from functools import cache
from typing import Any

from celery import bootsteps, signals

from worker.address import Address
from worker.broker import TASK, make_app
from worker.errors import FleetUnreachableError
from worker.home import require_url
from worker.ledger import Ledger, milliseconds
from worker.settings import Settings
from worker.shift import Shift
from worker.store import Store

BEAT_SECONDS = 0.5

# The ledger and the broker must be one Redis, so a broker given to Celery (-b) names the fleet.
address = Address.parse(require_url(os.environ.pop("CELERY_BROKER_URL", None)))
settings = Settings.from_environment()
app = make_app(address, settings)

# Both are made before the pool is forked, and so are shared with it.
worker_id = f"{socket.gethostname()}-{secrets.token_hex(3)}"
_stop_flag = mmap.mmap(-1, 1)


def stopping() -> bool:
    return bool(_stop_flag[0])


@signals.worker_init.connect
def _keep_off_channels(sender: Any, **_: Any) -> None:
    """The ledger knows who is alive, and a Redis user may have no right to publish."""
    if not sender.task_events:  # -E asks for events, as a monitor needs
        sender.options.update(without_gossip=True, without_mingle=True, without_heartbeat=True)


@signals.worker_shutting_down.connect
def _ask_processes_to_hand_back(**_: Any) -> None:
    _stop_flag[0] = 1


@cache
def _shift() -> Shift:
    store = Store.connect(address, settings)
    store.patient = lambda seconds: not stopping()
    ledger = Ledger(store, f"{worker_id}/{os.getpid()}")
    shift = Shift(ledger, stopping)
    threading.Thread(target=shift.keep_leases, daemon=True).start()
    return shift


@signals.worker_process_init.connect
def _prepare_process(**_: Any) -> None:
    _shift()
    if cap := int(os.environ.get("ARCFLEET_MAX_MEMORY") or 0):
        resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))


@app.task(name=TASK)
def work() -> None:
    """The message says only that there is work; the ledger says which."""
    _shift().work()


class Heartbeat(bootsteps.StartStopStep):
    """Tells the ledger which processes live. It runs on Celery's loop, as a thread would not be
    safe beside the forks that replace dead processes."""

    requires = ("celery.worker.components:Pool",)

    def start(self, parent: Any) -> None:
        self._pool = parent.pool
        self._store = Store.connect(address, settings)
        self._beat()
        parent.timer.call_repeatedly(min(BEAT_SECONDS, settings.lease / 4), self._beat)
        signals.worker_shutdown.connect(self._leave)

    def _beat(self) -> None:
        if not stopping():
            self._pool.maintain_pool()  # left to itself, Celery may take 5 s to notice a death
            self._report(self._pool.info["processes"], leaving=False)

    def _leave(self, **_: Any) -> None:
        self._report([], leaving=True)

    def _report(self, pids: list[int], *, leaving: bool) -> None:
        worker = {"id": worker_id, "host": socket.gethostname(), "pids": pids}
        # Celery reports an outage itself, and reconnects.
        with suppress(FleetUnreachableError):
            lease = milliseconds(settings.lease)
            self._store.ask("beat", worker=worker, lease=lease, leaving=leaving)


app.steps["worker"].add(Heartbeat)
