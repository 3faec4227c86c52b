"""Late imports: solving one Sudoku should not pay for loading every engine and reader."""

import sys
from collections.abc import Callable, Mapping
from functools import cache
from importlib import import_module
from typing import Any


@cache
def resolve(reference: str) -> Any:
    """The object named by "package.module:attribute"."""
    module, _, attribute = reference.partition(":")
    return getattr(import_module(module), attribute)


def exports(package: str, homes: Mapping[str, str]) -> Callable[[str], Any]:
    """A module `__getattr__` that fetches each name from its home module on first use."""
    namespace = vars(sys.modules[package])
    namespace["__dir__"] = lambda: [*namespace, *homes]  # for completion in a shell

    def fetch(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return resolve(f"{homes[name]}:{name}")

    return fetch
