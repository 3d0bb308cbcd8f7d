"""A building or a pipe run, and the marks and cracks by which it is watched."""

from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Annotated

from calc.base.fields import COORDINATE, Choice, Count, Flag, Name, Number, Only, Outline, Reference, References, Words
from calc.base.records import Rows
from calc.base.text import Text
from calc.kinds.base import Element, Entry
from calc.kinds.ground import OnProfile
from calc.kinds.pits import LEVEL
from calc.kinds.record import record

CONDITIONS = {
    "sound": Text("Без трещин", "Sound"),
    "cracked": Text("С трещинами", "Cracked"),
    "brittle_pipes": Text("Хрупкие трубы", "Brittle pipes"),
}
STRUCTURES = {
    "panel": Text("Панельное", "Panels"),
    "masonry": Text("Кладка без армирования", "Plain masonry"),
    "reinforced_masonry": Text("Кладка с армированием или поясами", "Reinforced or belted masonry"),
    "timber_strip": Text("Деревянное на лентах", "Timber on strips"),
    "timber_posts": Text("Деревянное на столбах", "Timber on posts"),
}

OfBuilding = Annotated[str | None, Reference("Здание", "Building", to=("building",))]
Cycle = Annotated[str | None, Name("Цикл", "Cycle", numbered=True)]


_IF_NEW = Only("new", ("yes",))


@dataclass(frozen=True, kw_only=True)
class LoadedArea:
    """A footing, a strip, or a whole building taken as one rectangle."""

    x_m: Annotated[Decimal, Number("Центр, X", "Centre, X", COORDINATE)]
    y_m: Annotated[Decimal, Number("Центр, Y", "Centre, Y", COORDINATE)]
    length_m: Annotated[Decimal, Number("Длина", "Length", (0.1, 1000), (0.5, 200))]
    width_m: Annotated[Decimal, Number("Ширина", "Width", (0.1, 1000), (0.3, 100))]
    pressure_kpa: Annotated[Decimal, Number("Давление", "Pressure", (0.1, 5000), (20, 800))]
    angle_deg: Annotated[Decimal | None, Number("Угол длины к оси X", "Angle of the length to X", (-360, 360))] = None


@record
class Building(Element):
    type = "building"
    title = Text("Здание или коммуникация", "Building or pipe run")

    outline: Annotated[tuple[tuple[Decimal, Decimal], ...] | None, Outline("Контур", "Outline")] = None
    condition: Annotated[str | None, Choice("Состояние", "Condition", CONDITIONS)] = None
    open_line: Annotated[bool, Flag("Незамкнутая линия (трубопровод)", "An open line (a pipe run)")] = False
    new: Annotated[bool, Flag("Строящееся здание", "The one being built")] = False
    limit_settlement_mm: Annotated[
        Decimal | None, Number("Предельная осадка", "Limit of settlement", (0.1, 2000), (5, 400))
    ] = None
    limit_differential: Annotated[
        Decimal | None,
        Number(
            "Предельная относительная разность осадок",
            "Limit of differential settlement",
            (0.00001, 0.1),
            (0.0003, 0.008),
        ),
    ] = None
    structure: Annotated[str | None, Choice("Конструкция", "Structure", STRUCTURES)] = None
    cycle_days: Annotated[int | None, Count("Нивелировать каждые", "Level every", (1, 1000), (7, 366))] = None
    marks: Annotated[
        tuple[str, ...] | None,
        References("Марки по порядку вдоль стен", "Marks in order along the walls", to=("mark",), rare=True),
    ] = None
    profile: OnProfile = None
    footing_depth_m: Annotated[
        Decimal | None, Number("Глубина заложения", "Depth of its footings", (0, 30), only=_IF_NEW, rare=True)
    ] = None
    compressible_m: Annotated[
        Decimal | None,
        Number("Сжимаемая толща, если известна", "Compressible depth, if known", (0.5, 100), only=_IF_NEW, rare=True),
    ] = None
    footings: Annotated[
        tuple[LoadedArea, ...] | None,
        Rows(
            "Подошвы: для расчёта осадки соседей",
            "Footings, for the neighbours' settlement",
            LoadedArea,
            200,
            only=_IF_NEW,
            rare=True,
        ),
    ] = None

    @property
    def sound(self) -> bool:
        return self.condition in (None, "sound")

    @cached_property
    def bounds(self) -> tuple[float, float, float, float] | None:
        """West, south, east and north."""
        if self.outline is None:
            return None
        xs, ys = zip(*self.outline, strict=True)
        return float(min(xs)), float(min(ys)), float(max(xs)), float(max(ys))

    @cached_property
    def listed_marks(self) -> frozenset[str]:
        return frozenset(self.marks or ())


STAGES = {
    "begun": Text("Работы начаты", "Work has begun"),
    "structure": Text("Возводятся несущие конструкции", "The main structure is going up"),
    "structure_done": Text("Несущие конструкции возведены", "The main structure is up"),
    "completed": Text("Строительство завершено", "Building is complete"),
}


@record
class Construction(Entry):
    kind = "construction"
    title = Text("Этап строительства", "Stage of construction")
    of = Building

    stage: Annotated[str, Choice("Этап", "Stage", STAGES)]


@record
class LevellingLine(Entry):
    kind = "levelling_line"
    title = Text("Нивелирный ход", "Levelling line")
    of = Building
    logged_by = ("foreman", "lab")

    misclosure_mm: Annotated[Decimal, Number("Невязка хода", "Misclosure", (-5000, 5000), (-20, 20))]
    stations: Annotated[int, Count("Число станций", "Stations", (1, 2000), (1, 100))]
    line: Annotated[str | None, Name("Название хода", "Name of the line", rare=True)] = None
    cycle: Cycle = None


@record
class Mark(Element):
    type = "mark"
    title = Text("Осадочная марка", "Settlement mark")

    building: OfBuilding = None
    x_m: Annotated[Decimal | None, Number("X", "X", COORDINATE)] = None
    y_m: Annotated[Decimal | None, Number("Y", "Y", COORDINATE)] = None

    def is_on(self, building: Building) -> bool:
        return self.building == building.code if self.building else self.code in building.listed_marks


@record
class Visit(Entry):
    """Any entry that shows the surveyor at a mark."""

    of = Mark
    logged_by = ("foreman", "lab")

    cycle: Cycle = None


@record
class Level(Visit):
    kind = "level"
    title = Text("Отметка марки", "Level")

    height_m: Annotated[Decimal, Number("Отметка", "Height", LEVEL)]
    reset: Annotated[bool, Flag("Марка заменена", "The mark was replaced")] = False


@record
class LevelMissed(Visit):
    kind = "level_missed"
    title = Text("Марка не снята", "Level missed")

    reason: Annotated[str, Words("Почему не снята", "Why it was missed")] = field()


@record
class Crack(Element):
    type = "crack"
    title = Text("Трещина", "Crack")

    building: OfBuilding = None
    location: Annotated[str | None, Name("Где находится", "Where it is", 200)] = None


TELLTALES = {"intact": Text("Цел", "Intact"), "broken": Text("Разорван", "Broken"), "none": Text("Нет", "None")}


@record
class CrackReading(Entry):
    kind = "crack_reading"
    title = Text("Осмотр трещины", "Crack reading")
    of = Crack
    logged_by = ("foreman", "lab")

    width_mm: Annotated[Decimal, Number("Раскрытие", "Width", (0, 1000), (0, 30))]
    telltale: Annotated[str, Choice("Маяк", "Telltale", TELLTALES)]
