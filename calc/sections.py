"""Rules for the ground of a section, before its pits are tamped."""

import math
from dataclasses import replace
from decimal import Decimal

from calc.bounds import named_value
from calc.case import Case
from calc.kinds.pits import Pit, TampingDone
from calc.kinds.sections import FillSample, Formation, Section, Soil
from calc.links import Link
from calc.norms import PITS_GUIDE, Limit, default, in_order
from calc.pits.links import section_key, trial_key
from calc.records import fields_of
from calc.rule import Breach, need, rule
from calc.verdict import DEVIATION, NOTE, WARNING

SectionCase = Case[Section]

PITS: Link[Section, Pit, None] = Link(
    reader=Section,
    seen=Pit,
    keys_of_seen=lambda section, _: [section_key(section.section)],
    keys_of_readers=lambda *_: [Section.type],
    joins=lambda section, _: lambda pit: pit.section == section.section,
    view=lambda _: None,
)
FINISHED_TRIALS: Link[Section, Pit, bool] = Link(
    reader=Section,
    seen=Pit,
    keys_of_seen=lambda section, _: [trial_key(section.section)],
    keys_of_readers=lambda pit, _: [Section.type] if pit.trial else [],
    joins=PITS.joins,
    kinds=[TampingDone],
    view=bool,
)
LINKS = (PITS, FINISHED_TRIALS)


@rule(
    "section.soil",
    "Пригодность грунта",
    "Soil fit for the method",
    PITS_GUIDE.at("1.5, 1.8"),
    plasticity=default(0.03, "", "Наименьшее число пластичности", "Least plasticity index"),
    density=default(1.6, "t_m3", "Наибольшая плотность сухого грунта", "Highest dry density"),
    trial_density=default(1.75, "t_m3", "То же при опытных работах", "The same with trial works"),
    saturation=default(0.75, "", "Наибольшая степень влажности", "Highest degree of saturation"),
    long_saturation=default(0.65, "", "То же для удлинённых фундаментов", "The same for elongated foundations"),
    long_ratio=default(1.5, "", "Удлинённый: глубина к ширине более", "Elongated: depth to width over"),
)
def soil(
    case: SectionCase,
    plasticity: Limit,
    density: Limit,
    trial_density: Limit,
    saturation: Limit,
    long_saturation: Limit,
    long_ratio: Limit,
) -> Breach | None:
    """The latest soil test is within the method's range. Outside it, the method needs trial works: a deviation until
    a trial pit of the section is finished, then a note. Soil denser than 1.75 t/m³ stays a deviation."""
    test = case.latest(Soil)
    elongated = any(pit.depth_m > long_ratio.value * pit.mid_width_m for pit, _ in case.linked(PITS))
    density, trial_density = in_order(density, trial_density)
    too_dense = (test.dry_density_t_m3 or 0) > trial_density.value
    bounds = [
        ("dry_density_t_m3", trial_density if too_dense else density, 1),
        ("plasticity_index", plasticity, -1),
        ("saturation", long_saturation if elongated else saturation, 1),
    ]
    past = [
        (name, value, limit)
        for name, limit, sign in bounds
        if (value := getattr(test, name)) is not None and sign * (value - limit.value) > 0
    ]
    if past:
        (name, value, limit), *others = past
        tried = any(finished for _, finished in case.linked(FINISHED_TRIALS))
        if too_dense:
            ru, en = (
                "Метод здесь не применяется; уточните проект.",
                "The method is not for this soil; query the design.",
            )
        elif tried:
            ru, en = "Приложите отчёт об опытных работах.", "Attach the report on the trial works."
        else:
            ru, en = "Подтвердите метод опытными работами.", "Confirm the method by trial works."
        return Breach(
            NOTE if tried and not too_dense else DEVIATION,
            "{property}: {measured} при границе {limit}. " + ru,
            "{property}: {measured}, past the bound of {limit}. " + en,
            measured=value,
            limit=limit,
            also=[long_ratio] if name == "saturation" else [],
            on=[test],
            words={"property": fields_of(Soil)[name].spec.label},
            besides=[named_value(test, other) for other, *_ in others],
        )
    for name, *_ in bounds:
        need(test, name)
    return None


@rule(
    "section.organics",
    "Срезка растительного слоя",
    "Topsoil stripped",
    PITS_GUIDE.at("6.1"),
    limit=default(0.05, "", "Наибольшая доля органики", "Largest share of organics"),
)
def organics(case: SectionCase, limit: Limit) -> Breach | None:
    """In the latest formation, no soil with over 5 % of organics is left. Otherwise a deviation."""
    formation = case.latest(Formation)
    if need(formation, "organics") <= limit.value:
        return None
    return Breach(
        DEVIATION,
        "Доля органики {measured} при допуске {limit}. Срежьте этот грунт полностью.",
        "The share of organics is {measured}; {limit} is allowed. Strip that soil off entirely.",
        measured=formation.organics,
        limit=limit,
        on=[formation],
    )


@rule(
    "section.formation",
    "Планировка дна",
    "Formation level",
    PITS_GUIDE.at("6.3"),
    limit=default(5, "cm", "Допуск на планировку", "Tolerance on the formation"),
)
def formation_level(case: SectionCase, limit: Limit) -> Breach | None:
    """The latest formation's lowest and highest points are within the tolerance of the design. Otherwise a
    deviation."""
    design = need(case.design, "formation_level_m")
    formation = case.latest(Formation)
    levels = [level for level in (formation.lowest_level_m, formation.highest_level_m) if level is not None]
    error = max((abs(level - design) * 100 for level in levels), default=0)
    if error <= limit.value:
        need(formation, "lowest_level_m")
        need(formation, "highest_level_m")
        return None
    return Breach(
        DEVIATION,
        "Дно отличается от проектной отметки на {measured} см при допуске {limit} см. Спланируйте его заново.",
        "The formation is {measured} cm from its design level; {limit} cm is allowed. Grade it again.",
        measured=error,
        limit=limit,
        on=[formation],
    )


def _may_have_fill(case: SectionCase) -> bool:
    return bool(case.all(FillSample)) or not any(formation.fill_m3 == 0 for formation in case.all(Formation)[-1:])


def _current_samples(case: SectionCase) -> list[FillSample]:
    """A new sample from the same spot follows more rolling, and supersedes the old."""
    return list({sample.spot or sample.arrival: sample for sample in case.some(FillSample)}.values())


@rule(
    "section.fill_density",
    "Плотность подсыпки",
    "Fill density",
    PITS_GUIDE.at("6.2"),
    when=_may_have_fill,
    min=default(1.55, "t_m3", "Наименьшая плотность сухого грунта", "Lowest dry density"),
    max=default(1.6, "t_m3", "Наибольшая плотность сухого грунта", "Highest dry density"),
)
def fill_density(case: SectionCase, min: Limit, max: Limit) -> Breach | None:
    """The latest sample from each spot is within the range. Looser is a deviation. Denser is a warning, as the clause
    only calls it undesirable."""
    samples = sorted(_current_samples(case), key=lambda sample: sample.dry_density_t_m3)
    outside = [sample for sample in samples if not min.value <= sample.dry_density_t_m3 <= max.value]
    if not outside:
        return None
    if samples[0].dry_density_t_m3 < min.value:
        return Breach(
            DEVIATION,
            "Плотность подсыпки {measured} т/м³, а нужно не менее {limit}. Доуплотните слой и повторите пробу.",
            "The fill's density is {measured} t/m³, but {limit} is needed. Compact it more and sample it again.",
            measured=samples[0].dry_density_t_m3,
            limit=min,
            on=outside,
        )
    return Breach(
        WARNING,
        "Плотность подсыпки {measured} т/м³, выше {limit}. Уплотняйте слабее: иначе понадобится больше ударов.",
        "The fill's density is {measured} t/m³, over {limit}. Compact it less, or the pits will take more blows.",
        measured=samples[-1].dry_density_t_m3,
        limit=max,
        on=outside,
    )


@rule(
    "section.fill_samples",
    "Число проб подсыпки",
    "Number of fill samples",
    PITS_GUIDE.at("6.2"),
    when=_may_have_fill,
    limit=default(3, "", "Наименьшее число проб", "Fewest samples"),
    volume=default(100, "m3", "Объём на одну пробу", "Fill for each sample"),
)
def fill_samples(case: SectionCase, limit: Limit, volume: Limit) -> Breach | None:
    """There is a sample for each 100 m³ of fill, and at least three in the section. Otherwise a deviation."""
    formation = case.latest(Formation)
    by_volume = math.ceil(need(formation, "fill_m3") / volume.value)
    samples = _current_samples(case)
    least = limit if limit.value >= by_volume else replace(volume, value=Decimal(by_volume), unit="")
    if len(samples) >= least.value:
        return None
    return Breach(
        DEVIATION,
        "Проб подсыпки — {measured}, а нужно не менее {limit}. Отберите недостающие.",
        "Fill samples: {measured} of the {limit} needed. Take the rest.",
        measured=len(samples),
        limit=least,
        on=[formation, *samples],
    )
