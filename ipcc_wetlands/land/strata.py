"""Group the input rows into strata and series."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..core.arrays import Bools, Ints, holds, number_groups, number_rows
from ..reading.places import ranges
from ..reading.table import Table

STRATUM = (
    *("region", "scenario", "activity", "subtype", "ecosystem", "soil", "climate"),
    *("salinity", "fraction", "land_from", "land_to"),
)
SERIES = ("measure", "phase", "previous_activity")
SERIES_LABELS = [name for name in (*STRATUM, *SERIES) if name != "scenario"]  # match a series across runs
_MOST_RANGES = 8


@dataclass(frozen=True)
class Strata:
    """`frame` has a row per stratum. `series` has one per input series: a stratum's labels, its number in
    `stratum`, and the measure, phase and previous activity. `row_series` is the series of each input row.
    """

    rows: Table
    frame: pd.DataFrame
    series: pd.DataFrame
    row_series: Ints

    @cached_property
    def of_series(self) -> Ints:
        return self.series["stratum"].to_numpy()

    def rows_of(self, series: Any) -> Bools:
        """The input rows of the series that a mask or numbers select."""
        chosen = np.zeros(len(self.series), bool)
        chosen[series] = True
        return chosen[self.row_series]

    def where(self, series: Any, column: str | None = "value", years: Any = None) -> str:
        """Name the cells of some series, in the given years if they have cells there."""
        rows = np.flatnonzero(self.rows_of(series))
        if years is not None:
            first, last = (self.rows.frame[name].to_numpy()[rows] for name in ("year", "year_last"))
            wanted = np.unique(years)
            within = np.searchsorted(wanted, last, "right") > np.searchsorted(wanted, first, "left")
            rows = rows[within] if within.any() else rows
        return self.rows.where(rows, column)

    def names(self, series: Any) -> list[str]:
        """Series in words, such as `North, drainage, cleared, mangrove, mineral, new_area`."""
        columns = ["region", "activity", "subtype", "ecosystem", "soil", "measure", "phase"]
        rows = self.series[columns].iloc[np.atleast_1d(series)].to_numpy(object).tolist()
        return [", ".join(filter(None, row)) for row in rows]

    @cached_property
    def cells(self) -> list[str]:
        """For each series, the cells that its lines come from. Areas of one stratum bear on one another."""
        frame = self.rows.frame
        is_area = holds(self.series, measure=("new_area", "total_area"))
        group, _ = number_rows([self.of_series, np.where(is_area, -1, np.arange(len(is_area)))])
        order = np.argsort(group[self.row_series], kind="stable")
        sheets, rows, columns = (frame[name].to_numpy()[order] for name in ("_sheet", "_row", "_column"))
        ends = np.cumsum(np.bincount(group[self.row_series])).tolist()
        texts = []
        for start, end in zip([0, *ends], ends, strict=False):
            parts = []
            for sheet in sorted(set(sheets[start:end].tolist())):
                here = start + np.flatnonzero(sheets[start:end] == sheet)
                found, count = ranges(rows[here], columns[here], _MOST_RANGES)
                more = f" and {count - len(found)} more" if count > len(found) else ""
                parts.append(self.rows.sheets[sheet].prefix + " ".join(found) + more)
            texts.append("; ".join(parts))
        return [texts[index] for index in group.tolist()]


def stratify(rows: Table) -> Strata:
    """Strata and series are numbered in sorted order, so the order of the input rows does not matter."""
    stratum, first_of_stratum = number_groups(rows.frame, STRATUM)
    series, first = number_rows([stratum, *(rows.frame[name] for name in SERIES)])
    frame = rows.frame[list(STRATUM)].iloc[first_of_stratum].reset_index(drop=True)
    table = rows.frame[[*STRATUM, *SERIES]].iloc[first].reset_index(drop=True).assign(stratum=stratum[first])
    return Strata(rows, frame, table, series)
