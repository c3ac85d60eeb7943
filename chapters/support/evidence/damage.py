"""How much harm a step does to a good order, and how that bears on the time to a collapse."""

from functools import cache

import numpy as np
import pandas as pd
from scipy import stats

import deplib
from deplib import permutations
from deplib.experiments import Task

from . import descents
from .effects import Effect

_DIFFERENCES = 300


@cache
def _lr_order(instance: str) -> np.ndarray:
    return deplib.liu_reeves(deplib.taillard(instance))


def damage(instance: str, scale: float, direction: str) -> float:
    """The mean percentage by which a scaled random difference raises the total flow time of LR's order."""
    shop, base, random = deplib.taillard(instance), _lr_order(instance), np.random.default_rng(1)
    differences = (random.permutation(shop.jobs) for _ in range(_DIFFERENCES))
    mutants = (base[permutations.scale(each, scale, random, direction=direction)] for each in differences)
    costs = [deplib.total_flow_time(shop, mutant) for mutant in mutants]
    return 100 * (np.mean(costs) / deplib.total_flow_time(shop, base) - 1)


def curves(plan: list[Task]) -> pd.DataFrame:
    """For each instance, direction and F of the plan: the damage, and the mean logarithm of the time to collapse."""
    rows = descents.load(plan)
    rows = rows.assign(
        scale=rows.method.str.extract(r"scale=([\d.]+)")[0].astype(float),
        direction=np.where(rows.method.str.contains("direction=text"), "text", "authors"),
        log_time=np.log(rows.collapsed),
    )
    means = rows.groupby(["instance", "direction", "scale"], as_index=False).log_time.mean()
    return means.assign(damage=list(map(damage, means.instance, means.scale, means.direction)))


def factor(curves: pd.DataFrame, equal: str) -> Effect:
    """The replica's time over that of the paper's direction, at an equal "scale" or "damage", over instances."""
    logs = []
    for _, rows in curves.sort_values(equal).groupby("instance"):
        replica, text = (rows[rows.direction == direction] for direction in ("authors", "text"))
        logs.append((replica.log_time - np.interp(replica[equal], text[equal], text.log_time)).mean())
    bounds = stats.ttest_1samp(logs, 0).confidence_interval()
    return Effect(*np.exp([np.mean(logs), *bounds]), is_factor=True)
