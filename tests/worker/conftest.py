import fakeredis
import pytest

from client.job import Job
from client.link import Link
from client.upload import Upload
from solver.options import Options
from worker.ledger import Ledger
from worker.settings import Settings
from worker.store import Store


class FakeFleet:
    """A ledger on fakeredis, with the test in the place of the workers."""

    def __init__(self, monkeypatch):
        self.server = fakeredis.FakeRedis()
        self.store = Store(self.server, Settings())
        self.store.flags = ""  # fakeredis does not read them
        monkeypatch.setattr(Store, "connect", lambda *_: self.store)
        self.link = Link("/unused")

    def submit(self, items, *, priority=0, **options):
        upload = Upload(self.link, Options(**options), priority, 60)
        upload.run(items)
        return Job(self.link, upload.job)

    def ledger(self, owner="host/1"):
        return Ledger(self.store, owner)

    def lapse_leases(self):
        for lease in self.server.zrange("arcfleet:leases", 0, -1):
            self.server.zadd("arcfleet:leases", {lease: 0})
        self.store.ask("sweep")

    def beat(self, worker, pids):
        beating = {"id": worker, "host": worker, "pids": pids}
        return self.store.ask("beat", worker=beating, lease=10_000)


@pytest.fixture(params=["through a script", "deposited"])
def fleet(request, monkeypatch):
    """Each test runs for both ways in which a payload reaches Redis."""
    if request.param == "deposited":
        monkeypatch.setattr("worker.store.LARGE_BYTES", 0)
    return FakeFleet(monkeypatch)
