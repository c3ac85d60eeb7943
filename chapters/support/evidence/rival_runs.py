"""The two small comparisons of DEP with its rivals: from one start, and at equal time."""

from collections.abc import Sequence

import pandas as pd

from ..wording.phrases import listed, signed
from . import small_studies
from .effects import across_instances
from .plans import SIX
from .results import REPLICA

LABELS = {"aga": "AGA-like", "vns4": "VNS4-like", "gm-eda": "GM-EDA", "hgm-eda": "HGM-EDA"}
FROM_LR = {"aga": "AGA-like", "vns4": "VNS4-like", "gm-eda:start=lr": "GM-EDA", "hgm-eda:start=lr": "HGM-EDA"}
WITH_DEP = LABELS | {REPLICA: "DEP"}
LARGER = list(SIX)
LEADS, TRAILS, LEVEL = "leads", "trails", "shows no significant difference from"


def at_full_budget(runs: pd.DataFrame) -> pd.DataFrame:
    return runs[runs.budget == runs.full_budget]


def best_after(convergence: Sequence[tuple[int, int]], evaluations: int) -> tuple[int, int]:
    """Bounds on a run's best value by then. Only the last improvement before each power of two is stored."""
    most = min(value for spent, value in convergence if spent <= evaluations)
    return min(value for spent, value in convergence if spent < 2 ** evaluations.bit_length()), most


def duels(runs: pd.DataFrame, method: str, equal_time: bool = False) -> pd.DataFrame:
    """Bounds on DEP's lead over a method, for each larger instance and seed on which both were run.

    At equal time, the method's longest run is used, and the slower of the two is read when the quicker ends.
    """
    runs = runs[runs.instance.isin(LARGER)]
    deps = at_full_budget(runs[runs.method == REPLICA]).set_index(["instance", "seed"])
    theirs = (runs if equal_time else at_full_budget(runs)).query("method == @method")
    rows = []
    for rival in theirs.sort_values("budget").drop_duplicates(["instance", "seed"], keep="last").itertuples():
        if (rival.instance, rival.seed) in deps.index:
            pair = deps.loc[rival.instance, rival.seed], rival
            seconds = min(run.seconds for run in pair)
            spent = [
                max(1, round(run.evaluations * (seconds / run.seconds if equal_time else 1))) for run in pair
            ]
            (dep_low, dep_high), (low, high) = (best_after(run.convergence, n) for run, n in zip(pair, spent))
            leads = [100 * lead / rival.best for lead in (low - dep_high, high - dep_low)]
            rows.append([rival.instance, *leads, *(n / rival.full_budget for n in spent)])
    return pd.DataFrame(rows, columns=["instance", "least", "most", "dep_share", "rival_share"])


def from_one_start(runs: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {label: duels(runs, method) for method, label in FROM_LR.items()}


def by_the_clock(runs: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {label: duels(runs, method, equal_time=True) for method, label in LABELS.items()}


def lead_range(pairs: pd.DataFrame) -> tuple[float, float]:
    """A 95% confidence interval for DEP's mean lead across instances, widened to take in the bounds."""
    least, most = (across_instances(pairs.groupby("instance")[bound].mean()) for bound in ("least", "most"))
    return least.mean - least.reach, most.mean + most.reach


def standing(pairs: pd.DataFrame) -> str:
    low, high = lead_range(pairs)
    return LEADS if low > 0 else TRAILS if high < 0 else LEVEL


def answer(pairs: dict[str, pd.DataFrame]) -> str:
    """How DEP stands against all the rivals, as a clause."""
    found = {label: standing(rows) for label, rows in pairs.items()}
    return "DEP " + ", and ".join(
        f"{kind} {listed(label for label in found if found[label] == kind)}"
        for kind in (LEADS, TRAILS, LEVEL)
        if kind in found.values()
    )


def headline(runs: pd.DataFrame) -> str:
    """The answer of both comparisons, with the sample that it rests on."""
    by_budget, by_time = answer(from_one_start(runs)), answer(by_the_clock(runs))
    sample = small_studies.sample_size(runs[runs.instance.isin(LARGER)])
    return (
        f"**From the same start and with the paper's budget, {by_budget}.** At equal processor time, from their "
        f"usual starts, {'the answer is the same' if by_time == by_budget else by_time}. This is a small study "
        f"of our own versions of the rivals: {sample}."
    )


def scores(pairs: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """DEP's wins, ties and losses against each rival, and the confidence interval of its mean lead."""

    def cells(rows: pd.DataFrame) -> dict[str, int | str]:
        leads = rows.groupby("instance")[["least", "most"]].mean()
        confidence = " to ".join(map(signed, lead_range(rows)))
        return small_studies.tally(leads.least, leads.most) | {"95% confidence interval": confidence}

    return pd.DataFrame.from_dict({label: cells(rows) for label, rows in pairs.items()}, orient="index")


def lead_table(pairs: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """DEP's mean lead on each instance, as a range where only bounds are known."""

    def cells(rows: pd.DataFrame) -> dict[str, str]:
        return {
            name: " to ".join(dict.fromkeys([signed(seeds.least.mean()), signed(seeds.most.mean())]))
            for name, seeds in rows.groupby("instance")
        }

    return pd.DataFrame({label: cells(rows) for label, rows in pairs.items()}, index=LARGER)
