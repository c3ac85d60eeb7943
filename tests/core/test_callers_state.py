"""Neither the caller's global settings nor the way an argument came to us may change what happens."""

import copy
import decimal
import pickle
import sys
import warnings
from decimal import Decimal

import numpy as np
import pytest
from numba.extending import is_jitted

import deplib
from deplib import operators, permutations
from deplib._dep.fast.dep import target_ticks
from deplib._plumbing.table import whole

SETTINGS = {
    "four digits": lambda: decimal.localcontext(prec=4, rounding=decimal.ROUND_UP),
    "small exponents": lambda: decimal.localcontext(Emin=-1, Emax=1),
    "every trap": lambda: decimal.localcontext(traps=list(decimal.getcontext().traps)),
    "numpy errors": lambda: np.errstate(all="raise"),
    "old printing": lambda: np.printoptions(legacy="1.13", precision=2),
    "warnings as errors": lambda: warnings.catch_warnings(action="error"),
}
TIMES = [
    [[12345, 67891], [23456, 78912]],
    [[1234.567, 0.1 + 0.2], [1 / 3, 5e-324]],
    [[Decimal("1234.567"), 0.5], [7, Decimal("89.12345")]],
    np.float32([[1234.567, 0.1], [2, 3]]),
    np.float16([[1.5, 0.1], [2, 3]]),
]


def outcomes():
    for times in TIMES:
        instance = deplib.Instance(times)
        yield instance.times.tolist(), instance._exactly(instance._flow_ticks([0, 1]))
    yield whole({"budget": "182224100.0"}, "budget")
    yield target_ticks(instance, np.float64(1234567890123.25))
    with pytest.raises(deplib.InputError, match="whole number"):
        deplib.dep(instance, np.float64("inf"))


@pytest.mark.parametrize("name", SETTINGS)
def test_the_callers_settings_change_no_result(name):
    with SETTINGS[name]():
        found = list(outcomes())
    assert found == list(outcomes()) and found[0][0] == TIMES[0]


def through_buffers(instance):
    """As Dask sends it."""
    buffers = []
    content = pickle.dumps(instance, 5, buffer_callback=buffers.append)
    return pickle.loads(content, buffers=[bytearray(buffer) for buffer in buffers])


COPIES = [copy.copy, copy.deepcopy, lambda instance: pickle.loads(pickle.dumps(instance, 4)), through_buffers]


def read_only(array):
    return np.frombuffer(array.tobytes(), array.dtype).reshape(array.shape)


def strided(array):
    return np.repeat(array, 2, axis=-1)[..., ::2]


def big_endian(array):
    return array.astype(">i4")


def compiled_forms():
    modules = [module for name, module in list(sys.modules.items()) if name.startswith("deplib.")]
    return {
        each: len(each.signatures) for module in modules for each in vars(module).values() if is_jitted(each)
    }


def answers(instance, order):
    return [
        deplib.total_flow_time(instance, order),
        deplib.liu_reeves(instance).tolist(),
        deplib.dep(instance, 300, seed=1, start=order).value,
        permutations.compose(order, order).tolist(),
        operators.tpii(order, order, 2, 5)[0].tolist(),
    ]


def test_copies_and_odd_arrays_need_no_second_compilation():
    instance, order = deplib.taillard("ta001"), np.arange(20)[::-1].copy()
    expected, forms = answers(instance, order), compiled_forms()
    for copied in COPIES:
        assert deplib.total_flow_time(copied(instance), order) == expected[0] and compiled_forms() == forms
        assert (
            answers(copied(instance), order) == expected
            and vars(copied(instance)).keys() == vars(instance).keys()
        )
    for odd in read_only, strided, big_endian, np.asfortranarray:
        assert answers(deplib.Instance(odd(instance.times)), odd(order)) == expected
    assert compiled_forms() == forms and any(forms.values())
