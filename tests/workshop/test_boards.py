"""What boards/ tells a maker agrees with the pin maps, the boat file and its own arithmetic."""

import json
import math
import re

import pytest
from defusedxml import ElementTree

from docs.drawings import camera_frame, wiring
from groundstation.errors import InputError
from groundstation.stock.footprint import footprint_m2
from groundstation.workshop.boards import BOARDS
from tests.afloat import default_boat
from tests.commands import ROOT

FOLDER = ROOT / "boards"


def page(name):
    return (FOLDER / name).read_text(encoding="utf-8")


def gpios(board):
    flat = {}
    for name, value in json.loads(board.pin_map()).items():
        flat |= {f"{name}.{wire}": pin for wire, pin in value.items()} if isinstance(value, dict) else {name: value}
    return {name: pin for name, pin in flat.items() if not name.endswith((".uart", ".bus", ".slot", ".spi"))}


def test_every_pin_map_is_a_board():
    assert {path.parent.name for path in FOLDER.glob("*/pins.json")} == {board.name for board in BOARDS}


@pytest.mark.parametrize("board", BOARDS, ids=lambda board: board.name)
def test_diagram_and_table_give_every_pin_of_the_map(board):
    drawing = page(f"{board.name}/wiring.svg")
    labelled = {each.get("id"): each.text for each in ElementTree.fromstring(drawing) if each.get("id")}
    assert labelled == {name: f"GPIO {pin}" for name, pin in gpios(board).items()}
    assert drawing == wiring.draw(board.name, json.loads(board.pin_map()))
    listed = re.findall(r"`([\w.]+)` (\d+)", page(f"{board.name}/README.md"))
    assert {name: int(pin) for name, pin in listed} == gpios(board)


def test_a_makers_pin_map_must_name_every_signal(tmp_path):
    own, pins = tmp_path / "pins.json", json.loads(BOARDS[0].pin_map()) | {"rudder": 12}
    own.write_text(json.dumps(pins))
    assert json.loads(BOARDS[0].pin_map(own)) == pins
    own.write_text(json.dumps(pins | {"lamp": "2", "i2c": {"bus": 0, "sda": 21}}))
    with pytest.raises(InputError, match=r"i2c\.scl, lamp"):
        BOARDS[0].pin_map(own)


def test_the_frames_weight_is_the_sum_of_its_parts():
    text = page("camera-frame.md")
    *parts, total = [tuple(map(int, row)) for row in re.findall(r"\| \**(\d+)\** \| \**(\d+)\** \|\n", text)]
    grams, cm3 = map(sum, zip(*parts, strict=True))
    assert (grams, cm3) == total
    assert f"{grams * 9.81e-3:.1f} N in air** and **{(grams - 1.011 * cm3) * 9.81e-3:.1f} N in water" in text


def test_the_frame_and_drum_fit_the_standard_boat_file():
    aboard, text = default_boat().aboard, page("camera-frame.md")
    assert page("camera-frame.svg") == camera_frame.draw()
    assert f"lens: {1000 * aboard.camera.height_m:.0f}" in camera_frame.draw()
    across, along = map(int, re.search(r"sees (\d+) × (\d+) mm", text).groups())
    assert across * along / 1e6 == pytest.approx(
        footprint_m2(aboard.camera.lens_deg, aboard.camera.height_m), rel=0.005
    )
    turn_mm = math.pi * sum(map(int, re.search(r"core (\d+) \+ cable (\d+)", text).groups()))
    assert 6 * turn_mm >= 1000 * aboard.winch.line_m + 50
    assert f"{turn_mm / 1000 / aboard.winch.speed_mps:.2f} s a turn" in text
