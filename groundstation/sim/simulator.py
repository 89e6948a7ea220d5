"""A boat on a pond, with the real firmware aboard. To the ground station it is a byte stream and a memory card."""

import json
import math
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack, closing, suppress
from importlib import resources
from pathlib import Path
from random import Random
from typing import Self

from firmware.protocol import parameters, secrets
from groundstation.boat import BoatFile
from groundstation.errors import InputError
from groundstation.pond import Pond
from groundstation.sim.board import HARD_RESET, PWRON_RESET, TICK_US, WDT_RESET, Board, WatchdogReset, Wiring
from groundstation.sim.cpython import CPythonFirmware, FirmwareError
from groundstation.sim.lens import Lens
from groundstation.sim.micropython import MicroPythonFirmware
from groundstation.sim.mishaps import Mishaps
from groundstation.sim.parts.arducam import Arducam
from groundstation.sim.parts.pulsed import Esc, Servo
from groundstation.sim.parts.radio import RadioPair
from groundstation.sim.parts.receiver import Receiver
from groundstation.sim.parts.sensors import Ina226, Mpu6050, Qmc5883l
from groundstation.sim.photos import Photos
from groundstation.sim.scenario import Event, Scenario
from groundstation.sim.truth import TruthLog
from groundstation.sim.vessel import Vessel

_BOARD = "esp32-wroom-32"
_WARM_UP_S = 10.0
_LAMP_W = 3.0
_RUDDER_THROWS_PER_S = 10.0
_WINCH_SPARE_SPEED = 1.25
_SWITCH_TRAVEL_M = 0.02
_DIP_S = 0.2
_LONGEST_HANG_S = 600.0


class Simulator:
    """It starts afloat at `launch` (the pond's metres), ready to arm. The same seed gives the same voyage.

    `out` gets truth.csv, and the card as a folder named `card`. `micropython` names an interpreter to run the
    firmware in. `faults` lists each exception of the firmware and each bite of its watchdog, but for those that
    the scenario planned.
    """

    def __init__(
        self,
        pond: Pond,
        launch: tuple[float, float],
        boat: BoatFile,
        scenario: Scenario,
        *,
        out: Path | None = None,
        card: str = "card",
        photos: Path | None = None,
        micropython: str | None = None,
        boat_secrets: Mapping[str, str] | None = None,
    ) -> None:
        self._micropython = micropython
        self._firmware: CPythonFirmware | MicroPythonFirmware | None = None
        self._truth: TruthLog | None = None
        self._scenario = scenario
        self._dark_until_s: float | None = None
        self.faults: list[str] = []
        self.mishaps = Mishaps(scenario.event)
        self.vessel = Vessel(boat.design, pond, launch, scenario)
        self.lens = Lens(self.vessel, pond, boat.aboard, scenario, Photos(photos) if photos else None)
        self.radio = RadioPair(scenario.radio.loss, scenario.seed)
        with ExitStack() as cleanup:
            scratch = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="tambak-")))
            self.card = (out or scratch) / card
            try:
                self.card.mkdir(parents=True, exist_ok=True)
                truth = cleanup.enter_context(closing(TruthLog(out / "truth.csv", pond.frame))) if out else None
            except OSError as error:
                raise InputError(f"Cannot write to {out}: {error.strerror}. Choose another --out.") from None
            self.flash = scratch / "flash"
            self._build(pond, boat, scenario, self.flash)
            if boat_secrets:
                text = json.dumps({"format": secrets.FORMAT, **boat_secrets})
                (self.flash / secrets.FILE.lstrip("/")).write_text(text, encoding="utf-8")
            cleanup.callback(self._power_off)
            self._boot()
            while self.now_s() < _WARM_UP_S:
                self.exchange(b"")
            self._truth = truth
            self._cleanup = cleanup.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._cleanup.close()

    def now_s(self) -> float:
        return self.board.now_us / 1e6

    def strike(self, kind: str, for_s: float | None = None, size: float | None = None) -> None:
        """Start an event now, armed or not."""
        self.mishaps.add(Event(kind=kind, for_s=for_s, size=size), self.now_s())

    def exchange(self, outgoing: bytes) -> bytes:
        """Send to the boat, let one pass of its loop go by, and return what has arrived from it."""
        self.radio.write(self.board.now_us, outgoing)
        if self._dark_until_s is not None:
            self._power_dip(self._dark_until_s)
        try:
            if self._firmware is not None and self.vessel.charge > 0:
                self._firmware.run_pass()
            else:
                self.board.spend(TICK_US)
        except FirmwareError as error:
            if not (self.board.upset and "the scenario's firmware_exception" in str(error)):
                self.faults.append(str(error))
            self._halt()
        except WatchdogReset:
            if self.vessel.charge > 0 and not (self.board.upset or self.board.restart_asked):
                self.faults.append(f"The watchdog restarted the board at {self.now_s():.1f} s.")
            self._boot(HARD_RESET if self.board.restart_asked else WDT_RESET)
        arrived = self.radio.read(self.board.now_us)
        if self.vessel.held and self.radio.boat_armed:
            self.vessel.held = False
        if self.mishaps.armed_at_s is None and self.radio.boat_armed:
            self.mishaps.start_clock(self.now_s())
        return arrived

    def _build(self, pond: Pond, boat: BoatFile, scenario: Scenario, flash: Path) -> None:
        """Fit the parts that the parameters describe, and install the pin map and the parameters."""

        def random(part: str) -> Random:
            return Random(f"{scenario.seed} {part}")

        # Confirming the ESCs' mode is a maker's job, and here the simulator is the maker.
        values = {**boat.parameters, "ESC_MODE": boat.parameters["ESC_MODE"] or parameters.ESC_BIDIRECTIONAL}
        pin_map = (resources.files("boards") / _BOARD / "pins.json").read_text(encoding="utf-8")
        settings = json.dumps({"format": parameters.SETTINGS_FORMAT, "parameters": values})
        flash.mkdir()
        (flash / parameters.PINS_FILE.lstrip("/")).write_text(pin_map, encoding="utf-8")
        (flash / parameters.SETTINGS_FILE.lstrip("/")).write_text(settings, encoding="utf-8")

        reversing = values["ESC_MODE"] == parameters.ESC_BIDIRECTIONAL
        self.escs = [
            Esc(reversing, *(values[f"ESC_{side}_{name}_US"] for name in ("MIN", "STOP", "MAX", "DEAD")))
            for side in "LR"
        ]
        self._senses = [-1 if reversing and values[f"ESC_{side}_REVERSE"] else 1 for side in "LR"]
        centre_us, self._line_m = values["RUD_CENTRE_US"], values["WINCH_LINE_M"]
        self._rudder = Servo(centre_us, centre_us + values["RUD_THROW_US"], _RUDDER_THROWS_PER_S, lowest=-1)
        winding_per_s = _WINCH_SPARE_SPEED * values["WINCH_SPEED_MPS"] / max(self._line_m, 0.01)
        self.winch = Servo(values["WINCH_UP_US"], values["WINCH_DOWN_US"], winding_per_s, lowest=0)
        self._winch_w = values["PWR_WINCH_W"]
        self._widths_us = [0.0] * 4

        vessel, pins = self.vessel, json.loads(pin_map)
        self._pulse_pins = [pins[name] for name in ("esc_left", "esc_right", "rudder", "winch")]
        self._receiver = Receiver(vessel, pond.frame, scenario.gnss.sigma_m, random("gnss"))
        self._switch_pin = pins["winch_switch"]
        self._compass, self._imu = Qmc5883l(vessel, random("compass")), Mpu6050(vessel, random("imu"))
        self._monitor = Ina226(vessel, random("shunt"), values["BATT_SHUNT_MOHM"] / 1000)
        self._camera = Arducam(lambda size: self.lens.expose(size, self._lamp_lit()))
        chips = [self._compass, self._imu, self._monitor]
        wiring = Wiring(pins, {"radio": self.radio, "gnss": self._receiver}, chips, self._camera)
        self.board = Board(wiring, flash, self.card, random("card"), self._tick)
        self._map_rad, self._jump_rad = random("map").uniform(0, math.tau), random("jump").uniform(0, math.tau)
        self.fouled_side = random("fouled").randrange(2)  # 0 is the left
        self._suffer([])

    def _suffer(self, begun: list[Event]) -> None:
        """Put every part in the state that the events now ask for."""
        now, size, vessel = self.mishaps.now, self.mishaps.size, self.vessel
        self.radio.cut("radio_lost" in now)
        self._receiver.blind = "gnss_lost" in now
        map_m, jump_m = self._scenario.gnss.map_error_m, size("gnss_jump", 10.0)
        self._receiver.offset_m = (
            map_m * math.sin(self._map_rad) + jump_m * math.sin(self._jump_rad),
            map_m * math.cos(self._map_rad) + jump_m * math.cos(self._jump_rad),
        )
        self._compass.dead = "compass_lost" in now
        self._compass.offset_rad = math.radians(size("compass_offset", 90.0))
        self._imu.dead = "imu_lost" in now
        self._monitor.dead, self._monitor.shunt_lost = "battery_monitor_lost" in now, "current_sensor_lost" in now
        vessel.thrust_shares[self.fouled_side] = 1 - size("motor_fouled", 0.7)
        vessel.snagged_at = (vessel.snagged_at or (vessel.north_m, vessel.east_m)) if "snag" in now else None
        self._rudder.stuck, self.winch.stuck = "rudder_stuck" in now, "winch_jam" in now
        self._camera.dead = "camera_dead" in now
        self.board.storage.card_full = "card_full" in now
        for event in begun:
            if event.kind == "rudder_stuck" and event.size is not None:
                self._rudder.position = event.size
            elif event.kind == "reboot":
                self._dark_until_s = self.now_s() + (event.for_s or _DIP_S)
            elif event.kind == "firmware_exception":
                self.board.must_raise = True
            elif event.kind == "firmware_hang":
                self.board.must_hang_us = round(1e6 * (event.for_s or _LONGEST_HANG_S))

    def _lamp_lit(self) -> bool:
        return bool(self.board.levels.get(self.board.wiring.pins["lamp"]))

    def _tick(self, now_us: int) -> None:
        """The parts act on the pulses of a tick ago, so the firmware is never better off than on the water."""
        dt_s, vessel = TICK_US / 1e6, self.vessel
        if (begun := self.mishaps.step(now_us / 1e6)) is not None:
            self._suffer(begun)
        left_us, right_us, rudder_us, winch_us = self._widths_us
        left = self._senses[0] * self.escs[0].step(dt_s, left_us)
        right = self._senses[1] * self.escs[1].step(dt_s, right_us)
        rudder = self._rudder.step(dt_s, rudder_us)
        line_m = self._line_m * self.winch.step(dt_s, winch_us)
        lit = self._lamp_lit()
        if not lit:
            self.lens.darken()
        self.board.inputs[self._switch_pin] = int(line_m > _SWITCH_TRAVEL_M)
        vessel.step(
            now_us / 1e6, dt_s, (left, right), rudder, line_m, self._winch_w * self.winch.moving + _LAMP_W * lit
        )
        self._receiver.step(now_us)
        self._widths_us = [self.board.widths_us.get(pin, 0.0) for pin in self._pulse_pins]
        if self._truth is not None:
            self._truth.note(now_us, vessel, self._widths_us[:3], self.board.storage.pictures_stored)

    def _power_dip(self, until_s: float) -> None:
        """The sensors and the camera share the board's supply, so they forget their set-up too."""
        self._power_off()
        if self.now_s() >= until_s:
            self._dark_until_s = None
            self._receiver.power_up(self.board.now_us)
            for part in (self._compass, self._imu, self._monitor, self._camera):
                part.power_up()
            self._boot()

    def _boot(self, cause: int = PWRON_RESET) -> None:
        self._power_off(cause)
        if self._micropython is None:
            self._firmware = CPythonFirmware(self.board)
        else:
            self._firmware = MicroPythonFirmware(self.board, self._micropython)

    def _halt(self) -> None:
        firmware, self._firmware = self._firmware, None
        if firmware is not None:
            firmware.close()

    def _power_off(self, cause: int = PWRON_RESET) -> None:
        self.board.running = False
        with suppress(WatchdogReset):
            self._halt()
        self.board.reset(cause)
