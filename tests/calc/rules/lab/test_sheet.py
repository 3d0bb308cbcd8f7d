import pytest

from tests.calc.rules.lab.records import DAY, POURED, core, cube, pile, pile_done, taken, zone_sample
from tests.calc.sites import PASSED, after, entry, outcome, verdict


def pile_sheet(*records, **settings):
    return verdict(pile(), *records, of="P-1", **settings).sheet


def titled(parts, title):
    return next(part for part in parts if part.title.en == title)


def rows(sheet, title="Specimens"):
    return [[*(getattr(cell, "en", cell) for cell in row.cells), row.state] for row in titled(sheet.tables, title).rows]


class TestCores:
    @pytest.mark.parametrize(
        ("specimen", "conversion", "counted", "state"),
        [
            (core(5), "5 MPa × 1 (cube 150)", 5, "passed"),
            (core(load_kn=50, size_mm=100), "50 kN / 100 cm² = 5 MPa × 0.8 (cube 100)", 4, "failed"),
            (core(strength_kgf_cm2=60), "60 kgf/cm² = 5.88 MPa × 1 (cube 150)", 5.88, "passed"),
            (core(6, 28, size_mm=70), "6 MPa × 0.75 (cube 70) × 1.5 (forecast)", 6.75, "open"),
            (core(6, size_mm=80, size_factor=0.9), "6 MPa × 0.9 (the lab's)", 5.4, "passed"),
            (core(3, 3, curing="steamed"), "3 MPa × 1 (cube 150), steamed", 3, "open"),
            (core(6, shape="cylinder", size_mm=50, height_mm=100), "6 MPa, no factor (cylinder 50 × 100)", None, None),
            (core(50), "50 MPa × 1 (cube 150)", None, None),
        ],
    )
    def test_each_conversion_is_shown(self, specimen, conversion, counted, state):
        ((_, _, said, value, _, shown),) = rows(pile_sheet(specimen))
        assert (said, value, shown) == (conversion, counted, state)

    @pytest.mark.parametrize("mpa", [4.9, 4.903, 4.9033, 4.90333, 4.904, 4.91])
    def test_rounding_never_contradicts_the_state(self, mpa):
        ((*_, counted, needed, _),) = rows(pile_sheet(core(mpa)))
        assert counted >= needed if mpa > 4.903325 else counted < needed

    def test_the_chart(self):
        sheet = pile_sheet(core(3, 3, curing="steamed"), core(4, 28), core(4.5))
        chart = titled(sheet.charts, "Strength against the grade")
        assert [line.pieces for line in chart.series] == [[[(90, 4.5)]], [[(3, 3), (28, 6)]]]
        assert [guide.low for guide in chart.guides] == pytest.approx([4.903325, 2.4516625], abs=1e-6)
        assert chart.flagged == [(90, 4.5)]

    @pytest.mark.parametrize(
        ("specimens", "said"), [([core(4, 28)], True), ([core(4, 28), core(5)], False), ([], False)]
    )
    def test_early_results_are_called_preliminary(self, specimens, said):
        assert any("preliminary" in remark.en for remark in pile_sheet(*specimens).remarks) == said

    def test_a_waiting_specimen_is_listed_and_its_draft_closes_it(self):
        records = pile_done(), taken(day=10, label="A", size_mm=100, depth_m=1.5)
        sheet = pile_sheet(*records, as_of=90 * DAY)
        assert rows(sheet, "Awaiting their test") == [["A", "cube 100", 1.5, after(90 * DAY), "open"]]
        (draft,) = (draft for draft in sheet.drafts if draft["kind"] == "specimen")
        assert draft == {
            "kind": "specimen",
            "label": "A",
            "shape": "cube",
            "size_mm": 100,
            "depth_m": 1.5,
            "age_days": 90,
        }
        result = entry(**draft, of="P-1", h=90 * DAY, strength_mpa=7)
        assert {outcome(rule, pile(), *records, result) for rule in ("core.due", "core.strength")} == {PASSED}


class TestCubes:
    def test_the_means_and_the_guides(self):
        sheet = verdict(*POURED, cube(14, 7), cube(17), cube(19)).sheet
        assert rows(sheet)[3:] == [
            ["Mean", 7, "1 tested, 70 % of the design", 14, 20, "open"],
            ["Mean", 28, "2 tested, 90 % of the design", 18, 20, "failed"],
        ]
        chart = titled(sheet.charts, "Strength of the concrete")
        assert ([guide.low for guide in chart.guides], chart.flagged) == ([20, 14], [(28, 18)])

    def test_with_no_design_strength_they_are_only_listed(self):
        assert rows(verdict(cube(14, 7)).sheet) == [["1", 7, "14 MPa × 1 (cube 150)", 14, None, None]]


def test_the_compacted_zone():
    beneath = zone_sample(2.75), zone_sample(3, 1.6), zone_sample(3.25, 1.5), zone_sample(3.5, 1.6)
    sheet = verdict(*beneath, zone_sample(2, offset=0.9), zone_sample(2, 1.5, offset=1.2)).sheet
    assert {shown.name: shown.value for shown in sheet.figures}.items() >= {
        "zone_depth": 0.5,
        "zone_radius": 0.9,
    }.items()
    profile = titled(sheet.charts, "Density under the bottom")
    assert profile.series[0].pieces == [[(1.7, 2.75), (1.6, 3), (1.5, 3.25), (1.6, 3.5)]]
    assert [(guide.axis, guide.low) for guide in profile.guides] == [("x", 1.55)]
    _, loose, wall = titled(sheet.charts, "Compacted zone").series
    assert (loose.pieces, wall.pieces) == ([[(0, 3.25), (1.2, 2)]], [[(0.5, 0), (0.3, 2.5), (0, 2.5)]])
