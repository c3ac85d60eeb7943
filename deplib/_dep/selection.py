"""The biased selection of equation 6."""

from .._core.jit import Array, inlined_kernel
from .._core.stream import uniform

BIAS = 0.01


@inlined_kernel
def survives(trial: float, current: float, stream: Array) -> bool:
    """Whether a trial of this fitness replaces a member of that one."""
    return uniform(stream) < survival_chance(trial, current, BIAS)


@inlined_kernel
def survival_chance(trial: float, current: float, bias: float) -> float:
    """A better trial always survives. Any other has a chance of ``bias``, less its relative loss."""
    if trial < current:
        return 1.0
    if trial == current:
        return bias
    return max(0.0, bias - (trial - current) / abs(current)) if current != 0 else 0.0
