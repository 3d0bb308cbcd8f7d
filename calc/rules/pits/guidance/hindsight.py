"""Once the foundation is in, "tamp on" or "add stone" is no longer advice."""

from calc.base.text import Text
from calc.engine.rule import Breach, Rule, rules_in
from calc.engine.verdict import DEVIATION, WARNING
from calc.rules.pits.case import PitCase
from calc.rules.pits.checks import buildings, design, foundation, neighbours, setup, stone, tamping
from calc.rules.pits.guidance.remedies import SET_UP, mended_at
from calc.rules.pits.story import Stage

_ABOUT_THE_RECORD = {tamping.reading_order, stone.portion_record, stone.portion_volume}
_BURIED = {*rules_in(design, buildings, setup, tamping, stone), neighbours.spacing, neighbours.twin_turns}
_REMEDIES = {
    DEVIATION: Text("Фундамент уже устроен: решение за технадзором.", "The foundation is in: the supervisor decides."),
    WARNING: Text("Фундамент уже устроен: учтите при приёмке.", "The foundation is in: weigh this at acceptance."),
}
_PAST_MENDING = Text(
    "Работа уже выполнена так: решение за технадзором.", "The work was done so: the supervisor decides."
)
_SHAKEN = Text("Осмотрите этот бетон и сообщите технадзору.", "Inspect that concrete, and tell the supervisor.")
_AFTER_THE_STONE = Text(
    "После щебня подрежьте стенки и замерьте заново.", "After the stone, trim the walls and measure again."
)
_UNFINISHED = Text("Осмотрите дно и стенки и закончите котлован.", "Inspect its bottom and walls, and finish the pit.")


def reword(case: PitCase, rule: Rule, breach: Breach) -> Breach:
    remedy = _once_buried(rule, breach) if case.course.cover else _while_open(case, rule, breach)
    return breach.with_remedy(remedy) if remedy else breach


def _once_buried(rule: Rule, breach: Breach) -> Text | None:
    if rule in (neighbours.fresh_concrete, neighbours.alternate_order):
        return _SHAKEN
    return _REMEDIES.get(breach.severity) if rule in _BURIED - _ABOUT_THE_RECORD else None


def _while_open(case: PitCase, rule: Rule, breach: Breach) -> Text | None:
    is_ready = case.story.stage(case.design) is Stage.READY
    if rule is foundation.concreting_delay and breach.running_since:
        is_short = case.design.depth_m - case.story.finished.depth > case.limits["pit.depth"].value
        return _UNFINISHED if is_short or not is_ready else None
    if rule is tamping.centre_offset and case.story.fillings and not is_ready:
        return _AFTER_THE_STONE
    asks_for_work = (
        rule.id in SET_UP
        or rule is setup.setting_out
        or (rule is tamping.depth and not case.is_overshot)
        or (rule is tamping.blow_penetration and case.story.is_tamped and not case.course.is_resumed)
    )
    is_past = asks_for_work and breach.severity is DEVIATION and mended_at(case, rule.id) == "review"
    return _PAST_MENDING if is_past else None
