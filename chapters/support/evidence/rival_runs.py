"""Our runs of the paper's four rivals, beside their published figures and against DEP."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from deplib import experiments

from ..wording.phrases import listed, signed
from .effects import across_instances
from .results import DATA, PROGRAM

FILE = DATA / "runs" / "rivals.csv"
LABELS = {"aga": "AGA-like", "vns4": "VNS4-like", "gm-eda": "GM-EDA", "hgm-eda": "HGM-EDA"}
FROM_LR = {"aga": "AGA-like", "vns4": "VNS4-like", "gm-eda:start=lr": "GM-EDA", "hgm-eda:start=lr": "HGM-EDA"}
WITH_DEP = LABELS | {PROGRAM: "DEP"}
SEEDS = {f"ta{number:03}": 3 if number < 60 else 1 for number in range(1, 90, 10)}
LARGER = [name for name in SEEDS if name > "ta030"]
PLAN = {
    (name, method, seed)
    for name, seeds in SEEDS.items()
    for method in (WITH_DEP | FROM_LR if name in LARGER else WITH_DEP)
    for seed in range(1, seeds + 1)
}
TOLERANCE = 0.3
LEADS, TRAILS, LEVEL = "leads", "trails", "cannot be told from"


def load(table: pd.DataFrame, path: Path = FILE) -> pd.DataFrame:
    """The runs of one file. Other files hold the same runs of DEP, but with other machines' seconds."""
    runs = pd.DataFrame(map(vars, experiments.read_runs(path)))
    runs = runs.join(table[["jobs", "best", "best_known", "full_budget"]], on="instance")
    runs["gap"] = 100 * (runs.total_flow_time - runs.best) / runs.best
    return runs[runs.instance.isin(SEEDS) & (runs.budget >= runs.full_budget)]


def at_full_budget(runs: pd.DataFrame) -> pd.DataFrame:
    return runs[runs.budget == runs.full_budget]


def missing(runs: pd.DataFrame) -> set[tuple[str, str, int]]:
    return PLAN - set(at_full_budget(runs)[["instance", "method", "seed"]].itertuples(index=False, name=None))


def beside_published(runs: pd.DataFrame, table: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Our ARPDs and Table 1's, with a row for each instance and a column for each method."""
    ours = at_full_budget(runs).groupby(["instance", "method"]).gap.mean().unstack()
    ours = ours.reindex(index=list(SEEDS), columns=list(WITH_DEP)).rename(columns=WITH_DEP)
    published = table.loc[ours.index, ours.columns.str.removesuffix("-like")]
    return ours, published.set_axis(ours.columns, axis=1)


def on_agreement(label: str, differences: pd.Series) -> str:
    """``differences`` is our ARPD less the published one, by instance."""
    mean = round(differences.mean(), 2)
    verdict = (
        "within the margin"
        if abs(mean) <= TOLERANCE
        else f"**a miss**: ours is {'worse' if mean > 0 else 'better'}"
    )
    if label == LABELS["vns4"] and mean < -TOLERANCE:
        verdict = "better by more than the margin, as we allowed for"
    far = [f"{name} ({signed(by)})" for name, by in differences.items() if abs(round(by, 2)) > TOLERANCE]
    return f"**{label}**: {signed(mean)} on average, which is {verdict}." + (
        f" Taken singly, it is outside the margin on {listed(far)}." if far else ""
    )


def best_after(convergence: Sequence[tuple[int, int]], evaluations: int) -> tuple[int, int]:
    """Bounds on a run's best value by then. Only the last improvement before each power of two is stored."""
    most = min(value for spent, value in convergence if spent <= evaluations)
    return min(value for spent, value in convergence if spent < 2 ** evaluations.bit_length()), most


def duels(runs: pd.DataFrame, method: str, equal_time: bool = False) -> pd.DataFrame:
    """Bounds on DEP's lead over a method, for each larger instance and seed on which both were run.

    At equal time, the method's longest run is used, and the slower of the two is read when the quicker ends.
    """
    runs = runs[runs.instance.isin(LARGER)]
    deps = at_full_budget(runs[runs.method == PROGRAM]).set_index(["instance", "seed"])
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
    """A 95% interval for DEP's mean lead across instances, widened to take in the bounds."""
    least, most = (across_instances(pairs.groupby("instance")[bound].mean()) for bound in ("least", "most"))
    return least.mean - least.reach, most.mean + most.reach


def standing(pairs: pd.DataFrame) -> str:
    low, high = lead_range(pairs)
    return LEADS if low > 0 else TRAILS if high < 0 else LEVEL


def answer(pairs: dict[str, pd.DataFrame]) -> str:
    """How DEP stands against all the rivals, as a clause."""
    found = {label: standing(rows) for label, rows in pairs.items()}
    return "DEP " + "; it ".join(
        f"{kind} {listed(label for label in found if found[label] == kind)}"
        for kind in (LEADS, TRAILS, LEVEL)
        if kind in found.values()
    )


def on_lead(label: str, pairs: pd.DataFrame) -> str:
    leads = pairs.groupby("instance")[["least", "most"]].mean().round(2)  # As the table shows them.
    low, high = map(signed, lead_range(pairs))
    return (
        f"**{label}**: DEP is ahead on {(leads.least > 0).sum()} of the {len(leads)} instances, and behind on "
        f"{(leads.most < 0).sum()}. The interval for its mean lead is {low} to {high}."
    )


def lead_table(pairs: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """DEP's mean lead on each instance, as a range where only bounds are known."""

    def cells(rows: pd.DataFrame) -> dict[str, str]:
        return {
            name: " to ".join(dict.fromkeys([signed(seeds.least.mean()), signed(seeds.most.mean())]))
            for name, seeds in rows.groupby("instance")
        }

    return pd.DataFrame({label: cells(rows) for label, rows in pairs.items()}, index=LARGER)
