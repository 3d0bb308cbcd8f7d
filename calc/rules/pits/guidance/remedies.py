"""The step of the keypad at which each of a pit's findings is put right."""

from calc.engine.hearing import decided, if_it_applies
from calc.engine.rule import NoDataError
from calc.engine.verdict import Finding, NextStep
from calc.kinds.pits import Setup
from calc.kinds.supervision import AboutFinding
from calc.rules.pits.case import PitCase
from calc.rules.pits.checks import setup
from calc.rules.pits.checks.stone import is_at_refusal
from calc.rules.pits.story import Stage

RIG = {rule.id: rule for rule in (setup.tamper_offset, setup.tamper_rotation)}
SET_UP = RIG | {rule.id: rule for rule in (setup.moisture, setup.frost, setup.thawed_patch, setup.thawed_strip)}


def mended_at(case: PitCase, rule_id: str) -> NextStep:
    """`review`, where the crew can do nothing about it, or no longer."""
    if case.course.cover:
        return "top_survey" if rule_id == "pit.top_level" else "review"
    match rule_id:
        case "pit.setting_out" if not case.course.work:
            return "setting_out"
        case "pit.depth":
            return _for_depth(case)
        case "pit.centre_offset":
            return "pit_survey"
        case "stone.refusal":
            return "ramming"
        case "stone.volume" if not is_at_refusal(case):
            return "portion"
        case "pit.concreting_delay":
            return "concreting"
        case _ if rule_id in SET_UP and (not case.course.work or case.story.stage(case.design) is not Stage.READY):
            return "setup" if rule_id in present_set_up(case) else "review"
    return "review"


def _for_depth(case: PitCase) -> NextStep:
    story, tolerance = case.story, case.limits["pit.depth"].value
    if case.is_overshot:
        return "review"
    if story.is_tamped and case.design.depth_m - story.finished.depth > tolerance:
        return "review" if story.fillings or story.unlogged else "blows"
    return "portion"


def present_set_up(case: PitCase) -> dict[str, Finding]:
    """The open deviations of the set-up under which the next blow would be struck, by their rules."""
    ahead, found = case.with_only(Setup, AboutFinding), {}
    for rule in SET_UP.values():
        limits = {name: case.limits[rule.limit_name(name)] for name in rule.defaults}
        try:
            breach = if_it_applies(rule, ahead, limits)
        except NoDataError:
            continue
        if breach and (finding := decided(rule, ahead, limits, breach)).is_open:
            found[rule.id] = finding
    return found
