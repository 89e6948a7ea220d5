"""Read a text file as editors and spreadsheets really save it."""

import codecs
from pathlib import Path


def read_text(path: Path) -> str:
    """UTF-8 or UTF-16, with or without a byte-order mark; failing those, Windows' Western code page."""
    data = path.read_bytes()
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
