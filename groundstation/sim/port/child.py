"""Boots the compiled firmware under a real MicroPython. The current folder holds its files, and the fake modules.

A call on the board goes out as a line of JSON, [method, arguments...], in which bytes stand as {"size": n} and then
follow the line. The reply is a letter, seven digits that give a size, and that many bytes: after B the result itself,
after J the result in JSON, and after E an errno.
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
        send, receive = sys.stdout.buffer.write, sys.stdin.buffer.read

        def call(*arguments: object) -> object:
            plain = [{"size": len(each)} if isinstance(each, bytes) else each for each in arguments]
            send((json.dumps([method] + plain) + "\n").encode())
            for each in arguments:
                if isinstance(each, bytes):
                    send(each)
            head = receive(8)
            if not head:
                sys.exit()
            reply = receive(int(head[1:]))
            if head.startswith(b"E"):
                raise OSError(int(reply))
            return reply if head.startswith(b"B") else json.loads(reply)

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
