import warnings
from types import SimpleNamespace

import pytest

import deplib
from deplib._plumbing import supervisor

TA111 = deplib.taillard("ta111")
SEARCHES = {
    "dep": lambda: deplib.dep(TA111, seconds=60),
    "minimize": lambda: deplib.minimize(lambda order: deplib.total_flow_time(TA111, order), 500, seconds=60),
    "beam": lambda: deplib.beam(TA111, seconds=60),
    "solve": lambda: deplib.solve(TA111, seconds=60),
}
pytestmark = pytest.mark.usefixtures("ctrl_c_in_each_search")


@pytest.fixture(autouse=True)
def now(monkeypatch):
    """The time of day, which passes only when a test says so."""
    now = [0.0]
    monkeypatch.setattr(supervisor, "time", SimpleNamespace(monotonic=lambda: now[0]))
    return now


@pytest.mark.parametrize("name", SEARCHES)
def test_one_press_warns_and_a_second_stops_a_loop(name, now):
    results = []
    with pytest.warns(RuntimeWarning, match="Ctrl-C") as caught, pytest.raises(KeyboardInterrupt):
        for _ in range(2):
            results.append(SEARCHES[name]())
            now[0] += 2.5
    (result,) = results
    assert result.stopped == "interrupt" and result.value == deplib.total_flow_time(TA111, result.order)
    assert caught.pop(RuntimeWarning).filename == __file__


def test_presses_far_apart_each_warn_even_in_the_same_words(now):
    with warnings.catch_warnings(record=True, action="default") as caught:
        for _ in range(3):
            assert SEARCHES["dep"]().stopped == "interrupt"
            now[0] += 3
    assert sum("Ctrl-C" in str(warning.message) for warning in caught) == 3
