"""Pieces of the sentences that are computed from data."""

from collections.abc import Iterable


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(items: Iterable[object]) -> str:
    *others, last = [str(item) for item in items] or ["none"]
    return f"{', '.join(others)} and {last}" if others else last


def signed(number: float, digits: int = 2) -> str:
    return f"{round(number, digits) + 0:+.{digits}f}"  # Adding 0 turns -0.0 into 0.0.


def interval(middle: float, reach: float, digits: int = 2) -> str:
    return f"{signed(middle - reach, digits)} to {signed(middle + reach, digits)}"


def estimate(middle: float, reach: float, digits: int = 2) -> str:
    return f"{signed(middle, digits)} ({interval(middle, reach, digits)})"
