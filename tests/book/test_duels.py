"""Duels between runs whose outcome is known."""

import pandas as pd
import pytest
from support.evidence import duels, plans
from support.evidence.results import REPLICA


def made_up(method, convergence, seconds=10.0, budget=1000, instances=plans.SIX):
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
    pairs = duels.duels(pd.concat(runs), "aga", equal_time)
    return pairs.least.mean(), pairs.most.mean()


@pytest.mark.parametrize(("spent", "bounds"), [(1, (9, 9)), (63, (9, 9)), (64, (7, 9)), (100, (7, 7))])
def test_a_value_is_a_range_where_an_improvement_may_be_unrecorded(spent, bounds):
    assert duels.best_after([(1, 9), (100, 7), (300, 5)], spent) == bounds


def test_a_lead_in_evaluations_can_be_lost_by_the_clock():
    assert lead(DEP, QUICK, equal_time=False) == (2, 2)
    assert lead(DEP, QUICK, equal_time=True) == (-7, -2)  # DEP is read at 200 evaluations.


def test_a_longer_run_counts_only_by_the_clock():
    longer = made_up("aga", [(1, 120), (500, 103), (4000, 102), (7000, 100)], seconds=16.0, budget=8000)
    assert lead(DEP, longer, QUICK, equal_time=False) == (2, 2)
    assert lead(DEP, longer, QUICK, equal_time=True) == (-1, 1)
