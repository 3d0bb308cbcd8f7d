"""A pile, a strip and a batch of slabs, as their rules see them."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from typing import TypeVar

from calc.case import Case
from calc.kinds.cement import MixedInPlace, Mixing, MixingDone, Pile, Stretch, Strip
from calc.kinds.slabs import SlabBatch, Steaming
from calc.measures import cement_strength, finished
from calc.norms import Limit, by_design
from calc.units import ZERO, plain
from calc.verdict import Results

Work = TypeVar("Work", bound=MixedInPlace)
Band = tuple[Limit, Limit]

FLUIDS = ("water", "grout")
STRIP_SOILS = ("sand", "light", "heavy")

_HALF = Decimal("0.5")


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

    def measures(self) -> Results:
        return finished(self, self.all(MixingDone)) | cement_strength(self)


class PileCase(MixedCase[Pile]):
    @property
    def descents(self) -> list[Mixing]:
        return [stretch for stretch in self.all(Mixing) if stretch.to_m > stretch.from_m]

    @property
    def ascents(self) -> list[Mixing]:
        return [stretch for stretch in self.all(Mixing) if stretch.to_m < stretch.from_m]

    @property
    def passes(self) -> int:
        """How often the least mixed metre was drilled through, to the nearest whole."""
        if not (descents := self.descents):
            return 0
        top, toe = min(stretch.from_m for stretch in descents), max(stretch.to_m for stretch in descents)
        stops = [top, *(stop for stop in self.metres[:-1] if top + _HALF <= stop <= toe - _HALF), toe]
        return min(
            int(sum(max(ZERO, min(s.to_m, lower) - max(s.from_m, upper)) for s in descents) / (lower - upper) + _HALF)
            for upper, lower in pairwise(stops)
        )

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
        return [*(top + metre for metre in range(max(1, int(length - top + _HALF)))), length]

    def results(self) -> Results:
        return super().results() | {"depth_m": plain(self.furthest)}


class StripCase(MixedCase[Strip]):
    @property
    def soil(self) -> str | None:
        """Its row of table 12, which ends at a plasticity index of 0.15."""
        if (index := self.design.plasticity_index) is None:
            return None
        return next((soil for soil in STRIP_SOILS if index <= self.limits[f"strip.speed.{soil}"].value), None)

    @property
    def speed_band(self) -> Band | None:
        if self.design.speed_range:
            return design_band(self.design.speed_range, "m_min")
        return self.band("strip.speed", soil) if (soil := self.soil) else None

    @property
    def unmixed(self) -> list[tuple[Decimal, Decimal]]:
        """The lengths that no stretch went through, in either direction."""
        length, reached, gaps = self.design.length_m, ZERO, []
        for start, end in [*sorted(sorted((s.from_m, s.to_m)) for s in self.stretches if s.travel), [length, length]]:
            if reached < min(start, length):
                gaps.append((reached, min(start, length)))
            reached = max(reached, end)
        return gaps

    @property
    def to_go(self) -> Decimal:
        return sum((end - start for start, end in self.unmixed), ZERO)

    def results(self) -> Results:
        return super().results() | {"length_m": plain(max(self.furthest, self.design.length_m) - self.to_go)}


class SlabCase(Case[SlabBatch]):
    def stage(self) -> str:
        return "done" if self.all(Steaming) else "under_way" if self.history.standing else "planned"

    def measures(self) -> Results:
        return finished(self, self.all(Steaming)) | cement_strength(self)
