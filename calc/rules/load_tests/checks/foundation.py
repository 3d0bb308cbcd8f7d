"""The rule that a test is described as the foundation that it names."""

from collections.abc import Iterator
from decimal import Decimal

from calc.base.norms import PRODUCT_DEFAULT, Limit, default
from calc.base.records import fields_of
from calc.base.text import Text, rounded
from calc.base.units import UNITS
from calc.engine.rule import Breach, rule
from calc.engine.verdict import WARNING
from calc.kinds.cement import Pile
from calc.kinds.load_tests import LoadTest
from calc.kinds.pits import Pit
from calc.rules.load_tests.case import LoadTestCase
from calc.rules.load_tests.likeness import is_enlarged
from calc.rules.load_tests.links import TESTED_PILE, TESTED_PIT

_COMPARED = ("design_load_kn", "mid_width_m", "top_width_m")
_STONE_RATIO = Text("Доля щебня", "The stone ratio")
_BASES = {True: Text("уширенное", "enlarged"), False: Text("без уширения", "not enlarged")}


@rule(
    "test.foundation",
    "Испытание и его фундамент",
    "The test and its foundation",
    PRODUCT_DEFAULT,
    when=lambda case: case.design.of is not None,
    limit=default(0.5, "", "Допустимое расхождение в доле щебня", "Most difference in the stone ratio"),
    rests_on=("of", "enlarged", "stone_ratio", *_COMPARED),
)
def foundation(case: LoadTestCase, limit: Limit) -> Iterator[Breach]:
    """A test has the design load, the widths and the kind of base of the foundation that it names, wherever both give
    them. In clay, its stone ratio is within 0.5 of the pit's stone over its depth times its mid width squared.
    Otherwise a warning."""
    test = case.design
    tested: list[Pit | Pile] = [pit for pit, _ in case.linked(TESTED_PIT)]
    tested += (pile for pile, _ in case.linked(TESTED_PILE))
    for named in tested:
        for what, own, its in _differences(test, named, limit.value):
            yield Breach(
                WARNING,
                "{what}: в испытании {own}, а у фундамента {code} — {its}. Сверьте их: от этого зависит результат.",
                "{what}: {own} in the test, but {its} for the foundation {code}. Check both: the result depends on it.",
                words={"what": what, "own": own, "its": its, "code": named.code},
                also=[limit] if what == _STONE_RATIO else [],
                where=[what.en, its.en],
            )


def _differences(test: LoadTest, named: Pit | Pile, stone_margin: Decimal) -> Iterator[tuple[Text, Text, Text]]:
    for name in _COMPARED:
        own, its, field = getattr(test, name), getattr(named, name, None), fields_of(LoadTest)[name]
        if own and its and rounded(own) != rounded(its):
            yield field.spec.label, _amount(own, UNITS[field.unit]), _amount(its, UNITS[field.unit])
    if not isinstance(named, Pit):
        return
    if is_enlarged(test) != named.enlarged:
        yield Text("Основание", "The base"), _BASES[is_enlarged(test)], _BASES[named.enlarged]
    elif test.stone_ratio and named.stone_m3:
        ratio = named.stone_m3 / (named.depth_m * named.mid_width_m**2)
        if abs(test.stone_ratio - ratio) > stone_margin:
            yield _STONE_RATIO, _amount(test.stone_ratio), _amount(ratio)


def _amount(value: Decimal, unit: Text | None = None) -> Text:
    words = "{value} {unit}" if unit else "{value}"
    return Text(words, words).format(value=rounded(value), unit=unit)
