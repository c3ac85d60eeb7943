"""Does each claim follow from the paper's own published figures? No run of ours enters here."""

from collections.abc import Sequence

import pandas as pd

from . import tallies
from .claims import CLAIMS, BestOf20, Claim, Lowest, Ranks
from .repeats import is_lowest

FOLLOWS, CONTRADICTED, UNKNOWN = "follows", "does not follow", "cannot be checked"


def _count(needed: int, surely: pd.Series, unreadable: pd.Series) -> tuple[str, str]:
    least, most = surely.sum(), (surely | unreadable).sum()
    outcome = FOLLOWS if least >= needed else CONTRADICTED if most < needed else UNKNOWN
    return outcome, f"{least if least == most else f'{least} to {most}'} of {len(surely)}"


def _check(claim: Claim, rows: pd.DataFrame, ranks: pd.DataFrame) -> tuple[str, str]:
    match claim:
        case BestOf20(event="improved"):
            return _count(claim.count, rows.new_best == 1, rows.new_best.isna())
        case BestOf20():
            # The table marks these in bold type, which our copy has lost.
            return _count(claim.count, (rows.new_best == 1) | (rows.DEP == 0), rows.DEP != 0)
        case Lowest():
            always_first = rows["size"].map(ranks.DEP) == 1
            lowest = always_first | is_lowest(rows.DEP.to_numpy(), rows, claim.outright)
            outcome, count = _count(claim.count, lowest, rows.DEP.isna())
            return outcome, f"{count}: {tallies.published(rows)}"
        case Ranks():
            concerned = ranks.loc[rows["size"].unique()]
            failing = concerned.index[~claim.holds(concerned.to_numpy())]
            return (
                (CONTRADICTED, f"False in {', '.join(failing)}")
                if len(failing)
                else (FOLLOWS, "True in each size")
            )
    return UNKNOWN, "Only runs can tell"


def check(table: pd.DataFrame, ranks: pd.DataFrame, claims: Sequence[Claim] = tuple(CLAIMS)) -> pd.DataFrame:
    """An outcome and its evidence for each claim, from Table 1 and its mean ranks."""
    found = [_check(claim, table[table.jobs.isin(claim.jobs)], ranks) for claim in claims]
    return pd.DataFrame(found, [claim.text for claim in claims], ["outcome", "evidence"])
