import pytest

from tests.calc.rules.cement.records import (
    DAY,
    TRIAL,
    decided,
    ground,
    head_cut,
    metres,
    mixing,
    pile,
    pile_done,
    pile_setup,
    run,
    strip,
    strip_done,
    strip_setup,
)
from tests.calc.sites import SECOND, after, verdict

PILE = pile(grout_m3=0.3)
UP = mixing(3, 0)
COME_UP = "At least 100 rpm, at most 10 mm a turn"


def advice(design, *records, **settings):
    given = verdict(design, *records, of=design["code"], **settings).advice
    return given.tone, given.headline.en, given.detail and given.detail.en


def draft(design, *records):
    first = verdict(design, *records, of=design["code"]).sheet.drafts[0]
    return first["from_m"], first["to_m"], first.get("rpm")


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        ([], ("go", "You may start", "Still to pump: 300 L of grout")),
        ([mixing(0, 0)], ("go", "Down: 3 m to go", "Still to pump: 300 L of grout")),
        (metres(100), ("go", "Down: 2 m to go", "Still to pump: 200 L of grout")),
        ([mixing(0, 2.94, grout_l=285)], ("go", "Down: 0.06 m to go", None)),
        ([mixing(0, 2.95, grout_l=315)], ("stop", "Depth reached: come up", COME_UP)),
        ([mixing()], ("stop", "Depth reached: come up", f"{COME_UP}. Still to pump: 300 L of grout")),
        ([*metres(100, 100, 100), mixing(3, 2)], ("go", "Up: 2 m to go", None)),
        ([*metres(100, 100, 100), UP], ("stop", "The pile is mixed", "Log the finish")),
        ([*metres(90, 90, 90), UP], ("go", "Another pass is needed", "Still to pump: 30 L of grout")),
        ([*metres(105, 90, 105), UP], ("go", "Another pass is needed", "Add 5 L of grout at 1–2 m")),
        ([*metres(100, 100, 100), UP, pile_done()], ("done", "The pile is done", None)),
        (metres(200, 116), ("fix", "Shut off the flow", "Over the design: 16 L of grout")),
        (metres(200, 116, 4), ("fix", "Shut off the flow", "Depth reached: come up. Over the design: 20 L of grout")),
        ([*metres(110, 110, 110), mixing(3, 2)], ("go", "Up: 2 m to go", None)),
    ],
)
def test_a_pile_step_by_step(records, expected):
    assert advice(PILE, *records) == expected


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        ([pile(), pile_setup(offset_x_cm=9)], ("fix", "Do not start")),
        ([pile(), mixing(0, 1), pile_setup(ground_frozen=True)], ("fix", "Stop work")),
        ([pile(), mixing(0, 1, rpm=130)], ("fix", "Rotation: out of range")),
        ([pile(rpm_range=[60, 70]), mixing(0, 1)], ("fix", "Rotation: out of range")),
        ([pile(), mixing(0, 1, rpm=130), mixing(1, 2)], ("go", "Down: 1 m to go")),
        ([pile(), mixing(), mixing(3, 2, rpm=90)], ("fix", "Withdrawal: out of range")),
        ([pile(), mixing(0, 2), mixing(2, 0)], ("go", "Another pass is needed")),
        ([pile(soil="loam"), mixing(), UP], ("go", "Another pass is needed")),
        ([pile(), mixing(0, 2), pile_done()], ("fix", "Done, with deviations")),
        ([pile(), mixing(0, 2), head_cut(cut_cm=25, h=48)], ("fix", "Done, with deviations")),
        ([pile(), mixing(), UP, head_cut(cut_cm=25, h=48)], ("done", "The pile is done")),
        ([pile(), mixing(0, 2), mixing(2, 0), pile_done(), mixing(0, 2.5)], ("go", "Down: 0.5 m to go")),
        ([pile(), mixing(0, 2), mixing(2, 0), pile_done(), mixing(), UP], ("done", "The pile is done")),
        ([pile(), mixing(0, 2), pile_done(), mixing(2, 3, h=13)], ("fix", "Done, with deviations")),
        ([pile(), mixing(0, 1), mixing(0, 1)], ("fix", "The stretch does not count")),
        ([pile(), mixing(0, 1), mixing(0, 1), mixing(1, 2)], ("go", "Down: 1 m to go")),
        ([strip(), *TRIAL, strip_setup(cross_slope=0.02), run(0, 2)], ("fix", "Stop work")),
        ([strip(), *TRIAL, strip_setup(cross_slope=0.02), run(0, 2), strip_setup(cross_slope=0)], ("go", "4 m to go")),
        ([strip(), *TRIAL, run(0, 5.95)], ("stop", "The strip is mixed")),
        ([strip(), *TRIAL, run(0, 2), run(2, 4, h=DAY)], ("go", "2 m to go")),
        ([strip(), *TRIAL, run(0, 2), strip_done()], ("fix", "Done, with deviations")),
        ([strip(), *TRIAL, run(0, 2), strip_done(), run(2, 4)], ("go", "2 m to go")),
        ([strip()], ("fix", "A trial strip comes first")),
        ([strip(trial=True)], ("go", "You may start")),
        ([strip(), *TRIAL], ("go", "You may start")),
        ([strip(), *TRIAL, run(0, 2), strip_setup(auger_offset_mm=30)], ("fix", "Stop work")),
        ([strip(plasticity_index=0.14), *TRIAL, run(0, 2)], ("fix", "Speed of travel: out of range")),
        ([strip(), *TRIAL, run(0, 2)], ("go", "4 m to go")),
        ([strip(), *TRIAL, run(6, 4)], ("go", "4 m to go")),
        ([strip(), *TRIAL, run(0, 2), run(3, 6)], ("go", "1 m to go")),
        ([strip(grout_m3=1), *TRIAL, run(grout_l=949)], ("fix", "The strip is mixed, but short of volume")),
        ([strip(grout_m3=1), *TRIAL, run(grout_l=950)], ("stop", "The strip is mixed")),
        ([strip(), *TRIAL, run(), strip_done()], ("done", "The strip is done")),
    ],
)
def test_the_headline(records, expected):
    assert advice(*records)[:2] == expected


@pytest.mark.parametrize(("h", "headline"), [(12 - SECOND, "Down: 2 m to go"), (12, "The mix has set")])
def test_a_pile_that_was_left_sets(h, headline):
    assert advice(pile(), mixing(0, 1), as_of=h)[1] == headline


def test_a_lean_length_of_a_strip_is_named_before_the_finish():
    runs = run(0, 3, grout_l=330), run(3, 6, grout_l=270)
    assert advice(strip(grout_m3=0.6), *TRIAL, *runs)[2] == "Add 15 L of grout at 3–6 m"


def test_what_the_supervisor_allowed_stops_nothing_unless_it_gets_worse():
    allowed = *decided("strip.augers", strip(trial=True), strip_setup(auger_offset_mm=30), of="L-1"), run(0, 2, h=2)
    assert advice(*allowed)[1] == advice(*allowed, strip_setup(auger_offset_mm=30, h=3))[1] == "4 m to go"
    assert advice(*allowed, strip_setup(auger_offset_mm=31, h=3))[1] == "Stop work"


def test_a_pile_that_is_accepted_short_is_not_sent_down_again():
    short = pile(), mixing(0, 2), pile_done()
    assert advice(*short, mixing(2, 0, h=2))[1] == "Another pass is needed"
    assert advice(*decided("pile.depth", *short), mixing(2, 0, h=2))[1] == "The pile is done"


@pytest.mark.parametrize(
    ("h", "tone", "changes"),
    [(15 - SECOND, "go", 15), (15, "fix", 15 + 150 * DAY), (15 + 150 * DAY, "go", None)],
)
def test_no_start_from_a_month_before_the_frost_until_the_spring(h, tone, changes):
    judged = verdict(pile(), ground(frost_from="2026-07-01"), of="P-1", as_of=h)
    assert (judged.advice.tone, judged.recheck_at) == (tone, changes and after(changes))


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        ([pile()], (0, 1, None)),
        ([pile(starter_pit_m=0.6)], (0, 0.6, None)),
        ([pile(), mixing(0, 0.97, rpm=90)], (0.97, 2, 90)),
        ([pile(length_m=3.4), mixing(0, 2)], (2, 3.4, 100)),
        ([pile(), mixing(0, 1, rpm=130)], (1, 2, None)),
        ([pile(), mixing()], (3, 2, 100)),
        ([pile(), mixing(rpm=90)], (3, 2, None)),
        ([pile(length_m=4), mixing(0, 4, rpm=90)], (4, 3, 90)),
        ([pile(), mixing(rpm=90), mixing(3, 0, rpm=110)], (0, 1, 90)),
        ([strip()], (0, 2, None)),
        ([strip(), run(0, 4)], (4, 6, None)),
        ([strip(), run(6, 4.5)], (4.5, 3, None)),
        ([strip(), run(0, 2), run(3, 6)], (2, 3, None)),
        ([strip(), run(0, 3), run(3, 6)], (0, 3, None)),
    ],
)
def test_the_next_stretch(records, expected):
    assert draft(*records) == expected


@pytest.mark.parametrize(
    ("soil", "rpm", "feed", "passes"), [("sand", 60, 9, 1), ("loam", 50, 6, 2), ("loess", 90, 8, 1)]
)
@pytest.mark.parametrize(("length", "starter"), [(3, 0), (2.4, 0), (4.5, 0.8), (0.4, 0)])
def test_a_crew_that_follows_the_tablet_makes_a_clean_pile(soil, rpm, feed, passes, length, starter):
    """It pumps water on the first way down and grout on the first way up."""
    records = [pile(soil=soil, length_m=length, starter_pit_m=starter, water_m3=0.15, grout_m3=0.2)]
    turns_back = 0
    while (judged := verdict(*records, of="P-1")).advice.headline.en != "The pile is mixed":
        assert judged.advice.tone in ("go", "stop")
        assert len(records) < 30
        step = judged.sheet.drafts[0]
        start, end = step["from_m"], step["to_m"]
        turns_back += (end < start) != turns_back % 2
        turning = step.get("rpm", rpm if end > start else 100)
        share = (max(start, end, starter) - max(min(start, end), starter)) / (length - starter)
        pumped = {0: {"water_l": 150 * share}, 1: {"grout_l": 200 * share}}.get(turns_back, {})
        records.append(mixing(start, end, abs(end - start) * 1000 / feed / turning, turning, **pumped))
    made = verdict(*records, pile_done(), of="P-1")
    assert (made.findings, made.advice.tone, turns_back) == ((), "done", 2 * passes - 1)
    assert {"pile.starved", "pile.passes", "pile.depth", "pile.water_volume", "pile.grout_volume"} <= {*made.passed}


def test_a_crew_that_follows_the_tablet_makes_a_clean_strip():
    records = [strip(length_m=7, plasticity_index=0.05, grout_m3=0.7), *TRIAL]
    for _ in range(4):
        start, end, _ = draft(*records)
        records.append(run(start, end, grout_l=100 * (end - start)))
    assert advice(*records)[:2] == ("stop", "The strip is mixed")
    assert verdict(*records, strip_done(water_cement=0.55), of="L-1").findings == ()
