"""Rules for the site, the trench, the cushion and the backfill."""

from collections.abc import Iterable
from typing import TypeVar

from calc.bounds import at_least, at_most, in_each, in_latest
from calc.kinds.shallow import Backfill, CushionLayer, CushionSample, Drainage, FootingPlaced, Trench, YardSample
from calc.norms import SHALLOW_CODE, Limit, default
from calc.rule import Breach, NoDataError, lack_of, need, rule
from calc.shallow.heave_class import FootingCase
from calc.text import Text
from calc.verdict import DEVIATION, WARNING

Sample = TypeVar("Sample", CushionSample, YardSample)

_COMPACT = Text("Доуплотните и повторите пробу.", "Compact it more and sample it again.")


def _on_cushion(case: FootingCase) -> bool:
    return case.design.base == "cushion"


def current(samples: list[Sample]) -> list[Sample]:
    """A new sample from the same named spot of a layer follows more compaction, and supersedes the old."""
    return list({(getattr(sample, "layer", 0), sample.spot or sample.arrival): sample for sample in samples}.values())


def current_layers(case: FootingCase) -> list[CushionLayer]:
    return sorted({layer.layer: layer for layer in case.all(CushionLayer)}.values(), key=lambda layer: layer.layer)


def _first_layer_without(case: FootingCase, entries: Iterable[CushionLayer | CushionSample]) -> int | None:
    """Layers are numbered from the bottom, so each one under the highest that the journal names is there too."""
    top = max(entry.layer for entry in case.history.standing if isinstance(entry, CushionLayer | CushionSample))
    return min(set(range(1, top + 1)) - {entry.layer for entry in entries}, default=None)


def _since_relaid(case: FootingCase, sample: CushionSample) -> bool:
    layings = [layer for layer in case.all(CushionLayer) if layer.layer == sample.layer]
    return len(layings) < 2 or sample.order > layings[-1].order


@rule(
    "footing.drainage",
    "Уклоны площадки",
    "Slopes of the site",
    SHALLOW_CODE.at("7.1"),
    limit=default(3, "percent", "Наименьший уклон площадки", "Least slope of the site"),
    ditch=default(5, "percent", "Наименьший уклон канав", "Least slope of the ditches"),
)
def drainage(case: FootingCase, limit: Limit, ditch: Limit) -> Breach | None:
    """As last measured, the site slopes by 3 % or more, and any ditches by 5 %. Otherwise a deviation."""
    surveys = case.some(Drainage)
    ditches = {"ditch_percent": at_least(ditch)} if any(survey.ditch_percent is not None for survey in surveys) else {}
    remedy = Text("Спланируйте заново, чтобы вода уходила.", "Grade it again, so that water runs off.")
    return in_latest(surveys, DEVIATION, remedy, slope_percent=at_least(limit), **ditches)


@rule(
    "footing.yard_fill",
    "Насыпь площадки",
    "Fill on the site",
    SHALLOW_CODE.at("7.1"),
    when=lambda case: bool(case.all(YardSample)),
    limit=default(1.6, "t_m3", "Наименьшая плотность сухого грунта", "Lowest dry density"),
    porosity=default(40, "percent", "Наибольшая пористость глинистой насыпи", "Highest porosity of clay fill"),
)
def yard_fill(case: FootingCase, limit: Limit, porosity: Limit) -> Breach | None:
    """The latest sample of fill from each spot has a dry density of 1.6 t/m³ or more, and if it is clay with no
    draining seams, a porosity of 40 % or less. Otherwise a deviation."""
    samples = current(case.some(YardSample))
    clay = [sample for sample in samples if not sample.draining]
    breach = in_each(samples, DEVIATION, _COMPACT, dry_density_t_m3=at_least(limit))
    if clay and not breach:
        breach = in_each(clay, DEVIATION, _COMPACT, porosity_percent=at_most(porosity))
    if not breach and any(sample.porosity_percent is None for sample in clay):
        raise NoDataError(lack_of(YardSample, "porosity_percent"))
    return breach


@rule(
    "footing.trench",
    "Ширина траншеи",
    "Width of the trench",
    SHALLOW_CODE.at("7.5"),
    when=lambda case: _on_cushion(case) and case.design.layout == "strip",
    min=default(0.8, "m", "Наименьшая ширина", "Narrowest trench"),
    max=default(1.5, "m", "Наибольшая ширина", "Widest trench"),
)
def trench(case: FootingCase, min: Limit, max: Limit) -> Breach | None:
    """Each trench is 0.8–1.5 m wide. Wider is a deviation. Narrower is a warning, as clause 7.7 allows for it."""
    trenches = case.some(Trench)
    wide = Text("Перекройте пазухи более широкой отмосткой.", "Cover the backfill with a wider apron.")
    narrow = Text("Разравнивайте подушку вручную.", "Spread the cushion by hand.")
    return in_each(trenches, DEVIATION, wide, width_m=at_most(max)) or in_each(
        trenches, WARNING, narrow, width_m=at_least(min)
    )


@rule("footing.frozen_base", "Талое основание", "Unfrozen base", SHALLOW_CODE.at("7.13"), when=_on_cushion)
def frozen_base(case: FootingCase) -> Breach | None:
    """The base is not frozen as last seen, nor was it when a layer or the foundation went in. Otherwise a deviation."""
    seen, covered = None, []
    for entry in case.history.standing:
        if isinstance(entry, Trench) and entry.base_frozen is not None:
            seen = entry
        elif isinstance(entry, CushionLayer | FootingPlaced) and seen and seen.base_frozen:
            covered += [seen, entry]
    if seen is None:
        raise NoDataError(lack_of(Trench, "base_frozen"))
    if covered:
        ru, en = (
            "Работы велись по промёрзшему основанию. Сообщите технадзору.",
            "Work went onto a frozen base. Tell the supervisor.",
        )
    else:
        ru, en = "Основание промёрзло. Оттайте его до укладки.", "The base is frozen. Thaw it before anything is laid."
    return Breach(DEVIATION, ru, en, on=covered or [seen]) if covered or seen.base_frozen else None


@rule(
    "footing.layers",
    "Толщина слоёв подушки",
    "Layers of the cushion",
    SHALLOW_CODE.at("7.4"),
    when=_on_cushion,
    limit=default(20, "cm", "Наибольшая толщина слоя", "Thickest layer"),
)
def layers(case: FootingCase, limit: Limit) -> Breach | None:
    """Each layer of the cushion, as last laid, is 20 cm thick or less. Otherwise a deviation. A layer that the
    journal skips is not checked."""
    case.some(CushionLayer)
    remedy = Text("Снимите лишнее и уплотните заново.", "Take off the excess and compact it again.")
    if breach := in_each(current_layers(case), DEVIATION, remedy, thickness_cm=at_most(limit)):
        return breach
    if skipped := _first_layer_without(case, case.all(CushionLayer)):
        raise NoDataError(Text("Толщина слоя {n}", "The thickness of layer {n}").format(n=skipped))
    return None


@rule(
    "footing.density",
    "Плотность подушки",
    "Density of the cushion",
    SHALLOW_CODE.at("7.4"),
    when=_on_cushion,
    limit=default(1.6, "t_m3", "Наименьшая плотность сухого грунта", "Lowest dry density"),
)
def density(case: FootingCase, limit: Limit) -> Breach | None:
    """The latest sample from each spot has a dry density of 1.6 t/m³ or more. Otherwise a deviation. A layer with no
    sample, or none since it was laid again, is not checked."""
    samples = current(case.some(CushionSample))
    if breach := in_each(samples, DEVIATION, _COMPACT, dry_density_t_m3=at_least(limit)):
        return breach
    if bare := _first_layer_without(case, (sample for sample in samples if _since_relaid(case, sample))):
        raise NoDataError(Text("Проба слоя {n}", "A sample of layer {n}").format(n=bare))
    return None


@rule("footing.backfill", "Засыпка пазух", "Backfill", SHALLOW_CODE.at("7.6, 7.13"), when=_on_cushion)
def backfill(case: FootingCase) -> Breach | None:
    """The latest backfill is of the design's material and compacted; in winter it does not heave. Otherwise a
    deviation."""
    done = case.latest(Backfill)
    if not done.compacted:
        ru, en = "Засыпка не уплотнена. Уплотните её послойно.", "The backfill is not compacted. Compact it in layers."
    elif not done.as_designed:
        ru, en = (
            "Материал засыпки не по проекту. Замените его.",
            "The backfill is not of the design's material. Replace it.",
        )
    elif done.in_winter and not need(done, "non_heaving"):
        ru, en = (
            "Зимой пазухи засыпаны пучинистым грунтом. Замените его.",
            "Heaving soil was used as backfill in winter. Replace it.",
        )
    else:
        return None
    return Breach(DEVIATION, ru, en, on=[done])
