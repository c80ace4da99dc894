"""Compare a stored result file with the same table computed afresh."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from ..core.findings import InputError
from ..core.text import unguard
from ..ledger.ledger import Ledger

# What tells ledger lines apart in format version 1, and their amounts.
LINE = (
    *(
        "year",
        "region",
        "activity",
        "subtype",
        "phase",
        "ecosystem",
        "soil",
        "climate",
        "salinity",
        "fraction",
    ),
    *(
        "land_from",
        "land_to",
        "land_status",
        "previous_activity",
        "measure",
        "process",
        "pool",
        "gas",
        "notation",
    ),
)
AMOUNTS = ("emissions_t", "co2e_t")
_NUMERIC_KEYS = ("year", "fraction", "approach")
_SHOWN = ("year", "region", "activity", "phase", "ecosystem", "pool", "gas", "approach", "notation")
TOLERANCE = 1e-9
_MOST_LISTED = 20


def read_stored(path: Path, keys: Sequence[str], amounts: Sequence[str]) -> pd.DataFrame:
    """Columns of a CSV file that a run wrote."""
    try:
        frame = pd.read_csv(
            path, usecols=[*keys, *amounts], dtype=object, na_filter=False, encoding="utf-8-sig"
        )
        for name in frame:
            if name in (*amounts, *_NUMERIC_KEYS):
                frame[name] = frame[name].where(frame[name] != "", "nan").to_numpy(np.float64)
            else:
                frame[name] = (
                    frame[name].map({text: unguard(text) for text in frame[name].unique()}).astype(object)
                )
    except (OSError, ValueError) as error:
        raise InputError(
            f"the file is missing or no longer as the run wrote it ({error}).", str(path)
        ) from None
    return frame


def differing_rows(fresh: pd.DataFrame, path: Path, keys: Sequence[str], amounts: Sequence[str]) -> list[str]:
    """A sentence for each row that differs by more than rounding."""
    try:
        stored = read_stored(path, keys, amounts)
    except InputError as error:
        return [str(error)]
    fresh = fresh[[*keys, *amounts]].astype({key: float if key in _NUMERIC_KEYS else object for key in keys})
    sides = [
        frame.assign(repeat=frame.groupby(list(keys), dropna=False).cumcount())
        for frame in (stored.assign(row=np.arange(len(stored)) + 2), fresh)
    ]
    both = sides[0].merge(
        sides[1], on=[*keys, "repeat"], how="outer", suffixes=("", "_fresh"), indicator=True
    )
    off = {
        name: ~np.isclose(both[name], both[f"{name}_fresh"], rtol=TOLERANCE, atol=1e-6, equal_nan=True)
        for name in amounts
    }
    differing = np.flatnonzero(np.any(list(off.values()), axis=0) | (both["_merge"] != "both").to_numpy())
    found = []
    for index in differing[:_MOST_LISTED].tolist():
        row = both.iloc[index]
        shown = (f"{row[key]:g}" if key in _NUMERIC_KEYS else row[key] for key in _SHOWN if key in keys)
        line = ", ".join(filter(None, shown))
        if row["_merge"] == "right_only":
            found.append(f"{path.name} lacks the line {line}")
        elif row["_merge"] == "left_only":
            found.append(f"{path.name}, row {row['row']:.0f} ({line}): the inputs give no such line")
        else:
            name = next(name for name in amounts if off[name][index])
            found.append(
                f"{path.name}, row {row['row']:.0f} ({line}): {name} is {row[name]:.12g}, "
                f"but the inputs give {row[f'{name}_fresh']:.12g}"
            )
    more = len(differing) - _MOST_LISTED
    return [*found, *([f"{path.name}: {more:,} more lines differ"] if more > 0 else [])]


def differing_results(ledger: Ledger, path: Path) -> list[str]:
    return differing_rows(ledger.frame([*LINE, *AMOUNTS]), path, LINE, AMOUNTS)
