import sqlite3
from decimal import Decimal
from fractions import Fraction

import numba
import numpy as np
import pytest

import deplib
from deplib._dep.fast.evolution import Evolution


def displacement(order):
    return np.abs(order - np.arange(len(order))).sum() - 50.5


def test_it_is_the_flow_shops_own_algorithm():
    instance, calls = deplib.taillard("ta001"), []

    def objective(order):
        calls.append(1)
        return deplib.total_flow_time(instance, order)

    general = deplib.minimize(objective, 20, 9_001, seed=3, population=8, patience=None, bias=0.01)
    special = deplib.dep(instance, 9_001, seed=3, population=8, start="random")
    assert general.restarts == special.restarts > 0
    assert np.array_equal(general.history, special.history) and np.array_equal(general.order, special.order)
    assert len(calls) == general.evaluations == 9_001


@pytest.mark.parametrize(
    ("size", "given", "expected"),
    [
        (40, {"evaluations": 1e4}, {"population": 6, "patience": 500, "bias": 0.3}),
        (40, {"evaluations": 1e5}, {"population": 8, "patience": 5000, "bias": 0.3}),
        (20, {"seconds": 10}, {"population": 10, "patience": 50_000, "bias": 0.3}),
        (3, {"evaluations": 20, "start": [range(3)] * 20}, {"population": 20, "patience": 1, "bias": 0.075}),
        (3, {"evaluations": 20, "bias": 0}, {"population": 6, "patience": 1, "bias": 0}),
        (20, {"evaluations": 1e4, "population": 100, "patience": None}, {}),
    ],
)
def test_the_defaults_follow_the_size_and_the_budget(monkeypatch, size, given, expected):
    monkeypatch.setattr(Evolution, "supervised", lambda run, *_, **__: run.settings)
    assert deplib.minimize(displacement, size, **given) == deplib.Settings(**expected)


def test_python_and_numba_functions_give_the_same_run():
    plain, compiled = (deplib.minimize(f, 9, 6000, seed=1) for f in (displacement, numba.njit(displacement)))
    assert plain.value == -50.5 and np.array_equal(plain.history, compiled.history)


def test_the_objective_and_the_observer_may_use_what_belongs_to_the_callers_thread():
    database, seen = sqlite3.connect(":memory:"), []

    def through_sqlite(value):
        return database.execute("select ?", [float(value)]).fetchone()[0]

    result = deplib.minimize(
        lambda order: through_sqlite(displacement(order)),
        9,
        3000,
        seed=1,
        observe=lambda snapshot: seen.append(through_sqlite(snapshot.evaluations)),
        observe_every=1000,
    )
    database.close()
    assert [spent // 1000 for spent in seen] == [0, 1, 2, 3]
    assert np.array_equal(result.history, deplib.minimize(displacement, 9, 3000, seed=1).history)


def test_a_seed_for_numbas_generator_repeats_a_noisy_objective():
    seed, noisy = numba.njit(lambda: np.random.seed(1)), numba.njit(lambda order: np.random.random())
    first, again = ((seed(), deplib.minimize(noisy, 5, 200, seed=1).value) for _ in range(2))
    assert first == again


def test_an_objective_may_change_its_argument():
    def spoiler(order):
        value = displacement(order)
        order[:] = 10**6
        return value

    assert deplib.minimize(spoiler, 6, 3000, seed=1, target=-50.5).order.tolist() == list(range(6))


@pytest.mark.parametrize("kind", [Fraction, Decimal, np.array, np.float32])
def test_a_value_may_be_any_real_number(kind):
    result = deplib.minimize(lambda order: kind(displacement(order)), 6, 3000, seed=1, target=kind(-50.5))
    assert (result.value, result.stopped) == (-50.5, "target")


@pytest.mark.parametrize(
    "value",
    [np.nan, None, "1", 1j, np.complex128(1), np.array(1j), np.ones(1), [1, [2]], 10**400],
    ids=lambda value: repr(value)[:20],
)
def test_any_other_value_is_refused(value):
    with pytest.raises(deplib.InputError, match="objective must return"):
        deplib.minimize(lambda order: value, 5, 1000)


def test_an_objective_that_is_no_function_is_refused():
    with pytest.raises(deplib.InputError, match="objective must be"):
        deplib.minimize(3, 5, 1000)


def test_the_objectives_own_error_comes_through():
    with pytest.raises(ZeroDivisionError) as caught:
        deplib.minimize(lambda order: 1 / 0, 5, 1000)
    assert caught.value.best_so_far is None


@pytest.mark.parametrize("calls", [3, 450])
@pytest.mark.parametrize(("fail", "error"), [(lambda: 1 / 0, ZeroDivisionError), (str, deplib.InputError)])
def test_a_late_error_carries_the_best_so_far(calls, fail, error):
    seen = []

    def objective(order):  # Each order is better than the last.
        seen.append(order.tolist())
        return -len(seen) if len(seen) <= calls else fail()

    with pytest.raises(error, match="best_so_far") as caught:
        deplib.minimize(objective, 30, 1000, seed=1)
    best = caught.value.best_so_far
    assert (best.order.tolist(), best.value) == (seen[calls - 1], -calls)
    assert (best.evaluations, best.stopped) == (calls, "error")


def test_a_numba_objectives_late_nan_carries_the_best_so_far():
    objective = numba.njit(lambda order: np.abs(order - np.arange(9)).sum() or np.nan)
    with pytest.raises(deplib.InputError, match="NaN") as caught:
        deplib.minimize(objective, 9, 50_000, seed=1)
    best = caught.value.best_so_far
    assert best.evaluations > 20 and best.value == objective(best.order)
