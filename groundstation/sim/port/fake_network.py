"""`network` and `socket`."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from groundstation.sim.board import Board

    board: Board

OFFERED = {"network": ("WLAN",), "socket": ("socket", "SOL_SOCKET", "SO_REUSEADDR")}

SOL_SOCKET = 4095
SO_REUSEADDR = 4


class WLAN:
    IF_AP = 1
    SEC_WPA2 = 3

    def __init__(self, interface: int) -> None:
        if interface != WLAN.IF_AP:
            raise ValueError("only the access point is modelled")

    def active(self, on: bool) -> None:
        board.wifi_call("activate", on)

    def config(self, *, ssid: str, key: str = "", security: int = 0) -> None:
        board.wifi_call("configure", ssid, key if security == WLAN.SEC_WPA2 else "")


class socket:
    """Handle 0 is the listener. On the board a new socket blocks, even one from a listener that does not."""

    def __init__(self, handle: int = 0) -> None:
        self._handle, self._port, self._blocking = handle, 0, True

    def setsockopt(self, level: int, option: int, value: int) -> None:
        pass

    def setblocking(self, blocking: bool) -> None:
        self._blocking = blocking

    def bind(self, address: "tuple[str, int]") -> None:
        self._port = address[1]

    def listen(self, backlog: int) -> None:
        board.wifi_call("listen", self._port)

    def accept(self) -> "tuple[socket, tuple[str, int]]":
        return socket(board.wifi_call("accept", self._blocking)), ("192.168.4.2", 50000)

    def read(self, size: int) -> object:
        return board.wifi_call("read", self._handle, self._blocking, size)

    def write(self, data: bytes) -> object:
        return board.wifi_call("write", self._handle, self._blocking, bytes(data), board.uptime_us())

    def close(self) -> None:
        board.wifi_call("close", self._handle)
