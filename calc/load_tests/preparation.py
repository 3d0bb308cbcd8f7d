"""Rules for what comes before the first step."""

from calc.bounds import at_least, at_most, in_latest, out_of_bounds
from calc.kinds.load_tests import Rigging, UnderLoad
from calc.lab.cubes import Cubes
from calc.load_tests.case import LoadTestCase, on_pile, on_pit
from calc.load_tests.links import TESTED_PILE, TESTED_PIT
from calc.norms import CEMENT_GUIDE, PITS_GUIDE, Limit, default
from calc.rule import Breach, need, rule
from calc.text import Text
from calc.units import in_days
from calc.verdict import DEVIATION


def _stated(riggings: list[Rigging], name: str) -> bool:
    return any(getattr(rigging, name) is not None for rigging in riggings)


def _first_load(case: LoadTestCase) -> UnderLoad | None:
    return case.record.curve[0].points[0].entry if case.record.curve else None


def _as_loaded(case: LoadTestCase, remedy: Text, name: str, least: Limit) -> Breach | None:
    """What stood when loading began decides: putting it right afterwards does not mend the steps already taken."""
    riggings, first = case.some(Rigging), _first_load(case)
    before = [rigging for rigging in riggings if first and rigging.order < first.order]
    return in_latest(before if _stated(before, name) else riggings, DEVIATION, remedy, **{name: at_least(least)})


@rule(
    "test.concrete",
    "Прочность бетона к испытанию",
    "Concrete strength at the test",
    PITS_GUIDE.at("5.10"),
    when=on_pit,
    limit=default(70, "percent", "Наименьшая доля проектной прочности", "Least share of the design strength"),
)
def concrete(case: LoadTestCase, limit: Limit) -> Breach | None:
    """The concrete has 70 % of its design strength when loading begins: as the preparation states, or else by the cubes
    of the pit under test. Otherwise a deviation."""
    remedy = Text("Дождитесь набора прочности.", "Wait for it to gain strength.")
    first = _first_load(case)
    for pit, entries in () if _stated(case.all(Rigging), "concrete_percent") else case.linked(TESTED_PIT):
        if cubes := Cubes(pit, entries, case.limits).latest_by(first.at if first else None, case.site_time):
            what = Text("Прочность кубов от проектной", "Cube strength, of the design")
            return out_of_bounds(DEVIATION, what, cubes.percent, at_least(limit), remedy, cubes.specimens)
    return _as_loaded(case, remedy, "concrete_percent", limit)


@rule(
    "test.soaking",
    "Замачивание",
    "Soaking",
    PITS_GUIDE.at("5.10"),
    when=lambda case: case.design.method != "pit_clay" and case.design.collapsible is not False,
    limit=default(3, "", "Глубина промачивания, в средних ширинах", "Depth of soaking, in mid widths"),
    enlarged=default(5, "", "То же при уширенном основании", "The same with an enlarged base"),
    saturation=default(0.8, "", "Степень влажности у сваи", "Saturation at a pile", CEMENT_GUIDE.at("4.5")),
)
def soaking(case: LoadTestCase, limit: Limit, enlarged: Limit, saturation: Limit) -> Breach | None:
    """Collapsible soil is soaked to three mid widths, or five with an enlarged base; around a pile, to a saturation of
    0.8. Otherwise a deviation."""
    test, remedy = case.design, Text("Продолжите замачивание.", "Go on soaking.")
    need(test, "collapsible")
    if test.on_pile:
        return _as_loaded(case, remedy, "saturation", saturation)
    least = (enlarged if test.enlarged else limit).times(need(test, "mid_width_m"), "m")
    return _as_loaded(case, remedy, "soaked_depth_m", least)


@rule(
    "test.supports",
    "Расстояние до опор",
    "Distance to the supports",
    PITS_GUIDE.at("5.6"),
    when=on_pit,
    limit=default(1.5, "", "Наименьшее расстояние, в ширинах поверху", "Least distance, in top widths"),
)
def supports(case: LoadTestCase, limit: Limit) -> Breach | None:
    """The platform's supports and the anchors are 1.5 top widths clear of the foundation. Otherwise a deviation."""
    of_pit = next((pit.top_width_m for pit, _ in case.linked(TESTED_PIT)), None)
    width = case.design.top_width_m or of_pit or need(case.design, "top_width_m")
    remedy = Text("Отодвиньте опоры.", "Move the supports further out.")
    return _as_loaded(case, remedy, "support_gap_m", limit.times(width, "m"))


@rule(
    "test.pile_age",
    "Возраст сваи",
    "Age of the pile",
    CEMENT_GUIDE.at("4.1"),
    when=on_pile,
    limit=default(28, "days", "Наименьший возраст", "Least age"),
)
def pile_age(case: LoadTestCase, limit: Limit) -> Breach | None:
    """The pile is 28 days old when loading begins, or at the latest reading before that: by its own journal, or else as
    the preparation states. Otherwise a deviation."""
    remedy = Text("Испытывайте сваю не раньше этого срока.", "Test the pile no sooner than that.")
    first = _first_load(case) or next((point.entry for point in reversed(case.record.points)), None)
    for _, finishes in case.linked(TESTED_PILE):
        if finishes and first:
            age = in_days(first.at - finishes[-1].at)
            what = Text("Возраст сваи", "The pile's age")
            return out_of_bounds(DEVIATION, what, age, at_least(limit), remedy, [finishes[-1], first])
    return _as_loaded(case, remedy, "pile_age_days", limit)


@rule(
    "test.pile_place",
    "Место испытания сваи",
    "Place of a pile's test",
    CEMENT_GUIDE.at("4.4"),
    when=on_pile,
    limit=default(5, "m", "Наибольшее расстояние до здания", "Furthest from the building"),
)
def pile_place(case: LoadTestCase, limit: Limit) -> Breach | None:
    """A pile is tested within 5 m of the building, and with soaking never within its outline. Otherwise a deviation."""
    rigging = case.stated(Rigging, "building_distance_m")
    distance = need(rigging, "building_distance_m")
    if distance == 0 and need(case.design, "collapsible"):
        return Breach(
            DEVIATION,
            "Замачивать грунт в контуре здания нельзя. Испытайте сваю за его пределами.",
            "The ground within the building's outline must not be soaked. Test a pile outside it.",
            on=[rigging],
        )
    what, remedy = Text("До здания", "To the building"), Text("Испытайте сваю ближе.", "Test a pile that is nearer.")
    return out_of_bounds(DEVIATION, what, distance, at_most(limit), remedy, [rigging])
