"""CSV files that open safely in Excel: text stays text, and a byte-order mark guards accents."""

import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..core.text import guard

_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_CHUNK = 200_000


def _field(value: Any) -> str:
    if isinstance(value, float):
        return repr(float(value) + 0.0).removesuffix(".0")
    if not isinstance(value, str):
        return str(value)
    text = guard(value)
    return '"{}"'.format(text.replace('"', '""')) if _NEEDS_QUOTES.search(text) else text


def _fields(column: "pd.Series[Any]") -> list[str]:
    codes, distinct = pd.factorize(column)
    fields: list[str] = np.array([*map(_field, distinct.tolist()), ""], dtype=object)[codes].tolist()
    return fields


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    """Numbers go out unrounded and NaN as blank. Each distinct value is formatted once."""
    texts = [frame[name].unique() for name in frame if not pd.api.types.is_numeric_dtype(frame[name])]
    plain = all(str(text).isascii() for distinct in (frame.columns, *texts) for text in distinct)
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8" if plain else "utf-8-sig", newline="") as file:
        file.write(",".join(_field(str(name)) for name in frame) + "\n")
        for start in range(0, len(frame), _CHUNK):
            columns = [_fields(column) for _, column in frame.iloc[start : start + _CHUNK].items()]
            file.write("\n".join(map(",".join, zip(*columns, strict=True))) + "\n")
