"""A sheet of SVG. x runs right and y down."""

from html import escape

Point = tuple[float, float]
INK, GREY, RED, BLUE = "#1c2330", "#667085", "#c0261d", "#1d5fb4"


class Sheet:
    def __init__(self, width: int, height: int, title: str, subtitle: str) -> None:
        self._lines = [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
            f'height="{height}" font-family="DejaVu Sans, Verdana, sans-serif">',
            f"<title>{escape(title)}</title>",
        ]
        self.box(0, 0, width, height, "#ffffff", "none")
        self.text(30, 40, title, 22, bold=True)
        self.text(30, 64, subtitle, colour=GREY)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: int = 13,
        anchor: str = "start",
        colour: str = INK,
        bold: bool = False,
        name: str = "",
    ) -> None:
        more = ' font-weight="bold"' * bold + f' id="{name}"' * bool(name)
        for row, line in enumerate(text.split("\n")):
            self._lines.append(
                f'<text x="{x:.0f}" y="{y + row * (size + 4):.0f}" font-size="{size}" text-anchor="{anchor}" '
                f'fill="{colour}"{more}>{escape(line)}</text>'
            )

    def line(
        self, *points: Point, colour: str = INK, width: float = 1.5, dashed: bool = False, fill: str = "none"
    ) -> None:
        path, dashes = " ".join(f"{x:.1f},{y:.1f}" for x, y in points), ' stroke-dasharray="6 4"' * dashed
        self._lines.append(
            f'<polyline points="{path}" fill="{fill}" stroke="{colour}" stroke-width="{width}" '
            f'stroke-linejoin="round"{dashes}/>'
        )

    def box(self, x: float, y: float, width: float, height: float, fill: str = "#f2f4f7", edge: str = INK) -> None:
        self._lines.append(
            f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" fill="{fill}" stroke="{edge}"/>'
        )

    def circle(self, x: float, y: float, radius: float, fill: str = INK, edge: str = "none") -> None:
        self._lines.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" fill="{fill}" stroke="{edge}"/>')

    def svg(self) -> str:
        return "\n".join([*self._lines, "</svg>\n"])
