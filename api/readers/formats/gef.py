"""GEF cone soundings, as one page."""

import re
from collections import defaultdict

from api.readers.dialogue import Place, unreadable
from api.readers.formats.document import Cell, Document, Page

MARK = re.compile(r"\A\s*#GEFID")

# The quantity numbers of GEF-CPT-Report.
_LENGTH, _CONE, _SLEEVE, _CORRECTED_DEPTH = "1", "2", "3", "11"


def read(text: str) -> Document:
    lines = re.split(r"\r\n|[\r\n]", text)
    end = next((index for index, line in enumerate(lines) if line.startswith("#EOH")), None)
    if end is None:
        raise unreadable("в файле GEF нет строки #EOH", "the GEF file has no #EOH line")
    header: defaultdict[str, list[str]] = defaultdict(list)
    for line in lines[:end]:
        keyword, _, value = line.partition("=")
        header[keyword.strip("# ").upper()].append(value.strip())
    infos = [[part.strip() for part in info.split(",")] for info in header["COLUMNINFO"]]
    columns = {
        info[-1]: (int(info[0]) - 1, info[1].split(" ")[0])
        for info in infos
        if len(info) >= 4 and re.fullmatch("[1-9][0-9]?", info[0])
    }
    depth = _CORRECTED_DEPTH if _CORRECTED_DEPTH in columns else _LENGTH
    if depth not in columns or _CONE not in columns:
        raise unreadable(
            "это не зондирование: нет глубины или сопротивления конусу",
            "this is not a cone sounding: it lacks depth or cone resistance",
        )
    titles = {depth: "Depth", _CONE: "Cone resistance", _SLEEVE: "Sleeve friction"}
    wanted = [(title, *columns[quantity]) for quantity, title in titles.items() if quantity in columns]
    voids = {
        column.strip(): _number(value) for column, _, value in (void.partition(",") for void in header["COLUMNVOID"])
    }
    between, ending = (next(iter(header[keyword]), "") for keyword in ("COLUMNSEPARATOR", "RECORDSEPARATOR"))
    name = next(iter(header["TESTID"]), "")
    day = "-".join(part.strip() for part in next(iter(header["STARTDATE"]), "").split(","))
    dated = {"Date": day} if re.fullmatch(r"\d{4}-\d\d?-\d\d?", day) else {}

    rows: list[list[Cell]] = [["Sounding", *dated, *(f"{title}, {unit}" for title, _, unit in wanted)]]
    numbers = [end + 1]
    for number, line in enumerate(lines[end + 1 :], end + 2):
        for record in filter(str.strip, line.split(ending) if ending else [line]):
            cells = record.split(between or None)
            values = [_number(cells[index]) if index < len(cells) else None for _, index, _ in wanted]
            if None in values or len(cells) < len(infos):
                raise unreadable(
                    "запись оборвана или в ней не числа",
                    "the record is cut short, or holds more than numbers",
                    Place(row=number),
                )
            read = [
                "" if value is None or value == voids.get(str(index + 1)) else value
                for value, (_, index, _) in zip(values, wanted, strict=True)
            ]
            if "" not in read[:2]:
                rows.append([name, *dated.values(), *read])
                numbers.append(number)
    return Document("GEF", [Page("", rows, numbers)])


def _number(text: str) -> float | None:
    return (
        float(text) if re.fullmatch(r"\s*[-+]?(\d{1,12}\.?\d*|\.\d+)([eE][-+]?\d{1,3})?\s*", text, re.ASCII) else None
    )
