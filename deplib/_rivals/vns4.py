"""A search like VNS4 (Costa, Goldbarg and Goldbarg, 2012).

The 14 insertions are from Ceberio and others (2014), and the descent is DEP's. That the best order is the one shaken,
and that an insertion may go anywhere, are our choices.
"""

from .._core.rows import new_rows
from .._core.search import Search, begin
from .._plumbing.checks import Order
from .vns import improve_best

_SHAKE_INSERTIONS = 14


def run(search: Search, start: Order | None) -> int:
    row = new_rows(1, search.jobs)[0]
    begin(search, row, start)
    improve_best(search, row, True, _SHAKE_INSERTIONS, search.jobs)
    return 0
