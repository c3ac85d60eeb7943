"""The state of a search that scores orders of a flow shop in batches: DEP's local search, and each rival."""

from typing import Any, NamedTuple

import numpy as np

from .._plumbing.checks import Order
from .flow_time import Shop
from .jit import Array, kernel
from .ledger import Ledger, evaluate
from .rows import new_rows
from .simd import aligned_zeros
from .stream import random_order

BATCH = 32  # Orders made and scored at once: a vector of 16-bit lanes. No result depends on it.


class Search(NamedTuple):
    jobs: int
    shop: Shop
    ledger: Ledger
    stream: Array
    batch: Array  # A row for each order that is being scored.
    totals: Array
    kept: Array  # A spare row.
    places: Array  # The order in which transpositions visit them.


def new_search(shop: Shop, ledger: Any, stream: Any) -> Search:
    jobs, totals = len(shop.times), aligned_zeros((BATCH,), np.int64)
    return Search(
        jobs, shop, ledger, stream, new_rows(BATCH, jobs), totals, new_rows(1, jobs)[0], np.arange(jobs)
    )


@kernel
def score(search: Search, row: Array) -> int:
    return evaluate(search.shop, row[: search.jobs], search.ledger)


def begin(search: Search, row: Array, start: Order | None) -> int:
    """Put the starting order, or a random one, into ``row``, and score it."""
    if start is None:
        random_order(row[: search.jobs], search.stream)
    else:
        row[: search.jobs] = start
    return score(search, row)
