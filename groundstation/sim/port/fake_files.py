"""`os`, `vfs` and the built-in `open`."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from groundstation.sim.board import Board
    from groundstation.sim.port.fake_machine import SDCard

    board: Board

# The names that each of the firmware's modules gets.
OFFERED = {"os": ("listdir", "mkdir", "remove", "rename"), "vfs": ("mount", "umount")}


def listdir(path: str) -> object:
    return board.file_call("listdir", path)


def mkdir(path: str) -> None:
    board.file_call("mkdir", path)


def remove(path: str) -> None:
    board.file_call("remove", path)


def rename(old: str, new: str) -> None:
    board.file_call("rename", old, new)


def mount(device: "SDCard", point: str) -> None:
    board.card_mount(*device.wiring, point)


def umount(point: str) -> None:
    board.file_call("umount", point)


class File:
    def __init__(self, path: str, mode: str = "r") -> None:
        self._binary = "b" in mode
        self._handle = board.file_call("open", path, mode[0])

    def read(self, size: int = -1) -> object:
        data = board.file_call("read", self._handle, size)
        return data if self._binary else data.decode()

    def write(self, data: "str | bytes") -> int:
        board.file_call("write", self._handle, data.encode() if isinstance(data, str) else bytes(data))
        return len(data)

    def close(self) -> None:
        board.file_call("close", self._handle)

    def __enter__(self) -> "File":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
