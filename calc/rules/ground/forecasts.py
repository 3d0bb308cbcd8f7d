"""How far a building's marks are calculated to move, to be drawn beside their levels."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

from calc.base.records import Json, write_fields
from calc.base.sheet import Reckoning, Sheet, figure
from calc.base.text import Text
from calc.base.units import KN_PER_TF, ZERO, exact
from calc.calculators.calculator import Calculation
from calc.calculators.neighbours.added import added_settlement
from calc.calculators.shallow.compacted_heave import compacted_heave
from calc.calculators.shallow.heave import footing_heave
from calc.calculators.writing import in_both_systems
from calc.engine.case import Case
from calc.engine.rule import NoDataError
from calc.kinds.buildings import Building, Mark
from calc.kinds.ground import SoilProfile
from calc.kinds.shallow import Footing
from calc.rules.ground.estimate import need_of, result_of, worked
from calc.rules.ground.layers import Ground, ground_among

SETTLEMENT, HEAVE = Text("Расчётная осадка", "Calculated settlement"), Text("Расчётный подъём", "Calculated heave")
LACKING = Text("Не хватает данных. {what}.", "Data is lacking. {what}.")


@dataclass(frozen=True)
class Forecast:
    label: Text
    settlements_mm: dict[str, Decimal]
    """By mark; down is plus."""
    calculation: Calculation | None
    remark: Text

    def reckoning(self) -> Reckoning:
        furthest = max(self.settlements_mm.values(), key=abs, default=None)
        several = len(set(self.settlements_mm.values())) > 1
        label = Text("Наибольшая", "Greatest") if several else Text("По расчёту", "Calculated")
        figures = [] if furthest is None else [figure("forecast", label, abs(furthest), "mm")]
        workings = [in_both_systems(self.calculation)] if self.calculation else []
        return Reckoning("forecast", self.label, figures, [self.remark], workings)


def forecasts(case: Case[Any], building: Building | None, marks: Sequence[Mark]) -> Iterator[Forecast]:
    """One that was asked for and cannot be made says what it lacks."""
    if building is None or not marks:
        return
    loaded = [other for other, _ in case.glance(Building) if other.new and other.footings]
    if loaded and not building.new:
        profiles = [profile for profile, _ in case.glance(SoilProfile)]
        yield _attempt(SETTLEMENT, lambda: _added_settlement(ground_among(profiles, building), loaded, marks))
    for footing, _ in case.glance(Footing):
        if footing.building == building.code:
            yield _attempt(HEAVE, partial(_heave, footing, [mark.code for mark in marks]))


def illustrate_heave(case: Case[Footing]) -> Sheet:
    footing = case.design
    if footing.frost_depth_m is None:
        return Sheet()
    return Sheet(calculations=[_attempt(HEAVE, partial(_heave, footing, [footing.code])).reckoning()])


def _attempt(label: Text, forecast: Callable[[], Forecast]) -> Forecast:
    try:
        return forecast()
    except NoDataError as lack:
        return Forecast(label, {}, None, LACKING.format(what=lack.missing))


def _added_settlement(ground: Ground, loaded: Sequence[Building], marks: Sequence[Mark]) -> Forecast:
    placed = [mark for mark in marks if mark.x_m is not None and mark.y_m is not None] or marks[:1]
    places = {(need_of(mark, "x_m"), need_of(mark, "y_m")): mark.code for mark in placed}
    inputs = _new_footings(ground, loaded)
    if len(marks) == 1 and inputs["compressible_m"] is None:
        # The depth costs far more than a point does, and is the same for every mark, so it is worked out apart, once.
        first = {name: inputs["footings"][0][name] for name in ("x_m", "y_m")}
        inputs["compressible_m"] = worked(added_settlement, **inputs, points=[first])["compressible_m"]
    points = [{"name": code, "x_m": x, "y_m": y} for (x, y), code in places.items()]
    calculation = worked(added_settlement, **inputs, points=points)
    found = calculation.results["settlements_mm"]
    assert isinstance(found, list)
    at = dict(zip(places, found, strict=True))
    remark = Text(
        "Конечная осадка от новых фундаментов; отрывку, вибрацию и водопонижение расчёт не учитывает. Это оценка.",
        "The final settlement from the new footings; digging, vibration and pumping are left out. It is an estimate.",
    )
    settlements = {mark.code: exact(round(at[need_of(mark, "x_m"), need_of(mark, "y_m")], 1)) for mark in placed}
    return Forecast(SETTLEMENT, settlements, calculation, remark)


def _new_footings(ground: Ground, loaded: Sequence[Building]) -> Json:
    depth = min(need_of(building, "footing_depth_m") for building in loaded)
    below, stated = ground.below(depth), [building.compressible_m for building in loaded]
    return {
        "layers": [{"thickness_m": part.thickness, "modulus_kpa": part.need("modulus_mpa") * 1000} for part in below],
        "compressible_m": max(filter(None, stated)) if all(stated) else None,
        "resistance_kpa": below[0].layer.resistance_kpa if all(stated) else below[0].need("resistance_kpa"),
        "depth_m": depth or None,
        "unit_weight_kn_m3": round(ground.density(ZERO, depth) * KN_PER_TF, 2) if depth else None,
        "footings": [write_fields(footing) for building in loaded for footing in building.footings or ()],
        "counting": "areas",
    }


def _heave(footing: Footing, codes: Sequence[str]) -> Forecast:
    given: Json = {name: need_of(footing, name) for name in ("heave_ratio", "frost_depth_m", "depth_m")}
    given |= {"layout": footing.layout, "shear_resistance_kpa": footing.shear_resistance_kpa}
    if footing.base == "cushion":
        given |= {name: getattr(footing, name) for name in ("cushion_m", "width_m", "pressure_kpa")}
        calculation = worked(footing_heave, **given)
    else:
        given |= {name: need_of(footing, name) for name in ("face_angle_deg", "service_load_kn")}
        calculation = worked(compacted_heave, **given, base_width_m=need_of(footing, "width_m"))
    if "heave_mm" in calculation.results:
        name, remark = "heave_mm", Text("Подъём под нагрузкой. Это оценка.", "The heave under load. It is an estimate.")
    else:
        name = "base_heave_mm"
        remark = Text("Подъём без нагрузки: это оценка сверху.", "The heave with no load: it is an upper bound.")
    return Forecast(HEAVE, dict.fromkeys(codes, -result_of(calculation, name, 1)), calculation, remark)
