"""What the chapter on the rivals says of runs whose outcome is known."""

import pandas as pd
import pytest
from support.evidence import rival_runs
from support.evidence.results import REPLICA


def made_up(method, convergence, seconds=10.0, budget=1000, instances=rival_runs.LARGER):
    run = {"method": method, "convergence": convergence, "seconds": seconds, "budget": budget}
    same = {"evaluations": budget, "full_budget": 1000, "best": 100, "jobs": 50}
    return pd.DataFrame(
        run | same | {"instance": name, "seed": seed + 1}
        for name in instances
        for seed in range(3 if name < "ta061" else 1)
    )


DEP = made_up(REPLICA, [(1, 120), (100, 110), (250, 105), (900, 101)])
QUICK = made_up("aga", [(1, 120), (500, 103)], seconds=2.0)


def lead(*runs, equal_time):
    pairs = rival_runs.duels(pd.concat(runs), "aga", equal_time)
    return (pairs.least.mean(), pairs.most.mean()), rival_runs.answer({"AGA-like": pairs})


@pytest.mark.parametrize(("spent", "bounds"), [(1, (9, 9)), (63, (9, 9)), (64, (7, 9)), (100, (7, 7))])
def test_a_value_is_a_range_where_an_improvement_may_be_unrecorded(spent, bounds):
    assert rival_runs.best_after([(1, 9), (100, 7), (300, 5)], spent) == bounds


def test_a_lead_in_evaluations_can_be_lost_by_the_clock():
    bounds, text = lead(DEP, QUICK, equal_time=False)
    assert bounds == (2, 2) and text == "DEP leads AGA-like"
    bounds, text = lead(DEP, QUICK, equal_time=True)  # DEP is read at 200 evaluations.
    assert bounds == (-7, -2) and text == "DEP trails AGA-like"


def test_a_longer_run_counts_only_by_the_clock():
    longer = made_up("aga", [(1, 120), (500, 103), (4000, 102), (7000, 100)], seconds=16.0, budget=8000)
    assert lead(DEP, longer, QUICK, equal_time=False)[0] == (2, 2)
    bounds, text = lead(DEP, longer, QUICK, equal_time=True)
    assert bounds == (-1, 1) and text == "DEP shows no significant difference from AGA-like"


def leads_of(*leads):
    return pd.DataFrame({"instance": rival_runs.LARGER, "least": leads, "most": leads})


def test_a_lead_needs_an_interval_that_leaves_out_zero():
    steady, uneven = leads_of(1, 2, 1, 2, 1, 2), leads_of(3, 0.001, -0.001, -1, 2, 1)
    assert (
        rival_runs.answer({"A": uneven, "B": steady, "C": steady})
        == "DEP leads B and C, and shows no significant difference from A"
    )
    assert rival_runs.scores({"A": uneven}).loc["A"].tolist() == [3, 2, 1, "-0.71 to +2.38"]


def test_a_range_that_includes_zero_is_no_win_and_no_loss():
    pairs = leads_of(-1, -1, -1, 0, 0, 1).assign(most=[-0.5, 0, 1, 0, 1, 2])
    assert rival_runs.scores({"A": pairs}).loc["A", ["wins", "ties", "losses"]].tolist() == [1, 4, 1]


@pytest.mark.parametrize(("seconds", "by_time"), [(10.0, "the answer is the same."), (2.0, "DEP trails AGA")])
def test_the_headline_gives_both_answers_and_the_sample(seconds, by_time):
    rivals = [QUICK.assign(method=name, seconds=seconds) for name in rival_runs.LABELS | rival_runs.FROM_LR]
    text = rival_runs.headline(pd.concat([DEP, *rivals]))
    assert "budget, DEP leads AGA-like" in text
    assert f"processor time, from their usual starts, {by_time}" in text
    assert text.endswith("6 instances, with 1 to 3 seeds on those of 50 jobs.")
