"""A cone sounding."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Any

from calc.fields import COORDINATE, Number, Spec, read_number
from calc.kinds.base import Element, Entry
from calc.problems import Problems, unfit
from calc.text import Text

Point = tuple[Decimal, Decimal, Decimal | None]


class Profile(Spec):
    """Points of depth in m, cone resistance in MPa, and sleeve friction in kPa, which may be null."""

    sort = "profile"
    most = 20_000

    def read(self, raw: object, unit: str) -> tuple[Point, ...]:
        if not (
            isinstance(raw, list)
            and 0 < len(raw) <= self.most
            and all(isinstance(p, list) and len(p) == 3 for p in raw)
        ):
            raise unfit(
                "нужно от 1 до {n} точек [глубина, конус, муфта]",
                "must be 1 to {n} points [depth, cone, sleeve]",
                n=self.most,
            )
        problems, points = Problems(), []
        for index, (depth, cone, sleeve) in enumerate(raw):
            with problems.at(f"[{index}]"):
                # A cone's zero drifts, so a little below nothing is a true reading.
                friction = None if sleeve is None else read_number(sleeve, (-200, 5000), "kpa")
                points.append((read_number(depth, (0, 200), "m"), read_number(cone, (-2, 200), "mpa"), friction))
        problems.raise_any()
        return tuple(points)

    def schema(self) -> dict[str, Any]:
        point = {"type": "array", "items": {"type": ["number", "null"]}, "minItems": 3, "maxItems": 3}
        return {"type": "array", "items": point, "minItems": 1, "maxItems": self.most}


@dataclass(frozen=True, kw_only=True)
class Sounding(Element):
    type = "sounding"
    title = Text("Точка зондирования", "Sounding")

    x_m: Annotated[Decimal | None, Number("X", "X", COORDINATE)] = None
    y_m: Annotated[Decimal | None, Number("Y", "Y", COORDINATE)] = None


@dataclass(frozen=True, kw_only=True)
class ConeProfile(Entry):
    kind = "cone_profile"
    title = Text("Статическое зондирование", "Cone profile")
    of = Sounding
    logged_by = ("lab",)

    points: Annotated[
        tuple[Point, ...],
        Profile("Точек", "Points"),
    ]
