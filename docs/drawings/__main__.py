import json
from pathlib import Path

from docs.drawings import camera_frame, wiring

BOARDS = Path(__file__).parents[2] / "boards"

for pin_map in sorted(BOARDS.glob("*/pins.json")):
    drawing = wiring.draw(pin_map.parent.name, json.loads(pin_map.read_bytes()))
    pin_map.with_name("wiring.svg").write_text(drawing, encoding="utf-8")
(BOARDS / "camera-frame.svg").write_text(camera_frame.draw(), encoding="utf-8")
