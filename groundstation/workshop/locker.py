"""The files that make a boat itself, and the folder on this computer that keeps copies of them."""

import json
import time
from pathlib import Path
from typing import Any

from groundstation.errors import JobError
from groundstation.store.whole_file import write_whole
from groundstation.workshop.cable import Cable


class Locker:
    """`warnings` says where each thing that was replaced has been kept."""

    def __init__(self, cable: Cable, data_folder: Path) -> None:
        self._cable = cable
        self._folder = data_folder / "boats" / f"{cable.uid:016x}"
        self.warnings: list[str] = []

    def read(self, path: str) -> bytes | None:
        """The board's file, else the one saved before an erase."""
        content = self._cable.read(path)
        return self._saved(path).read_bytes() if content is None and self._saved(path).is_file() else content

    def document(self, path: str, known_format: int, replace_newer: bool = False) -> dict[str, Any] | None:
        """None if there is none that can be used."""
        if (content := self.read(path)) is None:
            return None
        try:
            document = json.loads(content)
            newer = document["format"] > known_format
            if document["format"] == known_format and isinstance(document.get("parameters", {}), dict):
                return dict(document)
        except (ValueError, KeyError, TypeError):
            newer = False
        if newer and not replace_newer:
            raise JobError(
                f"The boat's {path} was written by a newer Tambak, so nothing was changed. Use that version, or "
                "start afresh with `tambak flash --reset`, which keeps a copy on this computer."
            )
        self.set_aside(path, content, "is from a newer Tambak" if newer else "cannot be read")
        return None

    def set_aside(self, path: str, content: bytes, why: str) -> None:
        stamp, name = time.strftime("%Y%m%d-%H%M%S"), path.lstrip("/")
        copy, number = self._folder / f"{stamp}-{name}", 1
        while copy.exists() and copy.read_bytes() != content:
            number += 1
            copy = self._folder / f"{stamp}-{number}-{name}"
        self._keep(copy, content)
        self.warnings.append(f"The boat's {path} {why}. It is replaced, and the old one is kept as {copy}")

    def save(self, path: str) -> None:
        """Before an erase. The copy stands in for the board's until `restored`."""
        if (content := self._cable.read(path)) is not None:
            self._keep(self._saved(path), content)

    def restored(self, path: str) -> None:
        self._saved(path).unlink(missing_ok=True)

    def _saved(self, path: str) -> Path:
        return self._folder / f"erased-{path.lstrip('/')}"

    def _keep(self, copy: Path, content: bytes) -> None:
        self._folder.mkdir(0o700, parents=True, exist_ok=True)  # secrets are among them
        write_whole(copy, content)
