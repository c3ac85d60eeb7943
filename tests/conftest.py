import _thread
import signal
import threading

import pytest

from deplib._plumbing.clock import wall_time
from deplib._plumbing.supervisor import Supervisor

# A shell starts background jobs with Ctrl-C ignored, and the tests that send it would wait in vain.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def ctrl_c_in_each_search(monkeypatch):
    """Press Ctrl-C once in each search, in a way that every platform has.

    Its clock stands still at 0.2 s, so a warm-up ends at once, and any longer search ends only by the press.
    """
    watch, pressed = Supervisor._watch, set()

    def watch_and_press(self, *arguments):
        if self.elapsed < self.limit and self not in pressed:
            pressed.add(self)
            _thread.interrupt_main()
        watch(self, *arguments)

    monkeypatch.setattr(Supervisor, "elapsed", 0.2)
    monkeypatch.setattr(Supervisor, "_watch", watch_and_press)


@pytest.fixture
def clock_that_counts_work(monkeypatch):
    """Let a millisecond pass each time that a search reads the time, so that a limit is an amount of work."""
    now = [wall_time._read()]

    def read():
        now[0] += 0.001 * (threading.current_thread() is not threading.main_thread())
        return now[0]

    monkeypatch.setattr(wall_time, "_read", read)
    monkeypatch.setattr(wall_time, "_behind", wall_time._behind)
    # Every level of a beam now takes the same time, so nothing else would stop it from widening.
    monkeypatch.setattr("deplib._solver.solve.widest_within", lambda *_: 2000)
