"""Where a limit comes from, and the limit itself."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from calc.base.text import Text
from calc.base.units import exact


@dataclass(frozen=True, slots=True)
class Source:
    title: Text
    clause: str | None = None

    def at(self, clause: str) -> "Source":
        return Source(self.title, clause)


PITS_GUIDE = Source(
    Text(
        "Руководство по проектированию и устройству фундаментов в вытрамбованных котлованах, НИИОСП, 1981",
        "Guide to the design and construction of foundations in tamped pits, NIIOSP, 1981",
    )
)
SHALLOW_CODE = Source(
    Text(
        "ТСН 50-303-99 (ТСН МФ-97 МО), мелкозаглубленные фундаменты малоэтажных зданий",
        "TSN 50-303-99 (TSN MF-97 MO), shallow foundations of low-rise buildings",
    )
)
CEMENT_GUIDE = Source(
    Text(
        "Рекомендации по проектированию и устройству фундаментов из цементогрунта, НИИОСП, 1986",
        "Recommendations on the design and construction of soil-cement foundations, NIIOSP, 1986",
    )
)
NEIGHBOURS_CODE = Source(
    Text(
        "ВСН 401-01-1-77, Временная инструкция по устройству фундаментов около существующих зданий",
        "VSN 401-01-1-77, Interim instruction on building foundations beside existing buildings",
    )
)
PITS_PAPER = Source(
    Text(
        "Готман А. Л., Шеменков Ю. М., Исследование работы фундаментов в вытрамбованных котлованах на вертикальную "
        "нагрузку и их расчет",
        "Gotman A. L., Shemenkov Yu. M., A study of foundations in tamped pits under vertical load, and their design",
    )
)
PRODUCT_DEFAULT = Source(Text("значение по умолчанию", "product default"))
SITE_LIMIT = Source(Text("допуск объекта", "site limit"))


@dataclass(frozen=True, slots=True)
class Limit:
    value: Decimal
    unit: str
    label: Text
    source: Source | None = None
    """Given where it differs from the rule's."""
    reason: str | None = None
    """Why the site replaced the default."""

    def times(self, size: Decimal | int, unit: str) -> "Limit":
        """A limit that is a share of something, turned into a quantity."""
        return Limit(self.value * size, unit, self.label, self.source, self.reason)

    def plus(self, amount: Decimal) -> "Limit":
        return replace(self, value=self.value + amount)


Limits = Mapping[str, Limit]


def in_order(first: Limit, second: Limit) -> tuple[Limit, Limit]:
    """Two thresholds on one scale. A site that moves one past the other must not find the other still in its way."""
    if first.value <= second.value:
        return first, second
    return (first, first) if first.reason and not second.reason else (second, second)


def default(value: float, unit: str, ru: str, en: str, source: Source | None = None) -> Limit:
    """Declare a limit as the norm gives it."""
    return Limit(exact(value), unit, Text(ru, en), source)


def by_design(value: Decimal, unit: str) -> Limit:
    """A bound that the element's own design sets."""
    return Limit(value, unit, Text("По проекту", "By the design"))


def value_of(limit: Limit | None) -> Decimal | None:
    return limit.value if limit else None
