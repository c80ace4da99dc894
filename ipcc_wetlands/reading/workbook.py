"""Excel workbooks to grids, keeping what plain values would hide: errors, percents, unsaved formulas."""

import re
import warnings
import zipfile
from itertools import zip_longest
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils.cell import column_index_from_string, coordinate_to_tuple

from ..core import limits
from ..core.findings import InputError
from .grid import Grid, Percent, Unreadable, check_size, column_of

_MERGE = re.compile(rb'<(?:\w+:)?mergeCell\b[^>]*\bref="([A-Z]+\d+):([A-Z]+\d+)"')
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_CELL = re.compile(rb' r="([A-Z]+)([0-9]+)"')
_ERROR_OR_BOOLEAN = re.compile(rb"""t=["'][eb]["']""")
_PERCENT_STYLE = re.compile(rb'numFmtId="(?:9|10)"|formatCode="[^"]*%')
_LARGE_SHEET = 2_000_000  # bytes of XML
_LITERAL = re.compile(r'"[^"]*"|\\.')
_NO_RESULT = Unreadable(
    "this formula has no stored result. Open the workbook in Excel, let it calculate, and save it"
)
DAMAGED = "the workbook is damaged or cut short. Open it in Excel and save it again as .xlsx."


def open_package(path: Path) -> zipfile.ZipFile:
    """The parts of an .xlsx or .xlsm file, once it is known to be one and within the limits."""
    if path.stat().st_size > limits.WORKBOOK_BYTES:
        raise InputError(f"a workbook may have {limits.WORKBOOK_BYTES:,} bytes at most.", path.name)
    try:
        package = zipfile.ZipFile(path)
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InputError(DAMAGED, path.name) from None
    problem = None
    if "xl/workbook.xml" not in package.namelist():
        kind = "an OpenDocument (.ods) file" if "content.xml" in package.namelist() else "not an .xlsx file"
        problem = f"this is {kind}. Open it and use Save As, Excel Workbook (.xlsx)."
    elif sum(part.file_size for part in package.infolist()) > limits.UNPACKED_BYTES:
        problem = f"the workbook unpacks to more than {limits.UNPACKED_BYTES:,} bytes, which is the limit."
    if problem:
        package.close()
        raise InputError(problem, path.name)
    return package


def _value(cell: Any) -> Any:
    value = cell.value
    if value is None:
        return "" if cell.data_type in ("s", "str") else None
    if cell.data_type == "e":
        return Unreadable(f"the cell holds the error {value}. Mend its formula")
    if cell.data_type == "b":
        return str(value).upper()
    if cell.data_type == "n" and "%" in (style := cell.number_format) and "%" in _LITERAL.sub("", style):
        return Percent(float(f"{value * 100:.15g}"))
    return value


def _rows(sheet: Any, where: str) -> list[list[Any]]:
    sheet.reset_dimensions()  # the size that a file states is often wrong
    rows: list[list[Any]] = []
    width = seen = 0
    for number, cells in enumerate(sheet.iter_rows()):
        row = [_value(cell) for cell in cells]
        seen += len(row)
        if seen > limits.WORKBOOK_CELLS or number >= limits.SHEET_ROWS:
            raise InputError(
                f"the sheet passes the limit of {limits.WORKBOOK_CELLS:,} cells. "
                "Delete empty formatted cells.",
                where,
            )
        while row and row[-1] is None:
            row.pop()
        if row:
            width = max(width, len(row))
            check_size(where, number + 1, width, limits.WORKBOOK_CELLS)
            rows.extend([] for _ in range(number - len(rows)))
            rows.append(row)
    return rows


def _plain_rows(path: Path, title: str, xml: bytes, where: str) -> list[list[Any]]:
    """Calamine reads faster than openpyxl, but gives only values: it is for large sheets that hold nothing else."""
    from python_calamine import CalamineWorkbook

    cells = _CELL.findall(xml)
    width = max(column_index_from_string(name.decode()) for name in {name for name, _ in cells})
    check_size(where, max(int(number) for _, number in cells), width, limits.WORKBOOK_CELLS)
    with path.open("rb") as file:
        return CalamineWorkbook.from_filelike(file).get_sheet_by_name(title).to_python(skip_empty_area=False)


def _mark_unsaved_formulas(rows: list[list[Any]], sheet: Any, never_calculated: bool, where: str) -> None:
    """Programs that write formulas leave the result out, or store 0 and ask Excel to recalculate."""
    sheet.reset_dimensions()
    for number, cells in enumerate(sheet.iter_rows()):
        for position, cell in enumerate(cells):
            if cell.data_type == "f":
                check_size(where, number + 1, position + 1, limits.WORKBOOK_CELLS)
                rows.extend([] for _ in range(number + 1 - len(rows)))
                row = rows[number]
                row.extend([None] * (position + 1 - len(row)))
                if row[position] is None or (never_calculated and row[position] in (0, Percent(0))):
                    row[position] = _NO_RESULT


def _grid(file: str, title: str, rows: list[list[Any]], xml: bytes) -> Grid:
    columns = [column_of(values) for values in zip_longest(*rows)]
    merges = []
    for first, last in _MERGE.findall(xml):
        top, left = (number - 1 for number in coordinate_to_tuple(first.decode()))
        bottom, right = (number - 1 for number in coordinate_to_tuple(last.decode()))
        if top < len(rows) and left < len(columns):
            codes = columns[left].codes
            codes[top : bottom + 1] = codes[top]  # a label merged down the rows holds for each of them
            merges.append((top, left, bottom, right))
    return Grid(file, title, columns, merges=merges)


def _grids(path: Path, package: zipfile.ZipFile) -> list[Grid]:
    never_calculated = bool(re.search(rb'fullCalcOnLoad="(1|true)"', package.read("xl/workbook.xml")))
    styles = (package.read(name) for name in package.namelist() if name.endswith("styles.xml"))
    has_percents = any(map(_PERCENT_STYLE.search, styles))
    grids = []
    with path.open("rb") as first, path.open("rb") as second:
        values: Any = openpyxl.load_workbook(first, read_only=True, data_only=True, keep_links=False)
        formulas = None
        for sheet in values.worksheets:
            where = f"{path.name}, sheet {sheet.title}"
            xml = package.read(sheet._worksheet_path)  # openpyxl's streaming mode gives no merged cells
            has_formulas = _FORMULA.search(xml)
            is_plain = not (has_formulas or has_percents or _ERROR_OR_BOOLEAN.search(xml)) and _CELL.search(
                xml
            )
            fast = is_plain and len(xml) > _LARGE_SHEET
            rows = _plain_rows(path, sheet.title, xml, where) if fast else _rows(sheet, where)
            if has_formulas:
                formulas = formulas or openpyxl.load_workbook(second, read_only=True, keep_links=False)
                _mark_unsaved_formulas(rows, formulas[sheet.title], never_calculated, where)
            grids.append(_grid(path.name, sheet.title, rows, xml))
    return grids


def read_workbook(path: Path) -> list[Grid]:
    with open_package(path) as package, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # openpyxl warns of features that it would not write back
        try:
            return _grids(path, package)
        except (InputError, MemoryError):
            raise
        except Exception as error:  # a damaged part can fail anywhere in zlib, the XML parser or openpyxl
            raise InputError(DAMAGED, path.name) from error
