"""A user's own crossover and mutation, compiled and in plain Python."""

import threading

import numba
import numpy as np
import pytest

import deplib
from deplib import toolkit
from deplib._dep import plain

TA001 = deplib.taillard("ta001")


def tpii(member, mutant, stream):
    first, last = plain.draw_cuts(len(member), False, stream)
    return plain.tpii_child(member, mutant, first, last), plain.tpii_child(mutant, member, first, last)


def one_swap(base, plus, minus, scale, stream):
    one, other = toolkit.below(stream, len(base)), toolkit.below(stream, len(base))
    base[one], base[other] = base[other], base[one]
    return base


def outcome(**operators):
    result = deplib.dep(TA001, 6001, seed=1, population=8, **operators)
    assert result.value == deplib.total_flow_time(TA001, result.order) and result.evaluations == 6001
    return result.history.tolist(), result.order.tolist(), result.restarts


@pytest.mark.parametrize("prepared", [numba.njit, lambda function: function], ids=["numba", "Python"])
def test_our_crossover_given_as_the_users_own_makes_our_run(prepared):
    assert outcome(crossover=prepared(tpii)) == outcome()


def test_a_single_child_costs_one_evaluation():
    assert outcome(crossover=lambda member, mutant, stream: mutant) == outcome(crossover=False)


def test_a_mutation_gives_one_run_compiled_and_in_python():
    assert outcome(mutation=numba.njit(one_swap)) == outcome(mutation=one_swap) != outcome()


def test_a_mutation_is_given_three_other_members_and_the_trials_f():
    calls, seen = [], []

    def recording(*given):
        calls.append([np.copy(item).tolist() for item in given[:4]] + [threading.current_thread()])
        return given[0]

    deplib.dep(TA001, 24, seed=1, population=8, scale=0.3, mutation=recording, observe=seen.append)
    members = seen[0].population.tolist()
    assert len(calls) == 1 + 8
    for individual, (*parents, scale, thread) in enumerate(calls[1:]):
        assert len({individual, *map(members.index, parents)}) == 4
        assert scale == 0.3 and thread is threading.current_thread()


def test_minimize_takes_them_too():
    general = deplib.minimize(
        lambda order: deplib.total_flow_time(TA001, order),
        20,
        900,
        seed=1,
        population=8,
        patience=None,
        bias=0.01,
        mutation=one_swap,
    )
    special = deplib.dep(TA001, 900, seed=1, population=8, start="random", mutation=one_swap)
    assert np.array_equal(general.history, special.history)


def test_a_seed_repeats_an_operator_that_draws_from_numbas_generator():
    shuffle = numba.njit(
        lambda member, mutant, stream: np.random.permutation(mutant) if np.random.random() < 0.5 else mutant
    )
    assert outcome(crossover=shuffle) == outcome(crossover=shuffle)


@pytest.mark.parametrize(
    ("crossover", "cause"),
    [
        (lambda member, mutant, stream: None, "returned None"),
        (lambda member, mutant, stream: member[1:], "19 items"),
        (lambda member, mutant, stream: member + 1, "contains 20"),
        (lambda member, mutant, stream: (member, 0 * mutant), "0 is repeated"),
        (lambda member, mutant, stream: (member, member, member), "flat list"),
        (lambda member, mutant: member, r"cannot call crossover\(member, mutant, stream\)"),
        (numba.njit(lambda member, mutant, stream: member.no_such_thing), "cannot call"),
        ("ox", "True, False or a function"),
    ],
)
def test_a_mistake_is_explained_before_the_run(crossover, cause):
    with pytest.raises(deplib.InputError, match=cause):
        deplib.dep(TA001, 1000, crossover=crossover)


def rarely_wrong(member, mutant, stream):
    if toolkit.below(stream, 300) == 0:
        mutant[0] = mutant[1]
    return member, mutant


@pytest.mark.parametrize("crossover", [rarely_wrong, numba.njit(rarely_wrong)], ids=["Python", "numba"])
def test_a_rare_mistake_is_caught_and_carries_the_best_so_far(crossover):
    with pytest.raises(deplib.InputError, match="your crossover must") as caught:
        deplib.dep(TA001, 10**5, seed=1, crossover=crossover)
    best = caught.value.best_so_far
    assert best.stopped == "error" and best.value == deplib.total_flow_time(TA001, best.order)


@pytest.mark.parametrize("jobs", [1, 20, 64, 65, 300])
def test_nothing_but_a_permutation_reaches_the_engine(jobs):
    from deplib._dep.fast.own_operators import _stored

    row, order = np.zeros(jobs, np.uint16), np.random.default_rng(1).permutation(jobs)
    assert _stored(row, order, jobs) and np.array_equal(row, order)
    assert not _stored(row, order[1:], jobs) and not _stored(row, order + 0.5, jobs)
    for place in range(jobs):
        for wrong in {
            -1,
            jobs,
            order[place] + 64,
            order[place] - 64,
            order[place] + 2**16,
            order[place - 1],
        } - {order[place]}:
            assert not _stored(row, np.where(np.arange(jobs) == place, wrong, order), jobs)
    assert np.array_equal(row, order)
