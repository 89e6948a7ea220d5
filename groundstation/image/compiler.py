"""From the firmware's sources to the board's files."""

import subprocess
import sys
import tempfile
from pathlib import Path

from groundstation.errors import JobError

FIRMWARE_FOLDER = Path(__file__).parents[2] / "firmware"


def compile_firmware() -> dict[str, bytes]:
    """Each path on the board, and its content."""
    files = {"/main.py": (FIRMWARE_FOLDER / "main.py").read_bytes()}
    with tempfile.TemporaryDirectory(prefix="tambak-") as scratch:
        out = Path(scratch) / "out.mpy"
        for source in sorted(FIRMWARE_FOLDER.rglob("*.py")):
            name = source.relative_to(FIRMWARE_FOLDER.parent).as_posix()
            if name != "firmware/main.py":
                command = [sys.executable, "-m", "mpy_cross", "-s", name, "-o", str(out), str(source)]
                run = subprocess.run(command, capture_output=True, text=True)
                if run.returncode:
                    raise JobError(f"mpy-cross cannot compile {name}: {run.stderr}")
                files[f"/{name.removesuffix('.py')}.mpy"] = out.read_bytes()
    return files
