"""What a search returns."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from .._plumbing.checks import Order


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """The best order that a search found, and what it cost.

    Attributes
    ----------
    order : numpy.ndarray
        The jobs in sequence, counted from 0.
    value : int or float
        Its objective value. On a flow shop it is also called ``total_flow_time``.
    evaluations : int
        Orders evaluated. For beam search, partial orders scored.
    restarts : int
        DEP's restarts.
    seconds : float
        Wall-clock time, without compilation.
    seed : int or None
        The seed given or drawn. None for a method that draws nothing.
    stopped : str
        Why it ended: "budget", "time", "target", "optimal" (proved) or "done". The ``best_so_far`` of an
        exception has "interrupt" or "error".
    history : numpy.ndarray
        Rows of (evaluations, best value so far): at most 16 for each doubling of the evaluations.
    """

    order: Order = field(repr=False)
    value: float
    evaluations: int
    restarts: int
    seconds: float
    seed: int | None
    stopped: str
    history: NDArray[Any] = field(repr=False)

    @property
    def total_flow_time(self) -> float:
        return self.value


@contextlib.contextmanager
def keeping_the_best(so_far: Callable[[], Result | None]) -> Iterator[None]:
    """Let Ctrl-C, or an error from a user's function, carry the result so far."""
    try:
        yield
    except (Exception, KeyboardInterrupt) as error:
        best = vars(error)["best_so_far"] = so_far()
        if best:
            with contextlib.suppress(AttributeError):  # A frozen exception takes no note.
                error.add_note(f"This exception's best_so_far has value {best.value}: {best.order.tolist()}")
        raise


@dataclass(frozen=True, eq=False, kw_only=True)
class Snapshot:
    """A copy of DEP's population, as given to an ``observe`` function.

    Attributes
    ----------
    evaluations, restarts : int
        The counts so far.
    population : numpy.ndarray
        An order in each row.
    fitness, scales : numpy.ndarray
        Each member's objective value and its F.
    """

    evaluations: int
    restarts: int
    population: Order
    fitness: NDArray[Any]
    scales: NDArray[Any]
