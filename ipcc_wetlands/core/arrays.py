"""Names for the array types, and the few array helpers that several stages share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Texts = NDArray[np.object_]


def number_rows(columns: Sequence[Any]) -> tuple[Ints, Ints]:
    """Number the distinct rows of equally long columns, in sorted order.

    Returns each row's number and, for each number, the first row that has it.
    """
    key = np.zeros(len(columns[0]), dtype=np.int64)
    span = 1
    for column in columns:
        codes, distinct = pd.factorize(column, sort=True, use_na_sentinel=False)
        if span * len(distinct) >= 2**62:
            key, kept = pd.factorize(key, sort=True)
            span = len(kept)
        key = key * len(distinct) + codes
        span *= len(distinct)
    numbers, kept = pd.factorize(key, sort=True)
    first = np.empty(len(kept), dtype=np.int64)
    first[numbers[::-1]] = np.arange(len(key) - 1, -1, -1)
    return numbers, first


def number_groups(frame: pd.DataFrame, names: Sequence[str]) -> tuple[Ints, Ints]:
    """`number_rows` for the named columns of a frame."""
    return number_rows([frame[name] for name in names])


def expand(counts: Ints) -> tuple[Ints, Ints]:
    """Repeat each position `counts` times. Returns the positions, and 0, 1, 2... within each."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts, counts)


def add_up(index: Ints, values: Floats, size: int) -> Floats:
    """Sum the values that share an index."""
    return np.bincount(index, values, size).astype(np.float64, copy=False)


def ratio(top: Any, bottom: Any, otherwise: float = 0.0) -> Floats:
    """Divide, giving `otherwise` where the divisor is 0."""
    result = np.full(np.broadcast(top, bottom).shape, otherwise, dtype=np.float64)
    np.divide(top, bottom, out=result, where=np.asarray(bottom) != 0)
    return result


def labels(codes: Ints, names: Sequence[str]) -> "pd.Categorical[str]":
    """A text column from codes into `names`, which may repeat. Its categories are sorted."""
    merged, distinct = pd.factorize(np.array(names, dtype=object), sort=True)
    return pd.Categorical.from_codes(merged[codes], categories=pd.Index(distinct, dtype=object))
