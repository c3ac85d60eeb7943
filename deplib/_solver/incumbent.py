"""The best order so far, shared by the stages and threads of a search."""

import threading
from collections.abc import Callable

import numpy as np

from .._core.instance import Instance
from .._core.jit import Array
from .._core.ledger import thinned
from .._core.result import Result, keeping_the_best
from .._plumbing.supervisor import Supervisor


class Incumbent:
    """Starts as the better of the given order and shortest job first, so that there is always an answer."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._lock = instance, threading.Lock()
        self.order = np.arange(instance.jobs)
        self.flow = instance._flow_ticks(self.order)
        self.evaluations = 0
        self.is_optimal = False
        self._history: list[tuple[int, float]] = []
        self.offer(np.argsort(instance._ticks.sum(axis=1), kind="stable"), 0)

    def offer(self, order: Array, evaluations: int) -> int:
        """Count the evaluations behind an order, keep it if it is the best, and return its flow time."""
        flow = self._instance._flow_ticks(order)
        with self._lock:
            self.evaluations += evaluations
            if flow < self.flow:
                self.order, self.flow = order.astype(np.int64), flow
            if flow == self.flow and self.evaluations:
                self._history.append((self.evaluations, self._instance._in_units(flow)))
        return flow

    def supervised(
        self,
        supervisor: Supervisor,
        work: Callable[[], None],
        done: Callable[[], float],
        seed: int | None,
        end: str,
    ) -> Result:
        """The result of work that offers orders. ``done`` gives its share so far, and ``end`` is its ``stopped``."""
        with keeping_the_best(lambda: self._result(supervisor, seed, end)):
            supervisor.run(work, lambda: (done(), f"best {self._instance._in_units(self.flow)}"))
        return self._result(supervisor, seed, end)

    def _result(self, supervisor: Supervisor, seed: int | None, otherwise: str) -> Result:
        value = self._instance._in_units(self.flow)
        return Result(
            order=self.order,
            value=value,
            evaluations=self.evaluations,
            restarts=0,
            seconds=supervisor.elapsed,
            seed=seed,
            stopped="optimal"
            if self.is_optimal and supervisor.reason != "interrupt"
            else supervisor.reason or otherwise,
            history=np.array(thinned(self._history) or [(self.evaluations, value)]),
        )
