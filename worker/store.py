"""The connection to Redis: it runs the ledger's scripts, and waits out an outage."""

import json
from collections.abc import Callable, Sequence
from contextlib import suppress
from time import monotonic, sleep
from typing import Any, Self, TypeVar

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from worker import scripts
from worker.address import Address
from worker.errors import FleetUnreachableError
from worker.heap import keep_warm
from worker.settings import Settings

T = TypeVar("T")

CONNECT_SECONDS = 3
REPLY_SECONDS = 10
LARGE_BYTES = 1 << 16


class Store:
    """Safe to share between threads. Every call may be repeated, so each must be idempotent."""

    # Finishing work frees memory, so scripts run even in a full Redis. Who adds much asks `memory`.
    flags = "#!lua flags=allow-oom,no-cluster\n"

    def __init__(self, server: redis.Redis, settings: Settings, name: str = "Redis") -> None:
        self.server = server
        self.settings = settings
        self.name = name
        # Given the seconds that an outage has lasted, whether to try again.
        self.patient: Callable[[float], bool] = lambda seconds: False

    @classmethod
    def connect(cls, address: Address, settings: Settings) -> Self:
        keep_warm()
        server = redis.Redis(
            **address.redis_arguments(),
            protocol=2,
            retry=Retry(NoBackoff(), 0),
            socket_connect_timeout=CONNECT_SECONDS,
            socket_timeout=REPLY_SECONDS,
            socket_read_size=1 << 20,
            driver_info=None,
        )
        return cls(server, settings, f"Redis at {address}")

    def key(self, job: str, name: str | None = None) -> str:
        return f"{self.settings.prefix}job:{job}" + (f":{name}" if name else "")

    def call(self, request: Callable[[redis.Redis], T]) -> T:
        began, pause = monotonic(), 0.01
        while True:
            try:
                return request(self.server)
            except (redis.AuthenticationError, redis.exceptions.NoPermissionError) as error:
                raise FleetUnreachableError(
                    f"{self.name} refused us: {error} Check the user and the password "
                    "(in the URL, or ARCFLEET_PASSWORD) and the user's rights."
                ) from None
            except (redis.ConnectionError, redis.TimeoutError, redis.InvalidResponse) as error:
                if not self.patient(monotonic() - began):
                    raise FleetUnreachableError(
                        f"cannot reach {self.name}: {error} Check the URL and that it is running, "
                        "or start a fleet here with `arcfleet up`."
                    ) from None
            except redis.ResponseError as error:
                # It cannot write to its disk, or is a replica during a failover: either may pass.
                passing = isinstance(error, redis.ReadOnlyError) or "MISCONF" in str(error)
                if not (passing and self.patient(monotonic() - began)):
                    raise FleetUnreachableError(
                        f"{self.name} refused a request: {error}. The fleet needs a writable "
                        "Redis 7 or Valkey, not in cluster mode."
                    ) from None
            sleep(pause)
            pause = min(2 * pause, 0.5)

    def script(self, name: str, payloads: Sequence[bytes] = (), /, **arguments: Any) -> Any:
        return self.call(lambda server: self._run(server, name, arguments, payloads))

    def ask(self, name: str, payloads: Sequence[bytes] = (), /, **arguments: Any) -> dict[str, Any]:
        """Run a script that replies in JSON."""
        return json.loads(self.script(name, payloads, **arguments)) or {}

    def deposit(
        self, name: str, place: tuple[str, str], payload: bytes, /, **arguments: Any
    ) -> dict[str, Any]:
        """`ask` a script to store `payload` at `place`, a hash's key and field.

        Lua hashes and copies each argument, so a large payload is put in its place directly, in one
        transaction with the script. If the script refuses the change, it takes the payload out.
        """

        def run(server: redis.Redis) -> Any:
            if len(payload) >= LARGE_BYTES:
                # A full Redis refuses a transaction, but still runs a script.
                with suppress(redis.ResponseError), server.pipeline() as both:
                    both.hsetnx(*place, memoryview(payload))  # a view is sent without a copy
                    both.eval(scripts.load(name, self.flags).text, 0, *self._head(arguments))
                    return both.execute()[1]
            return self._run(server, name, arguments, [payload])

        return json.loads(self.call(run)) or {}

    def get(self, job: str, name: str | None, field: str | int) -> bytes | None:
        value: Any = self.call(lambda server: server.hget(self.key(job, name), str(field)))
        return None if value is None else bytes(value)

    def memory(self) -> tuple[int, int, str]:
        """Bytes used, the most allowed (0 for no limit), and the eviction policy."""

        def info(server: redis.Redis) -> Any:
            try:
                return server.info("memory")
            except redis.ResponseError:  # a user who may not ask
                return {}

        memory = self.call(info)
        policy = memory.get("maxmemory_policy", "noeviction")
        return memory.get("used_memory", 0), memory.get("maxmemory", 0), policy

    def warnings(self) -> list[str]:
        _, most, policy = self.memory()
        if policy == "noeviction":
            return []
        when = "when it is full" if most else "if it is ever given a maxmemory"
        return [
            f"Redis has maxmemory-policy {policy}, so it may evict parts of a job {when}; "
            "set maxmemory-policy to noeviction"
        ]

    def _run(
        self, server: redis.Redis, name: str, arguments: dict[str, Any], payloads: Sequence[bytes]
    ) -> Any:
        script, head = scripts.load(name, self.flags), self._head(arguments)
        try:
            return server.evalsha(script.digest, 0, *head, *payloads)
        except redis.exceptions.NoScriptError:
            return server.eval(script.text, 0, *head, *payloads)

    def _head(self, arguments: dict[str, Any]) -> tuple[str, str]:
        given = {name: value for name, value in arguments.items() if value is not None}
        return self.settings.prefix, json.dumps(given)
