import numpy as np
import pandas as pd
import pytest
from helpers import DATA
from scipy import stats

import deplib
from deplib import analysis

ALGORITHMS = ["aga", "vns4", "gm_eda", "hgm_eda", "dep"]


def test_arpd_and_rebasing():
    assert analysis.arpd([101, 103], 100) == pytest.approx(2)
    assert analysis.rebase(2, 100, 80) == pytest.approx(analysis.arpd([101, 103], 80))
    assert np.isnan(analysis.rebase(np.nan, 100, 80))


@pytest.mark.parametrize("seed", range(5))
def test_friedman_matches_scipy_with_ties(seed):
    scores = np.random.default_rng(seed).integers(0, 4, (10, 5))
    ours, theirs = analysis.friedman(scores), stats.friedmanchisquare(*scores.T)
    assert (ours.statistic, ours.p_value) == pytest.approx((theirs.statistic, theirs.pvalue))


def test_a_worked_example():
    # Rank sums 9, 15, 24 over 8 instances: chi-square is 12 / (8 * 3 * 4) * (81 + 225 + 576) - 3 * 8 * 4.
    test = analysis.friedman([[1, 2, 3]] * 7 + [[2, 1, 3]])
    assert test.mean_ranks.tolist() == [1.125, 1.875, 3] and test.statistic == pytest.approx(14.25)
    # The standard error is 1/2, so z is 1.5 and 3.75; normal tables give 0.13361 and 0.00017683.
    expected = [np.nan, 0.13361, 1 - (1 - 0.00017683) ** 2]
    assert analysis.post_hoc(test.mean_ranks, 8, control=0) == pytest.approx(expected, rel=1e-4, nan_ok=True)


def test_finner_never_lets_a_larger_p_value_come_out_smaller():
    assert analysis.finner([0.5, 0.011, 0.01]) == pytest.approx([0.5, 1 - 0.99**3, 1 - 0.99**3])


def test_finner_keeps_a_tiny_p_value():
    assert analysis.finner([1e-30, 1]) == pytest.approx([2e-30, 1], rel=1e-9, abs=0)


def test_a_row_with_an_empty_cell_is_left_out():
    test = analysis.friedman([[1, 2, 3], [3, np.nan, 1], [1, 3, 2]])
    assert (test.instances, test.mean_ranks.tolist()) == (2, [1, 2.5, 2.5])
    with pytest.raises(deplib.InputError, match="every row"):
        analysis.friedman([[1, np.nan], [2, np.nan]])


def test_all_ties_are_no_evidence():
    assert analysis.friedman(np.zeros((4, 3))).p_value == 1


def test_ranks_match_table_1_wherever_it_is_whole():
    table, published = pd.read_csv(DATA / "table1.csv"), pd.read_csv(DATA / "table1_ranks.csv")
    compared = 0
    for size, expected in published.iterrows():
        scores = table[ALGORITHMS][10 * size : 10 * size + 10]
        if scores.notna().all(axis=None):
            rounding = 0.05 if expected.jobs == 50 else 0
            assert analysis.friedman(scores).mean_ranks == pytest.approx(
                expected[ALGORITHMS].to_numpy(), abs=rounding + 1e-9
            )
            compared += 1
    assert compared == 8
