"""A tamping journal: the depth of the bottom after so many blows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from api.readers.dialogue import Remark
from api.readers.record import Record
from api.readers.tables.meanings import DATE, NOTE, SERIAL, TIME, Meaning, Vocabulary, element, ignored
from api.readers.tables.rows import TableReader
from api.readers.tables.timing import Clock
from calc.base.text import Text

_SO_FAR = r"всего|общ|сумм|с начала|нараст|накоп|total|cumul|so far|(#|номер) удара"
_EACH_SET = r"(в|за) (сери|залог)|(per|in|this) (set|series)"
_COUNTS = {"total": Text("С начала котлована", "Since the pit began"), "series": Text("В серии", "In each series")}


def _records(reader: TableReader) -> Iterator[Record]:
    records = list(_as_written(reader))
    if _counts_each_set(reader, records):
        if len(records) < reader.count:
            lost = Text(
                "без строк с ошибками серии не сложить", "the series cannot be added up without the faulty rows"
            )
            reader.dialogue.faults.append(Remark(reader.place, lost))
            return
        so_far: dict[object, float] = {}
        for values in (record.values for record in records):
            pit = values.get("element")
            values["total_blows"] = so_far[pit] = so_far.get(pit, 0) + values["total_blows"]
    yield from records


def _as_written(reader: TableReader) -> Iterator[Record]:
    clock = Clock(reader)
    for row in reader.rows():
        code, columns = row.element(), reader.named["depth"]
        depths = [depth for column in columns if (depth := row.number_at(column, needed=len(columns) == 1)) is not None]
        yield from row.record(
            kind="blows",
            element=code,
            at=clock.at(row, code),
            total_blows=row.number("total_blows", needed=True),
            depth_m=depths[0] if len(depths) == 1 else depths or None,
            drop_m=row.number("drop"),
            portion=row.number("portion"),
            note=row.text("note"),
        )


def _counts_each_set(reader: TableReader, records: Sequence[Record]) -> bool:
    """As the heading says. Where it does not, a count that fails to grow while the pit deepens is asked about."""
    column = reader.named["total_blows"][0]
    if re.search(f"{_SO_FAR}|{_EACH_SET}", column.words):
        return not re.search(_SO_FAR, column.words)
    stalls = (
        after
        for before, after in pairwise(records)
        if all(before.values.get(name) == after.values.get(name) for name in ("element", "portion"))
        and after.values["total_blows"] <= before.values["total_blows"]
        and _depth(after) > _depth(before)
    )
    if (stall := next(stalls, None)) is None:
        return False
    question = Text(
        "Число ударов не растёт. Как их считали?", "The count of blows does not grow. How were they counted?"
    )
    return (
        reader.dialogue.choose("set:blows", question, _COUNTS, replace(stall.place, column=column.letter)) == "series"
    )


def _depth(record: Record) -> float:
    depth = record.values.get("depth_m", 0)
    return float(depth[0] if isinstance(depth, list) else depth)


_DEPTH = Meaning(
    "depth", "Глубина дна", "Depth of the bottom", r"глубин|depth", unit="m", many=True, fields=("depth_m",)
)
_BLOWS = Meaning("total_blows", "Ударов с начала", "Blows so far", rf"^(?=.*({_SO_FAR})).*(удар|blow|drops)")

VOCABULARY = Vocabulary(
    [
        SERIAL,
        NOTE,
        ignored(r"за удар|от удара|на удар|per blow|проектн|design|сред|mean|average|масса|\bвес\b|mass|отказ"),
        ignored(rf"(глубин|понижени|погружени|depth|penetration).*({_EACH_SET})|приращ|increment|энерги|energy"),
        ignored(r"(время|time)[^:]*[ (](мин|min)\w*\)?$(?<!ч, мин)|объем|volume"),
        DATE,
        TIME,
        Meaning(
            "drop",
            "Высота сбрасывания",
            "Drop height",
            r"сбрас|сброс|падени|подъем|\bdrop\b|\bfall",
            unit="m",
            assumed=(0.5, 12),
            fields=("drop_m",),
        ),
        _DEPTH,
        _DEPTH.or_else(r"понижени|погружени|penetration"),
        _BLOWS,
        _BLOWS.or_else(r"удар|blow|drops"),
        Meaning("portion", "Порция щебня", "Stone portion", r"порци(?!.*м3)|portion(?!.*m3)"),
        element("Котлован", "Pit", r"котлован|фундамент|\bpit|foundation"),
    ],
    [["total_blows"], ["depth"]],
    _records,
)
