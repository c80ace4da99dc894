"""Naming cells the way a spreadsheet shows them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from ..core.arrays import Ints
from ..core.findings import listed

_REFERENCE = re.compile(r"\[(.*)\](?:([^\[\]]*)!)?([A-Z]{1,3})([0-9]{1,8})")


@cache
def letters(column: int) -> str:
    """0 is A, 26 is AA."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@dataclass(frozen=True)
class Sheet:
    """Where a table was found, and the position of each of its named columns."""

    file: str
    name: str
    columns: Mapping[str, int] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return f"{self.file}, sheet {self.name}" if self.name else self.file

    @property
    def prefix(self) -> str:
        """What stands before a cell in a reference such as `[book.xlsx]Activities!K5`."""
        return f"[{self.file}]{self.name}!" if self.name else f"[{self.file}]"


def parse_reference(text: str) -> tuple[str, str, int, int] | None:
    """File, sheet, row number and column index of a reference that starts with `Sheet.prefix`."""
    if not (match := _REFERENCE.fullmatch(text)):
        return None
    column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(match[3])))
    return match[1], match[2] or "", int(match[4]), column - 1


def ranges(rows: Ints, columns: Ints) -> list[str]:
    """Cells as ranges, along the rows or down the columns, whichever takes fewer."""
    options = []
    for fixed, moving in ((rows, columns), (columns, rows)):
        order = np.lexsort((moving, fixed))
        breaks = np.flatnonzero((np.diff(fixed[order]) != 0) | (np.diff(moving[order]) > 1))
        options.append((order[np.append(0, breaks + 1)], order[np.append(breaks, -1)]))
    starts, ends = min(options, key=lambda option: len(option[0]))
    pairs = (
        (f"{letters(int(columns[start]))}{rows[start]}", f"{letters(int(columns[end]))}{rows[end]}")
        for start, end in zip(starts, ends, strict=True)
    )
    return [first if first == last else f"{first}:{last}" for first, last in pairs]


def describe(sheet: Sheet, rows: Any, columns: Any) -> str:
    """`book.xlsx, sheet Activities, cells C2 and C3`. Rows count from 1; a column of -1 means the row."""
    rows, columns = np.broadcast_arrays(np.atleast_1d(rows), np.atleast_1d(columns))
    keys = np.unique(rows.astype(np.int64) * 100_000 + columns + 1)
    rows, columns = keys // 100_000, keys % 100_000 - 1
    names: Sequence[object]
    if (columns < 0).any():
        noun, names = "row", np.unique(rows).tolist()
    elif len(rows) <= 12:
        noun, names = "cell", [f"{letters(int(c))}{r}" for r, c in zip(rows, columns, strict=True)]
    else:
        noun, names = "cell", ranges(rows, columns)
    return f"{sheet.label}, {noun}{'s' if len(rows) > 1 else ''} {listed(names, 'and', 30)}"
