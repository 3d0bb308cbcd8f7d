"""Warnings of what a mark's levels cannot settle. Each applies only where there is such a doubt."""

from collections.abc import Iterator

from calc.base.norms import PRODUCT_DEFAULT, by_design
from calc.base.text import written_day
from calc.engine.rule import Breach, need, rule
from calc.engine.verdict import WARNING
from calc.rules.monitoring.case import MarkCase, weighed


@rule(
    "mark.first_level",
    "Исходная отметка",
    "First level",
    PRODUCT_DEFAULT,
    when=lambda case: bool(case.survey.retaken),
    rests_on=(),
)
def first_level(case: MarkCase) -> Iterator[Breach]:
    """The first level of a mark, or of its replacement, agrees with the last of that day within levelling error (2 mm).
    Otherwise a warning, and the mark is judged from both."""
    for first, again in case.survey.retaken:
        yield Breach(
            WARNING,
            "Исходная отметка от {day} снята повторно и расходится на {measured} мм. "
            "Осадка считается от первой: исправьте неверную запись.",
            "The first level, of {day}, was taken again and differs by {measured} mm. "
            "Settlement counts from the earlier: correct the wrong entry.",
            measured=abs(again.height_m - first.height_m) * 1000,
            limit=case.limits["mark.rate"],
            on=[first, again],
            where=first.height_m,
            words={"day": written_day(case.site_time(first.at))},
        )


@rule(
    "mark.reset",
    "Повторная замена марки",
    "Mark replaced again",
    PRODUCT_DEFAULT,
    when=lambda case: bool(case.survey.idle_resets),
    rests_on=(),
)
def reset(case: MarkCase) -> Breach:
    """A mark that is said to be replaced again stands over 30 mm from where it stood, or such moves come to 2 mm at
    most. Otherwise a warning: the box may have been left ticked, which hides the settlement."""
    idle = case.survey.idle_resets
    return Breach(
        WARNING,
        "С {day} марка снова значится заменённой, а её отметка почти прежняя, и это смещение в осадку не вошло. "
        "Если замены не было, исправьте записи.",
        "From {day} the mark is logged as replaced again at nearly the same height, and that move is not in its "
        "settlement. If it was not replaced, correct the entries.",
        on=idle,
        where=len(idle),
        words={"day": written_day(case.site_time(idle[0].at))},
    )


@rule(
    "mark.rebound",
    "Подъём после сверхпредельной осадки",
    "Rise from past the limit",
    PRODUCT_DEFAULT,
    when=lambda case: case.rebound is not None,
    rests_on=("building",),
)
def rebound(case: MarkCase) -> Breach | None:
    """No rise of over 2 mm has brought a settlement back from past the building's limit. Otherwise a warning."""
    if case.rebound is None:
        return None
    deepest, level = case.rebound
    return Breach(
        WARNING,
        "К {day} осадка достигла {measured} мм при предельной {limit} мм, а затем марка поднялась. "
        "Подъём осадку не отменяет: проверьте отметки и репер, сообщите проектировщику.",
        "By {day} the settlement was {measured} mm, over the limit of {limit} mm, and then the mark rose. "
        "A rise does not undo it: check the levels and the benchmark, and tell the designer.",
        measured=deepest,
        limit=by_design(need(case.need_building(), "limit_settlement_mm"), "mm"),
        on=[level, case.track.levels[-1]],
        where=weighed(case.building),
        words={"day": written_day(case.site_time(level.at))},
    )


@rule(
    "mark.late",
    "Марка заложена позже других",
    "Mark set later than the rest",
    PRODUCT_DEFAULT,
    when=lambda case: bool(case.head_start),
    rests_on=("building",),
)
def late(case: MarkCase) -> Breach | None:
    """What other marks of the building had settled by this one's first level is within 20 % of the limit, and with its
    own settlement within 80 %. Otherwise a warning."""
    most, share = need(case.need_building(), "limit_settlement_mm"), case.limits["mark.settlement"]
    near, ahead = most * share.value / 100, case.head_start
    if ahead <= most - near and ahead + case.bounds[1] <= near:
        return None
    return Breach(
        WARNING,
        "К первой отметке этой марки другие уже осели на {measured} мм, и в её осадку это не вошло. "
        "Оцените полную осадку с проектировщиком.",
        "By this mark's first level others had settled by {measured} mm, which is not in its own settlement. "
        "Assess the whole settlement with the designer.",
        measured=ahead,
        also=[share],
        on=case.track.levels[:1],
        where=[most, *weighed(case.building)],
    )
