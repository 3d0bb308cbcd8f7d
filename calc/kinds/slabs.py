"""A batch of precast soil-cement slabs."""

from decimal import Decimal
from typing import Annotated, ClassVar

from calc.base.fields import Count, Name, Number, NumberChoice
from calc.base.text import Text
from calc.kinds.base import Entry
from calc.kinds.cement import GRADES, Acidity, Clay, Plasticity, Salts, Silt, SoilCement
from calc.kinds.record import record

_HOURS = (0, 200)


@record
class SlabBatch(SoilCement):
    type = "slab_batch"
    title = Text("Партия плит", "Batch of slabs")

    grade: Annotated[int, NumberChoice("Марка", "Grade", GRADES | {"150": Text("М150", "M150")})]
    slab_type: Annotated[str | None, Name("Марка плит", "Type of slab")] = None
    count: Annotated[int | None, Count("Число плит", "Slabs", (1, 100_000))] = None


@record
class SlabEntry(Entry):
    of = SlabBatch
    logged_by: ClassVar[tuple[str, ...]] = ("foreman", "lab")


@record
class SlabMix(SlabEntry):
    kind = "slab_mix"
    title = Text("Замес готов", "Mix ready")

    lumps_percent: Annotated[Decimal | None, Number("Комки крупнее 10 мм", "Lumps over 10 mm", (0, 100))] = None
    large_lumps_percent: Annotated[
        Decimal | None, Number("В том числе до 20 мм", "Among them, up to 20 mm", (0, 100))
    ] = None


@record
class Moulding(SlabEntry):
    kind = "moulding"
    title = Text("Формование", "Moulding")

    density_t_m3: Annotated[
        Decimal | None, Number("Плотность изделия", "Density of the slab", (0.5, 4), (1.8, 2.6))
    ] = None


@record
class Steaming(SlabEntry):
    kind = "steaming"
    title = Text("Пропарка", "Steaming")

    rest_h: Annotated[Decimal | None, Number("Выдержка до пропарки", "Rest before steaming", _HOURS)] = None
    rise_h: Annotated[Decimal | None, Number("Подъём температуры", "Heating up", _HOURS)] = None
    heat_h: Annotated[Decimal | None, Number("Прогрев", "At full heat", _HOURS)] = None
    cooling_h: Annotated[Decimal | None, Number("Охлаждение", "Cooling", _HOURS)] = None
    temperature_c: Annotated[Decimal | None, Number("Температура прогрева", "Full heat", (0, 250), (60, 100))] = None


@record
class SlabSoil(SlabEntry):
    kind = "slab_soil"
    title = Text("Грунт для плит", "Soil for the slabs")
    logged_by = ("lab",)

    coarse_sand_percent: Annotated[Decimal | None, Number("Песок 2–0,25 мм", "Sand of 2–0.25 mm", (0, 100))] = None
    fine_sand_percent: Annotated[Decimal | None, Number("Песок 0,25–0,05 мм", "Sand of 0.25–0.05 mm", (0, 100))] = None
    silt_percent: Silt = None
    clay_percent: Clay = None
    plasticity_index: Plasticity = None
    ph: Acidity = None
    salts_percent: Salts = None
