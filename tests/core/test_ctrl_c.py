import pytest

import deplib

TA111 = deplib.taillard("ta111")
SEARCHES = {
    "dep": lambda: deplib.dep(TA111, seconds=60),
    "dep, observed": lambda: deplib.dep(TA111, seconds=60, observe=lambda snapshot: None, observe_every=1),
    "beam": lambda: deplib.beam(TA111, seconds=60),
    "solve": lambda: deplib.solve(TA111, seconds=60),
}


def check(caught):
    best = caught.value.best_so_far
    assert best.stopped == "interrupt" and best.value == deplib.total_flow_time(TA111, best.order)


@pytest.mark.parametrize("name", SEARCHES)
def test_the_first_press_raises_and_carries_the_best_so_far(name, ctrl_c_in_each_search):
    with pytest.raises(KeyboardInterrupt) as caught:
        SEARCHES[name]()
    check(caught)


def test_a_press_inside_an_objective_does_the_same():
    calls = []

    def objective(order):
        calls.append(order)
        if len(calls) == 30:
            raise KeyboardInterrupt
        return deplib.total_flow_time(TA111, order)

    with pytest.raises(KeyboardInterrupt) as caught:
        deplib.minimize(objective, 500, seconds=60)
    check(caught)
    assert caught.value.best_so_far.evaluations == 29
