"""Every part of the boat, wired as the pin map says."""

import json

from machine import I2C, SPI, UART, Pin, SDCard

from firmware.drivers.battery_monitor import BatteryMonitor
from firmware.drivers.camera import Camera
from firmware.drivers.card import Card
from firmware.drivers.compass import Compass
from firmware.drivers.esc import Esc
from firmware.drivers.gnss import Gnss
from firmware.drivers.imu import Imu
from firmware.drivers.rudder import Rudder
from firmware.drivers.ticks import Ticks
from firmware.drivers.winch import Winch
from firmware.protocol.parameters import PINS_FILE


def _uart(pins: dict[str, int], baud: int) -> UART:
    # The default 256-byte buffers would overflow during one slow card write.
    return UART(pins["uart"], baudrate=baud, tx=Pin(pins["tx"]), rx=Pin(pins["rx"]), rxbuf=2048, txbuf=1024)


class Parts:
    def __init__(self, settings: dict[str, float], now_ms: Ticks) -> None:
        with open(PINS_FILE) as file:
            pins = json.loads(file.read())
        self.left = Esc(Pin(pins["esc_left"]), settings, "L", now_ms)
        self.right = Esc(Pin(pins["esc_right"]), settings, "R", now_ms)
        self.rudder = Rudder(Pin(pins["rudder"]), settings)
        self.winch = Winch(Pin(pins["winch"]), Pin(pins["winch_switch"], Pin.IN), settings)
        self.lamp = Pin(pins["lamp"], Pin.OUT, value=0)
        self.rc = self.shutter = None
        self.radio = _uart(pins["radio"], 57600)
        self.gnss = Gnss(_uart(pins["gnss"], 38400), settings, now_ms)

        # 100 kHz suits the cable up the mast, and the short timeout keeps a stuck bus from stalling the loop.
        wires = pins["i2c"]
        i2c = I2C(wires["bus"], scl=Pin(wires["scl"]), sda=Pin(wires["sda"]), freq=100_000, timeout=5000)
        self.compass = Compass(i2c, settings, now_ms)
        self.imu = Imu(i2c, settings, now_ms)
        self.battery = BatteryMonitor(i2c, settings, now_ms)

        wires = pins["camera"]
        rate = int(settings["CAM_SPI_KHZ"]) * 1000
        spi = SPI(wires["spi"], baudrate=rate, sck=Pin(wires["sck"]), mosi=Pin(wires["mosi"]), miso=Pin(wires["miso"]))
        self.camera = Camera(spi, Pin(wires["cs"], Pin.OUT, value=1), settings, now_ms)

        wires = pins["card"]
        sck, mosi, miso, cs = (Pin(wires[name]) for name in ("sck", "mosi", "miso", "cs"))
        self.card = Card(SDCard(slot=wires["slot"], sck=sck, mosi=mosi, miso=miso, cs=cs, freq=8_000_000))

    def update(self, now_ms: Ticks) -> None:
        """Serve the parts that only some boats have."""
