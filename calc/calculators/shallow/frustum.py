"""The shape of a tamped, stamped or driven foundation: a square frustum, or a metre of a tapered strip."""

from dataclasses import dataclass, replace
from typing import Annotated

from calc.calculators.inputs import Given, within
from calc.calculators.shallow import frost, tables
from calc.calculators.terms import Term, cos, tan
from calc.calculators.working import Working


@dataclass(frozen=True, kw_only=True)
class Frustum:
    layout: Annotated[str, frost.LAYOUT] = "posts"
    depth_m: Annotated[Term, replace(frost.DEPTH, usual=(0.5, 1))]
    base_width_m: Annotated[Term, Given("Ширина подошвы", "Width of the base", (0.05, 5), (0.15, 1), symbol="b_п")]
    face_angle_deg: Annotated[
        Term, Given("Наклон граней к вертикали", "Angle of the faces from the vertical", (0, 60), (5, 10), symbol="α")
    ]

    @property
    def faces(self) -> int:
        return 2 if self.layout == "strip" else 4

    @property
    def base_area(self) -> Term:
        return self.base_width_m * frost.METRE_RUN if self.layout == "strip" else self.base_width_m**2

    def face_area(self, top: Term | None, bottom: Term) -> Term:
        """Of one face between two depths; no `top` means the surface."""
        height = bottom - top if top else bottom
        if self.layout == "strip":
            return frost.METRE_RUN * height / cos(self.face_angle_deg)
        whole = top is None and bottom.value == self.depth_m.value
        twice_above_base = self.depth_m if whole else 2 * self.depth_m - (top + bottom if top else bottom)
        return (self.base_width_m + twice_above_base * tan(self.face_angle_deg)) * height / cos(self.face_angle_deg)

    def volume(self) -> Term:
        width, flare = self.base_width_m, self.depth_m * tan(self.face_angle_deg)
        if self.layout == "strip":
            return (width + flare) * self.depth_m * frost.METRE_RUN
        return ((width + flare) ** 2 + flare**2 / 3) * self.depth_m

    def check_shape(self, work: Working) -> None:
        within(self.face_angle_deg, 5, 10, "6.1.4", "face_angle_deg")
        if within(self.depth_m, tables.BASE_DEPTHS_M[0], tables.BASE_DEPTHS_M[-1], "appendix 6, § 3", "depth_m") > 1:
            work.remark("Глубина больше 1 м, назначенного п. 6.1.3.", "The depth is over the 1 m of clause 6.1.3.")
        if self.layout == "strip":
            work.remark("Силы и площади даны на 1 м ленты.", "Forces and areas are for 1 m of the strip.")
