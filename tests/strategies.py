"""Hypothesis strategies for small sites, as the JSON that a site file or a request holds.

A site is crowded, and its values come from short lists, so that pits disturb each other and values land on limits.
With `odd=True`, values also run to the ends of what is possible.
"""

from datetime import datetime, timedelta
from functools import cache
from uuid import UUID

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from calc.catalogue import catalogue
from calc.problems import InputError
from calc.site import read_site

START = datetime.fromisoformat("2026-06-01T09:00:00+05:00")
HOURS = (0, 0, 1, 4, 5, 24, 30, 48, 72, 73, 100, 200)

repeatable = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))

_CATALOGUE = catalogue()
_RECORDS = _CATALOGUE.types | _CATALOGUE.kinds
_DEFAULTS = {limit.name: limit.default for rule in _CATALOGUE.rules.values() for limit in rule.limits}

# Those that neighbours see come up most often.
_PIT_KINDS = ["blows"] * 6 + ["tamping_done", "concreting"] * 3 + ["portion", "stone_done", "setup"]
_TELLING = {
    "x_m": [0, 1.4, 1.5, 2.5, -0.9, 9.9, 14, -15],
    "y_m": [0, 0, 0, 1.5, -2.5],
    "depth_m": [2.5, 2.5, 2.45, 2.6, 2.3, 2.25, 1.7, 0.9, 0.4],
    "ram_depth_m": [2.2, 2.8],
    "top_width_m": [1],
    "mid_width_m": [0.8, 0.8, 0.8, 1],
    "top_length_m": [1, 3],
    "angle_deg": [0, 45, 90],
    "stone_m3": [0, 0.5, 1],
    "tamper_mass_t": [2.5, 7],
    "total_blows": [1, 2, 4, 10, 12, 14, 20],
    "portion": [1, 1, 2],
    "number": [1, 1, 2],
    "volume_m3": [0.25, 0.5],
    "fill_m": [0.5, 0.8],
    "air_temp_c": [-10, 0, 15],
    "sha256": ["ab" * 32],
    "entry": [str(UUID(int=1))],
    "section": ["1", "1", "2"],
    "outline": [[[11, -5], [20, -5], [20, 5], [11, 5]], [[-30, 8], [30, 8]], [[0, 0], [0, 0]]],
}
_USUALLY_GIVEN = ("section", "trial", "outline", "air_temp_c")


def _values(field, odd):
    """Simple values first, since Hypothesis shrinks towards the start of a list."""
    if field.sort == "flag":
        return [False, True]
    if field.options:
        return list(field.options)
    if field.possible is None:
        return _TELLING.get(field.name, ["А", "Б"])
    low, high = field.usual or field.possible
    values = _TELLING.get(field.name, [low, (low + high) // 2 if field.sort == "count" else (low + high) / 2, high])
    if not odd:
        return values
    low, high = field.possible
    values = [*values, low, high, *([] if field.sort == "count" else [low + 1e-9, low + 1 / 3 * (high - low)])]
    return [*values, [low, low + 1e-9], [low, high]] if field.sort == "pair" else values


@cache
def _fields(record, odd):
    def value(field):
        values = _values(field, odd)
        gaps = 0 if field.required else 1 if field.name in _USUALLY_GIVEN else len(values)
        return st.sampled_from([None] * gaps + values)

    fields = {field.name: value(field) for field in _RECORDS[record].fields if field.name not in ("code", "twin_of")}
    return st.fixed_dictionaries(fields).map(lambda drawn: {k: v for k, v in drawn.items() if v is not None})


def element(element_type, code, odd=False):
    return _fields(element_type, odd).map(lambda fields: {"type": element_type, "code": code, **fields})


@st.composite
def elements(draw, odd=False):
    """Two to five pits, of which the first two may be twins, a section, and perhaps a building."""
    pits = [draw(element("pit", f"K-{n + 1}", odd)) for n in range(draw(st.integers(2, 5)))]
    if draw(st.booleans()):
        pits[1]["twin_of"] = "K-1"
    others = [("section", "S-1"), ("building", "B-1")][: draw(st.integers(1, 2))]
    return pits + [draw(element(element_type, code, odd)) for element_type, code in others]


@st.composite
def entries(draw, site_elements, odd=False, max_size=25):
    """Entries in order of arrival, not of time. A correction may name any other entry, or one that never comes."""
    kinds = {"pit": list(_PIT_KINDS)}
    for name, kind in _CATALOGUE.kinds.items():
        for element_type in [kind.of] if kind.of else _CATALOGUE.types:
            kinds.setdefault(element_type, []).append(name)
    subjects = [subject for subject in site_elements if subject["type"] in kinds]
    count = draw(st.integers(1, max_size))
    drawn = []
    for number in range(1, count + 1):
        subject = draw(st.sampled_from(subjects))
        kind = draw(st.sampled_from(kinds[subject["type"]]))
        at = START + timedelta(hours=draw(st.sampled_from(HOURS)))
        entry = {"id": str(UUID(int=number)), "element": subject["code"], "kind": kind, "at": at.isoformat()}
        entry |= draw(_fields(kind, odd))
        role = draw(st.sampled_from(["new"] * 6 + ["correction", "correction", "withdrawal"]))
        if role != "new":
            replaced = draw(st.sampled_from([other for other in range(1, count + 2) if other != number]))
            entry |= {"replaces": str(UUID(int=replaced)), "reason": "описка", "void": role == "withdrawal"}
        drawn.append(entry)
    return drawn


def _permitted(own_limits):
    try:
        read_site({"code": "a", "name": "a", "limits": own_limits})
    except InputError:
        return False
    return True


@st.composite
def limits(draw):
    """A site's own limits, from zero to the most that it may set."""
    chosen = {}
    for name in draw(st.lists(st.sampled_from(list(_DEFAULTS)), max_size=30)):
        own = {"value": _DEFAULTS[name] * draw(st.sampled_from([0, 1e-7, 0.5, 2, 20])), "reason": "ППР"}
        if _permitted(chosen | {name: own}):
            chosen[name] = own
    return chosen


@st.composite
def site_files(draw, odd=False):
    site = {"code": "ufa-1", "name": "Склад", "timezone": "Asia/Yekaterinburg", "limits": draw(limits()) if odd else {}}
    design = draw(elements(odd))
    return {"format": 1, "site": site, "elements": design, "entries": draw(entries(design, odd))}
