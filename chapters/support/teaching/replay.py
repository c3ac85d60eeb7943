"""Stand-ins for Python's ``random`` that draw the numbers which deplib draws.

With them, a chapter's code and deplib must give the same result, and not just similar ones. They know
the order in which deplib draws, and none of the operators.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

MASK = 2**64 - 1


@contextmanager
def replaced(namespace: dict[str, Any], **stand_ins: Any) -> Iterator[None]:
    """Give some of a notebook's names other values for a while."""
    originals = {name: namespace[name] for name in stand_ins}
    namespace.update(stand_ins)
    try:
        yield
    finally:
        namespace.update(originals)


class Draws:
    """The draws of one call to one of deplib's operators, by SplitMix64."""

    def __init__(self, seed: int) -> None:
        self.state = int(np.random.SeedSequence(seed).generate_state(1, np.uint64)[0])
        self._listed: list[int] = []

    def _bits(self) -> int:
        bits = self.state = (self.state + 0x9E3779B97F4A7C15) & MASK
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 & MASK
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB & MASK
        return bits ^ bits >> 31

    def _below(self, bound: int) -> int:
        return (self._bits() & 0xFFFFFFFF) * bound >> 32

    def random(self) -> float:
        return (self._bits() >> 11) / 2**53

    def randrange(self, bound: int) -> int:
        return self._below(bound)

    def uniform(self, low: float, high: float) -> float:
        return low + (high - low) * self.random()

    def choice(self, descents: Sequence[int]) -> int:
        """deplib keeps its list of descents unsorted, and fills a hole with the last entry."""
        listed = self._listed
        listed += [place for place in descents if place not in listed]
        at = self._below(len(listed))
        listed[at], listed[-1] = listed[-1], listed[at]
        return listed.pop()

    def sample(self, pool: Sequence[int], count: int) -> list[int]:
        """All of the pool, shuffled."""
        shuffled = list(pool)
        for place in range(count):
            other = self._below(place + 1)
            shuffled[place], shuffled[other] = shuffled[other], shuffled[place]
        return shuffled
