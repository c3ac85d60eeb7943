"""A flow-shop instance, and the value of an order on it."""

import math
import numbers
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._plumbing.checks import InputError, as_order, own_arithmetic
from . import flow_time

MAX_JOBS = 20_000
MAX_MACHINES = 1_000
MAX_CELLS = 1_000_000
_MAX_TOTAL = 2**62
_MAX_PLACES = 18


class Instance:
    """Processing times of a permutation flow shop.

    Parameters
    ----------
    times
        A row for each job and a column for each machine, none negative. Decimal times are held as whole
        multiples of a power of ten, so sums of them are exact. A float counts as its first 15 digits. With n
        jobs and m machines, the largest multiple must stay below 2**62 / (n * (n + m)). Decimals too long for
        that, such as thirds, are rounded to fit, provided that nine digits of the largest time remain.
    name, job_names, machine_names
        Labels for reports and charts. Jobs are "1", "2", ... and machines "M1", "M2", ... by default.

    Attributes
    ----------
    times : numpy.ndarray
        The times, read-only: integers if all are whole, and floats otherwise.
    jobs, machines : int
        The size.
    best_known, budget : int or None
        For Taillard's instances, the lowest total flow time in two public tables, and the paper's number
        of evaluations for one run.
    account : str
        How :func:`read` took its input: which way round, the machines, the first and last job, the unit,
        and whatever it left out. Empty for an instance that was not read.
    """

    def __init__(
        self,
        times: ArrayLike,
        *,
        name: str = "",
        job_names: Sequence[str] | None = None,
        machine_names: Sequence[str] | None = None,
    ) -> None:
        with own_arithmetic():
            self._ticks, self._places = _as_ticks(_as_table(times))
        self._ticks.flags.writeable = False
        self._clock: str | None = None  # "h:mm" or "h:mm:ss" for times read as durations, in seconds.
        self._unit: str | None = None  # Such as "minutes", if the input says.
        self.account = ""
        self.name = name
        self.job_names = _names("job_names", job_names, self.jobs, "")
        self.machine_names = _names("machine_names", machine_names, self.machines, "M")
        self.best_known: int | None = None
        self.budget: int | None = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _ticks=state["_ticks"].copy())
        self._ticks.flags.writeable = False  # Numba would compile everything again for a writable array.

    @property
    def times(self) -> NDArray[Any]:
        times = self._in_units(self._ticks).view()
        times.flags.writeable = False
        return times

    @property
    def jobs(self) -> int:
        return self._ticks.shape[0]

    @property
    def machines(self) -> int:
        return self._ticks.shape[1]

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name + ': ' if self.name else ''}{self.jobs} jobs x {self.machines} machines>"
        )

    def _in_units(self, ticks: Any) -> Any:
        return ticks / 10**self._places if self._places else ticks

    def _exactly(self, ticks: int) -> Decimal:
        return Decimal(f"{ticks}e-{self._places}")

    def _completion_ticks(self, order: ArrayLike) -> NDArray[np.int64]:
        return flow_time.completion_times(self._ticks, as_order(order, self.jobs))

    def _flow_ticks(self, order: ArrayLike) -> int:
        return int(self._completion_ticks(order)[:, -1].sum())


def completion_times(instance: Instance, order: ArrayLike) -> NDArray[Any]:
    """Equation 2: when each job leaves each machine. Row ``k`` belongs to the job ``order[k]``."""
    return as_instance(instance)._in_units(instance._completion_ticks(order))


def total_flow_time(instance: Instance, order: ArrayLike) -> float:
    """Equation 1: the sum of the times at which the jobs leave the last machine. An int for whole times."""
    return as_instance(instance)._in_units(instance._flow_ticks(order))


def as_instance(instance: Any) -> Instance:
    if not isinstance(instance, Instance):
        kind = type(instance).__name__
        raise InputError(
            f"expected an Instance, not {kind}: use deplib.Instance, deplib.read or deplib.taillard"
        )
    return instance


def check_size(jobs: int, machines: int) -> None:
    if jobs > MAX_JOBS or machines > MAX_MACHINES or jobs * machines > MAX_CELLS:
        raise InputError(
            f"{jobs:,} jobs x {machines:,} machines is past the limits of "
            f"{MAX_JOBS:,} jobs, {MAX_MACHINES:,} machines and {MAX_CELLS:,} times"
        )


def _names(argument: str, names: Sequence[str] | None, count: int, prefix: str) -> tuple[str, ...]:
    if names is None:
        return tuple(f"{prefix}{number}" for number in range(1, count + 1))
    if len(names) != count:
        raise InputError(f"{argument} has {len(names)} names, not {count}")
    return tuple(map(str, names))


def _as_table(times: Any) -> NDArray[Any]:
    try:
        table = np.asarray(times)
    except ValueError:
        raise InputError("times must be a table, but its rows differ in length") from None
    if table.ndim != 2 or table.size == 0:
        raise InputError(
            f"times must be a table of jobs x machines with at least one of each, not {table.shape}"
        )
    check_size(*table.shape)
    if table.dtype.kind not in "iuf" or not (np.isfinite(table) & (table >= 0)).all():
        for (job, machine), time in np.ndenumerate(np.asarray(times, dtype=object)):
            is_number = isinstance(time, numbers.Real | Decimal) and not isinstance(time, bool)
            if not is_number or table.dtype.kind in "mM" or time != time or not 0 <= time < math.inf:
                raise InputError(
                    f"times[{job}, {machine}] is {time!r}: a time must be a finite number, 0 or more"
                )
    return table


def _as_decimal(time: Any) -> Decimal:
    if isinstance(time, Decimal):
        return time
    if time % 1 == 0:
        return Decimal(int(time))
    # A double holds 15 digits faithfully. Beyond them is the noise of sums such as 0.1 + 0.2.
    return Decimal(str(time) if isinstance(time, np.float32 | np.float16) else f"{float(time):.15g}")


def _as_ticks(table: NDArray[Any]) -> tuple[NDArray[np.int64], int]:
    """Whole numbers, and the count of decimal places by which they were shifted."""
    jobs, machines = table.shape
    too_large = InputError("the times are too large for an exact total flow time: use a larger unit")
    if table.max() >= _MAX_TOTAL:
        raise too_large
    distinct, where = np.unique(table, return_inverse=True)
    decimals = [_as_decimal(time) for time in distinct]
    needed = max(0, *(-int(time.normalize().as_tuple().exponent) for time in decimals))

    # Thirds and the like never end: keep as many places as 64-bit totals allow.
    places, largest = min(needed, _MAX_PLACES), decimals[-1]
    while places >= 0 and largest.scaleb(places) * jobs * (jobs + machines) >= _MAX_TOTAL:
        places -= 1
    if places < 0:
        raise too_large
    if places < needed and largest.scaleb(places) < 10**9:
        raise InputError("the times are too small to be held exactly: use a smaller unit")
    ticks = np.array([round(time.scaleb(places)) for time in decimals], np.int64)
    return ticks[where.ravel()].reshape(jobs, machines), places
