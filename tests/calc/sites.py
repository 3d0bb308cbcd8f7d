"""Small sites for tests, written as a site file and judged through the public door.

Entries with no `h` (hours after the start) share one time, so they count in the order written.
"""

from datetime import datetime, timedelta
from functools import partial
from uuid import UUID

import pytest

from calc.base.problems import InputError
from calc.check import check
from calc.rulebook import CHAPTERS, RULES
from calc.site import read_site_file

START = datetime.fromisoformat("2026-06-01T09:00:00+05:00")
SECOND = 1 / 3600
REASON = "ППР, лист 4"

PASSED, NOT_CHECKED, NOT_APPLIED = "passed", "not checked", "not applied"
DEVIATION, WARNING, NOTE = "deviation", "warning", "note"


def after(h):
    return START + timedelta(seconds=round(h * 3600))


def uid(number):
    return str(UUID(int=number))


def pit(code="K-1", **fields):
    """2.5 m deep, 1 m wide at the top and 0.8 m in the middle."""
    return {
        "type": "pit",
        "code": code,
        "x_m": 0,
        "y_m": 0,
        "depth_m": 2.5,
        "top_width_m": 1,
        "mid_width_m": 0.8,
    } | fields


def section(**fields):
    return {"type": "section", "code": "S-1", "section": "1"} | fields


def building(west, code="B-1", **fields):
    """A block east of the origin, with its near wall at x = `west`."""
    outline = [[west, -20], [west + 12, -20], [west + 12, 20], [west, 20]]
    return {"type": "building", "code": code, "outline": outline} | fields


def entry(kind, *, of="K-1", h=0, **fields):
    return {"kind": kind, "element": of, "at": after(h).isoformat()} | fields


def blows(total, depth, **fields):
    return entry("blows", total_blows=total, depth_m=depth, **fields)


def done(depth=2.5, **fields):
    return entry("tamping_done", depth_m=depth, **fields)


def portion(number=1, volume=0.5, fill=0.8, **fields):
    return entry("portion", number=number, volume_m3=volume, fill_m=fill, **fields)


def rammed(total, depth, number=1, **fields):
    return blows(total, depth, portion=number, **fields)


setting_out = partial(entry, "setting_out")
setup = partial(entry, "setup")
stone_done = partial(entry, "stone_done")
concreting = partial(entry, "concreting")
precast = partial(entry, "precast")
heave = partial(entry, "heave")
reseating = partial(entry, "reseating")
movement = partial(entry, "neighbour_movement")
soil = partial(entry, "soil", of="S-1")
formation = partial(entry, "formation", of="S-1")


def sample(density=1.57, **fields):
    return entry("fill_sample", of="S-1", dry_density_t_m3=density, **fields)


def correcting(number, replaced, record, **fields):
    return record | {"id": uid(number), "replaces": uid(replaced), "reason": "описка"} | fields


def site_file(*records, limits=None, timezone="Asia/Yekaterinburg"):
    """Elements and entries in any mix. The pit K-1 is there even when it is not given."""
    elements = [record for record in records if "type" in record]
    if not any(element.get("code") == "K-1" for element in elements):
        elements.insert(0, pit())
    own = {name: {"value": value, "reason": REASON} for name, value in (limits or {}).items()}
    return {
        "format": 1,
        "site": {"code": "ufa-1", "name": "Склад", "timezone": timezone, "limits": own},
        "elements": elements,
        "entries": [record for record in records if "type" not in record],
    }


def report(*records, as_of=None, **settings):
    """`as_of` is a time, or hours after the start."""
    moment = after(as_of) if isinstance(as_of, int | float) else as_of
    file = read_site_file(site_file(*records, **settings))
    return check(file, moment, illustrated={element.code for element in file.elements})


def verdict(*records, of="K-1", **settings):
    return next(verdict for verdict in report(*records, **settings).verdicts if verdict.element == of)


def _verdict_under(rule, records, settings):
    """Unless `of` says otherwise: K-1 for a rule of pits, else the first element with the rule, else the site."""
    if "of" in settings:
        return verdict(*records, **settings)
    types = {element_type.type for element_type, chapter in CHAPTERS.items() if RULES[rule] in chapter.rules}
    given = [record for record in records if record.get("type") in types]
    if "pit" in types and not any(record["type"] == "block" for record in given):
        return verdict(*records, **settings)
    if types == {"whole_site"}:
        return report(*records, **settings).whole_site
    return verdict(*records, of=given[0]["code"], **settings)


def outcome(rule, *records, **settings):
    judged = _verdict_under(rule, records, settings)
    outcomes = [
        *(finding.severity for finding in judged.findings if finding.rule == rule),
        *(NOT_CHECKED for lack in judged.not_checked if lack.rule == rule),
        *(PASSED for passed in judged.passed if passed == rule),
    ]
    (only,) = outcomes or [NOT_APPLIED]
    return only


def finding(rule, *records, **settings):
    (only,) = (found for found in _verdict_under(rule, records, settings).findings if found.rule == rule)
    return only


def unchecked(rule, *records, **settings):
    (only,) = (lack for lack in _verdict_under(rule, records, settings).not_checked if lack.rule == rule)
    return only


def missing(rule, *records, **settings):
    return unchecked(rule, *records, **settings).missing.en


def facts(found):
    """The measured value, the limit, the unit, and the places in the file of the entries that it rests on."""
    places = [int(ref.removeprefix("entries[").removesuffix("]")) for ref in found.entries]
    return found.measured, found.limit, found.unit, places


def problems(raw):
    """Why a site file is refused, in English, by place."""
    with pytest.raises(InputError) as refusal:
        read_site_file(raw)
    return {problem.place: problem.message.en for problem in refusal.value.problems}
