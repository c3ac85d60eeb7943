"""The Mallows model against its definition."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from scipy import stats

from deplib._core.rows import new_rows
from deplib._core.search import BATCH
from deplib._core.stream import new_stream
from deplib._rivals import mallows
from deplib._rivals.gm_eda import most_theta

CENTRE, THETAS = [3, 0, 4, 2, 1], [0.9, 0.2, 0.6, 0.4]


def lags(order, centre):
    return [
        sum(order.index(later) < order.index(job) for later in centre[j:]) for j, job in enumerate(centre)
    ]


def drawn(centre, thetas, count):
    model, rows, stream = mallows.new_model(len(centre), 1, 5), new_rows(count, len(centre)), new_stream(1)
    model.centre[:] = centre
    for j, theta in enumerate(thetas):
        mallows.set_ratio(model, j, math.exp(-theta))
    for first in range(0, count, BATCH):
        mallows.sample(model, rows[first:], BATCH, stream)
    return rows


def learnt(orders, cap):
    jobs = len(orders[0])
    model, rows = mallows.new_model(jobs, len(orders), cap), new_rows(len(orders), jobs)
    rows[: len(orders), :jobs] = orders
    mallows.learn(model, rows, np.arange(len(orders)))
    # The chances of lags 1 and 0 stand in the ratio exp(-theta).
    return model.centre.tolist(), [
        -math.log((row[0] - row[1]) / (1 - row[0])) for row in model.tails[:-1] / 2**32
    ]


def test_the_sampler_follows_the_exact_law_on_five_items():
    count, orders = 20_000, list(itertools.permutations(range(5)))
    seen = Counter(map(tuple, drawn(CENTRE, THETAS, count)[:count, :5].tolist()))
    weights = np.exp([-np.dot(THETAS, lags(order, CENTRE)[:4]) for order in orders])
    assert set(seen) <= set(orders)
    assert stats.chisquare([seen[order] for order in orders], count * weights / weights.sum()).pvalue > 0.01


@pytest.mark.parametrize("choices", [2, 5, 50, 500])
@pytest.mark.parametrize("theta", [0.002, 0.1, 1, 3.3, 5.4])
def test_theta_is_recovered_from_its_mean_lag(theta, choices):
    mean = np.average(range(choices), weights=np.exp(-theta * np.arange(choices)))
    ratio = mallows.fitted_ratio(mean, choices, mallows.ratio_of(5.5), mallows.ratio_of(0.001))
    assert -math.log(ratio) == pytest.approx(theta, abs=1e-4)


def test_learning_recovers_the_model_that_was_sampled():
    thetas = [1.5, 0.8, 1.2, 1.0]
    centre, found = learnt(drawn(CENTRE, thetas, 4000)[:4000, :5], cap=5)
    assert centre == CENTRE and found == pytest.approx(thetas, abs=0.08)


def test_theta_stays_within_its_limits_and_a_tie_goes_to_the_lower_job():
    assert learnt([CENTRE] * 3, cap=1.4) == (CENTRE, pytest.approx([1.4] * 4))
    assert learnt([[2, 1, 0], [0, 1, 2]], cap=1.4) == ([0, 1, 2], pytest.approx([0.001] * 2, rel=1e-4))


def test_the_cap_is_that_of_the_nearest_size():
    assert [most_theta(*size) for size in [(50, 10), (7, 3), (90, 18), (200, 5)]] == [2.8, 1.5, 4.7, 5.3]
