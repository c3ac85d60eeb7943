"""What the chapter on the paper's ideas says of the studies: its tables of effects, and its scorecard."""

import math

import pandas as pd

from ..evidence import plans, small_studies, smoothness
from ..evidence.effects import Effect
from ..evidence.studies import rules
from .phrases import estimate, listed
from .scorecard import Mark, Row

MARKS = {
    rules.HOLDS: Mark.YES,
    rules.FAILS: Mark.NO,
    rules.UNDECIDED: Mark.OPEN,  # The test of the generators uses the same word.
    rules.THE_REASON: Mark.YES,
    rules.PART_OF_IT: Mark.PARTLY,
    rules.NOT_THE_REASON: Mark.NO,
    rules.NOTHING_TO_EXPLAIN: Mark.NO,
    smoothness.SUPPORTED: Mark.YES,
    smoothness.CONTRADICTED: Mark.NO,
}
_ON_THE_SIX = f"{len(plans.SIX)} instances, {len(plans.SEEDS)} seeds."
BIAS_MEASURES = {
    "slower convergence": "evaluations to converge",
    "rarer restarts": "starts in a run",
    "a weaker super-individual": "evaluations to approach LR's order",
}
# For each claimed effect: the question, our answer, and -1 where that turns evaluations into a speed.
_BIAS = {
    "slower convergence": (
        "Does the bias slow convergence?",
        "the population converges {} times as fast.",
        -1,
    ),
    "rarer restarts": ("Does the bias make restarts rarer?", "a run has {} times as many starts.", 1),
    "a weaker super-individual": (
        "Does the bias stop one member from taking over?",
        "the others approach the best starting order {} times as fast.",
        -1,
    ),
}


def ratio(effect: Effect) -> str:
    """An effect on a count's logarithm, as a factor with its interval, to two significant digits or more."""
    middle, low, high = (math.exp(effect.mean + side * effect.reach) for side in (0, -1, 1))
    digits = 0 if low >= 10 else max(2, 1 - math.floor(math.log10(low)))
    return f"{middle:.{digits}f} ({low:.{digits}f} to {high:.{digits}f})"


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


def _contours(runs: pd.DataFrame) -> Row:
    places, cap = (_change(effect) for effect in rules.gap_effects(runs, plans.CONTROLS).values())
    return _row(
        "Does contour matching carry over to orders?",
        rules.contour_matching(runs),
        "a difference gives a step its size and its orientation.",
        f"results are {cap} with a limit on the size, and {places} with a random orientation.",
        "#does-contour-matching-carry-over",
        _ON_THE_SIX,
    )


def _bias(runs: pd.DataFrame, descents: pd.DataFrame) -> list[Row]:
    rows = []
    for claim, (effect, verdict) in rules.bias_effects(runs, descents).items():
        question, answer, power = _BIAS[claim]
        ours = answer.format(ratio(Effect(power * effect.mean, effect.reach)))
        rows.append(
            _row(
                question, verdict, "yes, without a measurement.", ours, "#what-does-the-bias-do", _ON_THE_SIX
            )
        )
    return rows


def _moves(generators: pd.DataFrame) -> Row:
    return _row(
        "Are adjacent swaps the best moves?",
        smoothness.verdict(generators),
        "presumably, since they give the smoothest landscape.",
        f"{smoothness.answer(generators)}.",
        "#are-adjacent-swaps-the-best-moves",
        f"{small_studies.sample_size(generators)}.",
    )


def _plateaus(keys: pd.DataFrame) -> Row:
    shortfall, redrawing = rules.plateau_effects(keys)
    return _row(
        "Are plateaus why random keys do badly?",
        rules.plateaus(shortfall, redrawing),
        "probably.",
        f"our random keys are {_change(shortfall)} than DEP. Redrawing the trials that are on a plateau "
        f"changes that by {estimate(*redrawing)}.",
        "#are-plateaus-why-random-keys-do-badly",
        f"{keys.instance.nunique()} instances, {len(plans.SEEDS)} seeds.",
    )


def _diameter(descents: pd.DataFrame) -> Row:
    factors = (f"{ratio(effect)} with {name}" for name, effect in rules.generator_effects(descents).items())
    return _row(
        "Do moves with a smaller diameter converge sooner?",
        rules.diameter(descents),
        "a large diameter is probably why DEP converges so slowly on 500 jobs.",
        f"two kinds of move with the same small diameter disagree. The evaluations to a collapse are multiplied "
        f"by {listed(factors)}.",
        "#is-the-diameter-why-dep-converges-so-slowly",
        f"1 instance of 100 jobs, {len(plans.SEEDS)} seeds.",
    )


def scorecard_rows(
    runs: pd.DataFrame, descents: pd.DataFrame, generators: pd.DataFrame, keys: pd.DataFrame
) -> list[Row]:
    return [_contours(runs), *_bias(runs, descents), _moves(generators), _plateaus(keys), _diameter(descents)]
