"""A soil profile as a table."""

from itertools import accumulate

from calc.base.records import fields_of
from calc.base.sheet import Quantity, Row, Sheet, Table, quantity, row
from calc.base.text import Text
from calc.base.units import ZERO, with_unit
from calc.engine.case import Case
from calc.kinds.ground import SOILS, Layer, SoilProfile
from calc.rules.ground.layers import Ground

_LAYERS_ABREAST = 3


def illustrate_profile(case: Case[SoilProfile]) -> Sheet:
    """A column for each layer, as a table of their properties would be too wide."""
    parts = Ground(case.design).below(ZERO)
    bottoms = accumulate(part.thickness for part in parts)
    rows = [
        row(Text("Грунт", "Soil"), *(SOILS[part.layer.soil] for part in parts)),
        row(Text("Подошва на глубине, м", "Down to, m"), *bottoms),
    ]
    for name, field in list(fields_of(Layer).items())[2:]:
        values = [getattr(part.layer, name) for part in parts]
        if any(value is not None for value in values):
            rows.append(row(with_unit(field.spec.label, field.unit), *values))
    columns = [quantity("Слой", "Layer"), *(quantity(str(part.number), str(part.number)) for part in parts)]
    starts = range(0, len(parts), _LAYERS_ABREAST)
    return Sheet(tables=[_some_columns(columns, rows, start) for start in starts])


def _some_columns(columns: list[Quantity], rows: list[Row], start: int) -> Table:
    chosen = slice(start + 1, start + 1 + _LAYERS_ABREAST)
    title = Text("Слои", "Layers") if not start else Text("Слои с {n}", "Layers from {n}").format(n=start + 1)
    return Table(title, [columns[0], *columns[chosen]], [Row([r.cells[0], *r.cells[chosen]], None) for r in rows])
