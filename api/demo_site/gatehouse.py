"""The gatehouse: a shallow strip on a sand cushion, and driven blocks under the canopy beside it."""

from datetime import datetime

from api.demo_site import weather
from api.demo_site.journal import LAB, Journal, rectangle
from calc.base.records import Json

_SEED = 1987

_GATEHOUSE, _FOOTING = "Проходная", "МФ-1"
_LAYER_DAYS = {1: -3, 2: -2, 3: -1}
_SPOTS = ("Северная стена", "Восточная стена", "Южная стена")
_LOOSE = (3, "Южная стена")  # so the strip is not yet poured

_BLOCK: Json = {"depth_m": 0.9, "top_width_m": 0.5, "mid_width_m": 0.38, "liquidity_index": 0.3, "water_depth_m": 9}
_BLOCKS = {"ЗБ-1": (-13, 44), "ЗБ-2": (-7, 44), "ЗБ-3": (-13, 38), "ЗБ-4": (-7, 38)}
_PLANNED_BLOCK = "ЗБ-4"
_DEEPEST_UNDRILLED_CM = 30


def tell(now: datetime) -> Journal:
    journal = Journal(now, _SEED)
    journal.plan(_GATEHOUSE, "building", new=True, outline=rectangle(-14, 48, -6, 55.5))
    journal.go_to(-6, 8)
    journal.log(_GATEHOUSE, "construction", 10, stage="begun")
    for code, (x, y) in _BLOCKS.items():
        journal.plan(code, "block", x_m=x, y_m=y, **_BLOCK, note="Навес у проходной")
        if code != _PLANNED_BLOCK:
            _drive(journal, code)
    _footing(journal)
    return journal


def _drive(journal: Journal, code: str) -> None:
    frost, depth = weather.frost_cm(journal.clock), _BLOCK["depth_m"]
    journal.log(code, "block_setup", 20, frost_cm=frost)
    if frost > _DEEPEST_UNDRILLED_CM:
        journal.log(code, "leader_hole", 25, diameter_m=0.65, depth_m=frost / 100)
        journal.log(code, "block_driven", 10, depth_m=journal.about(0.6 * depth, 0.03, 2))
        journal.log(code, "sand_fill", 10)
    journal.log(code, "block_driven", 15, depth_m=journal.about(depth, 0.02, 2))


def _footing(journal: Journal) -> None:
    journal.plan(
        _FOOTING,
        "footing",
        layout="strip",
        base="cushion",
        heave_ratio=0.06,
        construction="monolithic",
        concrete_class=15,
        joint_spacing_m=8,
        tied=True,
        stiff_walls=True,
        note="Лента проходной на подушке из песка средней крупности",
    )
    journal.go_to(-5)
    journal.log(_FOOTING, "drainage", 120, slope_percent=3.5, ditch_percent=5)
    for spot in ("У въезда", "У навеса"):
        density = journal.about(1.67, 0.02, 2)
        journal.log(_FOOTING, "yard_sample", 30, LAB, spot=spot, dry_density_t_m3=density, porosity_percent=38)
    journal.go_to(-4)
    shelter = "Грунт отогрет, траншея в тепляке" if weather.frost_cm(journal.clock) else None
    journal.log(_FOOTING, "trench", 300, width_m=1.0, base_frozen=False, note=shelter)
    for layer, day in _LAYER_DAYS.items():
        journal.go_to(day)
        journal.log(_FOOTING, "cushion_layer", 180, layer=layer, thickness_cm=journal.about(18, 1.5, 0))
        for spot in _SPOTS:
            density = 1.52 if (layer, spot) == _LOOSE else journal.about(1.66, 0.03, 2)
            journal.log(_FOOTING, "cushion_sample", 25, LAB, layer=layer, spot=spot, dry_density_t_m3=density)
