"""Years and periods as people type them."""

import datetime
import re

from ..core import limits
from ..core.findings import quoted
from .grid import Cell, Unreadable, as_text
from .numbers import CellError

_YEAR = re.compile(r"'?[XYxy]?([0-9])[, ]?([0-9]{3})(?:[.,]0+)?")
_PERIOD = re.compile(r"([0-9]{4}) ?(?:[-‐‑–—−]|to|\.\.) ?([0-9]{4}|[0-9]{2})")
_TIME = r"(?:[ T][0-9:.]+Z?)?"
_DATE = re.compile(
    rf"([0-9]{{4}})[-/.][0-9]{{1,2}}[-/.][0-9]{{1,2}}{_TIME}|[0-9]{{1,2}}[-/.][0-9]{{1,2}}[-/.]([0-9]{{4}}){_TIME}"
)
_MENTION = re.compile(r"(?<![0-9])(?:19|20|21)[0-9]{2}(?![0-9])")


def mentions_year(cell: Cell) -> bool:
    """Whether a header that is no year or period seems meant as one, like `2019/20`."""
    return isinstance(cell, float | datetime.date) or bool(_MENTION.search(as_text(cell)))


def _ends(cell: Cell) -> tuple[int, int]:
    if isinstance(cell, Unreadable):
        raise CellError(cell.reason)
    if isinstance(cell, datetime.date):
        if cell.year == 1905:  # Excel shows the number 2019 as a day in 1905
            raise CellError("this looks like a year in a cell formatted as a date. Format it as a number")
        return cell.year, cell.year
    text = as_text(cell)
    if match := _YEAR.fullmatch(text):
        return int(match[1] + match[2]), int(match[1] + match[2])
    if match := _DATE.fullmatch(text):
        return int(match[1] or match[2]), int(match[1] or match[2])
    if match := _PERIOD.fullmatch(text):
        first = int(match[1])
        if len(match[2]) == 4:
            return first, int(match[2])
        last = first // 100 * 100 + int(match[2])
        if last > first + 1 and int(match[2]) > 12:  # 2019-20 may be a fiscal year, and 2001-06 a month
            return first, last
    raise CellError(
        f"{quoted(text)} is not a year or a period. Write a calendar year (2019) or two in full (2011-2015)"
    )


def parse_period(cell: Cell) -> tuple[int, int]:
    """The first and last year, both included. A single year gives the same number twice."""
    first, last = _ends(cell)
    if last < first:
        raise CellError(f"the period {quoted(cell)} ends before it begins. Put the earlier year first")
    if first < limits.FIRST_YEAR or last > limits.LAST_YEAR:
        raise CellError(f"{quoted(cell)} is outside the years {limits.FIRST_YEAR} to {limits.LAST_YEAR}")
    if last - first >= limits.YEAR_SPAN:
        raise CellError(f"{quoted(cell)} spans more than {limits.YEAR_SPAN} years, which is the limit")
    return first, last
