"""Rules about the entries themselves, for an element of any type."""

from typing import Any

from calc.case import Case
from calc.norms import PRODUCT_DEFAULT, Limit, default
from calc.rule import Breach, rule
from calc.units import hours
from calc.verdict import WARNING


def _corrected(case: Case[Any]) -> bool:
    return bool(case.history.set_aside or case.history.rivals or case.history.orphans)


@rule("entry.conflict", "Противоречивые исправления", "Rival corrections", PRODUCT_DEFAULT, when=_corrected)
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


@rule("entry.original", "Исправляемая запись", "The corrected entry", PRODUCT_DEFAULT, when=_corrected)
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
    "entry.future",
    "Время записи",
    "Time of the entry",
    PRODUCT_DEFAULT,
    when=lambda case: bool(case.history.standing),
    limit=default(10, "min", "Допустимый уход часов вперёд", "How far a clock may run ahead"),
)
def future(case: Case[Any], limit: Limit) -> Breach | None:
    """No entry is dated in the future, since deadlines rest on its time. Otherwise a warning."""
    slack = hours(limit.value / 60)
    early = [entry for entry in case.history.standing if not case.has_come(entry.at - slack)]
    if not early:
        return None
    return Breach(
        WARNING,
        "Запись датирована будущим временем. Проверьте часы устройства и исправьте время записи.",
        "An entry is dated in the future. Check the device's clock and correct the entry's time.",
        limit=limit,
        on=early,
    )
