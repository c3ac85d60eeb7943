"""Do our ARPDs equal the published ones, as far as chance and rounding let anyone tell?"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from .results import PAPER_RUNS, RIVALS, lr_gaps, pooled_variance

AGREES, DIFFERS, OPEN, TOO_FEW = "agrees", "differs", "open", "too few runs to tell"
POOLS = {"50 jobs": [50], "100 jobs": [100], "200 jobs": [200], "50 to 500 jobs": [50, 100, 200, 500]}
ROUNDING = 0.005
# Twelve sizes and the pools share one risk of 5% that a faithful copy is said to differ anywhere.
RISK = 0.05 / (12 + len(POOLS))


class _Noise(NamedTuple):
    """The variance of the sum of a size's differences, and the degrees of freedom of that estimate."""

    variance: float
    freedom: int


def _noise(rows: pd.DataFrame) -> _Noise:
    variance, freedom = pooled_variance(rows)
    if freedom >= len(rows):
        return _Noise(variance * (1 / rows.runs + 1 / PAPER_RUNS).sum(), freedom)
    # Too few repeats to measure the scatter, but the differences themselves contain it.
    return _Noise((rows.ours - rows.DEP).var() * len(rows), len(rows) - 1)


def _margin(noises: list[_Noise], instances: int) -> float:
    variance = sum(noise.variance for noise in noises)
    if variance == 0:
        return ROUNDING
    freedom = variance**2 / sum(noise.variance**2 / noise.freedom for noise in noises)  # Welch's rule.
    return special.stdtrit(freedom, 1 - RISK / 2) * variance**0.5 / instances + ROUNDING


def groups(table: pd.DataFrame) -> dict[str, pd.Series]:
    """Which instances belong to each size, and to each pool."""
    sizes = {size: table["size"] == size for size in table["size"].unique()}
    return sizes | {name: table.jobs.isin(jobs) for name, jobs in POOLS.items()}


def compare(table: pd.DataFrame) -> pd.DataFrame:
    """A row for each size and each pool, from a table `with_runs`.

    A row *differs* if its mean difference is beyond the margin. It *agrees* only when it has its required runs
    and the test is sharp: either as sharp as the paper's 20 runs allow, or enough to reject all four rivals.
    A row that does not differ has *too few runs to tell* if LR's order, with no search, is inside the margin too.
    """
    both = table.dropna(subset=["ours", "DEP"])
    noises = {size: _noise(rows) for size, rows in both.groupby("size") if len(rows) > 1}
    usable = (table.ours.notna() & table.DEP.notna() & table["size"].isin(noises)).to_numpy()
    scores = table.assign(lr=lr_gaps(table))[["ours", "DEP", "lr", *RIVALS]].to_numpy()
    sizes = table["size"].to_numpy()
    runs, required = table.runs.to_numpy(), table.required.to_numpy()
    published = table.DEP.notna().to_numpy()

    found = {}
    for name, member in groups(table).items():
        wanted, used = member.to_numpy() & published, member.to_numpy() & usable
        if not used.any():
            found[name] = {"instances": 0, "runs": 0, "outcome": OPEN}
            continue
        ours, theirs, lr_alone, *rivals = scores[used].mean(axis=0)
        margin = _margin([noises[size] for size in dict.fromkeys(sizes[used])], used.sum())
        sharp = (runs[wanted] >= PAPER_RUNS).all() or (abs(np.array(rivals) - theirs) > margin).all()
        finished = (runs >= required)[wanted].all()
        if abs(ours - theirs) > margin:
            outcome = DIFFERS
        elif abs(lr_alone - theirs) <= margin:
            outcome = TOO_FEW
        else:
            outcome = AGREES if finished and sharp else OPEN
        found[name] = {
            "instances": used.sum(),
            "runs": runs[used].sum(),
            "published": theirs,
            "ours": ours,
            "difference": ours - theirs,
            "margin": margin,
            "outcome": outcome,
        }
    columns = ["instances", "runs", "published", "ours", "difference", "margin", "outcome"]
    return pd.DataFrame(list(found.values()), list(found), columns)


def control(table: pd.DataFrame) -> pd.DataFrame:
    """Each rival's published column, put to the test in the place of our runs.

    `distinct` is a second opinion that owes nothing to our runs: a paired t-test of the two published columns.
    """
    margins, found = compare(table).margin, []
    for size, rows in table.dropna(subset=["ours", "DEP"]).groupby("size", sort=False):
        for rival in RIVALS if len(rows) > 1 else []:
            differences = rows[rival] - rows.DEP
            mean, reach = differences.mean(), special.stdtrit(len(rows) - 1, 0.975) * differences.sem()
            found.append((size, rival, mean, abs(mean) > margins[size], abs(mean) > reach))
    return pd.DataFrame(found, columns=["size", "rival", "difference", "rejected", "distinct"])
