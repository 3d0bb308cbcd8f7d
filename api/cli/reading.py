"""`groundlog read`: a file as an upload would read it, with nothing stored."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from api.cli.common import fail, site_file
from api.readers.cells.units import UNITS
from api.readers.dialogue import Answers, Question, Remark
from api.readers.document import check_bytes
from api.readers.formats.workbooks import SIGNATURES
from api.readers.kinds import FILE_KINDS
from api.readers.tables.columns import place_of
from api.readers.uploads import Reading, Setting, read_upload
from api.services.plumbing.apart import apart
from calc.base.problems import InputError, Problem
from calc.base.records import Json
from calc.base.text import Text
from calc.site import SiteFile

_MOST_NOTES = 30


class Format(StrEnum):
    JSON = "json"


def _pairs(help_text: str, metavar: str, *names: str) -> object:
    return typer.Option(*names, metavar=metavar, help=help_text, show_default=False)


@dataclass(frozen=True)
class Printout:
    records: dict[str, list[Json]]
    notes: list[str]


def read(
    path: Annotated[Path, typer.Argument(metavar="FILE")],
    kind: Annotated[
        str | None, typer.Option(help=f"One of: {', '.join(FILE_KINDS)}.", show_default="as the headings tell")
    ] = None,
    _format: Annotated[Format, typer.Option("--format")] = Format.JSON,
    unit: Annotated[list[str] | None, _pairs("The unit of a column that names none.", "[MEANING=]UNIT")] = None,
    column: Annotated[
        list[str] | None,
        _pairs("What a column means, by its letter or heading; nothing leaves it out.", "COLUMN=MEANING"),
    ] = None,
    values: Annotated[
        list[str] | None, _pairs("A value that the file lacks, for every row.", "FIELD=VALUE", "--set")
    ] = None,
    benchmark: Annotated[list[str] | None, _pairs("A benchmark's height in metres.", "POINT=HEIGHT")] = None,
    skip_sheet: Annotated[list[str] | None, _pairs("A sheet to leave out.", "NAME")] = None,
    date: Annotated[str | None, typer.Option(help="The date, for a file that has none.")] = None,
    date_order: Annotated[str | None, typer.Option(metavar="dmy|mdy", help="For dates such as 03/04/2026.")] = None,
    decimal: Annotated[
        str | None, typer.Option(metavar="SIGN", help="The decimal sign, for numbers such as 1,250.")
    ] = None,
    encoding: Annotated[str | None, typer.Option(help="cp1251, koi8-r, cp866 or cp1252.")] = None,
    element_type: Annotated[str | None, typer.Option("--type", help="The type of a schedule's elements.")] = None,
    site: Annotated[Path | None, typer.Option(metavar="SITE.json", help="Match codes to this site's elements.")] = None,
    skip_faulty: Annotated[bool, typer.Option("--skip-faulty", help="Leave out the rows at fault.")] = False,
) -> None:
    """Print a file's entries as an upload would read them. Exit status 2 names what is wrong or in doubt."""
    plain = {
        "kind": kind,
        "date": date,
        "date_order": date_order,
        "decimal": decimal,
        "encoding": encoding,
        "type": element_type,
    }
    answers = {key: answer for key, answer in plain.items() if answer} | {
        f"sheet:{name}": "skip" for name in skip_sheet or ()
    }
    answers |= _keyed("unit", unit) | _keyed("column", column) | _keyed("set", values) | _keyed("benchmark", benchmark)
    check_bytes(path.stat().st_size)
    data = path.read_bytes()
    arguments = data, answers, site_file(site) if site else None, skip_faulty
    printout = apart(_printout, *arguments) if data.startswith(SIGNATURES) else _printout(*arguments)
    for note in printout.notes:
        typer.echo(f"note: {note}", err=True)
    typer.echo(json.dumps(printout.records, ensure_ascii=False))


def _keyed(what: str, pairs: Iterable[str] | None) -> dict[str, str]:
    answers = {}
    for pair in pairs or ():
        name, equals, answer = pair.rpartition("=")
        if not equals and what != "unit":
            fail(f"--{what} takes NAME=VALUE, not {pair!r}")
        answers[f"{what}:{name}" if equals else what] = answer
    return answers


def _printout(data: bytes, answers: Answers, file: SiteFile | None, skip_faulty: bool) -> Printout:
    reading = read_upload(data, answers, Setting(file.elements, file.site.zone) if file else None)
    dialogue = reading.dialogue
    doubts = [_asked(question) for question in dialogue.open_questions if question.ambiguous]
    faults = [] if skip_faulty and reading.records else dialogue.faults
    if doubts or faults:
        raise InputError(*doubts, *(fault.as_problem() for fault in faults))
    lacks = [f"{_asked(question).message.en}; an upload would ask" for question in dialogue.open_questions]
    told = [*_assumptions(reading), *dialogue.faults, *dialogue.remarks]
    notes = [str(InputError(remark.as_problem())) for remark in told[:_MOST_NOTES]]
    notes += [f"and {len(told) - _MOST_NOTES} more"] if len(told) > _MOST_NOTES else []
    notes += [
        f"line {line.name}: misclosure {line.misclosure_mm} mm"
        for line in reading.lines
        if line.misclosure_mm is not None
    ]
    key = "entries" if FILE_KINDS[reading.kind].entry else "elements"
    return Printout({key: [record.values for record in reading.records]}, lacks + notes)


def _assumptions(reading: Reading) -> list[Remark]:
    return [
        Remark(place_of(table, column), Text("", f"no unit is named; its values fit {UNITS[column.unit].label.en}"))
        for table, _ in reading.tables
        for column in table.columns
        if column.assumed and column.unit
    ]


def _asked(question: Question) -> Problem:
    """With the flag that answers it."""
    what, _, name = question.key.partition(":")
    options = question.options or {}
    choices = "|".join(label.en for label in options.values()) if what == "unit" else "|".join(options) or "VALUE"
    flag = (
        f"--column {choices}={name.partition(':')[0]}"
        if what == "which"
        else f"--{what.replace('_', '-')} {name}{'=' * bool(name)}{choices}"
    )
    return Problem(question.place.words.en, Text(question.text.ru, f"{question.text.en} ({flag})"))
