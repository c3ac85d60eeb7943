"""What the chapter on the rivals says of runs whose outcome is known."""

import pandas as pd
import pytest
from support.evidence import rival_runs
from support.evidence.results import PROGRAM, table1


def made_up(method, convergence, seconds=10.0, budget=1000, instances=rival_runs.LARGER):
    run = {"method": method, "convergence": convergence, "seconds": seconds, "budget": budget}
    same = {"evaluations": budget, "full_budget": 1000, "best": 100}
    return pd.DataFrame(
        run | same | {"instance": name, "seed": seed + 1}
        for name in instances
        for seed in range(rival_runs.SEEDS[name])
    )


DEP = made_up(PROGRAM, [(1, 120), (100, 110), (250, 105), (900, 101)])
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
    assert bounds == (-1, 1) and text == "DEP cannot be told from AGA-like"


def leads_of(*leads):
    return pd.DataFrame({"instance": rival_runs.LARGER, "least": leads, "most": leads})


def test_a_lead_needs_an_interval_that_leaves_out_zero():
    steady, uneven = leads_of(1, 2, 1, 2, 1, 2), leads_of(3, 0.001, -0.001, -1, 2, 1)
    assert (
        rival_runs.answer({"A": uneven, "B": steady, "C": steady})
        == "DEP leads B and C; it cannot be told from A"
    )
    assert "ahead on 3 of the 6 instances, and behind on 1." in rival_runs.on_lead("A", uneven)


def test_a_missing_run_is_noticed():
    runs = rival_runs.load(table1())
    assert not rival_runs.missing(runs)
    lost = runs.eval("instance == 'ta081' and method == 'aga' and budget == full_budget")
    assert rival_runs.missing(runs[~lost]) == {("ta081", "aga", 1)}


@pytest.mark.parametrize(
    ("label", "by", "said"),
    [
        ("GM-EDA", 0.3, "within the margin"),
        ("GM-EDA", -0.4, "**a miss**: ours is better"),
        ("VNS4-like", -0.4, "as we allowed for"),
        ("VNS4-like", 0.4, "**a miss**: ours is worse"),
    ],
)
def test_a_miss_is_called_one(label, by, said):
    assert said in rival_runs.on_agreement(label, pd.Series({"ta001": by}))
