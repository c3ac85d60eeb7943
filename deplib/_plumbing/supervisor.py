"""Time limits, progress bars and Ctrl-C for work that runs in compiled code.

Python handles a signal only between its own instructions. So the work runs on a second thread, and this one
raises a flag that the kernels poll. A user's Python functions still run on this one, since much in Python, from SQLite
connections to signal handlers, belongs to a thread.
"""

import contextlib
import math
import queue
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import Any

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from .clock import Clock, this_thread, wall_time

Flag = NDArray[np.uint8]
Status = Callable[[], tuple[float, str]]  # The share done, and a note for the bar.
_POLL_SECONDS = 0.005


def new_flag() -> Flag:
    """A flag that one thread raises, with ``flag[0] = 1``, and a kernel on another polls."""
    return np.zeros(1, np.uint8)


def _no_status() -> tuple[float, str]:
    return 0.0, ""


class Supervisor:
    """Runs one piece of work. Afterwards ``reason`` is "time", "interrupt", "error", or None if it ended by itself."""

    def __init__(self, seconds: float | None, progress: bool = False) -> None:
        self.stop = new_flag()
        self.reason: str | None = None
        self.limit = math.inf if seconds is None else seconds
        self._progress = progress
        self._stage = new_flag(), math.inf
        self._clock = Clock(wall_time)
        self._calls: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._answers: queue.SimpleQueue[Any] = queue.SimpleQueue()

    @property
    def elapsed(self) -> float:
        return self._clock()

    def run(self, work: Callable[[], Any], status: Status = _no_status) -> Any:
        """Do the work on a second thread, and return or raise what it does. Ctrl-C stops it, and is raised."""
        outcome = Future[Any]()

        def guarded() -> None:
            this_thread.clocks.append(self._clock)
            try:
                outcome.set_result(work())
            except BaseException as error:
                outcome.set_exception(error)
            self._calls.put(lambda: None)

        with self._running(status) as bar:
            worker = threading.Thread(target=guarded, daemon=True)
            try:
                worker.start()
                while not outcome.done():
                    self._next_call()()
                    self._watch(bar, status)
            finally:
                self._halt()
                self._answers.put(None)  # In case the work is waiting for a call that has failed.
                while worker.is_alive():  # On Windows, Ctrl-C cannot end an endless wait.
                    worker.join(_POLL_SECONDS)
            return outcome.result()

    def run_here(self, work: Callable[[], Any], status: Status) -> Any:
        """The same, for work that is mostly a user's Python: it runs on this thread, and a second one keeps watch."""
        done = threading.Event()
        with self._running(status) as bar:

            def keep_watch() -> None:
                while not done.wait(_POLL_SECONDS):
                    self._watch(bar, status)

            (watcher := threading.Thread(target=keep_watch, daemon=True)).start()
            try:
                return work()
            finally:
                done.set()
                watcher.join()

    def calling_back(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """``function`` for the work of ``run`` to call, so that it runs on the thread that called ``run``."""

        def call(*arguments: Any) -> Any:
            self._calls.put(lambda: self._answers.put([function(*arguments)]))
            if (answer := self._answers.get()) is None:
                raise InterruptedError  # Only to end the work: the caller gets the error that caused this.
            return answer[0]

        return call

    def stage(self, seconds: float) -> Flag:
        """A flag for the next stage of the work: raised after ``seconds``, or when the whole is stopped."""
        flag = new_flag()
        self._stage = flag, self.elapsed + seconds
        if self.stop[0]:
            flag[0] = 1
        return flag

    @contextlib.contextmanager
    def _running(self, status: Status) -> Iterator[Any]:
        with progress_bar(self._progress, 1.0) as bar:
            self._clock = clock = Clock(wall_time)
            this_thread.clocks.append(clock)
            try:
                yield bar
            except BaseException as error:
                self.reason = "interrupt" if isinstance(error, KeyboardInterrupt) else "error"
                raise
            finally:
                this_thread.clocks.remove(clock)
                self._show(bar, status)

    def _next_call(self) -> Callable[[], None]:
        try:
            return self._calls.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            return lambda: None

    def _halt(self) -> None:
        self.stop[0] = self._stage[0][0] = 1

    def _watch(self, bar: Any, status: Status) -> None:
        flag, deadline = self._stage
        if self.elapsed >= deadline:
            flag[0] = 1
        if self.elapsed >= self.limit:
            self.reason = "time"
            self._halt()
        self._show(bar, status)

    def _show(self, bar: Any, status: Status) -> None:
        if self._progress:
            share, note = status()
            bar.set_description_str(note, refresh=False)
            bar.update(min(1.0, max(share, self.elapsed / self.limit)) - bar.n)


def progress_bar(shown: bool, total: float) -> Any:
    if not shown:
        return tqdm(total=total, disable=True)
    with warnings.catch_warnings(action="ignore"):  # Without ipywidgets, tqdm warns and then draws text.
        from tqdm.auto import tqdm as best_bar

    layout = "{percentage:3.0f}%|{bar}| {elapsed} spent, {remaining} left, {desc}"
    return best_bar(total=total * (1 + 1e-9), smoothing=0, miniters=0, bar_format=layout)
