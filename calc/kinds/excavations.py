"""An excavation beside an existing building, and the work in it."""

from dataclasses import replace
from decimal import Decimal
from typing import Annotated

from calc.base.fields import Choice, Flag, Name, Number
from calc.base.text import Text
from calc.kinds.base import Element, Entry
from calc.kinds.buildings import OfBuilding
from calc.kinds.pits import WATER_DEPTH
from calc.kinds.record import record

_DISTANCE = Number("До существующего фундамента", "To the existing foundation", (0, 1000), (0, 100))
SheetLength = Annotated[Decimal | None, Number("Длина шпунта", "Length of the sheet piles", (0.5, 80), (2, 30))]
Bay = Annotated[str, Name("Захватка", "Bay", numbered=True)]

SUPPORTS = {
    "none": Text("Без крепления", "None"),
    "cut_off": Text("Технологический шпунт", "Cut-off sheet piles"),
    "designed": Text("Стальной шпунт по расчёту", "Steel sheet piles, calculated"),
    "braced": Text("То же с анкерами или распорками", "The same, anchored or strutted"),
    "diaphragm": Text("Стена в грунте", "Diaphragm wall"),
}


@record
class Excavation(Element):
    type = "excavation"
    title = Text("Котлован у здания", "Excavation")

    building: OfBuilding = None
    distance_m: Annotated[Decimal, _DISTANCE]
    depth_m: Annotated[Decimal, Number("Глубина котлована", "Depth of the excavation", (0.1, 60), (0.5, 12))]
    footing_depth_m: Annotated[
        Decimal, Number("Подошва существующего фундамента", "Base of the existing foundation", (0, 60), (0.5, 8))
    ]
    water_depth_m: Annotated[Decimal | None, WATER_DEPTH] = None
    support: Annotated[str, Choice("Крепление", "Support", SUPPORTS)]
    sheet_length_m: SheetLength = None
    in_bays: Annotated[bool, Flag("Отрывка захватками", "Dug in bays")] = False
    loose_soil: Annotated[
        bool | None, Flag("Есть неплотные пески или супеси", "There are sands or sandy loams that are not dense")
    ] = None
    aquiclude_m: Annotated[
        Decimal | None, Number("Водоупор на глубине", "Impervious layer at", (0, 200), rare=True)
    ] = None
    slope_checked: Annotated[
        bool, Flag("Устойчивость у откоса проверена расчётом", "Stability beside the slope is calculated", rare=True)
    ] = False
    soil_grouted: Annotated[
        bool, Flag("Пески и супеси закреплены", "The sands and sandy loams are grouted", rare=True)
    ] = False
    compressible_m: Annotated[
        Decimal | None,
        Number(
            "Сжимаемая толща, если шпунт разъединительный",
            "Compressible depth, for a separating wall",
            (0.5, 100),
            rare=True,
        ),
    ] = None


@record
class ExcavationEntry(Entry):
    of = Excavation


@record
class BayOpened(ExcavationEntry):
    kind = "bay_opened"
    title = Text("Захватка начата", "Bay opened")

    bay: Bay
    length_m: Annotated[Decimal, Number("Длина по примыканию", "Length along the building", (0.1, 500), (0.5, 10))]
    distance_m: Annotated[Decimal | None, replace(_DISTANCE, rare=True)] = None


@record
class BayClosed(ExcavationEntry):
    kind = "bay_closed"
    title = Text("Захватка засыпана", "Bay backfilled")

    bay: Bay


@record
class SheetWall(ExcavationEntry):
    kind = "sheet_wall"
    title = Text("Шпунт погружён", "Sheet piles in")

    sheet_length_m: SheetLength = None
    returns_m: Annotated[Decimal | None, Number("Длина меньшей шпоры", "The shorter return", (0, 200), (0, 20))] = None


TOOLS = {
    "hand": Text("Вручную", "By hand"),
    "excavator": Text("Экскаватор с жёстким ковшом", "Backhoe or shovel"),
    "drop_ball": Text("Шар или клин-молот", "Drop ball or wedge"),
    "dragline": Text("Драглайн", "Dragline"),
    "blasting": Text("Взрыв", "Blasting"),
}


@record
class Digging(ExcavationEntry):
    kind = "digging"
    title = Text("Способ разработки", "Way of digging")

    tool: Annotated[str, Choice("Чем", "With what", TOOLS)]
    distance_m: Annotated[Decimal | None, _DISTANCE] = None


DRIVEN = {"sheet": Text("Шпунт", "Sheet piles"), "pile": Text("Сваи", "Piles")}
DRIVING = {
    "hammer": Text("Молот", "Hammer"),
    "vibration": Text("Вибрация", "Vibration"),
    "pressing": Text("Вдавливание", "Pressing"),
    "boring": Text("Бурение", "Boring"),
}


@record
class Driving(ExcavationEntry):
    kind = "driving"
    title = Text("Погружение шпунта или свай", "Driving")

    what: Annotated[str, Choice("Что", "What", DRIVEN)]
    method: Annotated[str, Choice("Способ", "Method", DRIVING)]
    distance_m: Annotated[Decimal, _DISTANCE]
    drop_cm: Annotated[Decimal | None, Number("Высота падения молота", "Drop of the hammer", (0, 1000), (10, 300))] = (
        None
    )
    proved_safe: Annotated[
        bool, Flag("Пробная забивка и обследование выполнены", "Trial driving and a survey were done", rare=True)
    ] = False


@record
class SiteFill(ExcavationEntry):
    kind = "site_fill"
    title = Text("Подсыпка у здания", "Fill beside the building")

    height_m: Annotated[Decimal, Number("Высота подсыпки", "Height of the fill", (0, 30), (0, 3))]


SINKING = {"jetted": Text("Размывом", "Jetted"), "bored": Text("В скважины", "In boreholes")}


@record
class Wellpoints(ExcavationEntry):
    kind = "wellpoints"
    title = Text("Иглофильтры установлены", "Wellpoints set")

    method: Annotated[str, Choice("Как погружены", "How they were sunk", SINKING)]
    distance_m: Annotated[Decimal, _DISTANCE]
    tip_depth_m: Annotated[Decimal, Number("Низ иглофильтра на глубине", "Depth of the tips", (0.1, 60), (2, 12))]


@record
class Pumping(ExcavationEntry):
    kind = "pumping"
    title = Text("Водоотлив начат", "Pumping begun")


@record
class WaterCheck(ExcavationEntry):
    kind = "water_check"
    title = Text("Проба откачиваемой воды", "Check of the pumped water")
    logged_by = ("foreman", "lab")

    fines: Annotated[bool, Flag("В воде есть частицы грунта", "The water carries fines")]
