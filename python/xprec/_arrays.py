"""Reading SciPy's arguments, without needing NumPy or SciPy."""

import operator
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Protocol, runtime_checkable

from ._numbers import Number, bound_text, finite_text


@runtime_checkable
class Sparse(Protocol):
    """Any of SciPy's sparse matrices and arrays."""

    def tocsr(self, copy: bool = ...) -> "_CompressedRows": ...


class _CompressedRows(Protocol):
    shape: tuple[int, ...]
    indptr: Iterable[int]
    indices: Iterable[int]
    data: Iterable[Number]

    def sum_duplicates(self) -> None: ...


Vector = Number | Iterable[Number] | Iterable[Iterable[Number]]
Matrix = Sparse | Iterable[Iterable[Number] | Mapping[int, Number]]
Bounds = Iterable[Number | None] | Iterable[Iterable[Number | None]]
Row = list[tuple[int, str]]


def _members(value: object) -> list[object] | None:
    """Return what is in an array or another collection, or None for a single value."""
    if hasattr(value, "to_numpy"):  # a table of pandas, which would give its labels
        value = value.to_numpy()
    if hasattr(value, "tolist"):
        value = value.tolist()
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str | bytes) else None


def flatten(value: object, name: str) -> list[object]:
    """Return the entries of a vector, which may have more dimensions of length 1."""
    members = _members(value)
    if members is None:
        return [value]
    if len(members) == 1:
        return flatten(members[0], name)
    parts = [flatten(member, name) for member in members]
    if any(len(part) != 1 for part in parts):
        raise ValueError(f"{name} must be a vector")
    return [part[0] for part in parts]


def read_vector(value: Vector | None, name: str) -> list[str]:
    """Return a vector's finite numbers."""
    return [] if value is None else [finite_text(x, name) for x in flatten(value, name)]


def read_rows(matrix: Matrix | None, columns: int, name: str) -> list[Row]:
    """Return the nonzeros of each row."""
    if matrix is None:
        return []
    if isinstance(matrix, Sparse):
        return _read_sparse(matrix, columns, name)
    rows = _members(matrix)
    if rows is None:
        raise ValueError(f"{name} must have two dimensions")
    return [_read_row(row, columns, name) for row in rows]


def _read_sparse(matrix: Sparse, columns: int, name: str) -> list[Row]:
    compressed = matrix.tocsr(copy=True)
    if compressed.shape[1:] != (columns,):
        raise ValueError(f"{name} must have {columns} columns, as c has entries")
    compressed.sum_duplicates()
    terms = [(int(j), finite_text(x, name)) for j, x in zip(compressed.indices, compressed.data, strict=True)]
    return [terms[start:end] for start, end in pairwise(compressed.indptr)]


def _read_row(row: object, columns: int, name: str) -> Row:
    if isinstance(row, Mapping):
        terms = [(operator.index(j), x) for j, x in row.items()]
        if not all(0 <= j < columns for j, _ in terms):
            raise ValueError(f"{name} must have columns from 0 to {columns - 1}")
    else:
        terms = list(enumerate(_members(row) or ()))
        if len(terms) != columns:
            raise ValueError(f"{name} must have two dimensions and {columns} columns, as c has entries")
    return [(j, finite_text(x, name)) for j, x in terms if x != 0]


def read_bounds(bounds: Bounds | None, columns: int) -> list[tuple[str | None, str | None]]:
    """Return each column's bounds, from one pair for all or a pair for each."""
    members = _members(() if bounds is None else bounds)
    if members == []:
        members = [0, None]
    pairs = [_members(member) for member in members or ()]
    if all(pair is None for pair in pairs):
        pairs = [members]
    sides = [_read_pair(pair) for pair in pairs]
    if len(sides) not in (1, columns):
        raise ValueError(f"bounds must be one pair or {columns} pairs, not {len(sides)}")
    return sides * (columns // len(sides))


def _read_pair(pair: list[object] | None) -> tuple[str | None, str | None]:
    if pair is None or len(pair) != 2:
        raise ValueError("bounds must be pairs of a lower and an upper bound")
    return bound_text(pair[0], -1, "the lower bounds"), bound_text(pair[1], +1, "the upper bounds")
