"""The stored forms of a block's columns."""

import sys
import zlib
from array import array
from typing import Any

from solver.sudoku import _rows

CELLS = 81
LARGEST = 2**32 - 1


def pack_numbers(numbers: "array[int]") -> list[int] | bytes:
    """[first, step] for numbers that rise steadily, else zlib of them as little-endian words."""
    if (step := _rows.steady_step(numbers)) is not None:
        return [numbers[0] if numbers else 0, step]
    return zlib.compress(_swapped_if_big_endian(numbers), 1)


def unpack_numbers(packed: Any, total: int) -> "array[int]":
    match packed:
        case [int(first), int(step)] if (
            min(first, step) >= 0 and first + step * max(total - 1, 1) <= LARGEST
        ):
            numbers = array("I", [0]) * total
            _rows.fill_steadily(numbers, first, step)
            return numbers
        case bytes():
            try:
                words = zlib.decompressobj().decompress(packed, 4 * total + 1)
            except zlib.error as error:
                raise ValueError(f"a block's numbers are damaged: {error}") from None
            if len(words) == 4 * total:
                return _swapped_if_big_endian(array("I", words))
    raise ValueError("a block does not hold one number for each puzzle")


def unpack_grids(packed: bytes, total: int, zero: int) -> bytes:
    """`total` grids of one byte a cell, from `zero` to `zero + 9`."""
    if not 0 <= total <= len(packed):
        raise ValueError("a block does not hold as many grids as it says")
    return _rows.from_nibbles(packed, CELLS * total, zero)


def _swapped_if_big_endian(numbers: "array[int]") -> "array[int]":
    if sys.byteorder == "big":
        numbers = numbers[:]
        numbers.byteswap()
    return numbers
