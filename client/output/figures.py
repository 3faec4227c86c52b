"""Numbers as text."""

from collections.abc import Sequence
from functools import cache

_SMALL_BITS = 2000  # under the lowest limit that Python can be given on the digits of str(int)


def digits(number: int) -> str:
    """A count of any size. `str` refuses long ones, and would take quadratic time."""
    if number.bit_length() <= _SMALL_BITS:
        return str(number)
    import decimal

    exact = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)

    @cache
    def power_of_two(exponent: int) -> decimal.Decimal:
        return exact.power(2, exponent)

    def convert(part: int, bits: int) -> decimal.Decimal:
        if part.bit_length() <= _SMALL_BITS:
            return decimal.Decimal(part)
        half = bits // 2
        high = part >> half
        low = convert(part - (high << half), half)
        return exact.fma(convert(high, bits - half), power_of_two(half), low)

    return str(convert(number, number.bit_length()))


def numerals(numbers: Sequence[int], after_each: str) -> str:
    """Twice as quick as a join, which would make a string of each."""
    return f"%d{after_each}" * len(numbers) % tuple(numbers)


def counted(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def duration(seconds: float) -> str:
    """Rounded to its two largest units."""
    whole = round(seconds)
    if whole < 60:
        return f"{whole} s"
    minutes, hours = whole // 60, whole // 3600
    if minutes < 60:
        return f"{minutes} min {whole % 60} s"
    return f"{hours} h {minutes % 60} min" if hours < 24 else f"{hours // 24} d {hours % 24} h"


def elapsed(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds < 60 else duration(seconds)


def rate(per_second: float) -> str:
    if per_second >= 10:
        return f"{per_second:,.0f}/s"
    for unit, seconds in (("s", 1), ("min", 60)):
        if per_second * seconds >= 0.1:
            return f"{per_second * seconds:.1f}/{unit}"
    return f"{per_second * 3600:.1f}/h"
