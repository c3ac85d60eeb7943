import itertools

import numpy as np
import pytest

from deplib import InputError, operators
from deplib import permutations as group


@pytest.mark.parametrize("size", range(1, 7))
@pytest.mark.parametrize(
    ("generators", "distance"),
    [
        (group.adjacent_swaps, group.kendall_distance),
        (group.transpositions, group.cayley_distance),
        (group.insertions, group.ulam_distance),
    ],
)
def test_distances_match_breadth_first_search(size, generators, distance):
    start, moves = tuple(np.random.default_rng(size).permutation(size)), generators(size)
    depth, queue = {start: 0}, [start]
    for order in queue:
        for move in moves:
            if (neighbour := tuple(order[i] for i in move)) not in depth:
                depth[neighbour] = depth[order] + 1
                queue.append(neighbour)
    assert depth == {order: distance(start, order) for order in itertools.permutations(range(size))}


def test_difference_leads_from_start_to_end():
    assert group.compose([1, 2, 0], [0, 2, 1]).tolist() == [1, 0, 2]
    start, end = (np.random.default_rng(seed).permutation(30) for seed in (1, 2))
    assert group.compose(start, group.difference(end, start)).tolist() == end.tolist()


@pytest.mark.parametrize("seed", range(20))
def test_rand_bs_sorts_with_the_fewest_swaps(seed):
    order = np.random.default_rng(seed).permutation(1 + seed).tolist()
    for place in group.rand_bs(order, seed):
        assert order[place] > order[place + 1]
        order[place : place + 2] = order[place + 1], order[place]
    assert order == sorted(order)


@pytest.mark.parametrize("direction", ["authors", "text"])
@pytest.mark.parametrize("factor", [0, 0.3, 0.5, 1])
def test_a_scaled_permutation_lies_on_a_shortest_path(direction, factor):
    order, identity = np.random.default_rng(1).permutation(15), np.arange(15)
    length, part = group.kendall_distance(order, identity), group.scale(order, factor, 1, direction=direction)
    assert group.kendall_distance(part, identity) == np.ceil(factor * length)
    assert group.kendall_distance(part, order) == length - np.ceil(factor * length)


def test_tpii_by_hand():
    one, other = operators.tpii([0, 1, 2, 3, 4, 5], [5, 3, 1, 4, 2, 0], 2, 3)
    assert (one.tolist(), other.tolist()) == ([5, 1, 2, 3, 4, 0], [0, 2, 1, 4, 3, 5])


@pytest.mark.parametrize(
    ("trial", "current", "chance"),
    [
        (999, 1000, 1),
        (1000, 1000, 0.01),
        (1004, 1000, 0.006),
        (1020, 1000, 0),
        (1, 0, 0),
        (-996, -1000, 0.006),
    ],
)
def test_equation_6(trial, current, chance):
    assert operators.survival_chance(trial, current) == pytest.approx(chance)


@pytest.mark.parametrize(
    "call",
    [
        lambda: group.compose([0, 1], [0, 1, 2]),
        lambda: group.inverse([1, 2]),
        lambda: group.rand_bs([0, 0]),
        lambda: group.rand_bs([0, 1], seed=-1),
        lambda: group.scale([0, 1], 1.5),
        lambda: group.scale([0, 1], 0.5, direction="up"),
        lambda: operators.tpii([0, 1, 2], [2, 1, 0], 2, 1),
        lambda: operators.tpii([0, 1, 2], [2, 1, 0], 0, 3),
    ],
)
def test_bad_arguments_are_refused(call):
    with pytest.raises(InputError):
        call()
