"""`groundlog check`: a site file judged with no server or database."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import calc.check
from api.cli.common import SiteArgument, site_file
from api.readers.json_text import read_json
from calc.base.fields import Moment
from calc.base.problems import InputError, Problem, Problems
from calc.base.text import Language, Text, listed
from calc.check import Report
from calc.engine.verdict import DEVIATION, SEVERITY_TITLES, Finding
from calc.kinds.base import WHOLE_SITE
from calc.limit_sets import changed, changes_by, read_limit_set
from calc.site import Site


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"


class Lang(StrEnum):
    EN = "en"
    RU = "ru"


_SEVERITIES = SEVERITY_TITLES | {DEVIATION: Text("ОТКЛОНЕНИЕ", "DEVIATION")}
_MOST_CODES = 8
_OVERWRITTEN = Text("Заменены допуски объекта", "Overwrites the site's own")
_UNUSUAL = Text("Далеко от нормы, проверьте единицы", "Far from the default, check the unit")


def check(
    path: SiteArgument,
    as_of: Annotated[
        str | None, typer.Option(metavar="TIME", help="Judge at this time.", show_default="the latest entry's")
    ] = None,
    output: Annotated[Format, typer.Option("--format")] = Format.TEXT,
    lang: Annotated[Lang, typer.Option(help="The language of the text.")] = Lang.EN,
    limits: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Apply this set of limits over the site's own.")
    ] = None,
) -> None:
    """Judge a site file. Exit status: 0 no deviation, 1 deviations, 2 unusable input."""
    problems = Problems()
    with problems.at("--as-of"):
        moment = None if as_of is None else Moment("", "").read(as_of, "")
    problems.raise_any()
    file = site_file(path)
    language: Language = "ru" if lang is Lang.RU else "en"
    if limits:
        site, applied = _with_set(file.site, limits)
        file = replace(file, site=site)
        typer.echo(applied[language], err=output is Format.JSON)
    report = calc.check.check(file, moment)
    if output is Format.JSON:
        typer.echo(json.dumps(report.to_json(), ensure_ascii=False))
    else:
        typer.echo("\n".join(_lines(file.site, report, language)))
    raise typer.Exit(int(report.has_deviations))


def _with_set(site: Site, path: Path) -> tuple[Site, Text]:
    """The site under the set in that file, and the words that say so."""
    try:
        limit_set = read_limit_set(read_json(path.read_bytes()))
        changes = changes_by(limit_set, site)
        site = changed(site, changes)
    except InputError as error:  # there are two files, so the place must name this one
        places = ((f"{path}: {problem.place}".removesuffix(": "), problem.message) for problem in error.problems)
        raise InputError(*(Problem(*found) for found in places)) from None
    lines = [Text("Набор допусков: {name}", "Set of limits: {name}").format(name=limit_set.name)]
    for words, names in [
        (_OVERWRITTEN, [c.name for c in changes if c.effect == "overwritten"]),
        (_UNUSUAL, [c.name for c in changes if c.is_unusual]),
    ]:
        if names:
            lines.append(Text("  {words}: {names}", "  {words}: {names}").format(words=words, names=", ".join(names)))
    return site, listed(lines, "\n")


def _lines(site: Site, report: Report, language: Language) -> Iterator[str]:
    moment = f", {report.as_of.astimezone(site.zone):%Y-%m-%d %H:%M}" if report.as_of else ""
    yield f"{site.name} ({site.code}){moment}"
    findings = report.findings
    for finding in findings:
        severity = _SEVERITIES[finding.severity][language]
        subject = finding.element or WHOLE_SITE.title[language]
        yield f"\n{severity}  {subject}  {finding.title[language]} [{finding.rule}]"
        yield f"  {finding.message[language]}"
        yield f"  {_citation(finding, language)}"
    lacking: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
    for verdict in filter(None, [report.whole_site, *report.verdicts]):
        for lack in verdict.not_checked:
            lacking[lack.rule, lack.missing[language]].append(verdict.element or WHOLE_SITE.title[language])
    if lacking:
        yield Text("\nНе проверено, и чего не хватает:", "\nNot checked, and what is missing:")[language]
    for (rule, missing), codes in sorted(lacking.items()):
        more = f" (+{len(codes) - _MOST_CODES})" if len(codes) > _MOST_CODES else ""
        yield f"  {rule} — {missing} — {', '.join(codes[:_MOST_CODES])}{more}"
    totals = Text(
        "\nОтклонений: {deviation}, предупреждений: {warning}, примечаний: {note}; не проверено: {unchecked}.",
        "\nDeviations: {deviation}, warnings: {warning}, notes: {note}; not checked: {unchecked}.",
    )
    counts = {severity.value: sum(f.severity is severity for f in findings) for severity in _SEVERITIES}
    yield totals.format(**counts, unchecked=sum(map(len, lacking.values())))[language]


def _citation(finding: Finding, language: Language) -> str:
    if finding.reason:
        return f"{finding.source[language]}: {finding.reason}"
    return ", ".join(filter(None, (finding.source[language], finding.clause)))
