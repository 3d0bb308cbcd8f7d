import pytest

from tests.calc.sites import (
    DEVIATION,
    SECOND,
    after,
    blows,
    building,
    concreting,
    done,
    outcome,
    pit,
    portion,
    precast,
    rammed,
    section,
    setup,
    stone_done,
    verdict,
)

ENLARGED = pit(stone_m3=1)
ONE_PORTION = ENLARGED, done(), portion(volume=1)
HALF_THE_STONE = ENLARGED, done(), portion(volume=0.4)
POUR_NEARBY = pit("K-2", x_m=10), concreting(of="K-2", h=-10)
OPEN_NEXT_DOOR = pit("K-2", x_m=1.5), done(of="K-2", h=-10)


def advice(*records, **settings):
    return verdict(*records, **settings).advice


def says(given, tone, headline, detail):
    """`detail` is a part of the second line, or None where there must be none."""
    assert (given.tone, given.headline.en) == (tone, headline)
    assert given.detail is None if detail is None else detail in given.detail.en


@pytest.mark.parametrize(
    ("records", "tone", "headline", "detail"),
    [
        ([], "go", "You may start", "250 cm"),
        ([setup(rotation_deg=9)], "fix", "Do not start", "Square it"),
        ([setup(rotation_deg=9), setup(rotation_deg=1)], "go", "You may start", "250 cm"),
        ([building(3)], "fix", "Do not start", "B-1"),
        (POUR_NEARBY, "wait", "Wait: fresh concrete nearby", "K-2"),
        (OPEN_NEXT_DOOR, "wait", "Wait: alternate pits", "K-2"),
    ],
)
def test_before_tamping(records, tone, headline, detail):
    says(advice(*records), tone, headline, detail)


@pytest.mark.parametrize(
    ("records", "tone", "headline", "detail"),
    [
        ([blows(18, 2.22), blows(20, 2.32)], "go", "18 cm to go, about 3 blows", None),
        ([blows(18, 2.3), blows(20, 2.4)], "go", "10 cm to go, about 1 blow", None),
        ([blows(18, 2.3), blows(20, 2.3)], "go", "20 cm to go", None),
        ([blows(9, 2.2), blows(10, 2.4)], "go", "10 cm to go, about 1 blow", "would overshoot"),
        ([blows(2, 0.5, drop_m=9)], "go", "200 cm to go, about 8 blows", "Lower the drop"),
        ([blows(2, 0.5, drop_m=9), blows(4, 1, drop_m=6)], "go", "150 cm to go, about 6 blows", None),
        ([blows(1, 0.5)], "fix", "Too much per blow: lower the drop", "200 cm to go"),
        ([blows(1, 0.5), blows(2, 0.7)], "go", "180 cm to go, about 9 blows", None),
        ([blows(2, 0.5), blows(4, 0.4)], "fix", "Check the reading", "depth lessened"),
        ([blows(20, 2.45)], "stop", "Stop: depth reached", "last blow from 1 m"),
        ([blows(20, 2.55)], "stop", "Stop: depth reached", "last blow from 1 m"),
        ([blows(9, 2), blows(10, 2.5)], "stop", "Stop: depth reached", "last blow from 1 m"),
        ([blows(20, 2.48), blows(21, 2.5, finishing=True)], "stop", "Stop: depth reached", "Log the finish"),
        ([blows(20, 2.56)], "fix", "Stop: 6 cm too deep", "tell the supervisor"),
        ([building(3), blows(2, 0.5)], "fix", "Deviation; 200 cm to go", "Do not tamp"),
        ([setup(frost_cm=60), blows(2, 0.5)], "fix", "Deviation; 200 cm to go", "Thaw it"),
        ([*POUR_NEARBY, blows(2, 0.5)], "wait", "Wait: fresh concrete nearby", "K-2"),
        ([*POUR_NEARBY, blows(1, 0.5)], "wait", "Wait: fresh concrete nearby", "K-2"),
        ([*OPEN_NEXT_DOOR, blows(2, 0.5)], "wait", "Wait: alternate pits", "K-2"),
        ([*OPEN_NEXT_DOOR, blows(2, 0.5, h=-20)], "go", "200 cm to go, about 8 blows", None),
    ],
)
def test_while_tamping(records, tone, headline, detail):
    says(advice(*records), tone, headline, detail)


@pytest.mark.parametrize(
    ("records", "tone", "headline", "detail"),
    [
        ([ENLARGED, done()], "go", "Put in the first portion", "1 m³"),
        ([ENLARGED, blows(1, 0.5), done()], "go", "Put in the first portion", "1 m³"),
        ([ENLARGED, done(2.3)], "fix", "Fix this before the stone", "Tamp on"),
        ([ENLARGED, done(h=-20), *POUR_NEARBY], "wait", "Wait: fresh concrete nearby", "K-2"),
        ([ENLARGED, done(), rammed(2, 2)], "fix", "Check the portion's entry", "Log it"),
        ([ENLARGED, done(), rammed(2, 2), portion()], "fix", "Check the portion's entry", "Correct its time"),
        (ONE_PORTION, "go", "80 cm to go", None),
        ([*ONE_PORTION, rammed(2, 2)], "go", "50 cm to go, about 3 blows", None),
        ([*ONE_PORTION, rammed(2, 1.5)], "fix", "Check the reading", "depth lessened"),
        ([*ONE_PORTION, rammed(8, 2.45)], "stop", "Stop: the stone is in", "Log the finish"),
        ([*HALF_THE_STONE, rammed(8, 2.45)], "stop", "Stop: add the next portion", "0.6 m³"),
        ([*ONE_PORTION, rammed(8, 2.6)], "fix", "Stop: 10 cm too deep", "Add a portion"),
        ([*ONE_PORTION, rammed(10, 2.2), rammed(12, 2.24)], "stop", "Refusal", "2 cm a blow"),
        ([*ONE_PORTION, rammed(10, 2.2), rammed(12, 2.27)], "go", "Near refusal: two more blows", "3.5 cm a blow"),
        ([*HALF_THE_STONE, rammed(10, 2.2), rammed(12, 2.24)], "fix", "Refusal, but stone is short", "0.6 m³"),
        ([*ONE_PORTION, rammed(10, 2.2), rammed(12, 2.27), *POUR_NEARBY], "wait", "Wait: fresh concrete nearby", "K-2"),
        ([*ONE_PORTION, rammed(2, 2), building(3)], "fix", "Deviation; 50 cm to go", "Do not tamp"),
    ],
)
def test_while_ramming_stone(records, tone, headline, detail):
    says(advice(*records), tone, headline, detail)


@pytest.mark.parametrize(
    ("records", "now", "tone", "headline", "detail"),
    [
        ([done()], 1, "go", "Ready for concrete", None),
        ([done(walls="crumbling")], 1, "go", "Ready for concrete", "Clear loose soil"),
        ([setup(air_temp_c=-5), done()], 1, "go", "Ready for concrete", "unfrozen"),
        ([done(walls="collapsed")], 60, "fix", "The supervisor must decide", "Do not concrete"),
        ([*HALF_THE_STONE, rammed(8, 2.5), stone_done()], 1, "fix", "Fix this before concrete", "Add stone"),
        ([done()], 25, "fix", "Concreting is overdue", "over 24 h"),
        ([done()], 49, "fix", "Concreting is overdue", "over 48 h"),
        ([done(), concreting(h=30)], 30, "done", "The foundation is built", None),
        ([done(), concreting(grade=100)], 1, "fix", "Built, with deviations", "M100"),
    ],
)
def test_around_concreting(records, now, tone, headline, detail):
    says(advice(*records, as_of=now), tone, headline, detail)


def test_deadlines_come_with_the_advice():
    assert advice(done()).until == after(24)
    assert advice(ENLARGED, setup(air_temp_c=-5), done()).until == after(4)
    assert advice(ENLARGED, setup(air_temp_c=5), done()).until is None


def test_a_wait_lasts_until_the_last_concrete_has_cured():
    records = *POUR_NEARBY, pit("K-3", x_m=-10), concreting(of="K-3")
    waiting = verdict(*records, as_of=72 - SECOND)
    assert (waiting.advice.tone, waiting.advice.until, waiting.recheck_at) == ("wait", after(72), after(72))
    assert "K-3" in waiting.advice.detail.en
    assert advice(*records, as_of=72).tone == "go"


def test_a_pit_started_out_of_turn_may_go_on_once_its_neighbour_has_cured():
    records = *OPEN_NEXT_DOOR, blows(2, 0.5), precast(of="K-2", h=1)
    assert advice(*records, as_of=72).until == after(73)
    assert advice(*records, as_of=73).tone == "go"
    assert outcome("pit.alternate_order", *records, as_of=73) == DEVIATION


@pytest.mark.parametrize(("count", "words"), [(1, "1 удара"), (3, "3 ударов"), (11, "11 ударов"), (21, "21 удара")])
def test_the_russian_count_agrees_with_its_noun(count, words):
    depth = 2.45 - count * 0.02
    assert advice(blows(10, depth - 0.02), blows(11, depth)).headline.ru.endswith(f"около {words}")


def test_only_pits_get_advice():
    assert advice(section(), of="S-1") is None
