"""The ledger's scripts. Redis has no imports, so each is the files of lua/lib and then its own."""

from functools import cache
from hashlib import sha1
from pathlib import Path
from typing import NamedTuple

LUA = Path(__file__).with_name("lua")
LIBRARY = ("keys", "jobs", "units", "wake", "sharing")


class Script(NamedTuple):
    text: str
    digest: str


@cache
def load(name: str, flags: str) -> Script:
    files = [*(LUA / "lib" / f"{part}.lua" for part in LIBRARY), LUA / f"{name}.lua"]
    text = flags + "\n".join(file.read_text() for file in files)
    return Script(text, sha1(text.encode(), usedforsecurity=False).hexdigest())
