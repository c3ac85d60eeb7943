"""Stand-ins for Python's ``random`` that draw the numbers which deplib draws.

With them, a chapter's code and deplib must give the same result, and not just similar ones. They know
the order in which deplib draws, and none of the operators.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

MASK = 2**64 - 1
LANES = 64  # deplib mutates this many members at a time.
BURST = 64  # It draws the places for their sorts this many at a time.
BANDS = 16  # It takes them by falling F, in this many bands.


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
        if count < len(pool):
            left = list(pool)
            return [left.pop(self._below(len(left))) for _ in range(count)]
        shuffled = list(pool)
        for place in range(count):
            other = self._below(place + 1)
            shuffled[place], shuffled[other] = shuffled[other], shuffled[place]
        return shuffled


class RunDraws(Draws):
    """The draws of a whole run of ``deplib.dep``, with a population of 5 to 64.

    A generation must ask for every F, then for each member's parents and swaps, and then for the rest.
    """

    def __init__(self, seed: int, jobs: int, size: int) -> None:
        assert 5 <= size <= LANES and jobs >= 5
        super().__init__(seed)
        self._jobs, self._size = jobs, size
        self._scales: list[float] = []
        self._parents: list[list[int]] = []
        self._places: list[int] = []
        self._next_place = 0

    def watching(self, draw_scale: Callable[[float], float]) -> Callable[[float], float]:
        """Wrap the function that draws F, since F decides whose parents are drawn first."""

        def watched(current: float) -> float:
            self._scales.append(draw_scale(current))
            return self._scales[-1]

        return watched

    def sample(self, pool: Sequence[int], count: int) -> list[int]:
        if count != 3:
            return super().sample(pool, count)
        if self._scales:
            self._begin_generation()
        self._next_place = 0
        parents = self._parents.pop(0)
        assert set(parents) <= set(pool) and len(pool) == self._size - 1
        return parents

    def _begin_generation(self) -> None:
        scales, self._scales, self._places = self._scales, [], []
        size = self._size
        self._parents = [[] for _ in scales]
        for member in sorted(range(size), key=lambda member: int((1 - scales[member]) * BANDS)):
            while len({member, *self._parents[member]}) < 4:
                self._parents[member] = [self._below(size) for _ in range(3)]

    def choice(self, descents: Sequence[int]) -> int:
        """All members read one list of random places, and each skips those that are not its descents."""
        while True:
            if self._next_place == len(self._places):
                for bits in [self._bits() for _ in range(BURST // 2)]:
                    halves = bits & 0xFFFFFFFF, bits >> 32
                    self._places += [half * (self._jobs - 1) >> 32 for half in halves]
            self._next_place += 1
            if (place := self._places[self._next_place - 1]) in descents:
                return place
