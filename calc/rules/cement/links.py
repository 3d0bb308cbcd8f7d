"""What the rules for soil-cement see of other elements."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from calc.base.norms import Limits
from calc.engine.links import Link, of_kind, site_link
from calc.kinds.base import Entry
from calc.kinds.cement import (
    Capping,
    CementSection,
    CementSoil,
    Grading,
    HeadCut,
    MixedInPlace,
    Mixing,
    MixingDone,
    Pile,
    PileDone,
    Stretch,
    Strip,
    StripDone,
    StripRun,
)
from calc.kinds.lab import Piece, Sampling, Specimen
from calc.rules.cement.course import gaps_in
from calc.rules.lab.cores import has_failed

_ENDINGS = (MixingDone, HeadCut, Capping)


class Coring(NamedTuple):
    finished: bool
    places: frozenset[Decimal | None]
    """Where cores were taken: a strip's metres. A pile has one place."""


def _coring(entries: Sequence[Entry]) -> Coring:
    """A core that is dated after the last stretch shows that the work was finished."""
    cores = [piece for piece in of_kind(Piece, entries) if piece.cored]
    finished = any(isinstance(entry, _ENDINGS) for entry in entries)
    if cores and not finished:
        finished = any(last.order < cores[-1].order for last in of_kind(Stretch, entries)[-1:])
    return Coring(finished, frozenset(core.chainage_m for core in cores))


def _is_cored_unfinished(entries: Sequence[Entry]) -> bool:
    finished, places = _coring(entries)
    return bool(places) and not finished


SITE_PILES = replace(
    site_link(Pile, [PileDone, HeadCut, Capping, Sampling, Specimen, Mixing], _coring),
    bulky=[Mixing],
    need_bulk=_is_cored_unfinished,
)
SITE_STRIPS = replace(
    site_link(Strip, [StripDone, Sampling, Specimen, StripRun], _coring),
    bulky=[StripRun],
    need_bulk=_is_cored_unfinished,
)

SECTIONS: Link[MixedInPlace, CementSection, None] = Link(
    reader=MixedInPlace,
    seen=CementSection,
    keys_of_seen=lambda *_: [CementSection.type],
    keys_of_readers=lambda *_: [Pile.type, Strip.type],
    joins=lambda work, _: lambda ground: ground.section in (None, work.section),
    view=lambda _: None,
)


def _is_tested_since(entries: Sequence[Entry], moment: datetime) -> bool:
    """The latest test counts anyway, so work matters only to one that has been superseded."""
    return any(isinstance(entry, CementSoil | Grading) and entry.at >= moment for entry in entries)


BEGUN: Link[CementSection, MixedInPlace, Entry | None] = Link(
    reader=CementSection,
    seen=MixedInPlace,
    keys_of_seen=lambda *_: [Pile.type, Strip.type],
    keys_of_readers=lambda *_: [CementSection.type],
    joins=lambda ground, _: lambda work: ground.section in (None, work.section),
    kinds=[Mixing, PileDone, StripRun, StripDone],
    view=lambda entries: next(iter(entries), None),
    heeds=_is_tested_since,
)


def _trial_finish(strip: Strip, entries: Sequence[Entry], limits: Limits) -> Entry | None:
    """Its first "done", or the stretch that completed it, if that came sooner."""
    if not strip.trial:
        return None
    runs: list[Stretch] = []
    for entry in entries:
        if not isinstance(entry, Stretch):
            return entry
        runs.append(entry)
        if all(end - start <= limits["strip.length"].value for start, end in gaps_in(strip.length_m, runs)):
            return entry
    return None


TRIAL_STRIPS: Link[Strip, Strip, Entry | None] = Link(
    reader=Strip,
    seen=Strip,
    keys_of_seen=lambda *_: [Strip.type],
    keys_of_readers=lambda strip, _: [Strip.type] if strip.trial else [],
    joins=lambda strip, _: lambda other: other.trial and not strip.trial,
    kinds=[StripRun, StripDone],
    weighed_view=_trial_finish,
)


def _section_key(section: str | None) -> str:
    return f"pile_section:{section or ''}"


def index_keys(pile: Pile) -> Iterable[str]:
    return [_section_key(pile.section)]


def _keys_of_fellows(pile: Pile, _: Limits) -> list[str]:
    """A pile that names no section may be in any."""
    return [_section_key(pile.section), _section_key(None)] if pile.section else [Pile.type]


def _may_share_a_section(one: Pile, other: Pile) -> bool:
    return not (one.section and other.section) or one.section == other.section


FAILED_SAMPLE: Link[Pile, Pile, bool] = Link(
    reader=Pile,
    seen=Pile,
    keys_of_seen=_keys_of_fellows,
    keys_of_readers=_keys_of_fellows,
    joins=lambda pile, _: lambda other: pile.design_load_kn is not None and _may_share_a_section(pile, other),
    kinds=[Specimen],
    weighed_view=has_failed,
)

LINKS = (SITE_PILES, SITE_STRIPS, SECTIONS, BEGUN, TRIAL_STRIPS, FAILED_SAMPLE)
