"""The first term of every equation: so many hectares, kilograms or cubic metres, by series and year."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..core.arrays import Bools, Floats, Ints

_ARRAYS = ("series", "year", "converted", "value", "error", "key")


@dataclass(frozen=True)
class Quantity:
    """Flat arrays, an item for each ledger line to be. `error` is half the 95% interval, as a share.

    Where `key` is set, the line has that notation key, and `value` is NaN or the land concerned.
    """

    unit: str
    series: Ints
    year: Ints
    converted: Bools
    value: Floats
    error: Floats
    key: Ints

    def __getitem__(self, rows: Any) -> "Quantity":
        return Quantity(self.unit, *(getattr(self, name)[rows] for name in _ARRAYS))

    def keyed(self, key: int) -> "Quantity":
        """The items that have a number, with a notation key in its place."""
        counted = self[self.key == 0]
        return replace(counted, key=np.full(len(counted.key), key, np.int16))

    @classmethod
    def join(cls, parts: Sequence["Quantity"]) -> "Quantity":
        if len(filled := [part for part in parts if len(part.key)]) <= 1:
            return (filled or parts)[0]
        return cls(
            parts[0].unit, *(np.concatenate([getattr(part, name) for part in parts]) for name in _ARRAYS)
        )
