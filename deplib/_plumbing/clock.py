"""Clocks that stand still while numba compiles or loads code for a search, so that none needs a warm-up."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterator

import numpy.ma  # noqa: F401 (numba would import it on the clock, at a first call)
from numba.core import event


class Clock:
    """The seconds that ``read`` has counted since this was made, but for those in which it was held."""

    def __init__(self, read: Callable[[], float]) -> None:
        self._read, self._lock = read, threading.RLock()
        self._holds, self._held_at, self._behind = 0, 0.0, read()

    def __call__(self) -> float:
        with self._lock:
            return self._held_at if self._holds else self._read() - self._behind

    def hold(self, change: int) -> None:
        with self._lock:
            self._held_at = self()
            self._holds += change
            self._behind = self._read() - self._held_at


class _ThisThread(threading.local, event.Listener):
    """Each thread's clocks, which are held while it compiles anything, such as a user's objective."""

    def __init__(self) -> None:
        self.clocks = [Clock(time.thread_time)]

    def on_start(self, _: object) -> None:
        for clock in self.clocks:
            clock.hold(+1)

    def on_end(self, _: object) -> None:
        for clock in self.clocks:
            clock.hold(-1)


wall_time, this_thread = Clock(time.perf_counter), _ThisThread()
event.register("numba:compiler_lock", this_thread)


def processor_time() -> float:
    return this_thread.clocks[0]()


@contextlib.contextmanager
def holding_wall_time() -> Iterator[None]:
    """For our own kernels, which any thread of a search's pool may be the first to call."""
    # Not on the main thread, where Ctrl-C could part a start from its end. No pool runs there.
    wall_time.hold(holds := threading.current_thread() is not threading.main_thread())
    try:
        yield
    finally:
        wall_time.hold(-holds)
