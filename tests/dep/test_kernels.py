"""The vector kernels against plain code."""

import math
from collections import Counter

import numpy as np
import pytest
from helpers import plain_flow_time, random_instance
from scipy import stats

import deplib
from deplib import operators
from deplib import permutations as group
from deplib._core.flow_time import flow_times, new_shop, remember_prefixes
from deplib._core.orders import count_inversions
from deplib._core.shuffles import transpose
from deplib._core.stream import new_stream
from deplib._dep.fast.crossover import cross
from deplib._dep.fast.lengths import add_between_blocks, count_within_blocks
from deplib._dep.fast.mutation import mutate
from deplib._dep.fast.population import new_brood, new_population, restart, set_member
from deplib._dep.fast.rules import new_rules
from deplib._dep.fast.walk import begin_walk, walk
from deplib._dep.plain import draw_cuts, draw_parents
from deplib._plumbing.supervisor import new_flag
from deplib._solver.annealing import new_moves, score_moves


def random_population(size, jobs):
    population = new_population(size, jobs, np.int64)
    restart(population, -1, 0.5, new_stream(jobs))
    return population, new_brood(population)


def exact_distribution(order, swaps):
    law = {order: 1.0}
    for _ in range(swaps):
        after = Counter()
        for state, chance in law.items():
            descents = [i for i in range(len(state) - 1) if state[i] > state[i + 1]]
            for i in descents:
                after[(*state[:i], state[i + 1], state[i], *state[i + 2 :])] += chance / len(descents)
        law = after
    return law


def fit(seen, law):
    assert set(seen) <= set(law)
    return stats.chisquare([seen[state] for state in law], [seen.total() * p for p in law.values()]).pvalue


def test_the_walk_has_the_distribution_of_rand_bs():
    # Lanes share their draws, so each lane's sample is taken over separate walks.
    cases = {0: ((4, 3, 2, 1, 0), 5), 17: ((3, 4, 0, 2, 1), 3), 63: ((4, 2, 3, 1, 0), 7)}
    brood, stream = random_population(64, 5)[1], new_stream(1)
    seen = {lane: Counter() for lane in cases}
    for _ in range(10_000):
        for lane, (order, swaps) in cases.items():
            brood.lanes[lane // 32, :5, lane % 32], brood.swaps[lane] = order, swaps
        begin_walk(brood, 5, stream)
        while brood.swaps.any():
            walk(brood, 5, stream)
        for lane in cases:
            seen[lane][tuple(brood.lanes[lane // 32, :5, lane % 32].tolist())] += 1
    for lane, case in cases.items():
        assert fit(seen[lane], exact_distribution(*case)) > 0.001
    assert fit(seen[0], dict.fromkeys(seen[0], 1 / len(seen[0]))) < 1e-9, (
        "the test cannot tell distributions apart"
    )


ROUNDINGS = {"nearest": lambda share: math.floor(share + 0.5), "up": math.ceil}
each_version = pytest.mark.parametrize(("direction", "rounding"), [("authors", "nearest"), ("text", "up")])


@each_version
def test_the_engine_and_the_single_operator_make_mutants_with_one_distribution(direction, rounding):
    population, brood = random_population(4, 5)
    rules, stream = (
        new_rules(deplib.Settings(scale=0.4, direction=direction, rounding=rounding)),
        new_stream(1),
    )
    members, law = population.members[1:4, :5].astype(int), Counter()
    population.scales[:] = 0.4
    for base, plus, minus in (members[list(trio)] for trio in np.ndindex(3, 3, 3) if len(set(trio)) == 3):
        d, length = group.difference(plus, minus), group.kendall_distance(plus, minus)
        kept = ROUNDINGS[rounding](0.4 * length)
        walk = (tuple(d), length - kept) if direction == "text" else (tuple(group.inverse(d)), kept)
        for left, chance in exact_distribution(*walk).items():
            law[tuple(base[list(left)] if direction == "text" else base[d][list(left)])] += chance / 6
    engine, one_by_one, random = Counter(), Counter(), np.random.default_rng(1)
    for _ in range(4000):
        mutate(population, brood, rules, stream, new_flag())
        engine[tuple(brood.mutants[0, :5].tolist())] += 1
        one_by_one[
            tuple(
                operators.differential_mutation(
                    *random.permutation(members), 0.4, random, direction=direction, rounding=rounding
                )
            )
        ] += 1
    assert min(fit(engine, law), fit(one_by_one, law)) > 0.001


@pytest.mark.parametrize("jobs", [1, 2, 5, 32, 33, 64, 65, 255, 256, 257, 300])
def test_mutants_and_children_at_the_edges_of_the_lane_types(jobs):
    population, brood = random_population(70, jobs)
    for individual, order in enumerate([np.arange(jobs), np.arange(jobs)[::-1]] * 35):
        set_member(population, individual, order.astype(np.uint16))
    rules, stream = new_rules(deplib.Settings(scale=0.5, cuts="interior")), new_stream(1)
    mutate(population, brood, rules, stream, new_flag())
    whole = jobs * (jobs - 1) // 2
    lengths = {group.kendall_distance(mutant[:jobs], np.arange(jobs)) for mutant in brood.mutants[:70]}
    assert {whole // 2, math.ceil(whole / 2)} & lengths and lengths <= {
        0,
        whole // 2,
        math.ceil(whole / 2),
        whole,
    }

    # What mutation leaves in the padding depends on the processor, so crossover must not care.
    padding = brood.mutants[:, jobs:]
    padding[:] = np.random.default_rng(jobs).integers(brood.mutants.shape[1], size=padding.shape)
    replay = stream.copy()
    cross(population, brood, rules, stream)
    for individual in range(70):
        cuts = draw_cuts(jobs, True, replay)
        assert jobs < 4 or 0 < cuts[0] < cuts[1] < jobs - 1
        expected = operators.tpii(
            population.members[individual, :jobs], brood.mutants[individual, :jobs], *cuts
        )
        assert np.array_equal(brood.children[2 * individual : 2 * individual + 2, :jobs], expected)


@pytest.mark.parametrize("jobs", [1, 61, 64, 65, 129, 256, 257, 1023, 1024, 1025])
def test_inversions_are_counted_exactly(jobs):
    population, brood = random_population(32, jobs)
    set_member(population, 0, np.arange(jobs, dtype=np.uint16)[::-1].copy())
    width, sign = brood.lanes.shape[2], 128 if jobs <= 256 else 0
    for rows, lanes in zip((population.members, population.places), brood.lanes):
        transpose(rows, 0, width, jobs, lanes, sign)
    count_within_blocks(brood.lanes[0], jobs, brood.swaps)
    add_between_blocks(brood.lanes[1], jobs, -sign, brood.swaps)
    orders = population.members[:width, :jobs].astype(np.int64)
    assert brood.swaps[:width].tolist() == [count_inversions(order) for order in orders]


@each_version
@pytest.mark.parametrize("jobs", [200, 300])
def test_each_mutant_lies_its_share_of_the_way_along_its_difference(direction, rounding, jobs):
    # With one F, the parents are drawn in the members' order. A pair of vectors holds all 30.
    population, brood = random_population(30, jobs)
    population.scales[:] = scale = 0.9
    rules, stream = (
        new_rules(deplib.Settings(scale=scale, direction=direction, rounding=rounding)),
        new_stream(1),
    )
    mutate(population, brood, rules, stream.copy(), new_flag())
    for individual, mutant in enumerate(brood.mutants[:30, :jobs]):
        base, plus, minus = population.members[list(draw_parents(individual, 30, stream)), :jobs]
        whole, end = group.kendall_distance(plus, minus), base[group.difference(plus, minus)]
        assert group.kendall_distance(base, mutant) == ROUNDINGS[rounding](scale * whole)
        assert group.kendall_distance(mutant, end) == whole - ROUNDINGS[rounding](scale * whole)


SHAPES = [
    (1, 1, 99),
    (9, 16, 255),
    (40, 17, 99),
    (33, 9, 600),
    (300, 3, 99),
    (50, 5, 10**5),
    (21, 7, 10**9),
    (127, 6, 99),
    (128, 21, 99),
]


@pytest.mark.parametrize("shape", SHAPES)
def test_lane_evaluation_matches_the_recurrence(shape):
    instance, (population, brood) = random_instance(*shape), random_population(45, shape[0])
    flow_times(new_shop(instance._ticks), population.members, 45, brood.fitness)
    expected = [plain_flow_time(instance.times.tolist(), row[: shape[0]]) for row in population.members[:45]]
    assert brood.fitness[:45].tolist() == expected


@pytest.mark.parametrize("time", [2**16 // 5 - 1, 2**16 // 4, 2**32 // 5 - 1, 2**32 // 4])
def test_no_overflow_where_the_lane_type_changes(time):
    assert deplib.dep(deplib.Instance(np.full((3, 2), time)), 500, seed=1).total_flow_time == 9 * time


@pytest.mark.parametrize("shape", SHAPES[1:])
@pytest.mark.parametrize("swap", [False, True])
def test_annealing_scores_its_moves_exactly(shape, swap):
    instance, random = random_instance(*shape), np.random.default_rng(1)
    shop, moves = new_shop(instance._ticks), new_moves(instance._ticks)
    for _ in range(10):
        order, source = (
            random.permutation(instance.jobs).astype(np.uint16),
            int(random.integers(instance.jobs)),
        )
        nearby = random.integers(source - 20, source + 20, len(moves.targets))
        moves.targets[:] = np.sort(nearby.clip(0, instance.jobs - 1))
        remember_prefixes(shop, order, 0)
        score_moves(shop, moves, order, source, swap)
        for target, total in zip(moves.targets.tolist(), moves.totals):
            moved = order.tolist()
            if swap:
                moved[source], moved[target] = moved[target], moved[source]
            else:
                moved.insert(target, moved.pop(source))
            assert total == deplib.total_flow_time(instance, moved)
