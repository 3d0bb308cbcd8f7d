"""Rules about the entries themselves, for an element of any type."""

from itertools import takewhile
from typing import Any

from calc.base.norms import PRODUCT_DEFAULT, Limit, default
from calc.base.units import hours
from calc.engine.case import Case
from calc.engine.rule import Breach, need, rule
from calc.engine.verdict import WARNING


def _corrected(case: Case[Any]) -> bool:
    return bool(case.history.set_aside or case.history.rivals or case.history.orphans)


@rule(
    "entry.conflict", "Противоречивые исправления", "Rival corrections", PRODUCT_DEFAULT, when=_corrected, rests_on=()
)
def conflict(case: Case[Any]) -> Breach | None:
    """An entry has one correction. Of two, both are kept and the later to arrive is judged, with a warning."""
    if not case.history.rivals:
        return None
    return Breach(
        WARNING,
        "Одну запись исправили по-разному; учтено исправление, пришедшее последним. Отмените неверное.",
        "One entry was corrected in different ways; the last to arrive counts. Withdraw the wrong one.",
        on=case.history.rivals,
    )


@rule("entry.original", "Исправляемая запись", "The corrected entry", PRODUCT_DEFAULT, when=_corrected, rests_on=())
def original(case: Case[Any]) -> Breach | None:
    """The entry that a correction names is in the journal. Until it arrives, the correction counts, with a warning."""
    if not case.history.orphans:
        return None
    return Breach(
        WARNING,
        "Исправление пришло, а исправляемой записи в журнале нет. Отправьте записи с остальных планшетов.",
        "A correction has come, but the entry it corrects has not. Send the entries from the other tablets.",
        on=case.history.orphans,
    )


@rule(
    "entry.after_cover",
    "Работа после закрытия",
    "Work after the cover",
    PRODUCT_DEFAULT,
    when=lambda case: case.course.cover is not None,
    rests_on=(),
)
def after_cover(case: Case[Any]) -> Breach | None:
    """No work is dated after the entry that covers it, such as a pour or a head cut. Otherwise a warning: that work can
    show a fault, but mends none."""
    late, cover = case.course.late, case.course.cover
    if not (late and cover):
        return None
    return Breach(
        WARNING,
        "Запись «{work}» датирована позже записи «{cover}» и отклонений не снимает. Проверьте даты и исправьте их.",
        "A “{work}” entry is dated after “{cover}”, and so clears no deviation. Check the dates and correct them.",
        on=[cover, *late],
        words={"work": late[0].title, "cover": cover.title},
    )


@rule(
    "entry.future",
    "Время записи",
    "Time of the entry",
    PRODUCT_DEFAULT,
    when=lambda case: bool(case.history.standing),
    rests_on=(),
    limit=default(10, "min", "Допустимый уход часов вперёд", "How far a clock may run ahead"),
)
def future(case: Case[Any], limit: Limit) -> Breach | None:
    """No entry is dated in the future, since deadlines rest on its time. Otherwise a warning."""
    slack = hours(limit.value / 60)
    early = list(takewhile(lambda entry: not case.has_come(entry.at - slack), reversed(case.history.standing)))
    if not early:
        return None
    return Breach(
        WARNING,
        "Запись датирована будущим временем. Проверьте часы устройства и исправьте время записи.",
        "An entry is dated in the future. Check the device's clock and correct the entry's time.",
        limit=limit,
        on=early,
    )


@rule(
    "entry.clock",
    "Часы устройства",
    "The device's clock",
    PRODUCT_DEFAULT,
    when=lambda case: bool(case.history.standing),
    rests_on=(),
    limit=default(10, "min", "Допустимая ошибка часов", "Largest error of a clock"),
    year=default(2000, "", "Самый ранний правдоподобный год", "Earliest believable year"),
)
def clock(case: Case[Any], limit: Limit, year: Limit) -> Breach | None:
    """No entry comes from a device that knew its clock to be off, or bears a date such as a reset clock gives.
    Otherwise a warning, since deadlines rest on the time."""
    standing = case.history.standing
    if reset := list(takewhile(lambda entry: entry.at.year < year.value, standing)):
        return Breach(
            WARNING,
            "Запись датирована {measured} годом: похоже, часы устройства сбились. Исправьте время записи.",
            "An entry is dated {measured}: the device's clock may have been reset. Correct the entry's time.",
            measured=reset[0].at.year,
            limit=year,
            on=reset,
        )
    if off := [entry for entry in standing if entry.clock_error_min and abs(entry.clock_error_min) > limit.value]:
        return Breach(
            WARNING,
            "Часы устройства ошибались на {measured} мин. Выставьте их и исправьте время записей.",
            "The device's clock was {measured} min off. Set it, and correct the times of the entries.",
            measured=max(abs(need(entry, "clock_error_min")) for entry in off),
            limit=limit,
            on=off,
        )
    return None
