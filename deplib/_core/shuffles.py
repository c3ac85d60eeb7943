"""Moving values between the lanes of vectors: transposition, and look-ups in a table that a register holds.

Transposition is portable. The rest names x86 instructions, and callers use it only where ``TABLE_BYTES`` is not 0.
"""

from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.codegen import get_host_cpu_features
from numba.extending import intrinsic

from .jit import Array, kernel
from .simd import Vector, address, convert, narrow, pick_lanes, splat, store, width_of

TILE_BYTES = 16  # The widest span within which every vector instruction set shuffles cheaply.

_FEATURES = (
    get_host_cpu_features() if numba.config.CPU_FEATURES is None else numba.config.CPU_FEATURES
).split(",")
# How many bytes one instruction can look up among. With 0, callers take a scalar path to the same result.
TABLE_BYTES = 64 if "+avx512vbmi" in _FEATURES else TILE_BYTES if "+avx2" in _FEATURES else 0
CAN_COMPRESS = "+avx512vbmi2" in _FEATURES

_BYTE = ir.IntType(8)


def _joined(builder: Any, parts: list[Any]) -> Any:
    if len(parts) == 1:
        return parts[0]
    left, right = _joined(builder, parts[: len(parts) // 2]), _joined(builder, parts[len(parts) // 2 :])
    return pick_lanes(builder, left, right, list(range(2 * left.type.count)))


def tile_columns(builder: Any, rows: list[Any], lane_type: Any) -> list[Any]:
    """Load a tile from each of these addresses, and transpose: lane ``i`` of every result comes from row ``i``."""
    side, lanes = TILE_BYTES * 8 // lane_type.width, len(rows)
    tiles = [
        builder.load(builder.bitcast(row, ir.VectorType(lane_type, side).as_pointer()), align=1)
        for row in rows
    ]
    vectors = [_joined(builder, tiles[k::side]) for k in range(side)]
    halves = [
        [tile + half + k // 2 + k % 2 * lanes for tile in range(0, lanes, side) for k in range(side)]
        for half in (0, side // 2)
    ]
    for _ in range(side.bit_length() - 1):
        vectors = [
            pick_lanes(builder, vectors[k // 2], vectors[(k + side) // 2], halves[k % 2]) for k in range(side)
        ]
    return vectors


@intrinsic
def _load_columns(_: Any, array: Any, start: Any, stride: Any, like: Any) -> Any:
    vector = Vector(array.dtype, like.width)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        lane_type = context.get_value_type(array.dtype)
        rows = [address(context, builder, array, args[0], args[1], lane_type)]
        while len(rows) < like.width:
            rows.append(builder.gep(rows[-1], [args[2]]))
        return context.make_tuple(builder, signature.return_type, tile_columns(builder, rows, lane_type))

    side = TILE_BYTES * 8 // array.dtype.bitwidth
    return types.UniTuple(vector, side)(array, types.intp, types.intp, like), emit


@kernel
def transpose(source: Array, first: int, rows: int, columns: int, target: Array, shift: int) -> None:
    """``target[j, i] = source[first + i, j] + shift``, going on to the end of whole vectors and tiles."""
    shifts, stride = splat(narrow(source), shift), source.shape[1]
    for row in range(0, rows, width_of(shifts)):
        for column in range(0, columns, TILE_BYTES // source.itemsize):
            tile = _load_columns(source, (first + row) * stride + column, stride, shifts)
            for step in range(len(tile)):
                store(target, (column + step) * target.shape[1] + row, convert(tile[step] + shifts, target))


def call_llvm(builder: Any, name: str, *operands: Any) -> Any:
    kind = ir.FunctionType(operands[0].type, [operand.type for operand in operands])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}"), operands)


def load_bytes(context: Any, builder: Any, array_type: Any, array: Any, offset: Any, count: int) -> Any:
    return builder.load(
        address(context, builder, array_type, array, offset, ir.VectorType(_BYTE, count)), align=1
    )


@intrinsic
def look_up_bytes(_: Any, table: Any, start: Any, keys: Any) -> Any:
    """``table.flat[start + key]`` for each key below ``TABLE_BYTES``, and 0 for the others."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        wanted, entries = args[2], load_bytes(context, builder, table, args[0], args[1], TABLE_BYTES)
        if TABLE_BYTES == 64:
            inside = builder.icmp_unsigned("<", wanted, wanted.type([64] * 64))
            found = call_llvm(builder, "x86.avx512.permvar.qi.512", entries, wanted)
            return builder.select(inside, found, wanted.type(None))
        # The shuffle gives 0 where a key's top bit is set, and the saturating sum sets it from 16 on.
        flagged = call_llvm(builder, "uadd.sat.v32i8", wanted, wanted.type([0x70] * 32))
        return call_llvm(builder, "x86.avx2.pshuf.b", _joined(builder, [entries, entries]), flagged)

    return keys(table, types.intp, keys), emit


@intrinsic
def compress(_: Any, items: Any, mask: Any) -> Any:
    """The items that the mask picks, moved to the first lanes. Needs ``CAN_COMPRESS``."""
    name = f"x86.avx512.mask.compress.v{items.width}i{items.dtype.bitwidth}"
    return items(items, mask), lambda context, builder, _, args: call_llvm(builder, name, args[0], *args)


@intrinsic
def pack_eight(_: Any, source: Any, start: Any, picks: Any, row: Any, target: Any, end: Any) -> Any:
    """Copy the eight items of ``source`` from ``start`` to ``target`` at ``end``, in the byte order ``picks[row]``."""
    size = source.dtype.bitwidth  # Of eight items, in bytes.

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        items = load_bytes(context, builder, source, args[0], args[1], size)
        wanted = load_bytes(context, builder, picks, args[2], builder.mul(args[3], args[3].type(size)), size)
        if size == 8:
            items, wanted = (_joined(builder, [half, half.type(None)]) for half in (items, wanted))
        packed = call_llvm(builder, "x86.ssse3.pshuf.b.128", items, wanted)
        packed = pick_lanes(builder, packed, packed, list(range(size)))
        builder.store(packed, address(context, builder, target, args[4], args[5], packed.type), align=1)

    return types.void(source, types.intp, picks, types.intp, target, types.intp), emit


@intrinsic
def where_negative(_: Any, signs: Any, chosen: Any, otherwise: Any) -> Any:
    """A choice between narrow vectors, by ``signs`` from -128 to 127, all of whose bytes thus have one sign."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        if not TABLE_BYTES:
            return builder.select(builder.icmp_signed("<", args[0], args[0].type(None)), args[1], args[2])
        # Named outright, or with AVX-512 the compiler would go through mask registers, which is slower.
        as_bytes = (builder.bitcast(vector, ir.VectorType(_BYTE, 32)) for vector in reversed(args))
        return builder.bitcast(call_llvm(builder, "x86.avx2.pblendvb", *as_bytes), args[1].type)

    return chosen(signs, chosen, otherwise), emit
