"""Small files to upload, and ways to see what they left in the journal."""

import json
from io import BytesIO

import xlsxwriter

from api.services.journal import findings
from api.services.setting_up import site_files
from calc.engine.corrections import histories
from tests.api.support import SITE, ok, table

BUILDING = [
    {"type": "building", "code": "B-1", "limit_settlement_mm": 15},
    *({"type": "mark", "code": f"M-{n}", "building": "B-1", "x_m": 500 + 6 * n, "y_m": 0} for n in (1, 2)),
]
CORES = table(
    "Протокол испытаний",
    "Свая;Образец;Дата испытания;Возраст, сут;Диаметр, мм;Высота, мм;Прочность, МПа",
    *(f"C-12;{n};25.05.2026;90;50;50;1,{n}" for n in (1, 2, 3)),
)
UNDATED = table("Марка;Отметка, м", "M-1;100,1", "M-2;100,2")


def _gsi(*sights):
    """A line of levels from its first point's assumed height, with heights in mm."""
    (start, _), *others = sights
    lines = [f"110001+{start:0>8} 83..10+00000000"]
    for number, (point, height) in enumerate(others, 1):
        lines.append(f"11{2 * number:04}+{point:0>8} 32...0+00020000 332.00+00001500")
        lines.append(f"11{2 * number + 1:04}+{point:0>8} 83..00+{height:08}")
    return table(*lines)


LEVELLING = _gsi(("RP1", 0), ("M-1", 250), ("T1", 300), ("M-2", 400), ("RP1", 2))


def levels(*rows):
    return table("Марка;Дата;Отметка, м", *rows)


def statement(*rows):
    """With a column for each cycle, from 25 May on."""
    cycles = (f"Отметка {25 + n}.05.2026, м" for n in range(rows[0].count(";")))
    return table(";".join(["Марка", *cycles]), *rows)


def workbook(sheet_name, *rows):
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet(sheet_name)
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
    return content.getvalue()


def read_in_this_process(monkeypatch):
    """Starting a process takes longer than most of these tests."""
    monkeypatch.setattr("api.services.uploads.importing.apart", lambda work, *arguments: work(*arguments))


def add(server, *elements):
    assert server["supervisor"].post(f"{SITE}/elements", json={"elements": elements}).is_success


def design_lines(server):
    return [json.loads(line) for (line,) in server.sql("SELECT payload FROM entry WHERE kind = 'design' ORDER BY seq")]


def standing(server):
    """The entries that are judged. No two corrections may contradict each other."""
    with server.database.read() as db:
        found = histories(site_files.dump(db, "ufa-1").entries).values()
    assert not any(history.rivals or history.orphans for history in found)
    return [entry for history in found for entry in history.standing]


def heights(server):
    return sorted((e.element, e.at.day, float(e.height_m)) for e in standing(server) if e.kind == "level")


def stored_findings_are_right(server):
    stored = ok(server["viewer"].get(f"{SITE}/findings")), server.get("/elements")
    findings.rebuild_outdated(server.database, server.clock(), every=True)
    return stored == (server.get("/findings"), server.get("/elements")) and server.faults() == []
