"""A pile, a strip and a batch of slabs, as their rules see them."""

from collections.abc import Sequence
from decimal import Decimal
from typing import TypeVar

from calc.case import Case
from calc.kinds.cement import MixedInPlace, Mixing, MixingDone, Pile, Stretch, Strip
from calc.kinds.slabs import SlabBatch, Steaming
from calc.norms import Limit, by_design
from calc.units import ZERO, plain
from calc.verdict import Results

Work = TypeVar("Work", bound=MixedInPlace)
Band = tuple[Limit, Limit]

FLUIDS = ("water", "grout")


def design_band(bounds: tuple[Decimal, Decimal], unit: str) -> Band:
    return by_design(bounds[0], unit), by_design(bounds[1], unit)


def litres(stretch: Stretch, fluid: str) -> Decimal | None:
    return stretch.water_l if fluid == "water" else stretch.grout_l


class MixedCase(Case[Work]):
    @property
    def stretches(self) -> Sequence[Stretch]:
        return self.all(Stretch)

    @property
    def furthest(self) -> Decimal:
        return max((max(stretch.from_m, stretch.to_m) for stretch in self.stretches), default=ZERO)

    def pumped_m3(self, fluid: str) -> Decimal:
        """A stretch that names no volume had none."""
        return sum((litres(stretch, fluid) or ZERO for stretch in self.stretches), ZERO) / 1000

    def design_m3(self, fluid: str) -> Decimal | None:
        return self.design.water_m3 if fluid == "water" else self.design.grout_m3

    def band(self, name: str, part: str) -> Band:
        return self.limits[f"{name}.{part}_min"], self.limits[f"{name}.{part}_max"]

    def stage(self) -> str:
        return "done" if self.all(MixingDone) else "under_way" if self.stretches else "planned"

    def results(self) -> Results:
        return {f"{fluid}_m3": plain(self.pumped_m3(fluid)) for fluid in FLUIDS}


class PileCase(MixedCase[Pile]):
    @property
    def descents(self) -> list[Mixing]:
        return [stretch for stretch in self.all(Mixing) if stretch.to_m > stretch.from_m]

    @property
    def ascents(self) -> list[Mixing]:
        return [stretch for stretch in self.all(Mixing) if stretch.to_m < stretch.from_m]

    @property
    def passes(self) -> int:
        if not (descents := self.descents):
            return 0
        span = max(stretch.to_m for stretch in descents) - min(stretch.from_m for stretch in descents)
        return int(sum((stretch.travel for stretch in descents), ZERO) / span + Decimal("0.5"))

    @property
    def by_design(self) -> bool:
        """The design gives both ranges, so the norm's own rates have no say."""
        return bool(self.design.rpm_range and self.design.speed_range)

    @property
    def rpm_band(self) -> Band:
        pile = self.design
        return design_band(pile.rpm_range, "rpm") if pile.rpm_range else self.band("pile.rotation", pile.soil)

    @property
    def speed_band(self) -> Band:
        pile = self.design
        return design_band(pile.speed_range, "m_min") if pile.speed_range else self.band("pile.speed", pile.soil)

    @property
    def metres(self) -> list[Decimal]:
        """The depths that part the pile below its starter pit into metres; the last takes in a rest of under half."""
        length = self.design.length_m
        top = self.design.starter_pit_m or ZERO
        top = top if top < length else ZERO
        return [*(top + metre for metre in range(max(1, int(length - top + Decimal("0.5"))))), length]

    def results(self) -> Results:
        return super().results() | {"depth_m": plain(self.furthest)}


class StripCase(MixedCase[Strip]):
    @property
    def speed_band(self) -> Band | None:
        """From the design, or else table 12, which ends at a plasticity index of 0.15."""
        strip = self.design
        if strip.speed_range:
            return design_band(strip.speed_range, "m_min")
        for soil in ("sand", "light", "heavy"):
            if (
                strip.plasticity_index is not None
                and strip.plasticity_index <= self.limits[f"strip.speed.{soil}"].value
            ):
                return self.band("strip.speed", soil)
        return None

    def results(self) -> Results:
        return super().results() | {"length_m": plain(self.furthest)}


class SlabCase(Case[SlabBatch]):
    def stage(self) -> str:
        return "done" if self.all(Steaming) else "under_way" if self.history.standing else "planned"
