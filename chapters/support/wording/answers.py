"""What the chapter of verdicts says of our runs. Each function takes a table `with_runs`."""

import math

import pandas as pd

from ..evidence import agreement, repeats, results, tallies, verdicts
from ..evidence.claims import AVERAGES, BEST_VALUES, FIFTY, LARGEST, LEAD, QUESTIONS
from .phrases import counted, listed, signed
from .scorecard import Mark, Row

MARKS = {verdicts.YES: Mark.YES, verdicts.NEAR: Mark.PARTLY, verdicts.NO: Mark.NO, verdicts.OPEN: Mark.OPEN}
# A difference that exceeds its margin by less than this share of it is called borderline. No verdict depends on that.
_BORDERLINE = 0.2


def claims_tally(judged: pd.Series) -> str:
    """Such as "9 reproduced and 2 open"."""
    counts = judged.replace(verdicts.NEAR, "missed within chance").value_counts()
    kinds = [verdicts.YES, "missed within chance", verdicts.NO, verdicts.OPEN]
    return listed(f"{counts[kind]} {kind}" for kind in kinds if kind in counts)


def closeness(table: pd.DataFrame) -> float:
    """The largest difference from Table 1 in any size of up to 200 jobs, rounded up."""
    sizes = table["size"][table.jobs <= 200].unique()
    return math.ceil(100 * agreement.compare(table).difference[sizes].abs().max()) / 100


def _overall(judged: pd.Series) -> tuple[Mark, str]:
    kinds = set(judged)
    if len(kinds) == 1:
        return MARKS[judged.iloc[0]], judged.iloc[0]
    if verdicts.NO in kinds:
        return (Mark.PARTLY, "partly reproduced") if verdicts.YES in kinds else (Mark.NO, verdicts.NO)
    return (Mark.OPEN, "partly open") if verdicts.OPEN in kinds else (Mark.PARTLY, "within chance")


def _figures(table: pd.DataFrame) -> dict[str, tuple[str, str, str]]:
    """For each question: the paper's figure, ours, and the heading of its evidence."""
    fifty, largest = table[table.jobs == 50], table[table.jobs == 500]
    readable = table[table.jobs.between(50, 200)].dropna(subset=["ours", "DEP"])
    rank = repeats.mean_ranks(largest.ours.to_numpy()[None], largest[results.RIVALS].to_numpy())[0, -1]
    reached, improved = (claim.count for claim in QUESTIONS[BEST_VALUES][:2])
    best_runs = tallies.Tally(improved, reached - improved, len(table) - reached, 0)
    return {
        LEAD: (f"{tallies.published(table)}.", f"{tallies.ours(table)}.", "wins-ties-and-losses"),
        FIFTY: (f"{tallies.published(fifty)}.", f"{tallies.ours(fifty)}.", "the-ranks"),
        AVERAGES: (
            f"a mean gap of {readable.DEP.mean():.2f}% on 50 to 200 jobs, and {largest.DEP.mean():.2f}% on 500.",
            f"{readable.ours.mean():.2f}%, and no size there differs by more than {closeness(table):g} points. "
            f"On 500 jobs we find {largest.ours.mean():.2f}%.",
            "the-averages",
        ),
        BEST_VALUES: (
            f"its best runs score {best_runs} against the best values known before it.",
            f"{tallies.best_runs(table)}, with {table.runs.sum():,} of its {results.PAPER_RUNS * len(table):,} runs.",
            "the-best-values",
        ),
        LARGEST: (
            f"{tallies.published(largest)}; a mean rank of {results.table1_ranks().DEP['500x20']:.1f} among five.",
            f"{tallies.ours(largest)}; a mean rank of {rank:.1f}, in {counted(largest.runs.sum(), 'run')}.",
            "the-ranks",
        ),
    }


def scorecard_rows(table: pd.DataFrame) -> list[Row]:
    judged, figures, rows = verdicts.judge(table).verdict, _figures(table), []
    for question, claims in QUESTIONS.items():
        own = judged[[claim.text for claim in claims]]
        (mark, verdict), (theirs, ours, heading) = _overall(own), figures[question]
        note = counted(len(own), "claim") + ("." if own.nunique() == 1 else f": {claims_tally(own)}.")
        rows.append(Row(question, mark, verdict.capitalize(), theirs, ours, f"#{heading}", note))
    return rows


def on_differences(table: pd.DataFrame) -> str:
    """The firm differences from Table 1, then the borderline ones."""
    differing = agreement.compare(table).query("outcome == @agreement.DIFFERS")
    firm = differing.difference.abs() > (1 + _BORDERLINE) * differing.margin
    groups, told, sentences = agreement.groups(table), pd.Series(False, table.index), []
    # A pool of one number of jobs speaks for its sizes. The widest pool would only repeat the others.
    for name in [*list(agreement.POOLS)[:-1], *table["size"].unique()]:
        if firm.get(name, False) and not told[groups[name]].all():
            difference, tally = differing.difference[name], tallies.against_table1(table[groups[name]])
            sentences.append(
                f"**On {name} we are {'worse' if difference > 0 else 'better'} by {abs(difference):.2f} points,** "
                f"with {tally} against the published DEP."
            )
            told |= groups[name]
    if borderline := [name for name in differing.index[~firm] if not told[groups[name]].all()]:
        named = (f"the pool of {name}" if name in agreement.POOLS else name for name in borderline)
        sentences.append(f"The difference is only just significant in {listed(named)}.")
    middle = table[table.jobs.isin([100, 200])]
    pooled = signed((middle.ours - middle.DEP).mean(), 3)
    sentences.append("A pool's result depends on what goes into it:")
    return " ".join([*sentences, f"over 100 and 200 jobs together, the difference is {pooled}."])
