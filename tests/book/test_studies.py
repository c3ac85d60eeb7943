"""The judging of a study, on made-up runs whose right verdict is known."""

import math
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support.evidence import damage, descents, load, plans, results, table_search
from support.evidence.effects import Effect, effect, judged, on_claim

import deplib

TABLE = results.table1()
RANDOM = np.random.default_rng(1)
OLD, NEW = RANDOM.normal(5, 1, 20), RANDOM.normal(9, 2, 5)
ONE_INSTANCE = pd.DataFrame(
    {"instance": "a", "method": ["old"] * 20 + ["new"] * 5, "seed": 1, "gap": [*OLD, *NEW]}
)


def made_up(levels, instances=plans.SIX):
    """Five seeds of each method, close round its level."""
    rows = pd.DataFrame(product(instances, levels, plans.SEEDS), columns=load.KEY[:3])
    return rows.assign(gap=rows.method.map(levels) * (1 + 0.001 * (rows.seed - 3)))


@pytest.mark.parametrize(("together", "confidence"), [(1, 0.95), (5, 0.99)])
def test_an_interval_over_seeds_is_welchs_with_bonferronis_correction(together, confidence):
    unpaired = pd.DataFrame({"instance": "b", "method": "new", "seed": [1, 2], "gap": [0, 99]})
    found = effect(pd.concat([ONE_INSTANCE, unpaired]), "old", "new", together=together)
    bounds = stats.ttest_ind(NEW, OLD, equal_var=False).confidence_interval(confidence)
    assert found[:3] == pytest.approx((NEW.mean() - OLD.mean(), *bounds))


def test_an_interval_over_instances_is_students():
    runs = made_up({"old": 1, "new": 1})
    shifts = dict(zip(plans.SIX, [-0.2, 0.001, 0, 0.1, 0.3, 0.4]))
    runs["gap"] += runs.instance.map(shifts) * (runs.method == "new")
    bounds = stats.ttest_1samp(list(shifts.values()), 0).confidence_interval()
    assert effect(runs, "old", "new", "instances")[1:3] == pytest.approx(bounds)
    assert judged(runs, {"change": ("old", "new")}).loc["change"].tolist() == [
        "worse: +0.10 (+0.10 to +0.10)",
        "undecided: +0.10 (-0.13 to +0.33)",
    ]


def test_a_count_is_compared_by_its_logarithm():
    found = effect(ONE_INSTANCE.eval("starts = exp(gap)").eval("gap = 0"), "old", "new", count="starts")
    assert found.is_factor and np.log(found[:3]) == pytest.approx(effect(ONE_INSTANCE, "old", "new")[:3])


def test_a_published_mean_is_exact_but_a_single_run_gives_no_interval():
    runs = ONE_INSTANCE.assign(instance="ta031")
    found = effect(pd.concat([runs, load.published()]), "published AGA", "new")
    assert found[1:3] == pytest.approx(stats.ttest_1samp(NEW - TABLE.AGA["ta031"], 0).confidence_interval())
    lone = effect(runs[:21], "old", "new")
    assert math.isnan(lone.low) and lone.verdict == "undecided" and "(" not in str(lone)


def test_methods_with_no_instance_in_common_are_refused():
    with pytest.raises(ValueError, match="both 'old' and 'nwe'"):
        effect(ONE_INSTANCE, "old", "nwe")


@pytest.mark.parametrize(
    ("mean", "reach", "on_gap", "on_count"),
    [
        (0.05, 0.01, "no effect", "no effect"),
        (0.0, 0.11, "undecided", "no effect"),
        (0.08, 0.03, "worse", "no effect"),
        (-0.2, 0.03, "better", "fewer"),
        (0.2, 0.03, "worse", "more"),
        (0.1, 0.2, "undecided", "undecided"),
    ],
)
def test_no_effect_needs_the_whole_interval_inside_the_tolerance(mean, reach, on_gap, on_count):
    ends = mean, mean - reach, mean + reach
    assert (Effect(*ends).verdict, Effect(*np.exp(ends), is_factor=True).verdict) == (on_gap, on_count)


@pytest.mark.parametrize(
    ("second", "verdict"),
    [((2, 1, 3), "holds"), ((0, -0.01, 0.01), "fails"), ((-2, -3, -1), "fails"), ((1, -1, 3), "undecided")],
)
def test_a_claim_needs_every_effect(second, verdict):
    assert on_claim([Effect(2, 1, 3), Effect(*second)], "worse") == verdict


@pytest.mark.parametrize(
    ("factor", "text"),
    [(0.005, "0.0050 (0.0025 to 0.0100)"), (1.5, "1.50 (0.75 to 3.00)"), (36, "36 (18 to 72)")],
)
def test_a_factor_keeps_two_significant_digits(factor, text):
    assert str(Effect(factor, factor / 2, factor * 2, is_factor=True)) == text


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


def test_the_collapse_is_extrapolated_by_a_power_law():
    rows = made_up({"dep": 1}, plans.TWENTY_MACHINES).join(TABLE.jobs, on="instance")
    found = descents.collapse_on(500, rows.eval("collapsed = gap * jobs**3"))
    assert found.low < 500**3 < found.high < 1.01 * found.low


def test_no_step_does_no_damage_and_a_whole_one_gives_a_random_order():
    shop = deplib.taillard("ta031")
    random = np.mean(
        [deplib.total_flow_time(shop, np.random.default_rng(seed).permutation(50)) for seed in range(300)]
    )
    expected = 100 * (random / deplib.total_flow_time(shop, deplib.liu_reeves(shop)) - 1)
    assert [damage.damage("ta031", scale, "text") for scale in (0, 1)] == pytest.approx(
        [0, expected], rel=0.05
    )


def test_directions_that_differ_only_in_their_damage_are_level_at_equal_damage():
    text = pd.DataFrame({"direction": "text", "scale": [0.6, 0.1, 0.2], "damage": [6.0, 1.0, 2.0]})
    replica = pd.DataFrame({"direction": "authors", "scale": [0.1, 0.2], "damage": [2.0, 5.0]})
    both = pd.concat([text, replica])
    curves = pd.concat(
        both.assign(instance=name, log_time=both.damage + luck * (both.direction == "text"))
        for name, luck in [("a", -0.1), ("b", 0.1)]
    )
    factors = [damage.factor(curves, equal).size for equal in ("scale", "damage")]
    assert factors == pytest.approx([math.e**2, 1])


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
