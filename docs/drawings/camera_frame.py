"""The camera frame, its drum and its place on the bow. Lengths are millimetres, and z is up."""

from docs.drawings.sheet import BLUE, GREY, INK, RED, Point, Sheet

_LENS = 300
_HEIGHT = 390
_BASE, _HOOD, _VIEW = (470, 310), (120, 100), (427, 271)
_TARGET = 34
_WATER, _LAMP = "#e4f1fb", "#ffd84d"


class View:
    """Draws millimetres at `scale`, with their origin at the sheet's (x, y)."""

    def __init__(self, sheet: Sheet, x: float, y: float, scale: float) -> None:
        self.sheet, self._x, self._y, self._scale = sheet, x, y, scale

    def at(self, x: float, z: float) -> Point:
        return self._x + x * self._scale, self._y - z * self._scale

    def line(
        self, *points: Point, colour: str = INK, width: float = 1.5, dashed: bool = False, fill: str = "none"
    ) -> None:
        self.sheet.line(*(self.at(*each) for each in points), colour=colour, width=width, dashed=dashed, fill=fill)

    def box(self, x: float, z: float, width: float, height: float, fill: str = "#d9dde3", edge: str = INK) -> None:
        """Centred on (x, z)."""
        corner = self.at(x - width / 2, z + height / 2)
        self.sheet.box(*corner, width * self._scale, height * self._scale, fill, edge)

    def circle(self, x: float, z: float, diameter: float, fill: str = "#d9dde3") -> None:
        self.sheet.circle(*self.at(x, z), diameter / 2 * self._scale, fill, INK)

    def measure(self, start: Point, end: Point, prefix: str = "") -> None:
        """A dimension, level or upright. Its figure is the length that is drawn."""
        (x0, y0), (x1, y1), upright = self.at(*start), self.at(*end), start[0] == end[0]
        self.sheet.line((x0, y0), (x1, y1), colour=BLUE, width=1)
        for x, y in ((x0, y0), (x1, y1)):
            dx, dy = (6, 0) if upright else (0, 6)
            self.sheet.line((x - dx, y - dy), (x + dx, y + dy), colour=BLUE, width=1)
        text = f"{prefix}{abs(end[0] - start[0] + end[1] - start[1]):.0f}"
        x, y = (x0 + x1) / 2 + 5 * upright, (y0 + y1) / 2 + (4 if upright else -4)
        self.sheet.text(x, y, text, 13, "start" if upright else "middle", BLUE)

    def note(self, point: Point, place: Point, text: str) -> None:
        self.line(point, place, colour=GREY, width=0.8)
        (x, y), right = self.at(*place), place[0] >= point[0]
        self.sheet.text(x + (4 if right else -4), y + 4, text, 12, "start" if right else "end")

    def frame(self, x: float, z: float, way: int, width: float) -> None:
        """Seen from ahead (way 0) or from the side (1), with the middle of its base at (x, z)."""
        base, hood = _BASE[way] / 2, _HOOD[way] / 2
        self.line((x - hood, z + _LENS), (x - base, z), (x + base, z), (x + hood, z + _LENS), width=width)
        self.box(x, z + _LENS + 35, 60, 70)
        self.box(x, z + _LENS + 1.5, 2 * hood, 3)
        self.box(x, z + _HEIGHT - 10, 16, 20)


def draw() -> str:
    subtitle = "Millimetres. Nobody has built it. camera-frame.md has its parts, its weight and what is unproven."
    sheet = Sheet(1300, 1080, "Tambak camera frame, drum and cable", subtitle)
    for x, y, title in ((30, 110, "Frame, from ahead"), (30, 620, "Frame, from above"), (700, 110, "On the bow")):
        sheet.text(x, y, title, 16, bold=True)
    sheet.text(700, 790, "Drum, from above", 16, bold=True)
    _from_ahead(View(sheet, 300, 530, 0.95))
    _from_above(View(sheet, 300, 850, 0.95))
    _on_the_bow(View(sheet, 1020, 330, 0.28))
    _drum(View(sheet, 850, 930, 1.3))
    return sheet.svg()


def _from_ahead(view: View) -> None:
    half = _VIEW[0] / 2
    view.line((-half, 0), (0, _LENS), (half, 0), colour=GREY, width=1, dashed=True, fill=_WATER)
    view.frame(0, 0, 0, 3.8)
    view.line((0, _HEIGHT), (0, _HEIGHT + 35), colour=RED, width=3.8)
    for side in (-1, 1):
        view.box(side * 118, 226, 25, 15, _LAMP)
        view.box(side * 226, 14, 19, 20)
    view.measure((0, 0), (0, _LENS), "lens: ")
    view.measure((270, 0), (270, _HEIGHT))
    view.measure((-_BASE[0] / 2, -32), (_BASE[0] / 2, -32))
    view.measure((48, _LENS + 3), (48, _LENS + 70))
    view.note((0, 415), (60, 425), "Cable, Ø4, 8 cores")
    view.note((-8, 380), (-70, 395), "Gland, and a lashing\nthat takes the pull")
    view.note((-30, 335), (-90, 345), "Housing Ø60, with\na flat window")
    view.note((130, 228), (165, 265), "Lamp, 1.5 W")
    view.note((-160, 128), (-200, 190), "Leg Ø4,\n363 long")
    view.note((-228, 24), (-245, 70), "Nuts")


def _from_above(view: View) -> None:
    (base_x, base_y), (hood_x, hood_y), (view_x, view_y) = ((x / 2, y / 2) for x, y in (_BASE, _HOOD, _VIEW))
    view.box(0, 0, *_VIEW, _WATER, GREY)
    view.line((-base_x, -base_y), (base_x, -base_y), (base_x, base_y), (-base_x, base_y), (-base_x, -base_y), width=3.8)
    x, y = view_x - 28, view_y - 28
    view.line((x, y), (x, base_y), colour=GREY, width=3)
    for across in (-1, 1):
        for along in (-1, 1):
            view.line((across * hood_x, along * hood_y), (across * base_x, along * base_y), colour=GREY, width=2)
            view.circle(across * 226, along * 150, 19)
        view.circle(across * 118, across * 80, 25, _LAMP)
    view.box(x, y, _TARGET, _TARGET, INK)
    view.circle(x, y, 0.8 * _TARGET, "#ffffff")
    view.circle(x, y, 0.4 * _TARGET, INK)
    view.box(0, 0, *_HOOD)
    view.circle(0, 0, 60, "#ffffff")
    view.measure((-view_x, -185), (view_x, -185), "in the picture: ")
    view.measure((-195, -view_y), (-195, view_y))
    view.measure((270, -base_y), (270, base_y))
    view.measure((-hood_x, 64), (hood_x, 64), "plate: ")
    view.measure((74, -hood_y), (74, hood_y))
    view.note((x - 10, y + 17), (140, 205), f"Target, {_TARGET} square, ring Ø27 and Ø14,\non a hinged foot")


def _on_the_bow(view: View) -> None:
    """The origin is the stem, at the waterline."""
    view.box(-90, -700, 1980, 1400, _WATER, "none")
    view.line((-929, 80), (20, 80), (0, 0), (-120, -100), (-929, -100), (-929, 80), fill="#ffffff")
    view.line((-250, 80), (170, 510), (-20, 80), width=2.5)
    view.circle(-330, 160, 124)
    view.circle(170, 510, 60)
    view.line((-362, 206), (152, 535), (188, 535), (200, 510), (200, 50 + _HEIGHT), colour=RED, width=2)
    view.frame(200, 50, 1, 1.5)
    # The depth is drawn with 700 left out.
    view.line((200, 0), (200, -440), colour=RED, dashed=True)
    view.line((200, -520), (200, -1300 + _HEIGHT), colour=RED, dashed=True)
    view.frame(200, -1300, 1, 1.5)
    view.line((-1080, -1300), (900, -1300), colour=GREY, width=3)
    view.line((560, 0), (560, -1300), colour=BLUE, width=1)
    view.box(-90, -480, 1984, 50, "#ffffff", "none")
    view.sheet.text(*view.at(580, -700), "2000\nat most", 13, colour=BLUE)
    view.sheet.text(*view.at(-1060, -495), "not to scale across this gap", 11, colour=GREY)
    view.measure((560, 0), (560, 510))
    view.measure((420, 0), (420, 50))
    view.measure((0, -170), (200, -170))
    view.measure((-929, -200), (0, -200), "hull: ")
    view.note((-360, 200), (-480, 330), "Drum and servo")
    view.note((165, 535), (60, 680), "Sheave Ø60")
    view.note((215, 450), (330, 680), "Up switch, pressed\nby the housing")
    view.note((100, -1130), (-100, -1000), "Lowered by 2050")


def _drum(view: View) -> None:
    view.line((-50, 0), (40, 0), width=6, colour=GREY)
    view.box(0, 0, 32, 108)
    for turn in range(7):
        view.box(-13.5 + 4.5 * turn, 0, 4, 116, "#f3b7b2", RED)
    for side in (-1, 1):
        view.box(side * 17.5, 0, 3, 124)
        view.box(side * 30, 0, 7, 22, "#ffffff")
    view.box(-62, 0, 40, 40)
    view.box(46, 0, 20, 22)
    view.measure((62, -54), (62, 54))
    view.measure((-16, 70), (16, 70))
    view.note((19, 58), (80, 72), "Core Ø108, flanges Ø124: 352 a turn")
    view.note((50, 11), (110, 35), "Slip ring, 8 ways or more")
    view.note((32, -11), (60, -72), "A bearing each side carries the load")
    view.note((-62, -20), (-50, -90), "Sail-winch servo, 6 turns")
