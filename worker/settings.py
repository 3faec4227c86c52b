"""Settings from the environment. docs/deploy.md lists them."""

import math
import os
from dataclasses import dataclass
from typing import Self

from solver.errors import UsageError


@dataclass(frozen=True, kw_only=True, slots=True)
class Settings:
    prefix: str = "arcfleet:"
    lease: float = 12.0  # seconds without a word from a process before its work goes elsewhere
    keep: float = 7 * 24 * 3600.0  # seconds that a finished job is kept

    @classmethod
    def from_environment(cls) -> Self:
        defaults = cls()
        return cls(
            prefix=_prefix(defaults.prefix),
            lease=_seconds("ARCFLEET_LEASE", defaults.lease),
            keep=_seconds("ARCFLEET_KEEP", defaults.keep),
        )

    @property
    def grace(self) -> float:
        """Seconds that a half-submitted job outlives its client."""
        return 5 * self.lease


def _prefix(default: str) -> str:
    prefix = os.environ.get("ARCFLEET_PREFIX") or default
    # Celery cuts it off a key's bytes by its length in characters, and would take no message.
    if not prefix.isascii():
        raise UsageError(f"ARCFLEET_PREFIX must be plain ASCII, not {prefix!r}")
    return prefix


def _seconds(name: str, default: float) -> float:
    text = os.environ.get(name)
    try:
        seconds = float(text or default)
    except ValueError:
        seconds = math.nan
    if not 0.5 <= seconds <= 1e9:
        raise UsageError(f"{name} must be a number of seconds, at least 0.5, not {text!r}")
    return seconds
