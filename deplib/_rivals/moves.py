"""Random moves of one job."""

from .._core.jit import Array, inlined_kernel, kernel
from .._core.orders import move_job
from .._core.stream import below


@inlined_kernel
def draw_move(jobs: int, reach: int, stream: Array) -> tuple[int, int]:
    """Any place, and another at most ``reach`` away."""
    source = below(stream, jobs)
    low, high = max(0, source - reach), min(jobs - 1, source + reach)
    target = low + below(stream, high - low)
    return source, target + (target >= source)


@kernel
def shake(order: Array, insertions: int, reach: int, stream: Array) -> None:
    for _ in range(insertions):
        source, target = draw_move(len(order), reach, stream)
        move_job(order, source, target)
