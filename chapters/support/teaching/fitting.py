"""Orders to fit a guide to, and one beam under the published guide and under a fitted one."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd

import deplib
from deplib._plumbing.supervisor import new_flag
from deplib._solver.annealing import Annealer
from deplib._solver.beam_pass import BeamSearch, Strategy
from deplib._solver.fitted_guide import fit_guide, one_blas_thread
from deplib._solver.incumbent import Incumbent


def _sample(shop: deplib.Instance, count: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    start = Incumbent(shop)
    start.offer(deplib.liu_reeves(shop), 1)
    return Annealer(shop._ticks, seed=seed).sample(start, 0.08 * shop.jobs, count, math.inf, new_flag())


def annealed_orders(shop: deplib.Instance, count: int, seed: int) -> np.ndarray:
    """Orders that annealing visits at one temperature, with n moves between one and the next."""
    return _sample(shop, count, seed)[0]


def gaps_by_guide(name: str, samples: int, widths: Sequence[int]) -> pd.DataFrame:
    """The percentage above the best known value, with a row for each width and a column for each guide."""
    shop, never = deplib.taillard(name), new_flag()
    sample = _sample(shop, samples, seed=1)
    with one_blas_thread():
        guides = {"published": Strategy(), "fitted": Strategy(fitted=fit_guide(shop._ticks, *sample, never))}
    search = BeamSearch(shop._ticks, ThreadPoolExecutor(), 1, never)
    values = {label: [search.run(width, guide).flow for width in widths] for label, guide in guides.items()}
    return 100 * (pd.DataFrame(values, widths) / shop.best_known - 1)
