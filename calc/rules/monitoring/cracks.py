"""Rules for cracks and their telltales."""

from collections.abc import Iterator
from datetime import datetime
from itertools import groupby, pairwise

from calc.base.norms import NEIGHBOURS_CODE, PRODUCT_DEFAULT, Limit, default
from calc.base.text import Text, written_day
from calc.base.units import days
from calc.engine.rule import Breach, NoDataError, lack_of, rule
from calc.engine.verdict import DEVIATION, NOTE, WARNING
from calc.kinds.buildings import Construction, CrackReading
from calc.kinds.photos import Photo
from calc.rules.monitoring.case import CrackCase, weighed
from calc.rules.monitoring.links import STAGES

_SURVEYS = NEIGHBOURS_CODE.at("2.5")


@rule(
    "crack.telltale",
    "Маяк",
    "Telltale",
    _SURVEYS,
    rests_on=("building",),
    limit=default(1, "mm", "Маяк нужен с раскрытия", "A telltale is needed from a width of"),
)
def telltale(case: CrackCase, limit: Limit) -> Iterator[Breach]:
    """No telltale has ever broken, and a new one does not clear that. In the latest reading, a crack of 1 mm or more
    has one. Otherwise a deviation. Another break is another fault, and so is a crack that widens under a broken one."""
    readings = case.some(CrackReading)
    spells = groupby((r for r in readings if r.telltale != "none"), lambda reading: reading.telltale == "broken")
    for number, seen in enumerate((list(alike) for is_broken, alike in spells if is_broken), 1):
        yield Breach(
            DEVIATION,
            "Маяк разорван: трещина растёт. Остановите работы рядом, вызовите проектировщика и поставьте новый маяк.",
            "A telltale broke: the crack is moving. Stop work nearby, call the designer and set a new telltale.",
            on=seen,
            where=[number, max(reading.width_mm for reading in seen), *weighed(case.building)],
            brief=Text("маяк разорван {day}", "a telltale was found broken on {day}"),
            words={"day": written_day(case.site_time(seen[0].at))},
        )
    last = readings[-1]
    if last.telltale == "none" and last.width_mm >= limit.value:
        yield Breach(
            DEVIATION,
            "Трещина раскрыта на {measured} мм, а с {limit} мм нужен маяк. Поставьте гипсовый или стеклянный.",
            "The crack is {measured} mm wide, and from {limit} mm it needs a telltale. Set one of plaster or glass.",
            measured=last.width_mm,
            limit=limit,
            on=[last],
            where=weighed(case.building),
        )


@rule(
    "crack.widening",
    "Раскрытие трещины",
    "Widening",
    PRODUCT_DEFAULT,
    rests_on=("building",),
    limit=default(0.3, "mm", "Наибольший прирост", "Most widening"),
)
def widening(case: CrackCase, limit: Limit) -> Breach | None:
    """The crack is no more than 0.3 mm wider than at its narrowest. Otherwise a warning."""
    *earlier, last = case.some(CrackReading)
    if all((reading.width_mm, reading.at) == (last.width_mm, last.at) for reading in earlier):
        raise NoDataError(Text("Второй осмотр", "A second reading"))
    narrowest = min(earlier, key=lambda reading: reading.width_mm)
    if last.width_mm - narrowest.width_mm <= limit.value:
        return None
    return Breach(
        WARNING,
        "Трещина раскрылась на {measured} мм, с {was} до {now} мм. Сообщите проектировщику и осматривайте чаще.",
        "The crack has widened by {measured} mm, from {was} to {now} mm. Tell the designer, and read it more often.",
        measured=last.width_mm - narrowest.width_mm,
        limit=limit,
        on=[narrowest, last],
        where=weighed(case.building),
        words={"was": narrowest.width_mm, "now": last.width_mm},
    )


def _stages(case: CrackCase) -> list[tuple[Construction, ...]]:
    """A stage that is only logged again starts no clock."""
    return [
        tuple(next(alike) for _, alike in groupby(stages, lambda entry: entry.stage))
        for _, stages in case.linked(STAGES)
        if stages
    ]


@rule("crack.survey", "Обследование до начала работ", "Survey before the work", _SURVEYS, rests_on=())
def survey(case: CrackCase) -> Iterator[Breach]:
    """The crack has a reading and a photo from before the first stage of construction that is logged on any building.
    Otherwise a warning: it may be the work's doing."""
    begun = min((stages[0] for stages in _stages(case)), key=lambda stage: stage.order, default=None)
    for kind in (CrackReading, Photo):
        if begun is None and not case.all(kind):
            raise NoDataError(lack_of(kind))
        if begun and not any(entry.at <= begun.at for entry in case.all(kind)):
            yield Breach(
                WARNING,
                "До начала работ нет записи «{what}». Зафиксируйте трещину сейчас и выясните, не новая ли она.",
                "There is no “{what}” entry from before the work began. "
                "Record the crack now, and find out if it is new.",
                on=[begun],
                where=kind.kind,
                words={"what": kind.title},
            )


def _deadline(case: CrackCase, reading: CrackReading) -> tuple[datetime, Limit] | None:
    """The end of the day by which the next reading is needed, and the interval that sets it. Nothing, once the watch
    is over."""
    usual, daily, watch = (case.limits[f"crack.overdue{part}"] for part in ("", ".structure", ".watch"))

    def end_of_day(moment: datetime, later: Limit | None = None) -> datetime:
        return case.site_time(moment).replace(hour=23, minute=59, second=59, microsecond=999_999) + days(
            int(later.value) if later else 0
        )

    found = [(end_of_day(reading.at, usual), usual)]
    for stages in _stages(case):
        for stage, following in zip(stages, [*stages[1:], None], strict=True):
            due = max(end_of_day(reading.at, daily), end_of_day(stage.at))
            if stage.stage == "structure" and (following is None or following.at > due):
                found.append((due, daily))
    due, interval = min(found, key=lambda deadline: deadline[0])
    last_stages = [stages[-1] for stages in _stages(case)]
    over = last_stages and all(last.stage == "completed" and last.at + days(watch.value) < due for last in last_stages)
    return None if over else (due, interval)


def _is_watched(case: CrackCase) -> bool:
    """A hair crack with no telltale is only recorded."""
    least = case.limits["crack.telltale"].value
    return not (readings := case.all(CrackReading)) or any(
        r.telltale != "none" or r.width_mm >= least for r in readings
    )


@rule(
    "crack.overdue",
    "Срок осмотра",
    "Reading due",
    _SURVEYS,
    when=_is_watched,
    rests_on=(),
    limit=default(31, "days", "Осматривать не реже чем раз в", "Read at least once in"),
    structure=default(
        1, "days", "То же при возведении несущих конструкций", "The same while the main structure goes up"
    ),
    watch=default(365, "days", "Наблюдать после завершения", "Keep watch after completion for"),
)
def overdue(case: CrackCase, watch: Limit, **_: Limit) -> Breach | None:
    """A telltale is read on each site-time day while the main structure of any building goes up, and else monthly,
    until a year after completion. The next reading falls due, and once it is missed it is a warning."""
    last = case.latest(CrackReading)
    if (deadline := _deadline(case, last)) is None:
        return None
    due, interval = deadline
    if not case.is_past(due):
        raise NoDataError(lack_of(CrackReading), due)
    ru, en = ("каждый день", "every day") if interval.value == 1 else ("раз в {limit} сут", "every {limit} days")
    completed = all(stages[-1].stage == "completed" for stages in _stages(case))
    return Breach(
        WARNING,
        f"Осмотр просрочен: сейчас он нужен {ru}. Осмотрите маяк сегодня.",
        f"The reading is overdue: one is now needed {en}. Read the telltale today.",
        limit=interval,
        also=[watch] if _stages(case) and completed else [],
        on=[last],
        where=last.at,
    )


@rule(
    "crack.gaps",
    "Пропуски осмотров",
    "Readings missed",
    _SURVEYS,
    when=lambda case: len(case.all(CrackReading)) > 1 and _is_watched(case),
    rests_on=(),
)
def gaps(case: CrackCase) -> Breach | None:
    """No past reading came after its deadline. Otherwise a note."""
    deadlines = [(reading, _deadline(case, before)) for before, reading in pairwise(case.all(CrackReading))]
    if not (
        late := [(reading, deadline[1]) for reading, deadline in deadlines if deadline and reading.at > deadline[0]]
    ):
        return None
    return Breach(
        NOTE,
        "Осмотров с опозданием — {measured}. Отметьте пропуски в журнале маяков.",
        "Readings that came late: {measured}. Mention the gaps in the telltale journal.",
        measured=len(late),
        also=[interval for _, interval in late],
        on=[reading for reading, _ in late],
        where=len(late),
    )
