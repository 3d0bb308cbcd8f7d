"""Once the foundation is in, "tamp on" or "add stone" is no longer advice."""

from calc.base.text import Text
from calc.engine.rule import Breach, Rule, rules_in
from calc.engine.verdict import DEVIATION, WARNING
from calc.kinds.pits import Closing
from calc.rules.pits.case import PitCase
from calc.rules.pits.checks import buildings, design, neighbours, setup, stone, tamping
from calc.rules.pits.guidance.remedies import SET_UP, is_overshot, mended_at

_ABOUT_THE_RECORD = {tamping.reading_order, stone.portion_record, stone.portion_volume}
_BURIED = {*rules_in(design, buildings, setup, tamping, stone), neighbours.spacing, neighbours.twin_turns}
_REMEDIES = {
    DEVIATION: Text("Фундамент уже устроен: решение за технадзором.", "The foundation is in: the supervisor decides."),
    WARNING: Text("Фундамент уже устроен: учтите при приёмке.", "The foundation is in: weigh this at acceptance."),
}
_PAST_MENDING = Text(
    "Работа уже выполнена так: решение за технадзором.", "The work was done so: the supervisor decides."
)


def reword(case: PitCase, rule: Rule, breach: Breach) -> Breach:
    too_late = rule in _BURIED - _ABOUT_THE_RECORD and case.all(Closing) and breach.severity in _REMEDIES
    if too_late:
        return breach.with_remedy(_REMEDIES[breach.severity])
    asks_for_work = rule.id in SET_UP or rule is setup.setting_out or (rule is tamping.depth and not is_overshot(case))
    if asks_for_work and breach.severity is DEVIATION and mended_at(case, rule.id) == "review":
        return breach.with_remedy(_PAST_MENDING)
    return breach
