"""Runs the firmware under a real MicroPython: a child process whose calls on the board come here over pipes."""

import json
import os
import shutil
import subprocess
from contextlib import suppress

from groundstation.errors import InputError
from groundstation.sim.board import Board
from groundstation.sim.cpython import FIRMWARE_FOLDER, PORT_FOLDER, FirmwareError

# The desktop build has 64-bit objects, and also holds the compiler's work and the fake modules.
_HEAP = "1M"


def find_micropython() -> str:
    """TAMBAK_MICROPYTHON, else the one in the checkout's .mpy folder, else the one on the PATH."""
    if named := os.environ.get("TAMBAK_MICROPYTHON"):
        found = shutil.which(named)
    else:
        in_checkout = shutil.which("micropython", path=FIRMWARE_FOLDER.parent / ".mpy" / "bin")
        found = in_checkout or shutil.which("micropython")
    if found is None:
        raise InputError(
            "No MicroPython was found. Put one on the PATH, name it in TAMBAK_MICROPYTHON, or run in the checkout: "
            "micromamba create -y -p ./.mpy -c conda-forge micropython"
        )
    return found


class MicroPythonFirmware:
    def __init__(self, board: Board, executable: str) -> None:
        self._board = board
        command = [executable, "-X", f"heapsize={_HEAP}", PORT_FOLDER / "child.py", PORT_FOLDER, FIRMWARE_FOLDER]
        # In a session of its own, so that the operator's Ctrl-C does not reach the boat.
        self._child = subprocess.Popen(
            [str(part) for part in command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )

    def run_pass(self) -> None:
        """Serve calls to the end of the firmware's next sleep."""
        calls, replies = self._child.stdout, self._child.stdin
        assert calls is not None and replies is not None
        method = ""
        while method != "spend":
            line = calls.readline()
            if not line.startswith(b'["'):
                self._child.kill()
                raise FirmwareError((line + calls.read()).decode(errors="replace") or "MicroPython ended.")
            method, *arguments = json.loads(line)
            plain = (bytes.fromhex(each["hex"]) if isinstance(each, dict) else each for each in arguments)
            try:
                result = getattr(self._board, method)(*plain)
                reply = [0, {"hex": result.hex()} if isinstance(result, bytes) else result]
            except OSError as error:
                reply = [error.errno, None]
            replies.write(json.dumps(reply).encode() + b"\n")
            replies.flush()

    def close(self) -> None:
        with suppress(OSError), self._child:
            self._child.kill()
