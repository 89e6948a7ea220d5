"""Boots the firmware under a real MicroPython: `micropython child.py PORT_FOLDER FIRMWARE_FOLDER`.

Each call on the board goes out as a line of JSON, [method, arguments...], and comes back as [errno, result].
Bytes travel as {"hex": ...}.
"""

import builtins
import json
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class Remote:
    def __getattr__(self, method: str) -> "Callable[..., object]":
        def call(*arguments: object) -> object:
            plain = [{"hex": each.hex()} if isinstance(each, bytes) else each for each in arguments]
            sys.stdout.write(json.dumps([method] + plain) + "\n")
            reply = sys.stdin.readline()
            if not reply:
                sys.exit()
            error, result = json.loads(reply)
            if error:
                raise OSError(error)
            return bytes.fromhex(result["hex"]) if isinstance(result, dict) else result

        setattr(self, method, call)
        return call


class Module:
    def __init__(self, names: "dict[str, Any]") -> None:
        for name, value in names.items():
            setattr(self, name, value)


def boot(port_folder: str, firmware_folder: str) -> None:
    def source(path: str) -> str:
        with open(path) as file:
            return file.read()

    board = Remote()
    loaded: dict[str, dict[str, Any]] = {}
    for name in ("machine", "time", "files", "network"):
        loaded[name] = {"__name__": name, "board": board}
        exec(source(f"{port_folder}/fake_{name}.py"), loaded[name])
    files = loaded.pop("files")
    for port in (files, loaded.pop("network")):
        for name, offered in port["OFFERED"].items():
            loaded[name] = {each: port[each] for each in offered}
    modules: dict[str, Any] = sys.modules
    for name, names in loaded.items():
        modules[name] = Module(names)

    main = source(firmware_folder + "/main.py")
    builtins.open = files["File"]
    sys.path[:] = [firmware_folder + "/.."]
    exec(main, {"__name__": "__main__"})


boot(sys.argv[1], sys.argv[2])
