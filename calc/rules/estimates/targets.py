"""Targets for the crew: worked out from the soil, written into the design, and shown at the rig."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from calc.base.problems import InputError
from calc.base.records import to_json
from calc.base.sheet import Reckoning, Sheet
from calc.base.text import Text, rounded
from calc.calculators.calculator import Calculation
from calc.calculators.writing import in_both_systems
from calc.engine.case import Case
from calc.engine.rule import NoDataError
from calc.kinds import read_element, write_element
from calc.kinds.base import Element
from calc.kinds.cement import Pile
from calc.kinds.ground import is_own
from calc.kinds.pits import Pit
from calc.rules.cement.case import FLUIDS, PileCase
from calc.rules.estimates import piles, pits
from calc.rules.ground.estimate import refusal
from calc.rules.pits.case import PitCase

Targets = tuple[dict[str, Decimal], list[Calculation]]
"""Values by the design's field, and the calculations behind them."""

_TARGETS: Mapping[type[Element], Callable[[Any], Targets]] = {Pit: pits.targets, Pile: piles.targets}
_NOT_BEGUN = ("planned", "set_up")
_OUTDATED = Text(
    "Проект или разрез с тех пор изменились: рассчитайте задания заново.",
    "The design or the profile has changed since: work out the targets again.",
)
_FLUIDS = {"water": Text("вода", "water"), "grout": Text("раствор", "grout")}


def awaits_targets(case: Case[Any]) -> bool:
    """Work that has begun is judged by the design that it began under."""
    return type(case.design) in _TARGETS and case.stage() in _NOT_BEGUN


def with_targets(case: Case[Pit | Pile]) -> Pit | Pile:
    """The design with its blanks filled and its earlier targets renewed. Raises `NoDataError`."""
    design = case.design
    values, _ = _TARGETS[type(design)](case)
    ours = {name: value for name, value in values.items() if not is_own(design, name)}
    calculated = [{"field": name, "value": value} for name, value in ours.items()]
    try:
        renewed = read_element(write_element(design) | to_json(ours | {"calculated": calculated or None}))
    except InputError as error:
        raise refusal(type(design), error) from None
    assert isinstance(renewed, Pit | Pile)
    return renewed


def illustrate_targets(case: PitCase | PileCase) -> Sheet:
    sheet = Sheet(targets=list(_of_pit(case) if isinstance(case, PitCase) else _of_pile(case)))
    if not case.design.calculated or not awaits_targets(case):
        return sheet
    try:
        workings = list(map(in_both_systems, _TARGETS[type(case.design)](case)[1]))
        remarks = [] if _is_current(case) else [_OUTDATED]
    except NoDataError as lack:
        lacking = Text("Не хватает данных. {what}.", "Data is lacking. {what}.").format(what=lack.missing)
        workings, remarks = [], [_OUTDATED, lacking]
    title = Text("Задание бригаде", "The crew's targets")
    return replace(sheet, calculations=[Reckoning("targets", title, [], remarks, workings)])


def _is_current(case: PitCase | PileCase) -> bool:
    """A target that the designer has since replaced is not outdated."""
    return replace(with_targets(case), calculated=case.design.calculated) == case.design


def _of_pit(case: PitCase) -> Iterator[Text]:
    pit, stage = case.design, case.stage()
    if pit.wetting_water_m3 and stage in _NOT_BEGUN:
        yield Text("доувлажнить: {n} л воды", "wet with {n} L of water").format(n=round(pit.wetting_water_m3 * 1000))
    if pit.expected_blows and stage in (*_NOT_BEGUN, "tamping"):
        yield Text("ударов всего: около {n}", "about {n} blows in all").format(n=pit.expected_blows)


def _of_pile(case: PileCase) -> Iterator[Text]:
    """From the design as it stands, so the designer's own volumes give their own rates."""
    pile, stage = case.design, case.stage()
    if stage == "planned" and pile.starter_pit_m:
        yield Text("приямок {m} м", "starter pit {m} m").format(m=pile.starter_pit_m)
    if stage == "planned" and pile.cement_t:
        yield Text("цемент {kg} кг", "cement {kg} kg").format(kg=round(pile.cement_t * 1000))
    top, *_, toe = case.metres
    speed = sum(bound.value for bound in case.speed_band) / Decimal(2)
    for fluid in FLUIDS if stage != "done" else ():
        if volume := case.design_m3(fluid):
            a_metre = volume * 1000 / (toe - top)
            yield Text(
                "{fluid} {a_metre} л/м, {a_minute} л/мин при {speed} м/мин",
                "{fluid} {a_metre} L/m, {a_minute} L/min at {speed} m/min",
            ).format(
                fluid=_FLUIDS[fluid], a_metre=round(a_metre), a_minute=round(a_metre * speed), speed=rounded(speed)
            )
