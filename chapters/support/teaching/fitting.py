"""One beam under the published guide and under a fitted one, with all else the same."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import pandas as pd

import deplib
from deplib._plumbing.supervisor import new_flag
from deplib._solver.annealing import Annealer
from deplib._solver.beam_pass import BeamSearch, Strategy
from deplib._solver.fitted_guide import fit_guide, one_blas_thread
from deplib._solver.incumbent import Incumbent


def gaps_by_guide(name: str, samples: int, widths: Sequence[int]) -> pd.DataFrame:
    """The percentage above the best known value, with a row for each width and a column for each guide."""
    shop, never = deplib.taillard(name), new_flag()
    start = Incumbent(shop)
    start.offer(deplib.liu_reeves(shop), 1)
    sample = Annealer(shop._ticks, seed=1).sample(start, 0.08 * shop.jobs, samples, math.inf, never)
    with one_blas_thread():
        guides = {"published": Strategy(), "fitted": Strategy(fitted=fit_guide(shop._ticks, *sample, never))}
    search = BeamSearch(shop._ticks, ThreadPoolExecutor(), 1, never)
    values = {label: [search.run(width, guide).flow for width in widths] for label, guide in guides.items()}
    return 100 * (pd.DataFrame(values, widths) / shop.best_known - 1)
