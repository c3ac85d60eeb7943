"""Made-up experiments, in which the truth is known, to measure how often the verdicts err."""

from dataclasses import replace

import numpy as np
import pandas as pd

from .claims import CLAIMS, BestOf20, Claim, Lowest
from .repeats import is_lowest
from .results import PAPER_RUNS, RIVALS, with_runs

SKEW = 8  # The shape of a gamma distribution: bad runs stray further than good ones.


def made_up_runs(
    table: pd.DataFrame, runs: int | pd.Series, random: np.random.Generator, shift: float | pd.Series = 0.0
) -> pd.DataFrame:
    """Runs of an imaginary DEP whose true ARPDs are Table 1's, plus `shift` above 20 jobs."""
    mean = table.DEP.fillna(table[RIVALS].min(axis=1) - 0.1)
    scatter = (mean / 2).clip(upper=0.15)
    names = table.index.repeat(runs)
    noise = (random.gamma(SKEW, size=len(names)) - SKEW) / SKEW**0.5
    gaps = (mean + shift * (table.jobs > 20))[names].to_numpy() + scatter[names].to_numpy() * noise
    values = (table.best[names].to_numpy() * (1 + gaps / 100)).round()
    return pd.DataFrame({"instance": names, "gap": gaps, "total_flow_time": values, "restarts": 0})


def made_up_paper(table: pd.DataFrame, random: np.random.Generator) -> tuple[pd.DataFrame, list[Claim]]:
    """The table and the counts that 20 runs of the imaginary DEP would have put in print."""
    theirs = with_runs(table, made_up_runs(table, PAPER_RUNS, random))
    claims = []
    for claim in CLAIMS:
        rows = theirs[theirs.jobs.isin(claim.jobs)]
        if isinstance(claim, BestOf20):
            claim = replace(claim, count=(rows[claim.event] > 0).sum())
        elif (
            isinstance(claim, Lowest) and claim.count == 96
        ):  # The other two counts are our readings of words.
            claim = replace(claim, count=is_lowest(rows.ours.to_numpy(), rows).sum())
        claims.append(claim)
    return table.assign(DEP=theirs.ours.round(2).where(table.DEP.notna())), claims


def rehearse(
    table: pd.DataFrame, runs: int | pd.Series, seed: int, shift: float | pd.Series = 0.0
) -> tuple[pd.DataFrame, list[Claim]]:
    """What `judge` takes: a made-up paper, with made-up runs of a copy that is `shift` worse than its DEP."""
    random = np.random.default_rng(seed)
    printed, claims = made_up_paper(table, random)
    return with_runs(printed, made_up_runs(table, runs, random, shift)), claims
