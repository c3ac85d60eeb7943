"""Differential Evolution for Permutations (DEP) on the permutation flow shop with total flow time."""

from ._core.instance import Instance, completion_times, total_flow_time
from ._core.result import Result, Snapshot
from ._core.taillard import taillard
from ._dep.fast.dep import dep, dep_printed
from ._dep.fast.liu_reeves import liu_reeves
from ._dep.fast.minimize import minimize
from ._dep.settings import Settings
from ._io.reading import read
from ._io.schedule_file import write_schedule
from ._plumbing.checks import InputError
from ._solver.beam import beam
from ._solver.solve import solve
from ._version import __version__

__all__ = [
    "InputError",
    "Instance",
    "Result",
    "Settings",
    "Snapshot",
    "__version__",
    "beam",
    "completion_times",
    "dep",
    "dep_printed",
    "liu_reeves",
    "minimize",
    "read",
    "solve",
    "taillard",
    "total_flow_time",
    "write_schedule",
]
