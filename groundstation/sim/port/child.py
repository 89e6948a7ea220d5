"""Boots the compiled firmware under a real MicroPython. The current folder holds its files, and the fake modules.

A call on the board goes out as a line of JSON, [method, arguments...], in which bytes stand as {"size": n} and then
follow the line. The reply is a letter, three bytes that give a size, and that many bytes: after B the result itself,
after J the result in JSON, after E an errno, and after N (None) nothing.
"""

import builtins
import json
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_head = bytearray(4)


def send(method: str, arguments: "tuple[object, ...]") -> None:
    plain = [{"size": len(each)} if isinstance(each, bytes) else each for each in arguments]
    sys.stdout.write(json.dumps([method] + plain) + "\n")
    for each in arguments:
        if isinstance(each, bytes):
            sys.stdout.buffer.write(each)


def _receive() -> object:
    replies: Any = sys.stdin.buffer
    if not replies.readinto(_head):
        sys.exit()
    if _head[0] == ord("N"):
        return None
    reply = replies.read(_head[1] << 16 | _head[2] << 8 | _head[3])
    if _head[0] == ord("E"):
        raise OSError(int(reply))
    return reply if _head[0] == ord("B") else json.loads(reply)


class Remote:
    def __getattr__(self, method: str) -> "Callable[..., object]":
        def call(*arguments: object) -> object:
            send(method, arguments)
            return _receive()

        setattr(self, method, call)
        return call


class Module:
    def __init__(self, names: "dict[str, Any]") -> None:
        for name, value in names.items():
            setattr(self, name, value)


def plug_in() -> "dict[str, dict[str, Any]]":
    """The port's modules, and `open` as one of `builtins`, each as the names that it offers."""
    builtins.board = Remote()  # type: ignore[attr-defined]
    files = __import__("fake_files")
    modules = {name: dict(__import__("fake_" + name).__dict__) for name in ("machine", "time")}
    for port in (files, __import__("fake_network")):
        for name, offered in port.OFFERED.items():
            modules[name] = {each: getattr(port, each) for each in offered}
    modules["builtins"] = {"open": files.File}
    return modules


def install(modules: "dict[str, dict[str, Any]]") -> str:
    """Returns main.py."""
    with open("main.py") as file:
        main = file.read()
    builtins.open = modules.pop("builtins")["open"]
    loaded: dict[str, Any] = sys.modules
    for name, names in modules.items():
        loaded[name] = Module(names)
    sys.path[:] = [""]
    return main


def boot() -> None:
    exec(install(plug_in()), {"__name__": "__main__"})
