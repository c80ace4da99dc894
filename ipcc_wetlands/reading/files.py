"""Tell what a file is from its first bytes, whatever its name says."""

from collections.abc import Container
from pathlib import Path

from ..core import limits
from ..core.findings import Findings, InputError
from .csv_file import read_csv
from .grid import Grid

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def is_workbook(path: Path) -> bool:
    """True for an Excel package, False for what may be text. Anything else is refused with what to do."""
    if path.is_dir():
        raise InputError("this is a folder. Give a CSV file or an .xlsx workbook.", str(path))
    if not path.exists():
        raise InputError("there is no such file.", str(path))
    try:
        with path.open("rb") as file:
            head = file.read(1_000_000)
    except OSError as error:
        raise InputError(
            f"the file cannot be opened ({error.strerror}). If another program has it open, close it.",
            str(path),
        ) from None
    if head.startswith(b"PK\x03\x04"):
        return True
    if not head:
        problem = "the file is empty."
    elif head.startswith(_OLD_OFFICE) and _ENCRYPTED in head:
        problem = "the workbook is password-protected. Save a copy without the password."
    elif head.startswith(_OLD_OFFICE):
        problem = (
            "this is an old .xls workbook, or one that is password-protected. "
            "Open it and use Save As, Excel Workbook (.xlsx), without a password."
        )
    elif path.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods"):
        problem = (
            f"this is not a workbook, though its name ends in {path.suffix}. "
            "If it is a text table, rename it to .csv; otherwise save it again as .xlsx."
        )
    elif head.startswith(b"%PDF"):
        problem = "this is a PDF file. Give a CSV file or an .xlsx workbook."
    elif path.stat().st_size > limits.CSV_BYTES:
        problem = f"a CSV file may have {limits.CSV_BYTES:,} bytes at most."
    else:
        return False
    raise InputError(problem, path.name)


def read_grids(path: Path, headers: Container[str], findings: Findings) -> list[Grid]:
    if is_workbook(path):
        from .workbook import read_workbook  # openpyxl is slow to import, and CSV needs none of it

        return read_workbook(path)
    return [read_csv(path.read_bytes(), path.name, headers, findings)]
