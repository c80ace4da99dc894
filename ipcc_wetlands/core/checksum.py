"""Checksums of files."""

import hashlib
from pathlib import Path


def checksum(path: Path) -> str:
    """SHA-256. Text is taken with Unix line ends, since git and mail programs change them."""
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 24) + file.readline():
            digest.update(
                block if path.suffix.lower() in (".xlsx", ".xlsm") else block.replace(b"\r\n", b"\n")
            )
    return digest.hexdigest()
