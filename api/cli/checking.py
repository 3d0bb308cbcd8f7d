"""`groundlog check`: a site file judged with no server or database."""

import json
from collections import defaultdict
from collections.abc import Iterator
from enum import StrEnum
from typing import Annotated

import typer

import calc.check
from api.cli.common import SiteArgument, site_file
from calc.check import Report
from calc.fields import Moment
from calc.kinds.base import WHOLE_SITE
from calc.problems import Problems
from calc.site import Site
from calc.text import Language, Text
from calc.verdict import DEVIATION, SEVERITY_TITLES, Finding


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"


class Lang(StrEnum):
    EN = "en"
    RU = "ru"


_SEVERITIES = SEVERITY_TITLES | {DEVIATION: Text("ОТКЛОНЕНИЕ", "DEVIATION")}
_MOST_CODES = 8


def check(
    path: SiteArgument,
    as_of: Annotated[
        str | None, typer.Option(metavar="TIME", help="Judge at this time.", show_default="the latest entry's")
    ] = None,
    output: Annotated[Format, typer.Option("--format")] = Format.TEXT,
    lang: Annotated[Lang, typer.Option(help="The language of the text.")] = Lang.EN,
) -> None:
    """Judge a site file. Exit status: 0 no deviation, 1 deviations, 2 unusable input."""
    problems = Problems()
    with problems.at("--as-of"):
        moment = None if as_of is None else Moment("", "").read(as_of, "")
    problems.raise_any()
    file = site_file(path)
    report = calc.check.check(file, moment)
    if output is Format.JSON:
        typer.echo(json.dumps(report.to_json(), ensure_ascii=False))
    else:
        typer.echo("\n".join(_lines(file.site, report, "ru" if lang is Lang.RU else "en")))
    raise typer.Exit(int(report.has_deviations))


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
