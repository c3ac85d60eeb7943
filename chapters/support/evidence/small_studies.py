"""How the studies of the rivals and of the generators describe their few seeds."""

import pandas as pd

from ..wording.phrases import counted, listed


def sample_size(runs: pd.DataFrame) -> str:
    """How many instances the runs cover, and how many seeds a method has on each, as a phrase."""
    seeds = runs.groupby(["jobs", "instance", "method"]).seed.nunique().groupby("jobs").agg(["min", "max"])
    each = listed(
        f"{f'{fewest} to ' if fewest < most else ''}{counted(most, 'seed')} on those of {jobs} jobs"
        for jobs, fewest, most in seeds.itertuples()
    )
    return f"{counted(runs.instance.nunique(), 'instance')}, with {each}"


def tally(least: pd.Series, most: pd.Series) -> dict[str, int]:
    """Count instances by the bounds on a lead. A tie is a lead that may be zero, to a table's two decimals."""
    wins, losses = int((least.round(2) > 0).sum()), int((most.round(2) < 0).sum())
    return {"wins": wins, "ties": len(least) - wins - losses, "losses": losses}
