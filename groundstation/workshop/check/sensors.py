"""The battery monitor, the GNSS receiver, the card and the camera."""

import io

from firmware.protocol import parameters
from groundstation.store.whole_file import write_whole
from groundstation.workshop.check.bench import Bench, Status

I2C_ADVICE = "Check its 3.3 V, GND, SDA and SCL."
WAKING_MS = 2500
_CELL_V = (3.0, 4.3)
_IDLE_A = (-0.03, 3.0)
_SEARCH_MS = 12_000


def battery(bench: Bench) -> None:
    reading = bench.call("sense", WAKING_MS)[2]
    if reading is None:
        advice = f"{I2C_ADVICE} Its VBUS must be wired to the pack, and the kill switch on."
        return bench.missing("battery monitor", "battery monitor", advice)
    (volts, amps), cells = reading, bench.values["BATT_CELLS"]
    fault = ""
    if not _CELL_V[0] <= volts / cells <= _CELL_V[1]:
        fault = f"That is no pack of {cells:g} cells. Charge it, or correct battery.cells in the boat file."
    elif amps < _IDLE_A[0]:
        fault = "The current runs backward: swap IN+ and IN-."
    elif amps > _IDLE_A[1]:
        fault = "That is too much for an idle boat. Fit a 2 milliohm shunt, or set BATT_SHUNT_MOHM to yours."
    bench.note(
        "battery monitor", Status.FAILED if fault else Status.PASSED, f"{volts:.1f} V, {amps:.2f} A. {fault}".strip()
    )


def gnss(bench: Bench) -> None:
    bench.tell("Listening for the GNSS receiver, for up to 12 s.")
    heard, fixed, satellites, error_m = bench.call("find_fix", _SEARCH_MS)
    uart_taken = bench.values["RC_TYPE"] in (parameters.RC_IBUS, parameters.RC_SBUS)
    if not heard:
        wired = bench.choose("No GNSS receiver answers. How is it wired?", ("uart", "i2c", "none"))
        if wired == "none":
            return bench.note("GNSS", Status.ABSENT)
        if wired == "uart" and uart_taken:
            return bench.note("GNSS", Status.FAILED, "iBUS or SBUS has its UART. Wire it to I2C, or use PPM.")
        if not uart_taken and (wired == "i2c") != bench.values["GNSS_I2C"]:
            bench.store({"GNSS_I2C": int(wired == "i2c")})
            bench.restart()
            heard, fixed, satellites, error_m = bench.call("find_fix", _SEARCH_MS)
        if not heard:
            advice = I2C_ADVICE if wired == "i2c" else "Check its supply, and that its TX goes to the ESP32's rx."
            return bench.note("GNSS", Status.FAILED, f"It does not answer. {advice}")
    if fixed:
        bench.note("GNSS", Status.PASSED, f"A fix from {satellites} satellites, good to {error_m:.1f} m.")
    else:
        advice = "Under open sky, wait a minute and run `tambak check --only gnss`."
        bench.note("GNSS", Status.UNTESTED, f"It answers, but has no fix ({satellites} satellites). {advice}")


def card(bench: Bench) -> None:
    mounts, has_room, reads_back = bench.call("try_card")
    if not mounts:
        bench.missing("card", "memory card", "It must be FAT32, and not from a newer Tambak. Check its six wires.")
    elif not has_room:
        bench.note("card", Status.FAILED, "It has no room for a picture. Import it, then empty it.")
    elif not reads_back:
        bench.note("card", Status.FAILED, "It does not give back what was written. Try shorter wires, or another card.")
    else:
        bench.note("card", Status.PASSED)


def camera(bench: Bench) -> None:
    bench.wait("The lamp will light and the camera will shoot. Watch them.")
    length = bench.call("shoot")
    if length is None:
        fitted = bench.choose("No ArduCAM answers. Which camera is fitted?", ("spi", "action", "none"))
        if fitted == "none":
            return bench.note("camera", Status.ABSENT)
        if fitted == "spi":
            return bench.note("camera", Status.FAILED, f"It does not answer. Check its six wires. {_slower(bench)}")
        bench.store({"CAM_TYPE": parameters.CAMERA_SHUTTER})
        bench.restart()
        return camera(bench)
    if bench.values["CAM_TYPE"] == parameters.CAMERA_SPI:
        _fetch_picture(bench, length)
    elif bench.asks("Did the action camera take a picture?"):
        bench.note("camera", Status.PASSED)
    else:
        advice = "Check the optocoupler's polarity, or lengthen CAM_PULSE_MS. For an ArduCAM, set CAM_TYPE=0."
        bench.note("camera", Status.FAILED, f"It took no picture. {advice}")
    match bench.choose("Did the lamp light?", ("yes", "no", "absent")):
        case "yes":
            bench.note("lamp", Status.PASSED)
        case "no":
            bench.note("lamp", Status.FAILED, "Check its supply, and that the MOSFET opens at 3.3 V.")
        case _:
            bench.note("lamp", Status.ABSENT)


def _fetch_picture(bench: Bench, length: int) -> None:
    from PIL import Image

    bench.tell(f"Fetching the picture, which takes about {length // 5000 + 1} s.")
    jpeg = b""
    while len(jpeg) < length:
        jpeg += bytes.fromhex(bench.call("read_picture").decode())
    try:
        with Image.open(io.BytesIO(jpeg), formats=["JPEG"]) as picture:
            picture.load()
    except (OSError, Image.DecompressionBombError):
        return bench.note("camera", Status.FAILED, f"It answers, but gives no whole picture. {_slower(bench)}")
    path = bench.folder / "bench-picture.jpg"
    write_whole(path, jpeg)
    if bench.asks(f"Open {path}. Is it whole, without bands or shifted blocks?"):
        bench.note("camera", Status.PASSED, f"{picture.width} x {picture.height}, {length // 1000} kB.")
    else:
        bench.note("camera", Status.FAILED, f"Its picture is damaged. {_slower(bench)}")


def _slower(bench: Bench) -> str:
    return f"On a long cable, lower CAM_SPI_KHZ from {bench.values['CAM_SPI_KHZ']:g} (500 is the least)."
