"""A board's wiring diagram, from its pin map."""

from collections.abc import Mapping
from typing import Any

from docs.drawings.sheet import BLUE, GREY, INK, RED, Sheet

_PLAIN, _PLAN_A, _PLAN_B = "#f2f4f7", "#dcf5e3", "#ffe9cf"
_ROW = 24
_TOP = 452

# Title, notes, colour, and each wire's signal in the pin map with its name at the part.
_Part = tuple[str, str, str, Mapping[str, str]]
_LEFT: tuple[_Part, ...] = (
    ("Left ESC", "VBAT. Leave its red servo wire open.", _PLAIN, {"esc_left": "signal"}),
    ("Right ESC", "VBAT. Leave its red servo wire open.", _PLAIN, {"esc_right": "signal"}),
    ("Rudder servo", "6V", _PLAIN, {"rudder": "signal"}),
    ("Winch servo", "6V", _PLAIN, {"winch": "signal"}),
    ("Winch's up switch", "Closes to GND when the frame is up.", _PLAIN, {"winch_switch": "contact"}),
    ("Lamp's MOSFET, logic level", "Source: GND. Lamp: AUX to drain.", _PLAIN, {"lamp": "gate"}),
    ("SiK radio", "5V. 57600 baud.", _PLAIN, {"radio.tx": "RX", "radio.rx": "TX"}),
    (
        "RC receiver",
        "5V, with signals of 3.3 V.\nPlan A: iBUS, SBUS, PPM or PWM.\nPlan B: PPM or PWM only.",
        _PLAIN,
        {"rc.rx": "iBUS, SBUS, PPM, steering", "rc.throttle": "throttle (PWM only)"},
    ),
)
_I2C = {"i2c.sda": "SDA", "i2c.scl": "SCL"}
_RIGHT: tuple[_Part, ...] = (
    (
        "Compass, IMU and battery monitor",
        "3V3. QMC5883L (0x0D) or P (0x2C),\nMPU6050 (0x68), INA226 (0x40).",
        _PLAIN,
        _I2C,
    ),
    ("Plan A: GNSS on the same I2C bus", "3V3. u-blox M10 (0x42). GNSS_I2C=1", _PLAN_A, _I2C),
    ("Plan B: GNSS on a UART", "5V or 3V3, as marked. GNSS_I2C=0", _PLAN_B, {"gnss.tx": "RX", "gnss.rx": "TX"}),
    ("microSD board", "3V3. FAT32.", _PLAIN, {f"card.{each}": each.upper() for each in ("sck", "mosi", "miso", "cs")}),
    (
        "ArduCAM Mega",
        "3V3, down the winch cable.\n100 Ω in series with SCK, MOSI, CS.",
        _PLAIN,
        {f"camera.{each}": each.upper() for each in ("sck", "mosi", "miso", "cs")},
    ),
    ("Or an action camera's optocoupler", "330 Ω in series, cathode to GND.", _PLAIN, {"shutter": "anode"}),
)
_RESISTORS = {
    **dict.fromkeys(("esc_left", "esc_right", "rudder", "winch", "lamp"), "10 kΩ to GND"),
    **dict.fromkeys(("winch_switch", "card.miso", "card.cs"), "10 kΩ to 3V3"),
    **dict.fromkeys(_I2C, "3.3 kΩ to 3V3"),
}


def draw(board: str, pins: Mapping[str, Any]) -> str:
    subtitle = "Nobody has wired this yet. Equal names are joined, and every part shares GND. No GPIO takes 5 V."
    sheet = Sheet(1300, 1050, f"Tambak wiring: {board}", subtitle)
    _power(sheet)
    sheet.text(30, _TOP - 22, "Signals", 16, bold=True)
    sheet.box(550, _TOP, 200, 570, "#e3ecfa")
    sheet.text(650, _TOP - 10, board, 15, "middle", bold=True)
    for parts, side in ((_LEFT, -1), (_RIGHT, 1)):
        y, seen = _TOP, dict[str, int]()
        for title, notes, colour, wires in parts:
            height = max(_ROW * len(wires) + 16, 48 + 16 * notes.count("\n"))
            edge, chip = 650 + side * 320, 650 + side * 100
            sheet.box(edge - 300 * (side < 0), y, 300, height, colour)
            sheet.text(edge + 10 - 300 * (side < 0), y + 19, title, bold=True)
            sheet.text(edge + 10 - 300 * (side < 0), y + 37, notes, 12)
            for row, (signal, label) in enumerate(wires.items()):
                wire_y, inward, outward = y + 22 + _ROW * row, *(("start", "end") if side < 0 else ("end", "start"))
                sheet.text(edge - side * 6, wire_y - 5, label, 12, inward)
                if signal in seen:
                    tap = edge - 62 - 20 * row
                    sheet.line((tap, seen[signal]), (tap, wire_y), (edge, wire_y), colour=BLUE)
                    sheet.circle(tap, seen[signal], 4, BLUE)
                    continue
                seen[signal] = wire_y
                group, _, wire = signal.partition(".")
                pin = pins[group][wire] if wire else pins[group]
                sheet.line((edge, wire_y), (chip, wire_y), colour=BLUE)
                sheet.text(chip - side * 8, wire_y + 5, f"GPIO {pin}", 13, inward, bold=True, name=signal)
                if signal in _RESISTORS:
                    sheet.text(chip + side * 8, wire_y - 5, _RESISTORS[signal], 12, outward, GREY)
            y += height + 18
    sheet.text(650, _TOP + 556, "USB: flash, pair, check", 12, "middle", GREY)
    return sheet.svg()


def _power(sheet: Sheet) -> None:
    def part(x: float, y: float, width: float, title: str, note: str) -> None:
        sheet.box(x, y - 25, width, 50)
        sheet.text(x + width / 2, y - 4, title, anchor="middle", bold=True)
        sheet.text(x + width / 2, y + 14, note, 12, "middle")

    def net(x: float, y: float, name: str, anchor: str = "start") -> None:
        sheet.text(x, y, name, 13, anchor, RED, bold=True)

    sheet.text(30, 104, "Power", 16, bold=True)
    sheet.line((90, 200), (90, 150), (290, 150), colour=RED, width=4)
    sheet.line((345, 150), (780, 150), colour=RED, width=4)
    sheet.line((700, 150), (700, 215), (780, 215), colour=RED, width=4)
    sheet.line((290, 150), (340, 126), colour=RED, width=4)
    for x in (290, 345):
        sheet.circle(x, 150, 6, "#ffffff", INK)
    sheet.text(318, 180, "Kill switch", anchor="middle", bold=True)
    sheet.text(318, 197, "50 A, on deck", 12, "middle")
    part(140, 150, 110, "Fuse 30 A", "at the pack")
    part(410, 150, 220, "INA226, 2 mΩ shunt", "IN+ left; IN− and VBUS right")
    net(665, 140, "VBAT", "middle")
    sheet.line((90, 250), (90, 290), (150, 290), width=4)
    sheet.text(158, 295, "GND: one point, at the pack's −", bold=True)
    part(30, 225, 120, "LiPo, 3S", "9.9-12.6 V")
    sheet.text(78, 192, "+", 16, "end", RED, bold=True)
    sheet.text(78, 270, "−", 16, "end", bold=True)
    sheet.text(30, 345, "Thick lines: 4 mm² (12 AWG), and so are the ESCs' returns to GND.", 12, colour=GREY)
    sheet.text(30, 362, "Twist each pair, and keep it 0.3 m from the compass.", 12, colour=GREY)
    for y, side in ((150, "Left"), (215, "Right")):
        for offset in (-10, 0, 10):
            sheet.line((940, y + offset), (1020, y + offset), width=2.5)
        part(780, y, 160, f"{side} ESC", "reversing, 30 A")
        part(1020, y, 140, f"{side} motor", "brushless")

    sheet.line((700, 215), (700, 240), (540, 240), (540, 300), (830, 300), colour=RED)
    sheet.line((735, 300), (735, 365), (830, 365), colour=RED)
    for point in ((700, 150), (700, 215), (735, 300)):
        sheet.circle(*point, 5, RED)
    part(570, 300, 110, "Fuse 5 A", "thin wires")
    net(735, 288, "AUX", "middle")
    sheet.line((920, 300), (990, 300), colour=RED)
    sheet.line((920, 365), (1240, 365), colour=RED)
    part(780, 300, 160, "Regulator, 6 V", "5 A, for the servos")
    part(780, 365, 160, "Regulator, 5 V", "2 A")
    net(996, 305, "6V")
    net(962, 357, "5V", "middle")
    part(985, 365, 110, "Schottky", "1 A, band right")
    part(1115, 365, 105, "ESP32", "5V in, 3V3 out")
    net(1244, 370, "3V3")
