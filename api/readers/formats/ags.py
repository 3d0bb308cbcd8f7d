"""AGS4: strengths (RUCS), plate tests (PLTG, PLTT) and cone soundings (SCPT), each as a page."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from api.readers.dialogue import Place, unreadable
from api.readers.formats.document import Document, Page

MARK = re.compile(r'\A\s*"GROUP" *, *"\w+"')

_TEST = ("LOCA_ID", "PLTG_DPTH", "PLTG_TESN")


@dataclass
class Group:
    line: int = 1
    headings: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)
    rows: list[tuple[int, dict[str, str]]] = field(default_factory=list)

    def titled(self, title: str, heading: str) -> str:
        return f"{title}, {self.units[heading]}" if self.units.get(heading) else title

    def page(self, name: str, header: list[str], rows: Iterable[list[str]]) -> Page:
        return Page(name, [header, *rows], [self.line, *(line for line, _ in self.rows)])


def read(text: str) -> Document:
    groups = _groups(text)
    makers = {"RUCS": _strengths, "PLTT": _plate_tests, "SCPT": _soundings}
    pages = [make(groups) for name, make in makers.items() if name in groups and groups[name].rows]
    if not pages:
        raise unreadable(
            "в файле AGS нет данных групп RUCS, PLTT или SCPT", "the AGS file has no data in RUCS, PLTT or SCPT"
        )
    return Document("AGS4", pages)


def _groups(text: str) -> dict[str, Group]:
    groups: dict[str, Group] = {}
    group = Group()
    reader = csv.reader(io.StringIO(text, newline=""), skipinitialspace=True)
    try:
        for what, *cells in filter(any, reader):
            place = Place(row=reader.line_num)
            if what == "GROUP" and cells:
                group = groups.setdefault(cells[0], Group(reader.line_num))
            elif what == "HEADING":
                group.headings = cells
            elif what not in ("UNIT", "TYPE", "DATA"):
                raise unreadable("это не строка AGS4", "this is not an AGS4 row", place)
            elif len(cells) != len(group.headings):
                raise unreadable(
                    "полей {n}, а заголовков {m}",
                    "it has {n} fields for {m} headings",
                    place,
                    n=len(cells),
                    m=len(group.headings),
                )
            elif what == "UNIT":
                group.units = dict(zip(group.headings, cells, strict=True))
            elif what == "DATA":
                group.rows.append((reader.line_num, dict(zip(group.headings, cells, strict=True))))
    except csv.Error:
        raise unreadable("это не строка AGS4", "this is not an AGS4 row", Place(row=reader.line_num)) from None
    return groups


def _strengths(groups: dict[str, Group]) -> Page:
    group = groups["RUCS"]

    def size(row: dict[str, str], heading: str, word: str) -> str:
        """Labs often give the sizes only in words, among the remarks or the method."""
        if row.get(heading):
            return f"{row[heading]} {group.units.get(heading, '')}"
        found = re.search(rf"\b{word}\w{{0,4}} ?= ?([\d.]+ ?mm)", " ".join(row.values()), re.IGNORECASE)
        return found[1] if found else ""

    header = [
        "Element",
        "Specimen",
        "Shape",
        group.titled("Depth", "SAMP_TOP"),
        "Diameter",
        "Height",
        group.titled("Strength", "RUCS_UCS"),
    ]
    rows = (
        [
            row.get("LOCA_ID", ""),
            "/".join(filter(None, (row.get("SAMP_REF") or row.get("SAMP_ID"), row.get("SPEC_REF")))),
            "cylinder",
            row.get("SPEC_DPTH") or row.get("SAMP_TOP", ""),
            size(row, "RUCS_SDIA", "diam"),
            size(row, "RUCS_LEN", "length"),
            row.get("RUCS_UCS", ""),
        ]
        for _, row in group.rows
    )
    return group.page("RUCS", header, rows)


def _plate_tests(groups: dict[str, Group]) -> Page:
    group = groups["PLTT"]

    def test_of(row: dict[str, str]) -> tuple[str, ...]:
        return tuple(row.get(heading, "") for heading in _TEST)

    dates = {test_of(row): row.get("PLTG_DATE", "") for _, row in groups.get("PLTG", Group()).rows}
    tests_at = Counter(test[0] for test in {test_of(row) for _, row in group.rows})
    gauges = [h for h in group.headings if h.startswith("PLTT_SET") and any(row.get(h) for _, row in group.rows)]
    header = ["Test", "Date", group.titled("Elapsed", "PLTT_TIME"), group.titled("Load", "PLTT_LOAD")]
    header += [group.titled(f"Gauge {number}", heading) for number, heading in enumerate(gauges, 1)]
    rows = (
        [
            test[0] if tests_at[test[0]] == 1 else "/".join(test),
            dates.get(test, ""),
            *(row.get(heading, "") for heading in ("PLTT_TIME", "PLTT_LOAD", *gauges)),
        ]
        for _, row in group.rows
        for test in [test_of(row)]
    )
    return group.page("PLTT", header, rows)


def _soundings(groups: dict[str, Group]) -> Page:
    group = groups["SCPT"]
    titles = {"SCPT_DPTH": "Depth", "SCPT_RES": "Cone resistance", "SCPT_FRES": "Sleeve friction"}
    header = ["Sounding", *(group.titled(title, heading) for heading, title in titles.items())]
    return group.page(
        "SCPT", header, ([row.get(heading, "") for heading in ("LOCA_ID", *titles)] for _, row in group.rows)
    )
