"""Two soils blended to the grading that precast slabs need."""

from dataclasses import dataclass
from typing import Annotated, NamedTuple

from calc.base.norms import CEMENT_GUIDE
from calc.base.problems import unfit
from calc.base.records import Rows, check_one_of
from calc.base.text import Text
from calc.base.units import exact
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given, within
from calc.calculators.terms import Term, term
from calc.calculators.working import Working


class _Fraction(NamedTuple):
    name: str
    label: Text
    symbol: str
    low: float
    high: float
    """Table 14, in per cent."""

    def of(self, soil: "Grading", letter: str) -> Term:
        return term(getattr(soil, self.name).amount, "percent", f"{self.symbol}_{letter}")

    @property
    def given(self) -> Given:
        return Given(self.label.ru, self.label.en, (0, 100), symbol=self.symbol)


_COARSE = _Fraction("coarse_sand_percent", Text("Песок 2–0,25 мм", "Sand of 2–0.25 mm"), "k", 20, 40)
_FINE = _Fraction("fine_sand_percent", Text("Песок 0,25–0,05 мм", "Sand of 0.25–0.05 mm"), "m", 20, 40)
_SILT = _Fraction("silt_percent", Text("Пылеватые частицы", "Silt"), "p", 25, 50)
_CLAY = _Fraction("clay_percent", Text("Глинистые частицы", "Clay"), "g", 5, 15)
_FRACTIONS = (_COARSE, _FINE, _SILT, _CLAY)

_ROUNDING_PERCENT = 1


@dataclass(frozen=True, kw_only=True)
class Grading:
    coarse_sand_percent: Annotated[Term, _COARSE.given]
    fine_sand_percent: Annotated[Term, _FINE.given]
    silt_percent: Annotated[Term, _SILT.given]
    clay_percent: Annotated[Term, _CLAY.given]

    def __post_init__(self) -> None:
        whole = exact(sum(getattr(self, fraction.name).value for fraction in _FRACTIONS))
        if abs(whole - 100) > _ROUNDING_PERCENT:
            raise unfit(
                "фракции дают в сумме {whole} %: допустимо от 99 до 101",
                "the fractions add up to {whole} %: it must be from 99 to 101",
                whole=whole,
            )


@dataclass(frozen=True, kw_only=True)
class TwoSoils:
    soils: Annotated[tuple[Grading, ...], Rows("Грунты А и В", "Soils A and B", Grading, 2)]
    fines_percent: Annotated[
        Term | None,
        Given(
            "Частиц мельче 0,05 мм в смеси",
            "Finer than 0.05 mm in the blend",
            (0, 100),
            (30, 60),
            symbol="K_C",
            off_figure="2, appendix 1",
        ),
    ] = None
    share: Annotated[
        Term | None,
        Given("Доля грунта А", "Share of soil A", (0, 1), symbol="x", off_figure="1, appendix 1"),
    ] = None


@calculator(
    "soil-blend",
    "Смесь двух грунтов",
    "Blend of two soils",
    CEMENT_GUIDE.at("7.6, appendix 1"),
    {
        "soils": [
            {"coarse_sand_percent": 31.2, "fine_sand_percent": 0.4, "silt_percent": 49.6, "clay_percent": 18.8},
            {"coarse_sand_percent": 40.8, "fine_sand_percent": 38, "silt_percent": 19.2, "clay_percent": 2},
        ],
        "fines_percent": 33,
    },
)
def soil_blend(given: TwoSoils, work: Working) -> None:
    """The shares of two soils in a blend, its grading against table 14, and the shares that meet the table."""
    if len(given.soils) != 2:
        raise unfit("нужны два грунта", "must be two soils", place="soils")
    check_one_of(given, "fines_percent", "share")
    first, second = given.soils
    formula = _lever(given.fines_percent, first, second) if given.fines_percent else given.share
    share = work.step("x", "Доля грунта А", "Share of soil A", formula or 0, "", "appendix 1", "share_a")
    work.step("y", "Доля грунта В", "Share of soil B", 1 - share, "", "appendix 1", "share_b")
    misfits = []
    for fraction in _FRACTIONS:
        formula = share * fraction.of(first, "A") + (1 - share) * fraction.of(second, "B")
        content = work.step(
            f"{fraction.symbol}_C",
            fraction.label.ru,
            fraction.label.en,
            formula,
            "percent",
            "appendix 1",
            fraction.name,
        )
        if not fraction.low <= content.amount <= fraction.high:
            misfits.append(fraction)
            work.remark(
                "{what}: по табл. 14 нужно от {low} до {high} %.",
                "{what}: table 14 asks for {low} to {high} %.",
                what=fraction.label,
                low=fraction.low,
                high=fraction.high,
            )
    answer, value = (
        (Text("вне пределов", "outside the limits"), "unfit")
        if misfits
        else (Text("в пределах", "within the limits"), "fit")
    )
    work.conclude("Зерновой состав смеси", "Grading of the blend", answer, "table 14", "grading", value)
    _fit_shares(first, second, work)


def _lever(fines: Term, first: Grading, second: Grading) -> Term:
    in_first, in_second = (
        _SILT.of(soil, letter) + _CLAY.of(soil, letter) for soil, letter in ((first, "A"), (second, "B"))
    )
    if in_first.amount == in_second.amount:
        raise unfit(
            "в обоих грунтах этих частиц поровну: задайте долю грунта А",
            "both soils have as much of these: give the share of soil A",
            place="fines_percent",
        )
    low, high = sorted((in_first.amount, in_second.amount))
    within(fines, low, high, "appendix 1", "fines_percent")
    return (fines - in_second) / (in_first - in_second)


def _fit_shares(first: Grading, second: Grading, work: Working) -> None:
    lows, highs, possible = [], [], True
    for fraction in _FRACTIONS:
        a, b = fraction.of(first, "A"), fraction.of(second, "B")
        if a.amount == b.amount:
            possible &= fraction.low <= a.amount <= fraction.high
            continue
        low, high = sorted(
            ((end - b) / (a - b) for end in (fraction.low, fraction.high)), key=lambda share: share.value
        )
        lows.append(low)
        highs.append(high)
    lowest = max([term(0), *lows], key=lambda share: share.value)
    highest = min([term(1), *highs], key=lambda share: share.value)
    if possible and lowest.amount <= highest.amount:
        work.step("x_min", "Наименьшая доля грунта А", "Least share of soil A", lowest, "", "table 14", "least_share_a")
        work.step(
            "x_max", "Наибольшая доля грунта А", "Greatest share of soil A", highest, "", "table 14", "most_share_a"
        )
    else:
        work.remark("Никакая смесь этих грунтов не отвечает табл. 14.", "No blend of these soils meets table 14.")
