"""Rules for the stretches of a pile or a strip that do not count."""

from typing import Any

from calc.base.norms import PRODUCT_DEFAULT, Limit, default
from calc.base.text import Text, listed
from calc.engine.rule import Breach, rule
from calc.engine.verdict import WARNING
from calc.kinds.cement import Stretch
from calc.rules.cement.case import MixedCase
from calc.rules.cement.course import SETTING_HOURS


def named(stretches: list[Stretch]) -> Text:
    return listed(Text("{a}→{b} м", "{a}→{b} m").format(a=one.from_m, b=one.to_m) for one in stretches)


@rule(
    "cement.set_mix",
    "Проход по схватившейся смеси",
    "Mixing after the set",
    PRODUCT_DEFAULT,
    when=lambda case: bool(case.course.in_set_mix),
    limit=default(SETTING_HOURS, "h", "Смесь считается схватившейся через", "The mix counts as set after"),
)
def set_mix(case: MixedCase[Any], limit: Limit) -> Breach | None:
    """A pile is not mixed again after a pause of over 12 h, nor a length of a strip that was mixed that long before.
    Otherwise a warning: such a stretch can show a fault, but mends none."""
    late = case.course.in_set_mix
    return Breach(
        WARNING,
        "Ход {stretches} записан позже чем через {limit} ч, когда смесь уже схватилась, и отклонений не снимает. "
        "Проверьте время записей.",
        "The stretch {stretches} is logged over {limit} h later, when the mix had set, and so clears no deviation. "
        "Check the times of the entries.",
        limit=limit,
        on=late,
        words={"stretches": named(late)},
    )


@rule(
    "cement.repeated_stretch",
    "Повторная запись хода",
    "A stretch logged twice",
    PRODUCT_DEFAULT,
    when=lambda case: bool(case.course.repeats),
)
def repeated_stretch(case: MixedCase[Any]) -> Breach | None:
    """No stretch repeats all the figures of an earlier one without the time to make it or, if it adds a volume, without
    the travel back to its start. Otherwise a warning, and it counts once."""
    repeats = case.course.repeats
    return Breach(
        WARNING,
        "Ход {stretches} записан дважды и учтён один раз. "
        "Отмените повтор, а если это второй проход, запишите обратный ход.",
        "The stretch {stretches} is logged twice, and counts once. "
        "Withdraw the repeat or, if it was a second pass, log the travel back.",
        on=repeats,
        words={"stretches": named(repeats)},
    )
