"""The studies' rules, on made-up runs whose right verdict is known."""

import math
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support.evidence import effects, load, plans, results
from support.evidence.effects import Effect
from support.evidence.results import REPLICA
from support.evidence.studies import descents, rules, table_search
from support.wording import ideas, rivals

TABLE = results.table1()


def made_up(levels, measure="gap", noise=0.001, instances=plans.SIX):
    """Five seeds of each method, close round its level."""
    rows = pd.DataFrame(product(instances, levels, plans.SEEDS), columns=load.KEY[:3])
    return rows.assign(**{measure: rows.method.map(levels) * (1 + noise * (rows.seed - 3))})


def test_intervals_that_hold_together_are_bonferronis():
    random = np.random.default_rng(1)
    old, new = random.normal(0, 1, 20), random.normal(1, 3, 5)
    runs = pd.DataFrame({"instance": "a", "method": [REPLICA] * 20 + ["new"] * 5, "gap": [*old, *new]})
    for effect, test in [
        (
            rules.gap_effects(runs, dict.fromkeys("abcde", "new"))["a"],
            stats.ttest_ind(new, old, equal_var=False),
        ),
        (effects.above(runs[20:], pd.Series({"a": 0.0, "b": 9.0}), 5), stats.ttest_1samp(new, 0)),
    ]:
        bounds = effect.mean - effect.reach, effect.mean + effect.reach
        assert bounds == pytest.approx(test.confidence_interval(0.99))


@pytest.mark.parametrize(
    ("mean", "reach", "on_gap", "on_count"),
    [
        (0.05, 0.01, "no effect", "no effect"),
        (0.0, 0.11, "undecided", "no effect"),
        (0.08, 0.03, "worse", "no effect"),
        (-0.2, 0.03, "better", "fewer"),
        (0.2, 0.03, "worse", "more"),
        (0.1, 0.2, "undecided", "undecided"),
        (math.nan, math.nan, "undecided", "undecided"),
    ],
)
def test_no_effect_needs_the_whole_interval_inside_the_tolerance(mean, reach, on_gap, on_count):
    assert (rules.on_gap(Effect(mean, reach)), rules.on_count(Effect(mean, reach))) == (on_gap, on_count)


@pytest.mark.parametrize(
    ("levels", "noise", "verdict"),
    [
        ((2, 3), 0.001, "holds"),
        ((2, 1), 0.001, "fails"),
        ((0.5, 2), 0.001, "fails"),
        ((9, 1.1), 0.3, "undecided"),
    ],
)
def test_contour_matching_needs_both_controls_to_be_worse(levels, noise, verdict):
    runs = made_up({REPLICA: 1, **dict(zip(plans.CONTROLS.values(), levels))}, noise=noise)
    assert rules.contour_matching(runs) == verdict


@pytest.mark.parametrize(
    ("restarts", "ratio", "verdicts"),
    [
        ((9, 2), 2, ["holds", "holds", "fails"]),
        ((0, 9), 0.5, ["fails", "fails", "holds"]),
        ((0, 0), 1, ["fails"] * 3),
    ],
)
def test_each_effect_of_the_bias_has_its_own_direction(restarts, ratio, verdicts):
    runs = made_up(dict(zip([plans.GREEDY, REPLICA], restarts)), "restarts")
    traced = made_up({plans.GREEDY: 1, REPLICA: ratio}, "converged").eval("dominated = 1 / converged")
    assert [verdict for _, verdict in rules.bias_effects(runs, traced).values()] == verdicts


@pytest.mark.parametrize(
    ("restarted", "redrawn", "noise", "verdict"),
    [
        (1, 1, 0.001, "nothing to explain"),
        (3, 1.9, 0.001, "the reason"),
        (3, 2.1, 0.001, "part of the reason"),
        (3, 3, 0.001, "not the reason"),
        (3, 4, 0.001, "not the reason"),
        (3, 3, 0.1, "undecided"),
    ],
)
def test_plateaus_are_the_reason_if_redrawing_closes_half_of_the_shortfall(
    restarted, redrawn, noise, verdict
):
    runs = made_up({REPLICA: 1, plans.RESTARTED_KEYS: restarted, plans.REDRAWN_KEYS: redrawn}, noise=noise)
    assert rules.plateaus(*rules.plateau_effects(runs)) == verdict


def test_a_threshold_is_interpolated_or_else_is_the_collapse_or_the_budget():
    looks = {
        "evaluations": [100, 200, 400, 800],
        "diversity": [80, 30, 10, 30],
        "distance_to_lr": [50, 45, 40, 35],
    }
    looks = {name: np.array(values, float) for name, values in looks.items()}
    rows = pd.DataFrame(
        [{"instance": "ta031", "budget": 5000, "collapse": end, **looks} for end in (900, None)]
    )
    found = descents.measured(rows)
    assert list(found.converged) == [300, 300]
    assert list(found.dominated) == list(found.collapsed) == pytest.approx([900, 5000])


def test_the_collapse_is_extrapolated_from_the_replica_on_the_planned_instances():
    rows = made_up({REPLICA: 1, "other": 50}, "factor", 0.1, [*plans.TWENTY_MACHINES, "ta031", "ta111"])
    rows = rows.join(TABLE.jobs, on="instance").eval("collapsed = factor * jobs**3")
    fitted = rows[(rows.method == REPLICA) & ~rows.instance.isin(["ta031", "ta111"])]
    line = stats.linregress(np.log(fitted.jobs / 500), np.log(fitted.collapsed / TABLE.full_budget["ta111"]))
    assert rules.budgets_to_collapse(rows) == pytest.approx(
        (line.intercept, 2.100922 * line.intercept_stderr)
    )


@pytest.mark.parametrize(("levels", "verdict"), [((2, 3), "holds"), ((2, 9), "fails"), ((20, 2), "fails")])
def test_the_diameter_needs_both_sets_to_collapse_sooner(levels, verdict):
    assert (
        rules.diameter(made_up({REPLICA: 9, **dict(zip(plans.GENERATORS.values(), levels))}, "collapsed"))
        == verdict
    )


@pytest.mark.parametrize(
    ("factor", "text"),
    [(0.005, "0.0050 (0.0025 to 0.0100)"), (1.5, "1.50 (0.75 to 3.00)"), (36, "36 (18 to 72)")],
)
def test_a_factor_keeps_two_significant_digits(factor, text):
    assert ideas.ratio(Effect(math.log(factor), math.log(2))) == text


def test_a_rival_is_set_against_its_own_column_and_against_the_replica():
    levels = {REPLICA: 1, "aga": 2, "vns4": 3, "gm-eda": 4, "hgm-eda": 5}
    published, ours = rules.rival_effects(made_up(levels, instances=plans.EIGHTEEN), TABLE)["GM-EDA"]
    assert (published.mean, ours.mean) == pytest.approx((4 - TABLE["GM-EDA"][plans.EIGHTEEN].mean(), 3))


def test_the_tables_of_the_rivals_say_whose_gap_is_the_lower():
    table = TABLE.assign(**dict(zip(plans.RIVALS, [1.0, 2.0, 2.0, 3.0])))
    runs = made_up({REPLICA: 2, "aga": 1, "vns4": 3, "gm-eda": 1, "hgm-eda": 2}, instances=plans.EIGHTEEN)
    runs.loc[(runs.method == "vns4") & (runs.instance == "ta031"), "gap"] -= 1.8
    nearness, leads = rivals.against_published(runs, table), rivals.against_dep(runs, table)
    assert list(nearness.verdict) == ["a match", "ours is worse", "ours is better", "ours is better"]
    assert list(leads.verdict) == ["DEP trails", "DEP leads", "DEP trails", "level"]
    assert list(nearness.loc["VNS4-like", ["50 jobs", "100 jobs"]]) == ["+0.80", "+1.00"]
    assert leads[["wins", "ties", "losses"]].to_numpy()[1:].tolist() == [[17, 0, 1], [0, 0, 18], [0, 18, 0]]


def beside_table1(plan, difference):
    rows = pd.DataFrame(map(load.key, plan), columns=load.KEY)
    return rows.assign(gap=rows.instance.map(TABLE.DEP) + difference)


@pytest.mark.parametrize(("doubled", "count"), [(0.5, 2), (0.015, 1)])
def test_the_nearest_variants_are_tested_and_not_the_best(doubled, count):
    differences = dict(zip(plans.GUESSES, [doubled, -0.04, 0.02, -0.01, 0.1, 0.2, 0.3, 0.4]))
    runs = pd.concat(beside_table1(plans.SCREEN.plan(name), by) for name, by in differences.items())
    nearest = [list(differences)[at] for at in (3, 2)]
    assert table_search.finalists(table_search.screened(runs, TABLE, plans.GUESSES)) == nearest[:count]


@pytest.mark.parametrize(
    ("differences", "explains"),
    [((0.04, -0.02, 0.14), True), ((-0.06, 0, 0), False), ((0, 0.04, 0), False), ((0, 0, -0.16), False)],
)
def test_an_explanation_meets_all_three_tolerances_from_either_side(differences, explains):
    plan = (sample.plan("50 members") for sample, _ in plans.TESTS.values())
    runs = pd.concat(map(beside_table1, plan, differences))
    assert table_search.explains(table_search.tested(runs, TABLE, "50 members")) == explains
