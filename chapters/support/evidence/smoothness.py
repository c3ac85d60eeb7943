"""Do the smoothest generators search best? The runs that are planned, and the rule that judges them."""

import pandas as pd

from ..wording.phrases import estimate, listed
from . import effects, small_studies

METHODS = {
    "adjacent": "dep:rounding=up",
    "transpositions": "dep:generators=transpositions:rounding=up",
    "insertions": "dep:generators=insertions:rounding=up",
}
SEEDS = {"ta031": 5, "ta041": 5, "ta051": 5, "ta061": 1, "ta071": 1, "ta081": 1}
PLAN = {
    (instance, method, seed)
    for instance, seeds in SEEDS.items()
    for method in METHODS.values()
    for seed in range(1, seeds + 1)
}
SUPPORTED, CONTRADICTED, UNDECIDED = "supported", "contradicted", "undecided"


def full_runs(stored: pd.DataFrame) -> pd.DataFrame:
    """The runs of the three methods on the plan's instances that spent the paper's whole budget."""
    whole = (stored.budget == stored.full_budget) & (stored.evaluations == stored.budget)
    return stored[whole & stored.instance.isin(SEEDS) & stored.method.isin(METHODS.values())]


def missing(runs: pd.DataFrame) -> set[tuple[str, str, int]]:
    return PLAN - set(zip(runs.instance, runs.method, runs.seed))


def changes(runs: pd.DataFrame) -> dict[str, pd.Series]:
    """For each other set, its mean gap minus that of adjacent swaps, on the instances that have both."""
    smoothest, *others = METHODS
    return {name: effects.changes(runs, METHODS[smoothest], METHODS[name]) for name in others}


def _signs(runs: pd.DataFrame) -> dict[str, int]:
    # A rule that may stop at any look would be wrong more often than its intervals say.
    if lacking := missing(runs):
        raise ValueError(f"the hypothesis is judged on all {len(PLAN)} runs; missing: {sorted(lacking)}")
    return {name: effects.across_instances(change).sign for name, change in changes(runs).items()}


def verdict(runs: pd.DataFrame) -> str:
    return {1: SUPPORTED, 0: UNDECIDED, -1: CONTRADICTED}[min(_signs(runs).values())]


def answer(runs: pd.DataFrame) -> str:
    """How the other two sets stand against adjacent swaps, as a clause."""
    found = _signs(runs)
    readings = {-1: "do better than", 1: "do worse than", 0: "show no significant difference from"}
    return ", and ".join(
        f"{listed(name for name in found if found[name] == sign)} {reading} adjacent swaps"
        for sign, reading in readings.items()
        if sign in found.values()
    )


def headline(runs: pd.DataFrame) -> str:
    """The verdict, with the sample that it rests on."""
    return (
        f"**The paper's hypothesis is {verdict(runs)}.** At the paper's budget, {answer(runs)}. This is a small "
        f"study of our own versions of the mutations: {small_studies.sample_size(runs)}."
    )


def scores(runs: pd.DataFrame) -> pd.DataFrame:
    """Each other set's wins, ties and losses against adjacent swaps, and the mean change in the gap."""
    gaps = runs.groupby(["instance", "method"]).gap.mean().unstack().round(2)  # As the chapter shows them.
    rows = {}
    for name, change in changes(runs).items():
        lead, effect = gaps[METHODS["adjacent"]] - gaps[METHODS[name]], effects.across_instances(change)
        rows[name] = small_studies.tally(lead, lead) | {"change in gap": estimate(*effect)}
    return pd.DataFrame.from_dict(rows, orient="index")
