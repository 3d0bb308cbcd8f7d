"""A named set of limits: its file, and what it does to a site's own limits."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Annotated, Literal

from calc.base.fields import Name
from calc.base.problems import Problem, Problems, quoted, unfit
from calc.base.records import REQUIRED, Json, read_fields, read_object, write_fields
from calc.base.text import Text
from calc.base.units import UNITS
from calc.rulebook import DEFAULT_LIMITS
from calc.site import OwnLimit, Site, check_format, read_limits, write_limits

FORMAT = 1

# This far from the default, either way, a value is most often in another unit.
_UNUSUAL_RATIO = 10

Effect = Literal["overwritten", "added", "reset", "kept", "same"]


@dataclass(frozen=True, kw_only=True)
class LimitSet:
    name: Annotated[str, Name("Название", "Name", 200)]
    limits: Mapping[str, OwnLimit] = field(default_factory=dict)
    """The `reason` of each is its source, which findings cite."""


@dataclass(frozen=True)
class LimitChange:
    """One limit that the site or the set has. Where `before` or `after` is nothing, the default holds."""

    name: str
    effect: Effect
    before: OwnLimit | None
    after: OwnLimit | None
    offered: OwnLimit | None

    @property
    def is_unusual(self) -> bool:
        if self.offered is None:
            return False
        low, high = sorted((self.offered.value, DEFAULT_LIMITS[self.name].value))
        return Decimal(0) < low * _UNUSUAL_RATIO <= high


def read_limit_set(raw: object) -> LimitSet:
    given = read_object(raw)
    if "site" in given and "limits" not in given:
        raise unfit("это файл объекта, а не набор допусков", "this is a site file, not a set of limits")
    if "format" in given:  # first, since nothing else in another format need make sense
        check_format(given["format"], FORMAT)
    problems = Problems(Problem(name, REQUIRED) for name in ("format", "limits") if name not in given)
    with problems.at(""):
        fields = read_fields(LimitSet, {key: given[key] for key in given if key != "format"}, besides="limits")
    with problems.at("limits"):
        limits = _read_with_units(read_object(given.get("limits", {})))
    problems.raise_any()
    return LimitSet(**fields, limits=limits)


def write_limit_set(limit_set: LimitSet) -> Json:
    """Each value has its unit beside it, for whoever edits the file."""
    limits = {}
    for name, own in sorted(write_limits(limit_set.limits).items()):
        unit = DEFAULT_LIMITS[name].unit
        limits[name] = {"value": own["value"], **({"unit": unit} if unit else {}), **own}
    return {"format": FORMAT, **write_fields(limit_set), "limits": limits}


def changes_by(
    limit_set: LimitSet, site: Site, keep: Collection[str] = (), *, reset_others: bool = False
) -> list[LimitChange]:
    """In the rulebook's order. The set overwrites the site's own limits, but for those to `keep`.

    The site's limits that the set does not name stay, unless `reset_others` returns them to their defaults.
    """
    changes = []
    for name in DEFAULT_LIMITS:
        before, offered = site.own_limits.get(name), limit_set.limits.get(name)
        stays = before and (name in keep or not (offered or reset_others))
        after = before if stays else offered
        if before or offered:
            changes.append(LimitChange(name, _effect(before, after, offered), before, after, offered))
    return changes


def changed(site: Site, changes: Collection[LimitChange]) -> Site:
    """Checked again as a whole: one end of a range from the set can cross the other end from the site."""
    limits = {change.name: change.after for change in changes if change.after}
    problems = Problems()
    with problems.at("limits"):
        read_limits(write_limits(limits))
    problems.raise_any()
    return replace(site, own_limits=limits)


def _effect(before: OwnLimit | None, after: OwnLimit | None, offered: OwnLimit | None) -> Effect:
    if before == after:
        return "same" if offered == before else "kept"
    if after is None:
        return "reset"
    return "overwritten" if before else "added"


def _read_with_units(given: Json) -> dict[str, OwnLimit]:
    """As a site's limits, but each may also state its `unit`."""
    problems, bare = Problems(), dict(given)
    for name, item in given.items():
        if name in DEFAULT_LIMITS and isinstance(item, dict) and "unit" in item:
            bare[name] = {key: item[key] for key in item if key != "unit"}
            with problems.at(f"{name}.unit"):
                _check_unit(item["unit"], DEFAULT_LIMITS[name].unit)
    with problems.at(""):
        limits = read_limits(bare)
    problems.raise_any()
    return limits


def _check_unit(raw: object, unit: str) -> None:
    stated = raw.strip() if isinstance(raw, str) else raw
    if stated not in (None, "", unit, UNITS[unit].ru, UNITS[unit].en):
        due = Text("единица этого допуска — {unit}", "this limit is in {unit}").format(unit=UNITS[unit])
        raise unfit(
            "{due}, а не {raw}; пересчитайте значение",
            "{due}, not {raw}; convert the value",
            due=due if unit else Text("этот допуск — число без единицы", "this limit is a plain number"),
            raw=quoted(raw),
        )
