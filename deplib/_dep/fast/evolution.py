"""The outer loop of ``algorithm.plain_dep``, for any objective and any settings."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from ..._core.jit import Array
from ..._core.ledger import NO_LIMIT, Ledger, charge, is_over, new_ledger
from ..._core.result import Result, Snapshot
from ..._core.stream import new_stream
from ..._plumbing.checks import InputError, Order, as_order, time_limit, whole_number
from ..._plumbing.supervisor import Supervisor
from ..settings import Settings
from .other_generators import new_sorter
from .population import new_brood, new_population, restart, set_member
from .rules import new_rules

Observer = Callable[[Snapshot], object]


class Problem(Protocol):
    """The part of DEP that depends on the objective."""

    jobs: int
    fitness_type: Any

    def score(self, order: Array) -> Any: ...

    def evolve(self, ledger: Ledger, *state: Any) -> bool:
        """``generation.evolve``, with this objective as its first argument."""

    def local_search(self, order: Array, value: Any, ledger: Ledger, stream: Array) -> tuple[Array, Any]:
        """A local optimum and its value. ``order`` stays as it is."""

    def in_units(self, fitness: Any) -> Any: ...


def checked_limits(evaluations: Any, seconds: Any) -> tuple[int, float | None]:
    if evaluations is None and seconds is None:
        raise InputError("say when to stop: give evaluations or seconds")
    budget = NO_LIMIT if evaluations is None else whole_number("evaluations", evaluations, 1)
    return budget, time_limit(seconds)


def checked_starts(start: ArrayLike, jobs: int, population: int) -> list[Order]:
    """One order, or several, as a list."""
    given: Any = start
    if not isinstance(given, Sequence | np.ndarray) or len(given) == 0:
        raise InputError(f"start must be an order or a list of orders, not {start!r}")
    orders = [as_order(order, jobs) for order in ([given] if np.isscalar(given[0]) else given)]
    if len(orders) > population:
        raise InputError(f"start has {len(orders)} orders, but the population is {population}")
    return orders


class Evolution:
    """One run of DEP."""

    def __init__(
        self, problem: Problem, settings: Settings, seed: int, budget: int, target: Any, stop: Array
    ) -> None:
        self.problem, self.settings, self.seed = problem, settings, seed
        self.rules = new_rules(settings)
        self.stream = new_stream(seed)
        self.population = new_population(settings.population, problem.jobs, problem.fitness_type)
        self.brood = new_brood(self.population)
        in_lockstep = settings.generators == "adjacent" or not settings.mutation
        self.sorter = None if in_lockstep else new_sorter(settings.generators, problem.jobs)
        self.ledger = new_ledger(problem.jobs, self.population.unevaluated, budget, target, stop)
        self.restarts = 0
        self._last_optimum: Array | None = None

    @property
    def spent(self) -> int:
        return int(self.ledger.spent[0])

    def run(self, starts: list[Order], observe: Observer | None = None, every: int = NO_LIMIT) -> None:
        self._initialise(starts)
        patience = self.settings.patience or NO_LIMIT
        restarted_at, next_look, has_collapsed = 0, 0, False
        while True:
            if observe and self.spent >= next_look:
                observe(self._snapshot())
                next_look = (self.spent // every + 1) * every
            if is_over(self.ledger):
                return
            stalls_at = min(NO_LIMIT, max(restarted_at, int(self.ledger.improved_at[0])) + patience)
            stalled = self.spent >= stalls_at
            if not stalled:
                collapsed = self.evolve(min(stalls_at, next_look) if observe else stalls_at)
                if not collapsed or is_over(self.ledger):
                    continue
            if self.settings.restart or not has_collapsed:
                self.search_and_restart(lamarckian=stalled)
            restarted_at, has_collapsed = self.spent, True

    def evolve(self, until: int) -> bool:
        """Run generations until that many evaluations are spent. Return True, early, on a collapse."""
        state = self.population, self.brood, self.rules, self.sorter, self.stream
        return self.problem.evolve(self.ledger, *state, until)

    def _initialise(self, starts: list[Order]) -> None:
        population = self.population
        restart(population, -1, self.rules.first_scale, self.stream)
        for individual, order in enumerate(starts):
            set_member(population, individual, order.astype(np.uint16))
        for individual in range(len(population.fitness)):
            order = population.members[individual, : population.jobs]
            population.fitness[individual] = self.problem.score(order)
            charge(self.ledger, order, population.fitness[individual])
            if is_over(self.ledger):
                return

    def search_and_restart(self, lamarckian: bool) -> None:
        population = self.population
        best = int(population.fitness.argmin())
        order = population.members[best, : population.jobs]
        if self.settings.local_search and (self._last_optimum is None or (order != self._last_optimum).any()):
            is_free, ledger = self.rules.free_search, self.ledger
            account = (
                new_ledger(len(order), population.unevaluated, NO_LIMIT, -1, ledger.stop)
                if is_free
                else ledger
            )
            optimum, value = self.problem.local_search(order, population.fitness[best], account, self.stream)
            if is_free:
                charge(ledger, optimum, value)
            self._last_optimum = optimum
            if lamarckian:
                set_member(population, best, optimum)
                population.fitness[best] = value
        if self.settings.restart and not is_over(self.ledger):
            restart(population, best, self.rules.first_scale, self.stream)
            self.restarts += 1

    def _snapshot(self) -> Snapshot:
        population = self.population
        unevaluated = population.fitness == population.unevaluated
        return Snapshot(
            evaluations=self.spent,
            restarts=self.restarts,
            population=population.members[: len(population.fitness), : population.jobs].astype(np.int64),
            fitness=np.where(unevaluated, np.inf, self.problem.in_units(population.fitness)),
            scales=population.scales.copy(),
        )

    def status(self) -> tuple[float, str]:
        best = f"best {self.problem.in_units(self.ledger.best[0].item())}" if self.spent else "starting"
        return self.spent / self.ledger.budget, best

    @contextlib.contextmanager
    def keeping_the_best(self, supervisor: Supervisor) -> Iterator[None]:
        """Let an error from the user's function carry the result so far."""
        try:
            yield
        except Exception as error:
            if self.spent:
                best = vars(error)["best_so_far"] = self.result(supervisor.elapsed, "error")
                with contextlib.suppress(AttributeError):  # A frozen exception takes no note.
                    error.add_note(f"This error's best_so_far has value {best.value}: {best.order.tolist()}")
            raise

    def result(self, seconds: float, reason: str | None) -> Result:
        """``reason`` is why the run was stopped from outside, if it was."""
        ledger = self.ledger
        if reason not in ("interrupt", "error"):
            reached, used_up = ledger.best[0] <= ledger.target, self.spent >= ledger.budget
            reason = "target" if reached else "budget" if used_up else "time"
        history = np.column_stack([ledger.history_spent, self.problem.in_units(ledger.history_best)])
        return Result(
            order=ledger.best_order.astype(np.int64),
            value=self.problem.in_units(ledger.best[0].item()),
            evaluations=self.spent,
            restarts=self.restarts,
            seconds=seconds,
            seed=self.seed,
            stopped=reason,
            history=history[ledger.history_spent > 0],
        )
