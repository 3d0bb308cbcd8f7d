"""What a notice says. It is plain text throughout."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import quote

from calc.base.text import Language, Text, listed
from calc.engine.verdict import SEVERITY_TITLES, Finding
from calc.site import Site

LONGEST_BODY = 3500
"""Telegram takes 4096 characters, title included."""
MOST_LINES = 40
_LONGEST_LINE = 500
_ROOM_FOR_THE_REST = 100

_OVERDUE = Text("Срок пропущен", "Deadline missed")
_LINE = Text("{element} — {sort}. {title}: {message}", "{element} — {sort}. {title}: {message}")
_TITLE = Text("Groundlog: новых замечаний — {n}", "Groundlog: new findings: {n}")
_REST = Text("…и ещё {n}: они в списке замечаний.", "…and {n} more: see the list of findings.")
_UPGRADE_TITLE = Text("Groundlog: правила обновлены", "Groundlog: the rules were updated")
_UPGRADE = Text(
    "Обновлённые правила нашли в прежних записях отклонения: {n}, из них по принятым работам — {accepted}. "
    "Список — на обзоре объекта. Где: {codes}.",
    "Deviations that the updated rules found in stored work: {n}; on accepted work: {accepted}. "
    "The list is on the site's overview. Where: {codes}.",
)
_SITE = Text("Объект", "The site")
_TEST_TITLE = Text("Groundlog: проверка", "Groundlog: a test")
_TEST_BODY = Text(
    "Сюда будут приходить новые отклонения и пропущенные сроки.", "New deviations and missed deadlines will come here."
)


@dataclass(frozen=True)
class Message:
    title: str
    body: str


def line_about(finding: Finding) -> Text:
    line = _LINE.format(
        element=finding.element or _SITE,
        sort=_OVERDUE if finding.overdue else SEVERITY_TITLES[finding.severity],
        title=finding.title,
        message=finding.message,
    )
    return Text(_one_line(line.ru), _one_line(line.en))


def line_about_upgrade(raised: Mapping[Finding, Sequence[str]]) -> Text:
    codes = listed(finding.element or _SITE for finding in raised)
    line = _UPGRADE.format(n=len(raised), accepted=sum(map(bool, raised.values())), codes=codes)
    return Text(_one_line(line.ru), _one_line(line.en))


def _one_line(words: str) -> str:
    """So that a user's words cannot pass for another finding, or crowd the others out."""
    line = " ".join(words.split())
    return line if len(line) <= _LONGEST_LINE else line[: _LONGEST_LINE - 1] + "…"


def digest(
    lines: Sequence[tuple[int, str]],
    total: int,
    sites: Mapping[int, Site],
    language: Language,
    public_url: str | None,
    upgraded: bool = False,
) -> Message:
    """As many of the lines as fit, each under its site, and a count of the rest. `upgraded`: one tells of new rules."""
    blocks: dict[int, str] = {}
    room, shown = LONGEST_BODY - _ROOM_FOR_THE_REST, 0
    for site_id, line in lines:
        before = blocks.get(site_id, "")
        more = ("" if before else _heading(sites[site_id], public_url)) + f"\n• {line}"
        room -= len(more) + 2
        if room < 0:
            break
        blocks[site_id] = before + more
        shown += 1
    rest = [_REST.format(n=total - shown)[language]] if total > shown else []
    title = _UPGRADE_TITLE if upgraded else _TITLE.format(n=total)
    return Message(title[language], "\n\n".join([*blocks.values(), *rest]))


def _heading(site: Site, public_url: str | None) -> str:
    link = f"\n{public_url}/sites/{quote(site.code, safe='')}/findings" if public_url else ""
    return f"{site.name} ({site.code}){link}"


def trial(language: Language, public_url: str | None) -> Message:
    return Message(_TEST_TITLE[language], _TEST_BODY[language] + (f"\n{public_url}" if public_url else ""))
