"""Run the listing of "DEP on one page" on deplib's random numbers, and compare the two at every generation."""

import copy
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import deplib

from .replay import Draws, replaced

SIZE = 6  # So few members that even a short run collapses.
BUDGET = 6000
BURST = 64  # deplib draws the places for its sorts this many at a time.
BANDS = 16  # It takes the members by falling F, in this many bands.


def snapshots(instance: deplib.Instance, seed: int) -> list[deplib.Snapshot]:
    """deplib's population at the start, and after each generation that the budget does not cut short."""
    seen: list[deplib.Snapshot] = []
    deplib.dep(
        instance, BUDGET, seed=seed, population=SIZE, start="random", observe=seen.append, observe_every=1
    )
    return [snapshot for snapshot in seen if snapshot.evaluations < BUDGET]


def first_difference(listing: dict[str, Any], instance: deplib.Instance, seed: int) -> int | None:
    """The first generation after which the listing, given by its globals, differs from deplib."""
    expected = snapshots(instance, seed)
    draws, make_trial = _RunDraws(seed, instance.jobs), listing["make_trial"]
    spent = agreed = 0

    def counted(order: list[int]) -> int:
        nonlocal spent
        spent += 1
        return listing["total_flow_time"](order)

    def watched(f: Callable, population: list[Any], i: int) -> Any:
        nonlocal agreed
        if i == 0:
            if agreed == len(expected) or (spent, population) != _state(expected[agreed]):
                raise _Stop
            agreed += 1
            draws.begin_generation(population, listing["mutate"])
        return make_trial(f, population, i)

    with replaced(listing, random=draws, make_trial=watched), suppress(_Stop):
        listing["dep"](counted, instance.jobs, BUDGET, SIZE)
    return None if agreed == len(expected) else agreed


def _state(snapshot: deplib.Snapshot) -> tuple[int, list[tuple]]:
    columns = snapshot.population.tolist(), snapshot.fitness.tolist(), snapshot.scales.tolist()
    return snapshot.evaluations, list(zip(*columns))


class _Stop(Exception):
    """There is nothing more to compare."""


class _RunDraws(Draws):
    """The draws of a whole run of ``deplib.dep``.

    deplib draws every member's F, then all the parents, all the swaps and all the cuts. The listing asks for
    them member by member, so the first three are drawn ahead at the start of each generation.
    """

    def __init__(self, seed: int, jobs: int) -> None:
        super().__init__(seed)
        self._jobs = jobs
        self._for_scales = Draws(seed)
        self._parents: list[list[Any]] = []  # Of the members that have yet to make their trials.
        self._places: list[int] = []
        self._next_place = 0

    def begin_generation(self, population: list[Any], mutate: Callable) -> None:
        self._for_scales = copy.copy(self)
        scales = [self.uniform(0.1, 1) if self.random() < 0.1 else member.scale for member in population]
        picks: list[list[int]] = [[] for _ in population]
        for i in sorted(range(SIZE), key=lambda i: int((1 - scales[i]) * BANDS)):
            while len({i, *picks[i]}) < 4:
                picks[i] = [self._below(SIZE) for _ in range(3)]
        self._parents, self._places = [[population[i] for i in three] for three in picks], []
        # Only a rehearsal can tell how many places the sorts will use, and so where the cuts begin.
        for parents, scale in zip(self._parents, scales):
            self._next_place = 0
            mutate(*(parent.order for parent in parents), scale)

    def random(self) -> float:
        return Draws.random(self._for_scales if self._parents else self)

    def sample(self, pool: Sequence[Any], count: int) -> list[Any]:
        if count != 3:
            return super().sample(pool, count)
        self._next_place = 0
        parents = self._parents.pop(0)
        assert len(pool) == SIZE - 1 and all(parent in pool for parent in parents)
        return parents

    def choice(self, descents: Sequence[int]) -> int:
        """All members read one list of random places, and each skips those that are not its descents."""
        if not descents:
            raise IndexError("there is no descent to choose")
        while True:
            if self._next_place == len(self._places):
                for bits in [self._bits() for _ in range(BURST // 2)]:
                    halves = bits & 0xFFFFFFFF, bits >> 32
                    self._places += [half * (self._jobs - 1) >> 32 for half in halves]
            self._next_place += 1
            if (place := self._places[self._next_place - 1]) in descents:
                return place
