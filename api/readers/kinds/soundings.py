"""Cone soundings: all the rows of one make one entry."""

from collections.abc import Iterator

from api.readers.cells.words import is_blank
from api.readers.record import Record
from api.readers.tables.meanings import DATE, SERIAL, Meaning, Vocabulary, element, ignored
from api.readers.tables.rows import TableReader
from api.readers.tables.timing import Clock


def _records(reader: TableReader) -> Iterator[Record]:
    clock = Clock(reader)
    profiles: dict[str | None, Record] = {}
    for row in reader.rows():
        if is_blank(row.cells[reader.named["cone"][0].index]):
            continue
        code, depth = row.element(), row.number("depth", needed=True)
        point = [depth and abs(depth), row.number("cone"), row.number("sleeve")]
        for record in row.record(kind="cone_profile", element=code, at=clock.at(row, code), points=[point]):
            if profiles.setdefault(code, record) is not record:
                profiles[code].values["points"] += record.values["points"]
    yield from profiles.values()


_DEPTH = Meaning("depth", "Глубина", "Depth", r"глубин|depth", unit="m", assumed=(0, 80))

VOCABULARY = Vocabulary(
    [
        SERIAL,
        ignored(r"ratio|отношени|%|corrected cone|\bqt\b|угол|angle|pore|поров"),
        DATE,
        _DEPTH,
        _DEPTH.or_else(r"penetration length|^[hz]\b"),
        Meaning(
            "sleeve", "Трение по муфте", "Sleeve friction", r"муфт|боков|трени|sleeve|friction|^f[sз]\b", unit="kpa"
        ),
        Meaning(
            "cone",
            "Сопротивление под конусом",
            "Cone resistance",
            r"конус|лобов|наконечник|\bcone|\btip\b|^q[cсз]\b",
            unit="mpa",
            fields=("points",),
        ),
        element("Точка зондирования", "Sounding", r"зонд|точк|\bтсз|sounding|\bcpt"),
    ],
    [["depth"], ["cone"]],
    _records,
)
