"""What the rules for soil-cement see of other elements."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from calc.kinds.base import Entry
from calc.kinds.cement import CementSection, MixedInPlace, MixingDone, Pile, PileDone, Strip, StripDone
from calc.kinds.lab import Piece, Sampling, Specimen
from calc.links import Link, of_kind, site_link


class Coring(NamedTuple):
    finished: bool
    places: frozenset[Decimal | None]
    """Where cores were taken: a strip's metres. A pile has one place."""


def _coring(entries: Sequence[Entry]) -> Coring:
    places = frozenset(piece.chainage_m for piece in of_kind(Piece, entries) if piece.cored)
    return Coring(bool(of_kind(MixingDone, entries)), places)


SITE_PILES = site_link(Pile, [PileDone, Sampling, Specimen], _coring)
SITE_STRIPS = site_link(Strip, [StripDone, Sampling, Specimen], _coring)

SECTIONS: Link[MixedInPlace, CementSection, None] = Link(
    reader=MixedInPlace,
    seen=CementSection,
    keys_of_seen=lambda *_: [CementSection.type],
    keys_of_readers=lambda *_: [Pile.type, Strip.type],
    joins=lambda work, _: lambda ground: ground.section in (None, work.section),
    view=lambda _: None,
)
TRIAL_STRIPS: Link[Strip, Strip, tuple[StripDone, ...]] = Link(
    reader=Strip,
    seen=Strip,
    keys_of_seen=lambda *_: [Strip.type],
    keys_of_readers=lambda strip, _: [Strip.type] if strip.trial else [],
    joins=lambda strip, _: lambda other: other.trial and not strip.trial,
    kinds=[StripDone],
    view=lambda entries: of_kind(StripDone, entries),
)

LINKS = (SITE_PILES, SITE_STRIPS, SECTIONS, TRIAL_STRIPS)
