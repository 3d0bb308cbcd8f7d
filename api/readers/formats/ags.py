"""AGS4: strengths (RUCS), plate tests (PLTG, PLTT) and cone soundings (SCPT), each as a page."""

import csv
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from api.readers.dialogue import Place, unreadable
from api.readers.document import Document, Page, check_extent, lines_of

# A spreadsheet that saves the file drops its quotes and pads its rows.
_GROUP = r'"?GROUP"? *, *"?([A-Z0-9]{4})"?[ \t,"]*'
MARK = re.compile(rf"\A\s*{_GROUP}[\r\n]")

_KINDS = {"RUCS": "specimens", "PLTT": "load-test", "SCPT": "soundings"}
_WANTED = (*_KINDS, "PLTG")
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
        return Page(name, [header, *rows], [self.line, *(line for line, _ in self.rows)], kind=_KINDS[name])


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
    """Only those that are wanted, so that a slip in any other neither refuses the file nor swallows a group."""
    check_extent(0, text.count(","))
    lines = lines_of(text)
    starts = {index: found[1] for index, line in enumerate(lines) if (found := re.fullmatch(_GROUP, line.strip()))}
    groups: dict[str, Group] = {}
    for start, end in pairwise([*starts, len(lines)]):
        if starts[start] in _WANTED:
            group = groups.setdefault(starts[start], Group(start + 1))
            for number, (what, *cells) in _rows(lines[start + 1 : end], start + 1):
                _take(group, what.strip(), cells, number)
    return groups


def _rows(lines: list[str], before: int) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader((line.strip() + "\n" for line in lines), skipinitialspace=True, strict=True)
    try:
        yield from ((before + reader.line_num, row) for row in reader if any(row))
    except csv.Error:
        place = Place(row=before + reader.line_num)
        raise unreadable("кавычка лишняя или не закрыта", "a quotation mark is stray or unclosed", place) from None


def _take(group: Group, what: str, cells: list[str], line: int) -> None:
    place, width = Place(row=line), len(group.headings)
    if what == "HEADING":
        group.headings = [heading.strip() for heading in cells if heading.strip()]
        if len(set(group.headings)) < len(group.headings) or not all(cells[: len(group.headings)]):
            raise unreadable("заголовок пуст или повторяется", "a heading is empty or repeated", place)
        return
    if what not in ("UNIT", "TYPE", "DATA"):
        raise unreadable("это не строка AGS4", "this is not an AGS4 row", place)
    if len(cells) < width or any(cells[width:]):
        raise unreadable(
            "полей {n}, а заголовков {m}", "it has {n} fields for {m} headings", place, n=len(cells), m=width
        )
    row = dict(zip(group.headings, cells, strict=False))
    if what == "DATA":
        group.rows.append((line, row))
    elif what == "UNIT" and any(group.units.setdefault(heading, unit) != unit for heading, unit in row.items()):
        raise unreadable("группа повторена с другими единицами", "the group is repeated with other units", place)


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

    # PLTG has a row for each cycle, and a test's time is counted from its first.
    dates = {test_of(row): day for _, row in groups.get("PLTG", Group()).rows[::-1] if (day := row.get("PLTG_DATE"))}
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
    pushes: defaultdict[str, set[str]] = defaultdict(set)
    deepest: dict[str, float] = {}
    restarted = set()
    for _, row in group.rows:
        location, push = row.get("LOCA_ID", ""), row.get("SCPG_TESN", "")
        if re.fullmatch(r"[0-9]{1,6}(\.[0-9]*)?", row.get("SCPT_DPTH", "")):
            depth = float(row["SCPT_DPTH"])
            if push not in pushes[location] and depth <= deepest.get(location, -1):
                restarted.add(location)
            pushes[location].add(push)
            deepest[location] = depth

    def name(row: dict[str, str]) -> str:
        """Pushes that follow each other down a hole make one profile; those that overlap are separate tests."""
        location = row.get("LOCA_ID", "")
        return f"{location}/{row.get('SCPG_TESN', '')}" if location in restarted else location

    return group.page("SCPT", header, ([name(row), *(row.get(h, "") for h in titles)] for _, row in group.rows))
