"""What the chapter on the paper's ideas says of the studies: its tables of effects, and its scorecard."""

import math

import pandas as pd

from ..evidence import small_studies, smoothness
from ..evidence.effects import Effect
from ..evidence.studies import plans, rules
from .phrases import estimate
from .scorecard import Mark, Row

MARKS = {
    rules.HOLDS: Mark.YES,
    rules.FAILS: Mark.NO,
    rules.UNDECIDED: Mark.OPEN,
    smoothness.SUPPORTED: Mark.YES,
    smoothness.CONTRADICTED: Mark.NO,
    smoothness.UNSETTLED: Mark.OPEN,
}
# For each claimed effect of the bias: the question, and what we count.
_BIAS = {
    "slower convergence": ("Does the bias slow convergence?", "the evaluations to converge"),
    "rarer restarts": ("Does the bias make restarts rarer?", "the starts in a run"),
    "a weaker dominant member": (
        "Does the bias weaken a dominant member?",
        "the evaluations to close in on LR's order",
    ),
}


def ratio(effect: Effect) -> str:
    """An effect on a count's logarithm, as a factor with its interval."""
    middle, low, high = (math.exp(effect.mean + side * effect.reach) for side in (0, -1, 1))
    return f"{middle:.2f} ({low:.2f} to {high:.2f})"


def gap_table(runs: pd.DataFrame, methods: dict[str, str]) -> pd.DataFrame:
    """Each method's verdict against the replica, and its median restarts."""
    restarts = runs.groupby("method").restarts.median()
    rows = {
        label: {
            "verdict": rules.on_gap(effect),
            "effect": estimate(*effect),
            "restarts": f"{restarts[methods[label]]:,.0f}",
        }
        for label, effect in rules.gap_effects(runs, methods).items()
    }
    return pd.DataFrame.from_dict(rows, orient="index")


def _change(effect: Effect) -> str:
    return f"{abs(effect.mean):.2f} points {rules.WORSE if effect.mean > 0 else rules.BETTER}"


def _row(question: str, verdict: str, theirs: str, ours: str, link: str, note: str) -> Row:
    return Row(question, MARKS[verdict], verdict.capitalize(), theirs, ours, link, note)


def scorecard_rows(runs: pd.DataFrame, descents: pd.DataFrame, generators: pd.DataFrame) -> list[Row]:
    sample = f"{len(plans.SIX)} instances, {len(plans.SEEDS)} seeds."
    places, cap = (_change(effect) for effect in rules.gap_effects(runs, plans.CONTROLS).values())
    contours = _row(
        "Does contour matching carry over to orders?",
        rules.contour_matching(runs),
        "a difference gives a step its size and its orientation.",
        f"results are {cap} with a limit on the size, and {places} with a random orientation.",
        "#does-contour-matching-carry-over",
        sample,
    )
    bias = [
        _row(
            _BIAS[claim][0],
            verdict,
            "yes, without a measurement.",
            f"it multiplies {_BIAS[claim][1]} by {ratio(effect)}.",
            "#what-does-the-bias-do",
            sample,
        )
        for claim, (effect, verdict) in rules.bias_effects(runs, descents).items()
    ]
    moves = _row(
        "Are adjacent swaps the best moves?",
        smoothness.verdict(generators),
        "presumably, since they give the smoothest landscape.",
        f"{smoothness.answer(generators)}.",
        "#are-adjacent-swaps-the-best-moves",
        f"{small_studies.sample_size(generators)}.",
    )
    return [contours, *bias, moves]
