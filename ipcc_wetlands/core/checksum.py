"""Checksums of files."""

import hashlib
from pathlib import Path


def checksum(path: Path) -> str:
    """SHA-256. Text is taken with Unix line ends, since git and mail programs change them."""
    digest, is_text = hashlib.sha256(), path.suffix.lower() not in (".xlsx", ".xlsm")
    with path.open("rb") as file:
        while block := file.read(1 << 24) + file.readline():
            digest.update(block.replace(b"\r\n", b"\n") if is_text and b"\r" in block else block)
    return digest.hexdigest()
