"""Runs the firmware inside this Python. Each boot loads it afresh, with modules of its own, so boats share nothing."""

import __future__

import builtins
import importlib
import traceback
from collections.abc import Generator, Sequence
from functools import cache
from pathlib import Path
from types import CodeType, ModuleType, SimpleNamespace

import firmware
from groundstation.sim.board import Board

FIRMWARE_FOLDER = Path(firmware.__file__).parent
PORT_FOLDER = Path(__file__).parent / "port"
_SAME_AS_ON_THE_BOARD = ("array", "binascii", "errno", "hashlib", "json", "math", "struct")
_COLLECTION_US = 3000


class FirmwareError(Exception):
    """The firmware raised, and the board fell back to its prompt. The text is the traceback."""


@cache
def _compiled(path: Path) -> CodeType:
    # MicroPython never evaluates annotations.
    code: CodeType = compile(path.read_bytes(), str(path), "exec", flags=__future__.annotations.compiler_flag)
    return code


class Modules:
    """One boot's modules. Importing anything that the board lacks fails, as it would there."""

    def __init__(self, board: Board) -> None:
        files, network = self._port("files", board), self._port("network", board)
        self._loaded: dict[str, object] = {
            "machine": self._port("machine", board),
            "time": self._port("time", board),
            "gc": SimpleNamespace(collect=lambda: board.stall(_COLLECTION_US)),
            "micropython": SimpleNamespace(const=lambda value: value),
            **{name: importlib.import_module(name) for name in _SAME_AS_ON_THE_BOARD},
            **{
                name: SimpleNamespace(**{each: getattr(port, each) for each in offered})
                for port in (files, network)
                for name, offered in port.OFFERED.items()
            },
        }
        self._builtins = {**vars(builtins), "__import__": self._import, "open": files.File}

    def load(self, name: str) -> ModuleType:
        if name not in self._loaded:
            top, *parts = name.split(".")
            place = FIRMWARE_FOLDER.joinpath(*parts)
            path = place / "__init__.py" if place.is_dir() else place.with_suffix(".py")
            if top != "firmware" or not path.is_file():
                raise ImportError(f"no module named '{name}'")
            module = self._loaded[name] = ModuleType(name)
            module.__dict__["__builtins__"] = self._builtins
            exec(_compiled(path), module.__dict__)
            if parts:
                setattr(self.load(name.rpartition(".")[0]), parts[-1], module)
        return self._loaded[name]  # type: ignore[return-value]

    def _import(
        self, name: str, _globals: object, _locals: object, wanted: Sequence[str] | None, _level: int
    ) -> object:
        module = self.load(name)
        for each in wanted or ():
            if not hasattr(module, each):
                self.load(f"{name}.{each}")
        return module if wanted else self.load(name.partition(".")[0])

    @staticmethod
    def _port(name: str, board: Board) -> ModuleType:
        module = ModuleType(name)
        module.__dict__["board"] = board
        exec(_compiled(PORT_FOLDER / f"fake_{name}.py"), module.__dict__)
        return module


class CPythonFirmware:
    def __init__(self, board: Board) -> None:
        self._board = board
        self._passes: Generator[int] = Modules(board).load("firmware.main").passes()

    def run_pass(self) -> None:
        """Run to the end of the firmware's next sleep."""
        try:
            pause_ms = next(self._passes)
        except Exception:
            raise FirmwareError(traceback.format_exc()) from None
        self._board.spend(1000 * pause_ms)

    def close(self) -> None:
        self._passes.close()
