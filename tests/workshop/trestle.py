"""The simulated parts on a trestle, and a maker who does as asked and says what the parts truly did."""

import io
import json
import math
import struct
from random import Random
from types import SimpleNamespace

import numpy as np
from PIL import Image

from firmware.protocol import parameters
from groundstation.sim import Scenario
from groundstation.sim.board import Board
from groundstation.sim.cpython import Modules
from groundstation.sim.outfit import Outfit
from groundstation.workshop.boards import BOARDS
from groundstation.workshop.check.bench import Maker
from groundstation.workshop.check.walk import chosen_steps, walk
from tests.afloat import OPEN_POND, default_boat

_POINTS = {"north": 0, "east": 90, "south": 180, "west": 270}


class Trestle:
    """`built` holds the parameters that are true of the boat. It was flashed with the defaults, and `flashed`."""

    def __init__(self, folder, built=None, flashed=None, **parts):
        self.built = {**default_boat().parameters, **(built or {})}
        self.parts = Scenario(parts=parts).parts
        self.heading_rad = self.pitch_rad = self.yaw_rad_s = 0.0
        self.north_m = self.east_m = self.north_mps = self.east_mps = 0.0
        self.volts, self.amps = 12.3, 0.4
        self.answers, self.asked, self.turns_right = {}, [], 1
        self.duties, self.rudders, self.lines_m, self.lit = [], [], [], False
        self.fastest = self.pulsed_s = 0.0
        self.jpeg, self._folder, self._turning_s = _jpeg(), folder, 0.0
        lens = SimpleNamespace(expose=lambda size, lit: lambda: self.jpeg, darken=lambda: None)
        pin_map = BOARDS[0].pin_map()
        self.outfit = Outfit(
            self.built, json.loads(pin_map), Scenario(parts=parts), self, OPEN_POND.frame, lens, folder / "action"
        )
        flash, card = folder / "aboard", None if "card" in self.parts.without else folder / "sd"
        flash.mkdir()
        (folder / "sd").mkdir()
        self.board = self.outfit.board = Board(self.outfit.wiring, flash, card, Random(0), self.outfit.step)
        self.settings_file = flash / "settings.json"
        values = {**default_boat().parameters, "ESC_MODE": 0, **(flashed or {})}
        self.settings_file.write_text(json.dumps({"format": 1, "parameters": values}))
        (flash / "pins.json").write_bytes(pin_map)
        self.mounts = {"compass": np.eye(3), "imu": np.eye(3)}
        self.iron = np.zeros(3)
        for chip in self.outfit.wiring.chips:
            self._mount(chip)

    def check(self, only=None):
        summary = walk(self, Maker(lambda text: None, self.choose), self._folder, chosen_steps(only))
        self.found = {each.part: str(each.status) for each in summary.findings}
        self.details = " ".join(each.detail for each in summary.findings)
        return summary

    @property
    def stored(self):
        return json.loads(self.settings_file.read_text())["parameters"]

    def load(self):
        self.board.reset()
        self._bench = Modules(self.board).load("firmware.bench")

    def call(self, function, *arguments):
        return getattr(self._bench, function)(*arguments)

    def step(self, t_s, dt_s, duties, rudder, line_m, extra_w):
        """As the simulator's vessel."""
        self.duties.append(duties)
        self.rudders.append(rudder)
        self.lines_m.append(line_m)
        self.lit |= bool(self.board.levels.get(self.board.wiring.pins["lamp"]))
        self.fastest = max(self.fastest, *map(abs, duties))
        self.pulsed_s += dt_s * any(self.outfit.widths_us[:2])
        self._turning_s -= dt_s
        self.yaw_rad_s = self.turns_right * math.radians(30) * (0 < self._turning_s <= 3)
        self.heading_rad += self.yaw_rad_s * dt_s

    def choose(self, question, answers):
        self.asked.append(question)
        for words, answer in self.answers.items():
            if words in question:
                return answer
        if not answers:
            return self._do(question) or ""
        answer = self._see(question)
        answer = {True: "yes", False: "no"}.get(answer, answer)
        assert answer in answers, (question, answer)
        return answer

    def _do(self, instruction):
        self.duties, self.rudders, self.lines_m = [], [], []
        point = next((each for each in _POINTS if each in instruction), None)
        if "within 6 s" in instruction:
            self._turning_s = 4.0
        elif point:
            self.heading_rad = math.radians(_POINTS[point]) * self.turns_right
            self.pitch_rad = math.radians(30) * ("bow up" in instruction)
        elif self.outfit.rc:
            hands = self.outfit.rc.transmitter
            ways = {"fully ahead": 1, "half ahead": 0.5, "fully astern": -1}
            throttle = next((share for words, share in ways.items() if words in instruction), 0)
            hands.throttle = throttle * math.copysign(1, self.built["RC_THROTTLE_CH"])
            hands.steering = ("steering fully right" in instruction) * math.copysign(1, self.built["RC_STEER_CH"])
            hands.takeover, hands.picture = "taking over" in instruction, "for pictures" in instruction
            if "TRANSMITTER OFF" in instruction:
                self.board.spend(200_000)
                hands.on = False

    def _see(self, question):
        built, without = self.built, self.parts.without
        motors = [max((each[side] for each in self.duties), key=abs, default=0) for side in (0, 1)]
        rudder = self.rudders[-1] if self.rudders else 0
        swing, line_m = max(map(abs, self.rudders), default=0), max(self.lines_m, default=0)
        on_i2c = self.outfit.gnss in self.outfit.wiring.chips
        seen = {
            "battery monitor answers": "battery_monitor" not in without,
            "compass answers": "compass" not in without,
            "IMU answers": "imu" not in without,
            "card answers": "card" not in without,
            "rudder servo answers": True,
            "How is it wired": "none" if "gnss" in without else "i2c" if on_i2c else "uart",
            "RC receiver give": ("none", "ibus", "sbus", "ppm", "pwm")[built["RC_TYPE"]],
            "Which camera": "none" if "camera" in without else ("spi", "action")[built["CAM_TYPE"]],
            "action camera take": bool(self.outfit.action_camera and self.outfit.action_camera.pictures_stored),
            "Is it whole": True,
            "lamp light": self.lit,
            "Which servo": "none" if "winch" in without else ("sail-winch", "continuous")[built["WINCH_TYPE"]],
            "fixed in place": "camera" not in without,
            "Has it a switch": True,
            "What did it do": "paid out" if line_m > 1.5 else "nothing",
            "fully up": bool(self.lines_m) and self.lines_m[-1] < 0.1,
            "edge go": "right" if rudder > 0.1 else "left" if rudder < -0.1 else "none",
            "edge lie": "right" if rudder > 0.06 else "left" if rudder < -0.06 else "straight",
            "less or more": "more" if swing < 0.98 else "good",
            "PROPELLERS OFF": True,
            "what are the ESCs": "one-way" if built["ESC_MODE"] == parameters.ESC_ONE_WAY else "bidirectional",
            "Did a motor turn": any(motors),
            "Which motor": ("none", "left", "right", "both")[bool(motors[0]) + 2 * bool(motors[1])],
            "push the boat ahead": sum(motors) > 0,
            "the other way": sum(motors) < 0,
        }
        return next(answer for words, answer in seen.items() if words in question)

    def _mount(self, chip):
        """The simulator's chips lie level, X forward and Z up. These follow the bow up, and may be mounted any way."""
        transfer = chip.transfer

        def turned(name, vector):
            cos, sin = math.cos(self.pitch_rad), math.sin(self.pitch_rad)
            return self.mounts[name] @ np.array([[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]]) @ vector

        def mounted(now_us, written, size):
            data = transfer(now_us, written, size)
            if data and size == 6 and chip is self.outfit.compass:
                return struct.pack("<3h", *(turned("compass", struct.unpack("<3h", data)) + self.iron).astype(int))
            if data and size == 14 and chip.address in (0x68, 0x69):
                counts = struct.unpack(">7h", data)
                force, rate = turned("imu", counts[:3]).astype(int), turned("imu", counts[4:]).astype(int)
                return struct.pack(">7h", *force, counts[3], *rate)
            return data

        chip.transfer = mounted


def _jpeg():
    content = io.BytesIO()
    Image.fromarray(np.random.default_rng(0).integers(0, 255, (60, 80), np.uint8)).save(content, "JPEG")
    return content.getvalue()
