"""This part of the tables that `test_rulebook` and `test_catalogue` hold the rulebook to."""

from tests.calc.rules.monitoring.records import (
    crack,
    house,
    hyperbola,
    level,
    level_missed,
    levels,
    line,
    mark,
    marks_at,
    monthly,
    moved,
    reading,
    stage,
)

_STRUCTURES = ("panel", "masonry", "reinforced_masonry", "timber_strip")
_WATCHED = house(limit_settlement_mm=100), mark()
_CRACKED = house(), crack()


def _forecast(limit, records):
    return [house(limit_settlement_mm=limit), mark(), *records]


# For the forecast, a looser demand makes one that was withheld.
STRICTER = {
    "mark.settlement": (50, [*_WATCHED, *levels(0, 60)]),
    **{
        f"mark.heave.{name}": (10, [house(structure=name), mark(), *levels(0, -20)])
        for name in (*_STRUCTURES, "timber_posts")
    },
    "mark.jump": (10, [*_WATCHED, *levels(0, 20, every=1)]),
    "mark.jump.fall": (1, [*_WATCHED, *levels(0, 70)]),
    "mark.jump.rise": (0.5, [*_WATCHED, *levels(0, -50)]),
    "mark.jump.settled": (0.1, [*_WATCHED, *levels(0, 10, -25)]),
    "mark.jump.highest": (40, [*_WATCHED, *levels(0, -50)]),
    "mark.rate": (1, [*_WATCHED, *levels(0, 1, 3.5)]),
    "mark.rate.days": (7, [*_WATCHED, *levels(0, 5, 10, 10, 20, every=7)]),
    "mark.forecast.levels": (5, _forecast(35, hyperbola(40, 1, count=5))),
    "mark.forecast.least": (3, _forecast(3.5, hyperbola(4, 1))),
    "mark.forecast.share": (40, _forecast(35, hyperbola(40, 5))),
    "mark.forecast.misfit": (5, _forecast(35, levels(0, 17, 30, 28, 32, 33.5))),
    "mark.post_rise": (0.003, [*marks_at(0, 2, structure="timber_posts"), *moved(0, -10)]),
    **{
        f"mark.deflection.{name}": (0.0002, [*marks_at(0, 5, 10, structure=name), *moved(0, 3, 0)])
        for name in _STRUCTURES
    },
    "mark.deflection.corner": (60, [*marks_at(0, 5, 10, (15, 5), structure="panel"), *moved(0, 0, 0, 20)]),
    "mark.misclosure": (0.5, [house(), line(2)]),
    "crack.telltale": (0.5, [*_CRACKED, reading(0.7, "none")]),
    "crack.widening": (0.1, [*_CRACKED, reading(1), reading(1.2)]),
}
# A reading that is not overdue yet is due, which is no pass.
TESTED_APART = {"mark.overdue", "crack.overdue", "crack.overdue.structure", "crack.overdue.watch"}
WITHOUT_LIMITS = {
    "mark.differential": [*marks_at(0, 5, limit_differential=0.002), *moved(0, 11)],
    "mark.unlisted": [*marks_at(0, 5), mark("M-3")],
    "mark.first_level": [*_WATCHED, level(0), level(9, 0.1)],
    "mark.reset": [*_WATCHED, level(0), level(500, 0.1, reset=True), level(505, 1, reset=True)],
    "mark.rebound": [*_WATCHED, *levels(0, 60, 101, 90)],
    "mark.late": [*marks_at(0, 5, limit_settlement_mm=50), *monthly((None, 0), (0, 30), (1, 31))],
    "mark.missed": [*_WATCHED, level_missed(reason="no access")],
    "crack.survey": [*_CRACKED, stage("begun")],
    "crack.gaps": [*_CRACKED, reading(), reading(day=40)],
}
CLAUSES = {
    "2.5": "crack.telltale crack.survey crack.overdue crack.gaps",
    "2.16": "mark.settlement",
    "4.7, 4.8": "mark.differential mark.unlisted",
    "5.2.2": "mark.heave mark.post_rise mark.deflection",
    None: "mark.jump mark.rate mark.forecast mark.missed mark.overdue mark.misclosure crack.widening "
    "mark.first_level mark.reset mark.rebound mark.late",
}
