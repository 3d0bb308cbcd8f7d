"""A tamping journal: the depth of the bottom after so many blows."""

from collections.abc import Iterator

from api.readers.tables.meanings import DATE, NOTE, SERIAL, TIME, Meaning, Vocabulary, element, ignored
from api.readers.tables.rows import Record, TableReader
from api.readers.tables.timing import Clock


def _records(reader: TableReader) -> Iterator[Record]:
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


VOCABULARY = Vocabulary(
    [
        SERIAL,
        NOTE,
        ignored(r"за удар|от удара|на удар|per blow|проектн|design|сред|mean|average|масса|\bвес\b|mass|отказ"),
        DATE,
        TIME,
        Meaning(
            "drop",
            "Высота сбрасывания",
            "Drop height",
            r"сбрас|сброс|падени|подъем|\bdrop|\bfall",
            unit="m",
            assumed=(0.5, 12),
            fields=("drop_m",),
        ),
        Meaning(
            "depth",
            "Глубина дна",
            "Depth of the bottom",
            r"глубин|понижени|погружени|depth|penetration",
            unit="m",
            many=True,
            fields=("depth_m",),
        ),
        Meaning("total_blows", "Ударов с начала", "Blows so far", r"удар|blow"),
        Meaning("portion", "Порция щебня", "Stone portion", r"порци|portion"),
        element("Котлован", "Pit", r"котлован|фундамент|\bpit|foundation"),
    ],
    [["total_blows"], ["depth"]],
    _records,
)
