"""A lab's strengths of cores and cubes."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache

from api.readers.cells.numbers import Numeral
from api.readers.cells.words import is_blank, plain_words
from api.readers.dialogue import Remark
from api.readers.record import Record
from api.readers.tables.finding import Column
from api.readers.tables.meanings import NOTE, NUMBER_SIGN, SERIAL, Meaning, Vocabulary, element, ignored
from api.readers.tables.rows import Row, TableReader
from api.readers.tables.timing import Clock
from calc.base.problems import quoted
from calc.base.text import Text
from calc.kinds.lab import SHAPES

_MILLIMETRES = (30, 400)
_RESULTS = ("strength", "load", "reduced")
_AGE_IN_HEADING = re.compile(r"(\d{1,3})[- ]?(?:х )?(?:сут|дн|day|d\b)|\br ?(7|14|28|56|60|90|180)\b")
_AGE_IN_TITLE = re.compile(r"(?:возраст|\bage)\D{0,25}(\d{1,3}) ?(?:сут|дн|day)|\b(\d{1,3})[- ]day\b")
_SHAPES = {"cube": "куб|cub", "cylinder": r"цил|керн|cyl|core|[øф⌀∅]|\bd ?=?\d"}
_CURING = {"steamed": "проп|тво|тепло|steam", "normal": "норм|естеств|влаж|н\\.? ?в|normal|standard|moist|water"}
_ORIGINS = {"core": "керн|выбур|выпил|core", "moulded": "форм|mou?ld|cast"}


class _Geometries:
    """A lab's specimens come in few sizes, so each is worked out once."""

    def __init__(self, reader: TableReader) -> None:
        names = ("diameter", "height", "length", "width", "size", "shape")
        self._indexes = [reader.named[name][0].index for name in names if name in reader.named]
        self._known: dict[object, dict[str, object]] = {}

    def of(self, row: Row) -> dict[str, object]:
        key = tuple(row.cells[index] for index in self._indexes)
        geometry = self._known.get(key) or _geometry(row)
        if not row.faulty:
            self._known[key] = geometry
        return geometry


def _records(reader: TableReader) -> Iterator[Record]:
    clock, ordinals = Clock(reader), Counter[str | None]()
    sizes = _Geometries(reader)
    result = next(name for name in _RESULTS if name in reader.named)
    columns = reader.named[result]
    extras = {field: read for name, (field, read) in _EXTRAS.items() if name in reader.named}
    if result == "reduced":
        extras["size_factor"] = lambda _: 1
    for row in reader.rows():
        code = row.element()
        shared = sizes.of(row) | {field: read(row) for field, read in extras.items()}
        filled = [column for column in columns if not is_blank(row.cells[column.index])] or columns[:1]
        found = [
            (column, row.number_at(column, needed=True), *_age_and_time(row, column, clock, code)) for column in filled
        ]
        for column, value, age, at in found:
            ordinals[code] += 1
            label = row.code("label") or str(ordinals[code])
            if len(columns) > 1 and row.text("label"):
                label = f"{label}/{columns.index(column) + 1}"
            outcome = {"load_kn" if result == "load" else "strength_mpa": value}
            yield from row.record(
                column if len(columns) > 1 else None,
                kind="specimen",
                element=code,
                at=at,
                label=label,
                age_days=age,
                **outcome,
                **shared,
            )


def _age_and_time(row: Row, column: Column, clock: Clock, code: str | None) -> tuple[Decimal | None, datetime | None]:
    made_on = "made" in row.reader.named and (when := row.when("made")) and when.day
    if (age := _headed_age(column.words)) is None:
        age = row.number("age")
    if isinstance(made_on, date) and age is not None and 0 <= age < 20_000 and "date" not in row.reader.named:
        return age, datetime.combine(made_on, time()) + timedelta(days=int(age))
    at = clock.at(row, code)
    if isinstance(made_on, date) and at:
        between = Decimal((at.date() - made_on).days)
        if age is not None and abs(age - between) > 1 and "date" in row.reader.named:
            row.fault(
                row.column("age"),
                "возраст {age} сут, а между датами {n} сут",
                "the age is {age} days, but the dates are {n} days apart",
                age=age,
                n=between,
            )
        if age is None and "date" not in row.reader.named and row.reader.count == 1:
            counted = Text("даты испытания нет; возраст отсчитан до {day}", "no test date is given; ages run to {day}")
            row.reader.dialogue.remarks.append(Remark(row.reader.place, counted.format(day=at.date())))
        age = between if age is None else age
    if age is None and not row.faulty:
        if source := row.column("age") or (at and row.column("made")):
            row.fault(source, "ячейка пуста", "the cell is empty")
        elif not made_on:
            age = _titled_age(tuple(row.reader.table.titles)) or row.reader.supplied_number(
                "age_days", Text("возраст образцов, сут", "the specimens' age, in days")
            )
    return age, at


@lru_cache(256)
def _headed_age(heading: str) -> Decimal | None:
    found = _AGE_IN_HEADING.search(heading)
    return Decimal(found[1] or found[2]) if found else None


@lru_cache(16)
def _titled_age(titles: tuple[str, ...]) -> Decimal | None:
    lines = [line for line in map(plain_words, titles) if not re.search("проектн|design|required", line)]
    ages = {Decimal(found[1] or found[2]) for line in lines for found in _AGE_IN_TITLE.finditer(line)}
    return ages.pop() if len(ages) == 1 else None


def _depth(row: Row) -> Decimal | None:
    """Of a range such as 1,0–1,5, its middle."""
    column = row.reader.named["depth"][0]
    if isinstance(row.cells[column.index], str) and (span := row.span("depth")):
        return None if span[0] is None or span[1] is None else (span[0] + span[1]) / 2
    return row.number_at(column)


_EXTRAS: dict[str, tuple[str, Callable[[Row], object]]] = {
    "depth": ("depth_m", _depth),
    "curing": ("curing", lambda row: row.option("curing", _CURING)),
    "origin": ("origin", lambda row: row.option("origin", _ORIGINS)),
    "size_factor": ("size_factor", lambda row: row.number("size_factor")),
    "note": ("note", lambda row: row.text("note")),
}
"""For each column that a table may lack, its field and how to read it."""


def _sizes(row: Row) -> list[Decimal]:
    """Those in a cell such as 100×100×100 or Ø50, h=50."""
    column, text = row.column("size"), row.text("size")
    if column is None or text is None:
        return []
    unit = re.search(r"(?:мм|см|mm|cm)\b", plain_words(text))
    found = [
        Numeral(Decimal(digits.replace(",", ".")), unit=unit[0] if unit else "")
        for digits in re.findall("[0-9]{1,6}(?:[.,][0-9]{1,6})?", text)
    ]
    if not 1 <= len(found) <= 3:
        row.fault(
            column,
            "нужен размер вида 100×100×100, а не {raw}",
            "must be a size such as 100×100×100, not {raw}",
            raw=quoted(text),
        )
    return [size for part in found if (size := row.converted(part, column)) is not None]


def _geometry(row: Row) -> dict[str, object]:
    diameter, height = row.number("diameter"), row.number("height")
    sides = [side for side in (row.number("length"), row.number("width")) if side is not None]
    sizes = _sizes(row)
    shape = row.option("shape", _SHAPES)
    hint = plain_words(f"{row.text('size') or ''} {column.heading if (column := row.column('size')) else ''}")
    shape = shape or next(
        (name for name, words in _SHAPES.items() if re.search(words, hint.replace("керна", ""))), None
    )
    if diameter is not None:
        size, height, shape = diameter, height or next(iter(sides), None), shape or "cylinder"
    elif len(sizes) == 3 or len(sides) == 2:
        first, second, *rest = sizes if len(sizes) == 3 else sides
        size, height, shape = (
            (first * second).sqrt() if first != second and first * second > 0 else first,
            next(iter(rest), height),
            shape or "cube",
        )
    elif sizes or sides:
        size, *rest = sizes or sides
        height = next(iter(rest), height)
        shape = shape or ("cylinder" if height not in (None, size) else None)
    else:
        return _supplied_geometry(row, shape)
    shape = shape or row.reader.supplied("shape", Text("форма образцов", "the specimens' shape"), SHAPES)
    return {"shape": shape, "size_mm": round(size, 2), "height_mm": None if height == size else height}


def _supplied_geometry(row: Row, shape: str | None) -> dict[str, object]:
    if column := row.column("size") or row.column("diameter") or row.column("length"):
        if not row.faulty:
            row.fault(column, "ячейка пуста", "the cell is empty")
        return {}
    return {
        "shape": shape or row.reader.supplied("shape", Text("форма образцов", "the specimens' shape"), SHAPES),
        "size_mm": row.reader.supplied_number("size_mm", Text("ребро или диаметр, мм", "the side or diameter, in mm")),
    }


def _dimension(name: str, ru: str, en: str, headings: str, *fields: str) -> Meaning:
    return Meaning(name, ru, en, headings, unit="mm", assumed=_MILLIMETRES, grouped=True, fields=fields)


_ELEMENT = element(
    "Свая или котлован",
    "Pile or pit",
    r"\bсва[яие]|котлован|конструкци|фундамент|колонн|лент[аы]|pile|\bpit\b|column|borehole",
)
_LABEL = Meaning(
    "label",
    "Образец",
    "Specimen",
    r"образ|керн|проб[аы]|маркиров|шифр|sample|specimen|label|\bcore|\bcube",
    sort="code",
)

VOCABULARY = Vocabulary(
    [
        SERIAL,
        NOTE,
        ignored(
            r"сред|\br ?ср|mean|average|\bavg|треб|проектн(?!ом возр)|норматив|design|required|specified|target"
            r"|%|процент|плотн|densit|масса|\bвес\b|mass|weight|площад|area|вариац|variation|отношени|ratio"
            r"|\b[hl] ?/ ?d\b"
            r"|характер|вид разруш|mode|type of fail|fracture|растяж|изгиб|tensile|flexur|прочность.* серии"
        ),
        ignored(
            r"\bкласс|\bмарк[аи]\b(?! (сва|образ))|grade|(диаметр|длина) сва|pile (diam|length)"
            r"|дата.*отбор|sampl(ing|ed).*date|date.*sampl(ing|ed)|скорост|\brate|дата.*(поступ|достав|протокол)|receiv|report|cored"
        ),
        Meaning(
            "reduced",
            "Приведённая прочность",
            "Reduced strength",
            r"привед.*(прочн|мпа|кгс)|прочн.*(привед|с учетом)|(reduced|\bcorrected).*strength",
            unit="mpa",
            fields=("strength_mpa",),
        ),
        Meaning("size_factor", "Переходный коэффициент", "Size factor", r"коэф|factor"),
        Meaning(
            "strength",
            "Прочность",
            "Strength",
            r"^(?!дата|date|возраст|age\b).*(прочн|сопротивлени|напряжени|strength|stress)"
            r"|\bucs\b|^(r ?(сж|с|c|i)?|f'?cu?|qu|σ\w*) ?\d*\b",
            unit="mpa",
            many=True,
            fields=("strength_mpa",),
        ),
        Meaning(
            "load",
            "Разрушающая нагрузка",
            "Failure load",
            r"нагрузк|усилие|\bload|force",
            unit="kn",
            many=True,
            fields=("load_kn",),
        ),
        Meaning(
            "made",
            "Дата изготовления",
            "Date made",
            r"изготов|формован|бетониров|укладк|устройств|\bcast|\bmade|mou?lded|mixed|install",
            sort="when",
            repeats=True,
        ),
        Meaning(
            "age",
            "Возраст",
            "Age",
            r"возраст|\bage\b|срок|^сут|^days$|(твердени|curing).*(сут|days)",
            unit="days",
            assumed=(0, 1000),
            grouped=True,
            fields=("age_days",),
        ),
        Meaning(
            "date",
            "Дата испытания",
            "Date tested",
            r"\bдат[аы]|\bdate|tested|испытано?$",
            sort="when",
            repeats=True,
            fields=("at",),
        ),
        Meaning(
            "depth", "Глубина отбора", "Depth", r"глубин|интервал|depth", unit="m", assumed=(0, 20), fields=("depth_m",)
        ),
        _dimension(
            "diameter",
            "Диаметр",
            "Diameter",
            r"^(?!.*диаметр ?[xх×]).*(диаметр|diam)(?!.*(высот|height))|(^|\| )d\b(?! ?[xх×])",
            "size_mm",
        ),
        _dimension("height", "Высота", "Height", r"^(?!.*(диаметр|diam)).*(высот|height)|(^|\| )h\b", "height_mm"),
        _dimension("length", "Длина", "Length", r"длин|length|(^|\| )[aаl]\b"),
        _dimension("width", "Ширина", "Width", r"ширин|width|(^|\| )b\b"),
        Meaning(
            "size",
            "Размер образца",
            "Size",
            r"размер|ребро|габарит|диаметр|size|dimension|\bside|diam|^d ?[xх×]",
            sort="words",
            unit="mm",
            assumed=_MILLIMETRES,
            grouped=True,
            fields=("size_mm",),
        ),
        Meaning(
            "shape",
            "Форма",
            "Shape",
            r"форма|shape|(вид|тип) образц|(specimen|sample) type",
            sort="words",
            grouped=True,
        ),
        Meaning("curing", "Твердение", "Curing", r"твердени|хранени|curing", sort="words", grouped=True),
        Meaning("origin", "Керн или из формы", "Core or moulded", r"происхожд|origin", sort="words"),
        _ELEMENT,
        _LABEL,
        _ELEMENT.or_else(r"место отбора|парти[яи]|location|batch"),
        _LABEL.or_else(NUMBER_SIGN),
    ],
    [_RESULTS],
    _records,
)
