"""Time limits, progress bars and Ctrl-C for work that runs in compiled code.

Python handles a signal only between its own instructions. So the work runs on a second thread, and this one
raises a flag that the kernels poll.
"""

import math
import sys
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from .clock import Clock, this_thread, wall_time

Status = Callable[[], tuple[float, str]]  # The share done, and a note for the bar.
_POLL_SECONDS = 0.005
_SOON_SECONDS = 3


def new_flag() -> NDArray[np.uint8]:
    """A flag that one thread raises, with ``flag[0] = 1``, and a kernel on another polls."""
    return np.zeros(1, np.uint8)


class CutShort(RuntimeWarning):
    """Ctrl-C ended a search before its limit."""


class Supervisor:
    """Runs one piece of work. Afterwards ``reason`` is "time", "interrupt", or None if it ended by itself."""

    _interrupted_at = -math.inf

    def __init__(self, seconds: float | None, progress: bool = False) -> None:
        self.stop = new_flag()
        self.reason: str | None = None
        self.limit = math.inf if seconds is None else seconds
        self._progress = progress
        self._stage = new_flag(), math.inf
        self._clock = Clock(wall_time)

    @property
    def elapsed(self) -> float:
        return self._clock()

    def search(self, work: Callable[[], Any], status: Status) -> Any:
        """Run work that has a best order to give after Ctrl-C, so that the caller carries on."""
        outcome = self.run(work, status)
        if self.reason == "interrupt":
            previous, Supervisor._interrupted_at = Supervisor._interrupted_at, time.monotonic()
            if Supervisor._interrupted_at - previous < _SOON_SECONDS:
                raise KeyboardInterrupt
            message = (
                f"Ctrl-C cut this search short after {self.elapsed:.3f} s: its result is the best so far. "
                f"Press again within {_SOON_SECONDS} s to stop the program."
            )
            # Unlike warn, this does not hide a warning that the same line has given before.
            caller = sys._getframe(2)
            module = caller.f_globals.get("__name__", "<string>")
            warnings.warn_explicit(message, CutShort, caller.f_code.co_filename, caller.f_lineno, module)
        return outcome

    def run(self, work: Callable[[], Any], status: Status) -> Any:
        """Start the clock, do the work, and return or raise what it does."""
        done, outcome = threading.Event(), Future[Any]()

        def guarded() -> None:
            this_thread.clocks.append(self._clock)
            try:
                outcome.set_result(work())
            except KeyboardInterrupt:
                self.reason = "interrupt"
                outcome.set_result(None)
            except BaseException as error:
                outcome.set_exception(error)
            done.set()

        with progress_bar(self._progress, 1.0) as bar:
            self._clock = Clock(wall_time)
            try:
                threading.Thread(target=guarded, daemon=True).start()
                while not self.reason and not done.wait(_POLL_SECONDS):
                    self._watch(bar, status)
            except KeyboardInterrupt:
                self.reason = "interrupt"
            finally:
                self.stop[0] = self._stage[0][0] = 1
            while not done.wait(_POLL_SECONDS):  # On Windows, Ctrl-C cannot end an endless wait.
                pass
            self._show(bar, status)
        return outcome.result()

    def stage(self, seconds: float) -> NDArray[np.uint8]:
        """A flag for the next stage of the work: raised after ``seconds``, or when the whole is stopped."""
        flag = new_flag()
        self._stage = flag, self.elapsed + seconds
        if self.stop[0]:
            flag[0] = 1
        return flag

    def _watch(self, bar: Any, status: Status) -> None:
        flag, deadline = self._stage
        if self.elapsed >= deadline:
            flag[0] = 1
        if self.elapsed >= self.limit:
            self.reason = "time"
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
