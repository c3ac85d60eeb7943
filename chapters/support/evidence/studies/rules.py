"""The verdicts on the paper's ideas, by the rules in `reference/studies.md`."""

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd

import deplib

from .. import plans
from ..effects import Effect, above, across_seeds
from ..results import REPLICA
from .descents import collapse_on

GAP_TOLERANCE = 0.1
LOG_TOLERANCE = math.log(1.25)
NO_EFFECT, UNDECIDED = "no effect", "undecided"
WORSE, BETTER, MORE, FEWER = "worse", "better", "more", "fewer"
HOLDS, FAILS = "holds", "fails"
THE_REASON, PART_OF_IT, NOT_THE_REASON = "the reason", "part of the reason", "not the reason"
NOTHING_TO_EXPLAIN = "nothing to explain"


def on_gap(effect: Effect) -> str:
    return NO_EFFECT if effect.is_within(GAP_TOLERANCE) else {1: WORSE, 0: UNDECIDED, -1: BETTER}[effect.sign]


def on_count(effect: Effect) -> str:
    """The effect is on the count's logarithm."""
    return NO_EFFECT if effect.is_within(LOG_TOLERANCE) else {1: MORE, 0: UNDECIDED, -1: FEWER}[effect.sign]


def on_claim(found: Iterable[str], claimed: str) -> str:
    """A claim holds if every finding is the claimed one, and fails if any is decided otherwise."""
    others = set(found) - {claimed}
    return HOLDS if not others else UNDECIDED if others == {UNDECIDED} else FAILS


def gap_effects(
    runs: pd.DataFrame, methods: dict[str, str], intervals: int | None = None
) -> dict[str, Effect]:
    """Each method against the replica. By default just these intervals hold together."""
    return {
        label: across_seeds(runs, REPLICA, method, intervals=intervals or len(methods))
        for label, method in methods.items()
    }


def count_effect(rows: pd.DataFrame, before: str, after: str, measure: str, intervals: int) -> Effect:
    """The logarithm of the count stands in for the gap."""
    return across_seeds(rows.assign(gap=np.log(rows[measure])), before, after, intervals)


def contour_matching(runs: pd.DataFrame) -> str:
    return on_claim(map(on_gap, gap_effects(runs, plans.CONTROLS).values()), WORSE)


def bias_effects(
    runs: pd.DataFrame, descents: pd.DataFrame, method: str = REPLICA
) -> dict[str, tuple[Effect, str]]:
    """For each effect that the paper claims: this rule of selection against the greedy one, and the verdict."""
    claims = {
        "slower convergence": (descents, "converged", MORE),
        "rarer restarts": (runs.assign(descents=runs.restarts + 1), "descents", FEWER),
        "a weaker super-individual": (descents, "dominated", MORE),
    }
    found = {}
    for claim, (rows, measure, claimed) in claims.items():
        effect = count_effect(rows, plans.GREEDY, method, measure, len(claims))
        found[claim] = effect, on_claim([on_count(effect)], claimed)
    return found


def plateau_effects(runs: pd.DataFrame) -> tuple[Effect, Effect]:
    """The shortfall of random keys with restarts against the replica, and the effect of redrawing on those keys."""
    return (
        across_seeds(runs, REPLICA, plans.RESTARTED_KEYS, intervals=2),
        across_seeds(runs, plans.RESTARTED_KEYS, plans.REDRAWN_KEYS, intervals=2),
    )


def plateaus(shortfall: Effect, redrawing: Effect) -> str:
    if on_gap(shortfall) != WORSE:
        return NOTHING_TO_EXPLAIN
    if on_gap(redrawing) == BETTER:
        return THE_REASON if -redrawing.mean >= shortfall.mean / 2 else PART_OF_IT
    return UNDECIDED if on_gap(redrawing) == UNDECIDED else NOT_THE_REASON


def budgets_to_collapse(descents: pd.DataFrame) -> Effect:
    """The logarithm of how many of the paper's budgets a first collapse needs on 500 jobs. It is an extrapolation."""
    largest = deplib.taillard("ta111")
    fitted = descents[(descents.method == REPLICA) & descents.instance.isin(plans.TWENTY_MACHINES)]
    estimate = collapse_on(largest.jobs, fitted)
    return Effect(estimate.mean - math.log(largest.budget), estimate.reach)


def generator_effects(descents: pd.DataFrame) -> dict[str, Effect]:
    """On the evaluations to a first collapse."""
    return {
        label: count_effect(descents, REPLICA, method, "collapsed", len(plans.GENERATORS))
        for label, method in plans.GENERATORS.items()
    }


def diameter(descents: pd.DataFrame) -> str:
    return on_claim(map(on_count, generator_effects(descents).values()), FEWER)


def rival_effects(runs: pd.DataFrame, table: pd.DataFrame) -> dict[str, tuple[Effect, Effect]]:
    """Each rival against its published column, and against the replica. All these intervals hold together."""
    intervals = 2 * len(plans.RIVALS)
    against_dep = gap_effects(runs, plans.RIVALS, intervals)
    return {
        label: (above(runs[runs.method == method], table[label], intervals), against_dep[label])
        for label, method in plans.RIVALS.items()
    }
