"""How a vector of keys becomes an order."""

import numpy as np
import pytest

from deplib._core.simd import VECTOR_BYTES
from deplib._rivals.random_keys import _decode


@pytest.mark.parametrize("jobs", [1, 2, 16, 17, 50, 500])
@pytest.mark.parametrize("spread", [1, 1e-7, 1e-15, 0], ids=["apart", "close", "some equal", "all equal"])
@pytest.mark.parametrize("centre", [0, 0.5, 1])
def test_decoding_is_a_stable_sort_however_close_the_keys_are(jobs, spread, centre):
    order, scratch = np.zeros(jobs, np.uint16), np.zeros((2, jobs + VECTOR_BYTES), np.int32)
    for keys in np.clip(centre + spread * np.random.default_rng(1).uniform(-1, 1, (5, jobs)), 0, 1):
        _decode(keys, order, scratch)
        assert list(order) == list(np.argsort(keys, kind="stable"))
