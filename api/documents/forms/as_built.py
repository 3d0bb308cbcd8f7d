"""The as-built plan: where pits and piles stand, against the design."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from api.documents.dossier import Dossier, Judged
from api.documents.forms.common import ELEMENT, SECTION, latest, site_facts
from api.documents.forms.pit_journals import offsets_of, own_depth
from api.documents.paper import Block, Cell, Grid, column, joined
from api.documents.plans import Spot, plan_sheets
from calc.base.text import Text
from calc.engine.verdict import DEVIATION
from calc.kinds.cement import Pile, PileSetup
from calc.kinds.pits import Levelled, Pit
from calc.kinds.shallow import Block as DrivenBlock
from calc.kinds.shallow import BlockDriven
from calc.kinds.supervision import OUTCOMES
from calc.rules.pits.case import PitCase

PLACED = (Pit, Pile, DrivenBlock)
PORTRAIT_MM, _LANDSCAPE_MM = (174, 110), (270, 135)


class _Measured(NamedTuple):
    offsets_cm: tuple[Decimal | None, Decimal | None]
    depths_m: tuple[Decimal, Decimal | None]
    """By design, and as built. Work that goes on has no depth yet."""
    tops_m: tuple[Decimal | None, Decimal | None] = (None, None)


def as_built(dossier: Dossier) -> Iterator[Block]:
    placed = dossier.judged(*PLACED)
    yield site_facts(dossier)
    yield from plan_sheets([spot_of(one, dossier) for one in placed], _LANDSCAPE_MM, dossier.imprint)
    yield Text(
        "Контур — проектное положение, крест — фактический центр. Под контуром — смещения по X и Y, см, и фактическая "
        "отметка верха, м. «!» — отклонение без решения. Прочерк или пустая графа — не измерено.",
        "The outline is the design's position, and the cross the actual centre. "
        "Below it are the offsets along X and Y in cm, "
        "and the actual top level in m. “!” marks an open deviation. A dash or a blank was not measured.",
    )
    groups = [
        (Text("Центр по проекту, м", "Design centre, m"), [("X", "X"), ("Y", "Y")]),
        (Text("Фактический центр, м", "Actual centre, m"), [("X", "X"), ("Y", "Y")]),
        (Text("Смещение, см", "Offset, cm"), [("X", "X"), ("Y", "Y")]),
        *(
            (title, [("проект, м", "design, m"), ("факт, м", "actual, m"), ("разница, см", "difference, cm")])
            for title in (Text("Глубина", "Depth"), Text("Отметка верха", "Top level"))
        ),
    ]
    columns = [SECTION, ELEMENT, *(column(*name, under=(title,)) for title, names in groups for name in names)]
    columns.append(column("Отклонения", "Deviations", width=2.5))
    yield Grid(
        Text("Проектные и фактические положения", "Design and actual positions"), columns, list(map(_row, placed))
    )


def spot_of(judged: Judged[Any], dossier: Dossier) -> Spot:
    design, measured, spell = judged.case.design, _measure(judged), dossier.imprint.spell
    x, y = _actual_centre(judged, measured)
    caption = []
    if measured.offsets_cm != (None, None):
        caption.append("; ".join("—" if cm is None else "+" * (cm > 0) + spell(cm) for cm in measured.offsets_cm))
    if measured.tops_m[1] is not None:
        caption.append(spell(measured.tops_m[1]))
    width = design.diameter_m if isinstance(design, Pile) else design.top_width_m
    length, angle = (design.top_length_m or 0, design.angle_deg or 0) if isinstance(design, Pit) else (0, 0)
    return Spot(
        design.code,
        (float(design.x_m), float(design.y_m)),
        (float(width), float(length), float(angle)),
        None if x is None or y is None else (float(x), float(y)),
        caption,
        flagged=any(finding.is_open for finding in judged.verdict.findings),
    )


def _measure(judged: Judged[Any]) -> _Measured:
    case, design = judged.case, judged.case.design
    if isinstance(case, PitCase):
        tops = design.top_level_m, latest(case.all(Levelled), "top_level_m")
        return _Measured(offsets_of(case), (design.depth_m, own_depth(case) if case.story.is_tamped else None), tops)
    if isinstance(design, Pile):
        offsets = latest(case.all(PileSetup), "offset_x_cm"), latest(case.all(PileSetup), "offset_y_cm")
        return _Measured(offsets, (design.length_m, case.furthest if case.stretches and case.course.is_ended else None))
    return _Measured((None, None), (design.depth_m, latest(case.all(BlockDriven), "depth_m")))


def _actual_centre(judged: Judged[Any], measured: _Measured) -> list[Decimal | None]:
    centre = judged.case.design.x_m, judged.case.design.y_m
    return [None if cm is None else m + cm / 100 for m, cm in zip(centre, measured.offsets_cm, strict=True)]


def _deviations(judged: Judged[Any]) -> list[Text]:
    return [
        joined([f.title, OUTCOMES[f.decision.outcome] if f.decision else None], ": ")
        for f in judged.verdict.findings
        if f.severity is DEVIATION
    ]


def _row(judged: Judged[Any]) -> list[Cell]:
    design, measured = judged.case.design, _measure(judged)
    return [
        getattr(design, "section", None),
        design.code,
        design.x_m,
        design.y_m,
        *_actual_centre(judged, measured),
        *measured.offsets_cm,
        *_compared(*measured.depths_m),
        *_compared(*measured.tops_m),
        joined(_deviations(judged)),
    ]


def _compared(design: Decimal | None, actual: Decimal | None) -> list[Cell]:
    return [design, actual, None if design is None or actual is None else (actual - design) * 100]
