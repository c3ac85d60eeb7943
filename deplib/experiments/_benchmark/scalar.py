"""The baseline of the beam search: the same work, one child at a time."""

from ..._core.flow_time import Shop, append_job, remember_prefixes
from ..._core.jit import Array, kernel


@kernel
def scalar_children(shop: Shop, order: Array, passes: int) -> int:
    """Score every child of every prefix of ``order``, as a beam must. Return a checksum, so that none is skipped."""
    remember_prefixes(shop, order, 0)
    checksum = 0
    for _ in range(passes):
        for placed in range(len(order)):
            for job in order[placed:]:
                checksum += append_job(shop.times, job, shop.fronts[placed], shop.front)
    return checksum
