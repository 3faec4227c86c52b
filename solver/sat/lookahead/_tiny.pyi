from array import array
from typing import Literal

def decide(
    source: array[int], variables: int, budget: int
) -> tuple[list[int] | Literal[False] | None, int]: ...
