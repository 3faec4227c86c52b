"""A client's connection to its fleet, and how long it waits when that is down."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from worker.address import Address
from worker.settings import Settings
from worker.store import Store

OUTAGE_SECONDS = 600
HURRIED_OUTAGE_SECONDS = 3
SWEEP_SECONDS = 1


class Link:
    """The first contact fails at once. After it, an outage is waited out while `may_return()`."""

    def __init__(self, url: str, may_return: Callable[[], bool] = lambda: True) -> None:
        self._patience = OUTAGE_SECONDS
        self._swept = monotonic()
        self.store = Store.connect(Address.parse(url), Settings.from_environment())
        self.store.ask("sweep")
        self.store.patient = lambda seconds: seconds < self._patience and may_return()

    def sweep_now_and_then(self) -> None:
        if monotonic() > self._swept + SWEEP_SECONDS:
            self._swept = monotonic()
            self.store.ask("sweep")

    @contextmanager
    def hurried(self) -> Iterator[None]:
        """For what is done on the way out, when nobody wants to wait for Redis."""
        self._patience = HURRIED_OUTAGE_SECONDS
        try:
            yield
        finally:
            self._patience = OUTAGE_SECONDS

    def close(self) -> None:
        self._patience = 0
        self.store.server.close()
