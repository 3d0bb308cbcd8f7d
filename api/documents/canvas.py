"""An SVG drawing in millimetres. Text goes in as text, whatever it holds."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, tostring

Point = tuple[float, float]

INK, FAINT, RED = "#111", "#c8c8c8", "#b3261e"
LETTER_MM = 1.45
"""About the width of a letter of the usual size."""


class Canvas:
    def __init__(self, width: float, height: float) -> None:
        size = {"width": f"{width}mm", "height": f"{height}mm", "viewBox": f"0 0 {width} {height}"}
        self._root = Element("svg", size, xmlns="http://www.w3.org/2000/svg")

    def line(self, points: Iterable[Point], colour: str = INK, width: float = 0.25, dashes: str = "none") -> None:
        pen = {"stroke": colour, "stroke-width": str(width), "stroke-dasharray": dashes, "stroke-linejoin": "round"}
        SubElement(self._root, "polyline", pen, points=_spelled(points), fill="none")

    def area(self, points: Iterable[Point], colour: str) -> None:
        SubElement(self._root, "polygon", points=_spelled(points), fill=colour)

    def circle(self, at: Point, radius: float, colour: str = INK, filled: bool = False) -> None:
        look = {"stroke": colour, "stroke-width": "0.25", "fill": colour if filled else "none"}
        SubElement(self._root, "circle", look, cx=f"{at[0]:.2f}", cy=f"{at[1]:.2f}", r=f"{radius:.2f}")

    def cross(self, at: Point, arm: float, colour: str = INK) -> None:
        x, y = at
        self.line([(x - arm, y - arm), (x + arm, y + arm)], colour, 0.35)
        self.line([(x - arm, y + arm), (x + arm, y - arm)], colour, 0.35)

    def text(self, at: Point, words: str, anchor: str = "middle", colour: str = INK, size: float = 2.9) -> None:
        look = {"text-anchor": anchor, "font-size": str(size), "font-family": "Libertinus Serif", "fill": colour}
        SubElement(self._root, "text", look, x=f"{at[0]:.2f}", y=f"{at[1]:.2f}").text = "".join(
            filter(str.isprintable, words.replace("\xa0", " "))
        )

    def svg(self) -> str:
        return tostring(self._root, encoding="unicode")


def _spelled(points: Iterable[Point]) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in points)
