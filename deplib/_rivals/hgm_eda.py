"""HGM-EDA (Ceberio, Irurozki, Mendiburu and Lozano, 2014): GM-EDA, and then a search round its best order."""

from .._core.rows import new_rows
from .._core.search import Search
from .._plumbing.checks import Order
from . import gm_eda
from .vns import improve_best

_RESTARTS_PER_JOB = 10
_SHAKE_INSERTIONS = 10


def run(search: Search, start: Order | None) -> int:
    first_half = search.ledger._replace(budget=(search.ledger.budget + 1) // 2)  # It shares the counts.
    restarts = gm_eda.run(search._replace(ledger=first_half), start, _RESTARTS_PER_JOB * search.jobs)
    improve_best(search, new_rows(1, search.jobs)[0], False, _SHAKE_INSERTIONS, gm_eda.SHAKE_REACH)
    return restarts
