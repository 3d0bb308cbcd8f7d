"""The soil profile under an element, read by depth."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from calc.case import Case
from calc.kinds.base import Element, section_of
from calc.kinds.cement import Pile
from calc.kinds.ground import Layer, SoilProfile
from calc.kinds.pits import Pit
from calc.kinds.shallow import Block
from calc.links import Link
from calc.records import fields_of
from calc.rule import NoDataError
from calc.text import Text, listed, rounded
from calc.units import ZERO

PROFILES: Link[Pit | Pile | Block, SoilProfile, None] = Link(
    reader=(Pit, Pile, Block),
    seen=SoilProfile,
    keys_of_seen=lambda *_: [SoilProfile.type],
    keys_of_readers=lambda *_: [Pit.type, Pile.type, Block.type],
    joins=lambda *_: lambda _: True,
    view=lambda _: None,
)


@dataclass(frozen=True)
class Slice:
    number: int
    layer: Layer
    thickness: Decimal
    profile: str

    def need(self, name: str) -> Decimal:
        value: Decimal | None = getattr(self.layer, name)
        if value is None:
            raise self.lack(name)
        return value

    def lack(self, *either: str) -> NoDataError:
        labels = [fields_of(Layer)[name].spec.label for name in either]
        what = Text(listed(labels, " или ").ru, listed(labels, " or ").en)
        words = Text("Разрез {code}, слой {n}: {what}", "Profile {code}, layer {n}: {what}")
        return NoDataError(words.format(code=self.profile, n=self.number, what=what))

    @property
    def is_sand(self) -> bool:
        return self.layer.soil.endswith("_sand")

    @property
    def may_collapse(self) -> bool:
        return self.layer.collapse_pressure_kpa is not None

    @property
    def void_ratio(self) -> Decimal | None:
        dry, particles = self.layer.dry_density_t_m3, self.layer.particle_density_t_m3
        return round(particles / dry - 1, 3) if dry and particles else None

    @property
    def liquidity_index(self) -> Decimal | None:
        moisture, liquid, plastic = self.layer.moisture, self.layer.liquid_limit, self.layer.plastic_limit
        if moisture is None or not liquid or not plastic or liquid <= plastic:
            return None
        return round((moisture - plastic) / (liquid - plastic), 3)


@dataclass(frozen=True)
class Ground:
    """Depths are from the formation."""

    profile: SoilProfile

    @property
    def depth(self) -> Decimal:
        return sum((layer.thickness_m for layer in self.profile.layers), ZERO)

    def between(self, top: Decimal, bottom: Decimal) -> list[Slice]:
        """The last layer is never taken to go on further than it is known."""
        if self.depth < bottom or bottom <= top:
            words = Text("Разрез {code}: слои до глубины {m} м", "Profile {code}: layers down to {m} m")
            raise NoDataError(words.format(code=self.profile.code, m=rounded(max(top, bottom), self.depth)))
        return list(self._slices(top, bottom))

    def below(self, top: Decimal) -> list[Slice]:
        return self.between(top, self.depth)

    def mean(self, name: str, top: Decimal, bottom: Decimal) -> Decimal:
        """Weighted by thickness."""
        return round(sum(part.need(name) * part.thickness for part in self.between(top, bottom)) / (bottom - top), 4)

    def mean_if_known(self, name: str, top: Decimal, bottom: Decimal) -> Decimal | None:
        known = all(getattr(part.layer, name) is not None for part in self.between(top, bottom))
        return self.mean(name, top, bottom) if known else None

    def density(self, top: Decimal, bottom: Decimal) -> Decimal:
        """With its water."""
        return round(self.mean("dry_density_t_m3", top, bottom) * (1 + self.mean("moisture", top, bottom)), 3)

    def state(self, top: Decimal, bottom: Decimal) -> dict[str, Decimal]:
        """By the calculators' names."""
        return {
            "dry_density": self.mean("dry_density_t_m3", top, bottom),
            "particle_density": self.mean("particle_density_t_m3", top, bottom),
            "moisture": self.mean("moisture", top, bottom),
        }

    def _slices(self, top: Decimal, bottom: Decimal) -> Iterator[Slice]:
        upper = ZERO
        for number, layer in enumerate(self.profile.layers, 1):
            lower = upper + layer.thickness_m
            if (thickness := min(lower, bottom) - max(upper, top)) > 0:
                yield Slice(number, layer, thickness, self.profile.code)
            upper = lower


def ground_under(case: Case[Pit | Pile | Block]) -> Ground:
    return ground_among([profile for profile, _ in case.linked(PROFILES)], case.design)


def ground_among(every: Sequence[SoilProfile], element: Element) -> Ground:
    """The profile that the element names, or else its section's, or else the site's. Of several, none is guessed."""
    if named := getattr(element, "profile", None):
        fitting = [profile for profile in every if profile.code == named]
    else:
        own = [profile for profile in every if profile.section == section_of(element)]
        fitting = own or [profile for profile in every if profile.section is None]
    if len(fitting) > 1:
        words = Text("Проект: какой из разрезов {codes}", "Design: which of the profiles {codes}")
        raise NoDataError(words.format(codes=listed(profile.code for profile in fitting)))
    if not fitting:
        raise NoDataError(SoilProfile.title)
    return Ground(fitting[0])
