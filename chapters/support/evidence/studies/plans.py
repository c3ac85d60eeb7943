"""The runs that each study asks for. A study is loaded whole or not at all, so no verdict rests on a part of it."""

from collections.abc import Iterable
from itertools import product

import pandas as pd

from deplib import experiments
from deplib.experiments._methods import named
from deplib.experiments._plan import instance_names

from .. import results
from ..results import PRINTED, REPLICA

FOLDER = results.DATA / "studies"
SIX = ("ta031", "ta041", "ta051", "ta061", "ta071", "ta081")
SEEDS = range(1, 6)

# The last is the share of the paper's budget.
KEY = ["instance", "method", "seed", "share"]
Task = tuple[str, str, int, float]
# What a descent records at each look.
SERIES = ("evaluations", "diversity", "distance_to_lr", "scale")


def replica_with(change: str) -> str:
    return named(f"{REPLICA}:{change}").name


def printed_with(change: str) -> str:
    return named(f"{PRINTED}:{change}").name


def tasks(
    instances: Iterable[str], methods: Iterable[str], seeds: Iterable[int] = SEEDS, share: float = 1.0
) -> list[Task]:
    return list(product(instances, methods, seeds, [share]))


PARTS = {
    "no mutation": replica_with("mutation=off"),
    "no crossover": replica_with("crossover=off"),
    "no restart": replica_with("restart=off"),
    "no local search": replica_with("local_search=off"),
    "no selection bias": replica_with("bias=0"),
    "no LR": replica_with("start=random"),
    "F = 0.2": replica_with("scale=0.2"),
    "F = 0.8": replica_with("scale=0.8"),
    "25 members": replica_with("population=25"),
    "200 members": replica_with("population=200"),
    "the paper's direction": replica_with("direction=text"),
}
CONTROLS = {
    "random places": replica_with("_random_step=on"),
    "at most 50 swaps": replica_with("_most_swaps=50"),
}
GREEDY = PARTS["no selection bias"]
SELECTIONS = {
    "greedy": GREEDY,
    "ties only": replica_with("bias=0:_ties=0.01"),
    "classical DE's": replica_with("bias=0:_ties=1"),
}
KEYS, RESTARTED_KEYS, REDRAWN_KEYS = (
    named(f"random-keys{switches}").name for switches in ("", ":_restart=on", ":_restart=on:_draws=10")
)
GENERATORS = {name: replica_with(f"generators={name}") for name in ("transpositions", "insertions")}
RIVALS = {"AGA": "aga", "VNS4": "vns4", "GM-EDA": "gm-eda", "HGM-EDA": "hgm-eda"}
EIGHTEEN = [f"ta0{size}{number}" for size in range(3, 9) for number in (1, 2, 3)]
TWENTY_MACHINES = ("ta021", "ta051", "ta081", "ta101")
BENCHMARK = instance_names("all")
PRINTED_HALF, REPLICA_HALF = printed_with("scale=0.5"), replica_with("scale=0.5")
PRINTED_SELECTIONS = {
    "greedy": printed_with("bias=0"),
    "ties only": printed_with("bias=0:_ties=0.01"),
    "classical DE's": printed_with("bias=0:_ties=1"),
}
ADAPTING_STEPS = replica_with("_random_step=on:restart=off")
FIXED_STEPS = {swaps: named(f"{ADAPTING_STEPS}:_fixed_swaps={swaps}").name for swaps in (2, 10, 50)}

RUNS = {
    "parts": tasks(SIX, PARTS.values()),
    "contours": tasks(SIX, CONTROLS.values()),
    "selection": tasks(SIX, [method for method in SELECTIONS.values() if method != GREEDY]),
    "keys": tasks(SIX[:3], [KEYS, RESTARTED_KEYS, REDRAWN_KEYS]),
    "rivals": tasks(EIGHTEEN, RIVALS.values()),
    "printed": tasks(BENCHMARK, [PRINTED, PRINTED_HALF]),
    "scale": tasks(SIX, [REPLICA_HALF]) + tasks(["ta111", "ta112"], [REPLICA_HALF], SEEDS[:3]),
    "printed_selection": tasks(SIX, PRINTED_SELECTIONS.values()),
    "fixed_steps": tasks(SIX, [ADAPTING_STEPS, *FIXED_STEPS.values()]),
    "bias_alone": tasks(SIX, [replica_with("bias=0:restart=off")]),
}
SELECTION_DESCENTS = tasks(SIX, [REPLICA, *SELECTIONS.values()])
DESCENTS = [
    *SELECTION_DESCENTS,
    *tasks([name for name in TWENTY_MACHINES if name not in SIX], [REPLICA]),
    *tasks(["ta111"], [REPLICA], SEEDS[:3], share=0.1),
    *tasks(["ta081"], GENERATORS.values()),
]
PLATEAUS = [task for share in (0.01, 0.1, 1.0) for task in tasks(SIX[:3], [KEYS, RESTARTED_KEYS], [1], share)]
PRINTED_DESCENTS = tasks(SIX, [PRINTED, *PRINTED_SELECTIONS.values()])
TAKEOVERS = tasks(
    SIX,
    [
        named(f"{version}:bias={bias}:start={start}").name
        for version, bias, start in product([REPLICA, PRINTED], [0.01, 0], ["lr", "random"])
    ],
    share=0.1,
)
TRACES = ("descents", "plateaus", "takeovers")  # The files that hold measures, and no runs.


def planned(rows: pd.DataFrame, plan: list[Task]) -> pd.DataFrame:
    """The rows of this plan, and no others."""
    found = rows.set_index(KEY)
    if lacking := [task for task in plan if task not in found.index]:
        raise ValueError(
            f"{len(lacking)} of the {len(plan)} planned runs are not stored, such as {lacking[0]}"
        )
    return found.loc[plan].reset_index()


def stored_names() -> list[str]:
    """The studies that have a file of runs."""
    return sorted({path.stem for path in FOLDER.glob("*.csv")} - set(TRACES))


def every_run() -> list[experiments.Run]:
    """Those of `data/runs`, and those of the studies."""
    return experiments.read_runs(results.DATA / "runs", *(FOLDER / f"{name}.csv" for name in stored_names()))


def stored(name: str, table: pd.DataFrame) -> pd.DataFrame:
    """Every run in one file of the studies, with its gap to Table 1's best value."""
    runs = results.with_gaps(experiments.read_runs(FOLDER / f"{name}.csv"), table)
    return runs.assign(share=runs.budget / runs.full_budget)


def with_baseline(table: pd.DataFrame, *studies: str) -> pd.DataFrame:
    """The planned runs of these studies, and the replica's stored runs on the same instances."""
    runs = pd.concat(planned(stored(name, table), RUNS[name]) for name in studies)
    baseline = results.full_runs(results.stored_runs(table))
    return pd.concat([baseline[baseline.instance.isin(runs.instance)], runs], ignore_index=True)
