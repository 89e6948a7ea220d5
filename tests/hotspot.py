"""The firmware's Wi-Fi on a bare board, reached through a loopback port."""

import json
import socket
import threading
import time
from contextlib import contextmanager, suppress
from types import SimpleNamespace


class Moored:
    def __init__(self, board, aboard, **secrets):
        self.board, self.armed, self.said = board, False, []
        self.longest_pass_us = 0
        self._time, machine, wires = aboard("time"), aboard("machine"), board.wiring.pins["card"]
        with aboard("firmware.settings").__builtins__["open"]("/secrets.json", "w") as file:
            file.write(json.dumps({"format": 1, "wifi_password": "udang vaname", **secrets}))
        pins = {name: machine.Pin(wires[name]) for name in ("sck", "mosi", "miso", "cs")}
        self.card = aboard("firmware.drivers.card").Card(machine.SDCard(slot=wires["slot"], **pins))
        self._hotspot = aboard("firmware.wifi.hotspot").Hotspot(self.card, SimpleNamespace(say=self.said.append))
        self.run(4)

    def step(self, period_us=50_000):
        began_us = self.board.now_us
        self.card.release()
        self._hotspot.update(self._time.ticks_ms(), self.armed)
        self.longest_pass_us = max(self.longest_pass_us, self.board.now_us - began_us)
        self.board.spend(max(1000, began_us + period_us - self.board.now_us))

    def run(self, seconds):
        for _ in range(round(20 * seconds)):
            self.step()

    @contextmanager
    def running(self):
        """For clients that block. Its clock is slowed, so that a busy computer does not look like a silent client."""
        done = threading.Event()

        def loop():
            while not done.is_set():
                self.step(0)
                time.sleep(0.0005)

        thread = threading.Thread(target=loop)
        thread.start()
        try:
            yield
        finally:
            done.set()
            thread.join()


def connect(address, request=b""):
    client = socket.create_connection(("127.0.0.1", int(address.rpartition(":")[2])))
    client.sendall(request)
    client.setblocking(False)
    return client


def answer(client, step):
    """All that the boat sends before it hangs up, in lockstep."""
    received = b""
    with client:
        for _ in range(2000):
            step()
            with suppress(BlockingIOError):
                try:
                    while data := client.recv(1 << 20):
                        received += data
                except ConnectionResetError:
                    pass
                return received
    raise AssertionError("The boat never hung up.")


def get(address, step, path, *headers, method="GET"):
    """The status, the headers and the body."""
    request = "\r\n".join([f"{method} {path} HTTP/1.1", "Host: boat", *headers, "", ""]).encode()
    head, _, body = answer(connect(address, request), step).partition(b"\r\n\r\n")
    status, *lines = head.decode().split("\r\n")
    found = dict(line.split(": ", 1) for line in lines)
    assert len(body) == (0 if method == "HEAD" else int(found["Content-Length"]))
    return int(status.split()[1]), found, body
