"""A static load test, and what is read during it."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import Annotated

from calc.base.fields import Choice, Count, Flag, Gauges, Name, Number, NumberChoice, Only, Reference
from calc.base.problems import unfit
from calc.base.text import Text
from calc.base.units import KN_PER_TF, MPA_PER_KGF_CM2, ZERO
from calc.kinds.base import Element, Entry
from calc.kinds.record import record

METHODS = {
    "pit": Text("Котлован", "Pit"),
    "pit_clay": Text("Котлован в непросадочной глине", "Pit in non-collapsible clay"),
    "pile": Text("Цементогрунтовая свая", "Soil-cement pile"),
}
INSTRUMENTS = {"gauges": Text("Прогибомеры", "Gauges"), "level": Text("Нивелир", "Level")}
SIGNS = {"1": Text("Растут", "Count up"), "-1": Text("Убывают", "Count down")}
LAYOUTS = {
    "single": Text("Отдельный", "Single"),
    "strip_fragment": Text("Фрагмент ленты", "Fragment of a strip"),
    "strip_member": Text("Один из ленты", "One of a strip"),
}

_LOAD_KN = (0, 100_000)
_RAM_AREA = Number("Площадь поршня домкрата", "Area of the jack's ram", (1, 20_000), (50, 3000), rare=True)


def _for(*methods: str, required: bool = False) -> Only:
    return Only("method", methods, required)


_PITS = _for("pit", "pit_clay")


@record
class LoadTest(Element):
    type = "load_test"
    title = Text("Статическое испытание", "Load test")

    method: Annotated[str, Choice("Что испытывают", "What is tested", METHODS)]
    of: Annotated[str | None, Reference("Фундамент", "Foundation", to=("pit", "pile"))] = None
    design_load_kn: Annotated[Decimal, Number("Проектная нагрузка", "Design load", (1, _LOAD_KN[1]), (30, 5000))]
    limit_settlement_mm: Annotated[
        Decimal | None,
        Number(
            "Предельная осадка здания",
            "The building's limit of settlement",
            (1, 2000),
            (40, 400),
            only=_for("pit", "pile", required=True),
        ),
    ] = None
    mid_width_m: Annotated[
        Decimal | None,
        Number("Ширина в среднем сечении", "Mid width", (0.1, 5), (0.3, 2), only=_for("pit", required=True)),
    ] = None
    enlarged: Annotated[bool, Flag("С уширенным основанием", "With an enlarged base", only=_for("pit"))] = False
    layout: Annotated[str | None, Choice("Тип фундамента", "Layout", LAYOUTS, only=_for("pit"))] = None
    stone_ratio: Annotated[
        Decimal | None,
        Number(
            "Объём щебня к объёму трамбовки",
            "Stone volume over tamper volume",
            (0, 20),
            (0, 3),
            only=_for("pit_clay", required=True),
        ),
    ] = None
    base_resistance_mpa: Annotated[
        Decimal | None,
        Number(
            "Сопротивление грунта под торцом",
            "Resistance under the base",
            (0.01, 20),
            (0.3, 3),
            only=_for("pit_clay", required=True),
        ),
    ] = None
    psi: Annotated[
        Decimal | None,
        Number(
            "Коэффициент ψ (табл. 4)", "Factor ψ (table 4)", (0.01, 1), (0.2, 0.4), only=_for("pile", required=True)
        ),
    ] = None
    collapsible: Annotated[
        bool | None,
        Flag("Просадочный грунт, с замачиванием", "Collapsible soil, tested soaked", only=_for("pit", "pile")),
    ] = None
    instrument: Annotated[str | None, Choice("Осадку меряют", "Settlement is read by", INSTRUMENTS, rare=True)] = None
    gauge_sign: Annotated[
        int | None, NumberChoice("Отсчёты при осадке", "As it settles, readings", SIGNS, rare=True)
    ] = None
    ram_area_cm2: Annotated[Decimal | None, _RAM_AREA] = None
    gamma_c: Annotated[
        Decimal | None,
        Number("Коэффициент условий работы γc", "Working factor γc", (0.1, 2), (1, 1.3), only=_for("pile"), rare=True),
    ] = None
    gamma_g: Annotated[
        Decimal | None,
        Number(
            "Коэффициент надёжности γg", "Safety factor γg", (1, 5), (1, 1.5), only=_for("pit_clay", "pile"), rare=True
        ),
    ] = None
    material_capacity_kn: Annotated[
        Decimal | None,
        Number(
            "Несущая способность ствола", "The shaft's own capacity", (1, _LOAD_KN[1]), only=_for("pile"), rare=True
        ),
    ] = None
    firm_ground: Annotated[
        bool, Flag("Опирается на прочный грунт", "It stands on firm ground", only=_for("pile"), rare=True)
    ] = False
    expected_settlement_mm: Annotated[
        Decimal | None, Number("Ожидаемая осадка", "Expected settlement", (0, 2000), rare=True)
    ] = None
    top_width_m: Annotated[Decimal | None, Number("Ширина поверху", "Top width", (0.1, 5), only=_PITS, rare=True)] = (
        None
    )
    mid_area_m2: Annotated[
        Decimal | None,
        Number("Площадь среднего сечения", "Area at mid depth", (0.01, 100), only=_for("pit"), rare=True),
    ] = None
    series: Annotated[str | None, Name("Серия однотипных испытаний", "Series of like tests", rare=True)] = None
    place: Annotated[str | None, Name("Пункт испытаний", "Test place", only=_PITS, rare=True)] = None
    variable_ground: Annotated[
        bool, Flag("Грунты площадки разнородны", "The site's ground varies", only=_PITS, rare=True)
    ] = False

    @property
    def on_pile(self) -> bool:
        return self.method == "pile"

    def references(self) -> Iterator[tuple[str, str, tuple[str, ...]]]:
        if self.of:
            yield "of", self.of, ("pile" if self.on_pile else "pit",)


@record
class LoadTestEntry(Entry):
    of = LoadTest
    logged_by = ("foreman", "lab")


@record
class Rigging(LoadTestEntry):
    kind = "test_setup"
    title = Text("Подготовка к испытанию", "Preparation")

    soaked_depth_m: Annotated[Decimal | None, Number("Грунт промочен на глубину", "Soaked to a depth of", (0, 50))] = (
        None
    )
    support_gap_m: Annotated[
        Decimal | None, Number("В свету до опор или анкеров", "Clear distance to supports or anchors", (0, 50))
    ] = None
    concrete_percent: Annotated[
        Decimal | None, Number("Прочность бетона от проектной", "Concrete strength, of the design", (1, 500), (30, 150))
    ] = None
    pile_age_days: Annotated[int | None, Count("Возраст сваи", "Age of the pile", (0, 10_000))] = None
    saturation: Annotated[Decimal | None, Number("Степень влажности у сваи", "Saturation at the pile", (0, 1))] = None
    building_distance_m: Annotated[
        Decimal | None,
        Number("От сваи до здания (0 — в его контуре)", "Pile to the building (0 if within it)", (0, 10_000)),
    ] = None


def kn_per(field_name: str, ram_area_cm2: Decimal | None) -> Decimal:
    """What one unit of a field that gives a load is worth."""
    if field_name.startswith("pressure"):
        return (ram_area_cm2 or ZERO) / 10 * (1 if field_name == "pressure_mpa" else MPA_PER_KGF_CM2)
    return KN_PER_TF if field_name == "load_tf" else Decimal(1)


LOAD_FIELDS = ("load_kn", "load_tf", "pressure_mpa", "pressure_kgf_cm2")


@record
class UnderLoad(LoadTestEntry):
    """Any entry that gives a load: as a force, or as the jack's pressure."""

    one_of = LOAD_FIELDS
    needs = dict.fromkeys(("pressure_mpa", "pressure_kgf_cm2"), "ram_area_cm2")

    load_kn: Annotated[Decimal | None, Number("Нагрузка", "Load", _LOAD_KN, (0, 10_000))] = None
    load_tf: Annotated[Decimal | None, Number("Нагрузка", "Load", (0, 10_000), (0, 1000), rare=True)] = None
    pressure_mpa: Annotated[Decimal | None, Number("Давление", "Pressure", (0, 300), (0, 80), rare=True)] = None
    pressure_kgf_cm2: Annotated[Decimal | None, Number("Давление", "Pressure", (0, 3000), (0, 800), rare=True)] = None
    ram_area_cm2: Annotated[Decimal | None, _RAM_AREA] = None

    def check(self) -> None:
        super().check()
        if self.ram_area_cm2 is None and any(getattr(self, name) is not None for name in self.needs):
            raise unfit("к давлению нужна площадь поршня", "a pressure needs the ram's area", place="ram_area_cm2")

    @cached_property
    def load(self) -> Decimal:
        """In kN."""
        name = next(name for name in LOAD_FIELDS if getattr(self, name) is not None)
        given: Decimal = getattr(self, name)
        return given * kn_per(name, self.ram_area_cm2)


@record
class Reading(UnderLoad):
    kind = "reading"
    title = Text("Отсчёт", "Gauge reading")

    gauges_mm: Annotated[tuple[Decimal | None, ...], Gauges("Отсчёты по приборам", "Gauges", (-100_000, 100_000))]
    reset: Annotated[bool, Flag("Приборы переставлены", "The gauges were reset", rare=True)] = False

    @cached_property
    def missed(self) -> tuple[int, ...]:
        """The numbers of the gauges that could not be read."""
        return tuple(number for number, dial in enumerate(self.gauges_mm, 1) if dial is None)


@record
class ReportedStep(UnderLoad):
    kind = "step"
    title = Text("Ступень из отчёта", "Step from a report")

    settlement_mm: Annotated[Decimal, Number("Осадка с начала", "Settlement so far", (-100, 5000), (0, 150))]


@record
class LoadTestDone(LoadTestEntry):
    kind = "test_done"
    title = Text("Испытание окончено", "Test done")

    plunged: Annotated[bool, Flag("Срыв: осадка не затухала", "Plunged: it never stopped settling")] = False
