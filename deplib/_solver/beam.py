"""Iterative beam search (Libralesso, Focke, Secardin and Jost, 2022)."""

import dataclasses
from concurrent.futures import ThreadPoolExecutor

from .._core.instance import Instance, as_instance
from .._core.result import Result
from .._plumbing.checks import InputError, real_number, time_limit, whole_number, worker_count
from .._plumbing.supervisor import Supervisor
from .beam_pass import BeamSearch, Strategy
from .incumbent import Incumbent

DEFAULT_SECONDS = 10.0
DEFAULT_MEMORY_GB = 2.0


def beam(
    instance: Instance,
    *,
    width: int | None = None,
    seconds: float | None = None,
    workers: int | None = None,
    memory_gb: float = DEFAULT_MEMORY_GB,
    progress: bool = False,
) -> Result:
    """Minimise total flow time by beam search. It draws no random numbers. Ctrl-C acts as in :func:`dep`.

    Parameters
    ----------
    instance
        The flow shop.
    width
        Make one pass that keeps this many partial orders. The result is the same on any machine and any
        number of cores. Without it, the width doubles from 1 while time and memory last.
    seconds
        The time limit: by default 10 s, or none with ``width``. A pass that is cut short gives nothing.
    workers
        The number of threads. The default is one for each core.
    memory_gb
        The most memory that the process may use, in units of 10^9 bytes.
    progress
        Show a progress bar.
    """
    instance, workers, seconds = as_instance(instance), worker_count(workers), time_limit(seconds)
    supervisor = Supervisor(seconds or (DEFAULT_SECONDS if width is None else None), progress)
    best = Incumbent(instance)
    with ThreadPoolExecutor(workers) as pool:
        search = BeamSearch(instance._ticks, pool, workers, supervisor.stop)
        widest = widest_within(search, memory_gb)
        if width is None:
            widths = [2**power for power in range(widest.bit_length())]
        elif (widths := [whole_number("width", width, 1)])[0] > widest:
            raise InputError(f"width {width} does not fit in {memory_gb:g} GB: the widest is {widest:,}")

        def passes() -> None:
            for this_width in widths:
                if best.is_optimal or not (found := search.run(this_width, Strategy())):
                    return
                best.offer(found.order, search.children - best.evaluations)
                best.is_optimal = found.is_optimal

        result = best.supervised(
            supervisor,
            passes,
            lambda: 0.0 if width is None else search.levels_done / instance.jobs,
            None,
            "done",
        )
    return dataclasses.replace(result, evaluations=search.children)


def widest_within(search: BeamSearch, memory_gb: float) -> int:
    return search.widest(1e9 * real_number("memory_gb", memory_gb, 0.4, 1e6))
