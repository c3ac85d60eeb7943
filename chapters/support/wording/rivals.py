"""What the chapter on the rivals says of their main study: against their published columns, and against DEP."""

import pandas as pd

from ..evidence import effects, plans, small_studies
from ..evidence.results import REPLICA
from ..evidence.rival_runs import LABELS
from ..evidence.studies import rules
from .phrases import estimate, signed

MATCH, OURS_WORSE, OURS_BETTER = "a match", "ours is worse", "ours is better"
DEP_LEADS, DEP_TRAILS = "DEP leads", "DEP trails"
# A verdict on the gap speaks of the rival.
_AGAINST_PUBLISHED = {rules.NO_EFFECT: MATCH, rules.WORSE: OURS_WORSE, rules.BETTER: OURS_BETTER}
_AGAINST_DEP = {rules.NO_EFFECT: "level", rules.WORSE: DEP_LEADS, rules.BETTER: DEP_TRAILS}


def mean_gaps(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each instance, and a column for each rival, under its name in Table 1."""
    means = runs.pivot_table("gap", "instance", "method")
    return pd.DataFrame({rival: means[method] for rival, method in plans.RIVALS.items()})


def _row(effect: effects.Effect, names: dict[str, str], each: pd.Series, jobs: pd.Series) -> dict[str, str]:
    by_jobs = {f"{count} jobs": signed(mean) for count, mean in each.groupby(jobs[each.index]).mean().items()}
    return {"verdict": names.get(rules.on_gap(effect), rules.UNDECIDED), "all": estimate(*effect)} | by_jobs


def against_published(runs: pd.DataFrame, table: pd.DataFrame) -> pd.DataFrame:
    """Each rival's mean gap minus the published one."""
    ours, rows = mean_gaps(runs), {}
    for rival, (effect, _) in rules.rival_effects(runs, table).items():
        excess = ours[rival] - table[rival][ours.index]
        rows[LABELS[plans.RIVALS[rival]]] = _row(effect, _AGAINST_PUBLISHED, excess, table.jobs)
    return pd.DataFrame.from_dict(rows, orient="index")


def against_dep(runs: pd.DataFrame, table: pd.DataFrame) -> pd.DataFrame:
    """DEP's lead over each rival, and its wins, ties and losses."""
    rows = {}
    for rival, (_, effect) in rules.rival_effects(runs, table).items():
        method = plans.RIVALS[rival]
        leads = effects.changes(runs, REPLICA, method)
        rows[LABELS[method]] = _row(effect, _AGAINST_DEP, leads, table.jobs) | small_studies.tally(
            leads, leads
        )
    return pd.DataFrame.from_dict(rows, orient="index")
