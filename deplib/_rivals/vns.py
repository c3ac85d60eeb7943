"""Variable neighbourhood search: descend by swaps and insertions, shake the best order, and descend again."""

from .._core.jit import Array, kernel
from .._core.ledger import is_over
from .._core.search import Search, score
from .._dep.fast.local_search import descend
from .moves import shake


@kernel
def improve_best(search: Search, row: Array, first_improvement: bool, insertions: int, reach: int) -> None:
    """Run to the end. A descent ends on the best order that it scored, so the ledger's best is the one to shake."""
    ledger, order, shaken = search.ledger, row[: search.jobs], False
    while not is_over(ledger):
        for place in range(search.jobs):
            order[place] = ledger.best_order[place]
        if shaken:
            shake(order, insertions, reach, search.stream)
        descend(search, row, score(search, row) if shaken else ledger.best[0], first_improvement)
        shaken = True
