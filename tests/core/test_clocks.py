"""What a time limit leaves out. The time is made up, and passes only when a test says so."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from numba.core.compiler_lock import global_compiler_lock

import deplib
from deplib._core import jit
from deplib._plumbing import cache, clock
from deplib._plumbing.supervisor import Supervisor


@pytest.fixture
def now(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(clock.wall_time, "_read", lambda: now[0])
    monkeypatch.setattr(clock.wall_time, "_behind", 0.0)
    return now


def on_another_thread(work):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work).result()


def seconds_counted(work):
    supervisor = Supervisor(None)
    supervisor.run(work)
    return supervisor.elapsed


def test_compiling_an_objective_does_not_use_up_a_time_limit(now, monkeypatch):
    looked, watch = threading.Semaphore(0), Supervisor._watch
    monkeypatch.setattr(Supervisor, "_watch", lambda *given: (watch(*given), looked.release()))

    def objective(order):
        if now == [0]:
            with global_compiler_lock:
                now[0] += 100
                while looked.acquire(blocking=False):
                    pass
                for _ in range(2):  # The first look may have begun too soon.
                    looked.acquire(timeout=10)  # It times out only if the supervisor has wrongly left.
            now[0] += 2
        return order[0]

    result = deplib.minimize(objective, 5, evaluations=50, seconds=10)
    assert (result.stopped, result.evaluations, result.seconds) == ("budget", 50, pytest.approx(2))


@pytest.mark.parametrize("elsewhere", [on_another_thread, seconds_counted], ids=["thread", "search"])
def test_what_others_compile_does_not_hold_our_clock(now, elsewhere):
    def compile_for_three_seconds():
        with global_compiler_lock:
            now[0] += 3

    assert seconds_counted(lambda: elsewhere(compile_for_three_seconds)) == 3


def test_a_kernel_that_a_searchs_pool_compiles_holds_its_clock(now, monkeypatch):
    def slow_miss(*_):
        now[0] += 100

    monkeypatch.setattr(cache._SharedCache, "load_overload", slow_miss)
    monkeypatch.setattr(cache._SharedCache, "save_overload", slow_miss)
    step = jit.kernel(lambda x: x + 1)
    assert seconds_counted(lambda: on_another_thread(lambda: step(1))) == 0 and now == [200]


def test_compiling_is_not_counted_as_a_runs_processor_time(monkeypatch):
    spent = [0.0]
    monkeypatch.setattr(clock.time, "thread_time", lambda: spent[0])

    def run():
        began = clock.processor_time()
        with global_compiler_lock:
            spent[0] += 100
        spent[0] += 2
        return clock.processor_time() - began

    assert on_another_thread(run) == 2
