"""A sounding's resistances against depth."""

from calc.base.sheet import DEPTH, Chart, Sheet, drawn, quantity, series
from calc.engine.case import Case
from calc.kinds.soundings import ConeProfile, Sounding


def illustrate_sounding(case: Case[Sounding]) -> Sheet:
    points = [point for profile in case.all(ConeProfile)[-1:] for point in profile.points]
    cone, sleeve = quantity("Под конусом", "Cone resistance", "mpa"), quantity("По муфте", "Sleeve friction", "kpa")
    profiles = [
        (cone, [(mpa, depth) for depth, mpa, _ in points]),
        (sleeve, [(kpa, depth) for depth, _, kpa in points if kpa is not None]),
    ]
    return Sheet(
        charts=drawn(
            *(Chart(what.label, what, DEPTH, [series(what.label, line)], [], downwards=True) for what, line in profiles)
        )
    )
