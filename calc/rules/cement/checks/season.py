"""Rules that keep piles and strips out of the frost."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, time, timedelta
from math import ceil
from typing import Any

from calc.base.norms import CEMENT_GUIDE, PRODUCT_DEFAULT, Limit, default
from calc.base.text import Text
from calc.engine.rule import Breach, NoDataError, lack_of, rule
from calc.engine.verdict import DEVIATION
from calc.kinds.cement import CementSection, Pile, PileDone, PileSetup, StripDone, StripSetup
from calc.rules.cement.case import MixedCase
from calc.rules.cement.links import SECTIONS
from calc.rules.shared.bounds import at_least, out_of_bounds


def setup_kind(case: MixedCase[Any]) -> type[PileSetup | StripSetup]:
    return PileSetup if isinstance(case.design, Pile) else StripSetup


def in_frozen_ground(setup: PileSetup | StripSetup, mixed: bool = False) -> Breach | None:
    if not setup.ground_frozen:
        return None
    if mixed:
        ru = "Цементогрунт устроен в мёрзлом грунте, а это запрещено. Сообщите проектировщику."
        en = "The soil-cement was mixed in frozen ground, which is forbidden. Tell the designer."
    else:
        ru = "Грунт мёрзлый, а в нём цементогрунт устраивать запрещено. Дождитесь оттаивания."
        en = "The ground is frozen, and soil-cement must not be mixed in it. Wait for the thaw."
    return Breach(DEVIATION, ru, en, on=[setup], where="frozen")


@rule("cement.frozen_ground", "Талый грунт", "Unfrozen ground", CEMENT_GUIDE.at("1.6"), rests_on=())
def frozen_ground(case: MixedCase[Any]) -> Iterator[Breach | None]:
    """The ground is not frozen, as last seen before each stretch was mixed. Otherwise a deviation, which a later thaw
    does not clear."""
    for setup in case.set_up(setup_kind(case), "ground_frozen"):
        yield in_frozen_ground(setup, mixed=case.stage() != "planned")


@rule(
    "cement.before_frost",
    "Срок до промерзания",
    "Time before the frost",
    CEMENT_GUIDE.at("1.6"),
    rests_on=(),
    limit=default(30, "days", "Наименьший срок", "Least time"),
    winter=default(
        120,
        "days",
        "Дата промерзания относится к работам не позже чем через",
        "A date of frost covers work up to this long after it",
        PRODUCT_DEFAULT,
    ),
)
def before_frost(case: MixedCase[Any], limit: Limit, winter: Limit) -> Breach | None:
    """A pile or a strip is finished 30 days or more before the date on which its section's ground starts to freeze.
    Otherwise a deviation. Work in the following spring needs that year's date."""
    done = case.end(PileDone if isinstance(case.design, Pile) else StripDone)
    day = case.site_time(done.at).date()
    margins = [(ground.frost_from - day).days for ground, _ in case.linked(SECTIONS) if ground.frost_from]
    if not (margins := [margin for margin in margins if margin >= -winter.value]):
        raise NoDataError(lack_of(CementSection, "frost_from"))
    what = Text("До промерзания грунта", "Until the ground freezes")
    remedy = Text("Согласуйте с проектировщиком защиту от мороза.", "Agree on protection from frost with the designer.")
    breach = out_of_bounds(DEVIATION, what, min(margins), at_least(limit), remedy, [done])
    return breach and replace(breach, also=[winter] if min(margins) < 0 else [])


def out_of_season(case: MixedCase[Any]) -> bool:
    """Whether work that ended today would break `before_frost`."""
    zone = case.site_time(case.as_of).tzinfo
    opens = timedelta(days=1 - ceil(case.limits["cement.before_frost"].value))
    closes = timedelta(days=1 + int(case.limits["cement.before_frost.winter"].value))
    frosts = [datetime.combine(g.frost_from, time(), zone) for g, _ in case.linked(SECTIONS) if g.frost_from]
    return any(case.has_come(frost + opens) and not case.has_come(frost + closes) for frost in frosts)
