"""A cone sounding."""

from decimal import Decimal
from typing import Annotated, Any

from calc.base.fields import COORDINATE, Number, Spec, read_number
from calc.base.problems import Problems, unfit
from calc.base.text import Text
from calc.kinds.base import Element, Entry
from calc.kinds.record import record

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


FACTORS = ("friction_factor", "normal_factor", "side_factor", "base_factor", "area_factor")
"""From the cone to a foundation. The paper prints no values for them."""


def _factor(ru: str, en: str) -> Number:
    return Number(ru, en, (0, 20), rare=True)


@record
class Sounding(Element):
    type = "sounding"
    title = Text("Точка зондирования", "Sounding")

    x_m: Annotated[Decimal | None, Number("X", "X", COORDINATE)] = None
    y_m: Annotated[Decimal | None, Number("Y", "Y", COORDINATE)] = None
    formation_m: Annotated[
        Decimal | None, Number("Планировка ниже устья на", "The formation is below its top by", (0, 50), rare=True)
    ] = None
    friction_factor: Annotated[Decimal | None, _factor("βf, переход к трению", "βf, transfer to friction")] = None
    normal_factor: Annotated[Decimal | None, _factor("βR, переход к отпору", "βR, transfer to normal resistance")] = (
        None
    )
    side_factor: Annotated[Decimal | None, _factor("γcf, работа стенок", "γcf, working of the sides")] = None
    base_factor: Annotated[Decimal | None, _factor("γcR, работа торца", "γcR, working of the base")] = None
    area_factor: Annotated[Decimal | None, _factor("γA, рост площади торца", "γA, growth of the tip's area")] = None


@record
class ConeProfile(Entry):
    kind = "cone_profile"
    title = Text("Статическое зондирование", "Cone profile")
    of = Sounding
    logged_by = ("lab",)

    points: Annotated[
        tuple[Point, ...],
        Profile("Точек", "Points"),
    ]
