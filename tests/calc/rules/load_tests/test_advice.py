import pytest

from tests.calc.rules.load_tests.records import (
    STIFF,
    ZERO,
    curve,
    decision,
    dials,
    finish,
    held,
    in_clay,
    logged,
    on_pile,
    on_pit,
    reading,
    rigging,
    verdict,
)
from tests.calc.sites import after, finding

STABLE, HOLD_20 = "Stable: add the next step", "Hold: 20 min of 60"
ENOUGH = ZERO, *held(0, 100, 1), *(r for n in range(2, 8) for r in held(60 * (n - 1), 100 * n, n))


@pytest.mark.parametrize(
    ("records", "tone", "headline", "detail"),
    [
        ([], "go", "Take the zero reading", None),
        ([ZERO], "go", "Add the first step: 100 kN", None),
        ([ZERO, *held(0, 100, 1, 20)], "wait", "Hold: 20 min of 60", None),
        (
            [ZERO, reading(0, 100, 1), reading(60, 100, 1.3)],
            "wait",
            "Hold: 0.3 mm in the last hour",
            "0.1 mm at most is stable",
        ),
        ([ZERO, *held(0, 100, 1)], "go", "Stable: add the next step", "To 200 kN"),
        ([*ENOUGH[:5], reading(120, 0, 1)], "go", "Reloading: add the next step", "To 100 kN"),
        (ENOUGH[:-2], "go", "Stable: add the next step", "To 700 kN"),
        (ENOUGH[:-1], "wait", "Hold: 0 min of 60", None),
        (ENOUGH, "stop", "Stable: the load is enough", "Unload to 500 kN"),
        ([*ENOUGH[:5], reading(120, 300, 9)], "stop", "A break at 300 kN: add no more", "Unload to 100 kN"),
        ([*ENOUGH, *held(420, 500, 6, 59)], "wait", "Unloading: hold this step", None),
        ([*ENOUGH, *held(420, 500, 6)], "go", "Unload to 300 kN", None),
        ([*ENOUGH, reading(420, 0, 3)], "stop", "Fully unloaded", "Log the finish"),
        ([*ENOUGH, finish(420)], "done", "The test is done", "The allowed load is 700 kN"),
        ([finish()], "fix", "The test is done", "These readings give no result"),
        ([ZERO, reading(0, 100, 1), reading(30, 98, 1), reading(60, 99, 1)], "go", STABLE, "To 200 kN"),
        ([ZERO, *held(0, 100, 1, 50), dials(55, 100, 0, 0, reset=True), reading(75, 100, 0)], "wait", HOLD_20, None),
        ([*ENOUGH[:3], finish(60), *ENOUGH[3:5]], "go", "Stable: add the next step", "To 300 kN"),
    ],
)
def test_the_line(records, tone, headline, detail):
    advice = verdict(on_pit(), *records).advice
    assert (advice.tone, advice.headline.en, advice.detail and advice.detail.en) == (tone, headline, detail)


@pytest.mark.parametrize(
    ("records", "headline", "rule"),
    [
        ([rigging(concrete_percent=50)], "Do not start", "test.concrete"),
        ([dials(0, 0, 0)], "Do not start", "test.gauges"),
        ([ZERO, reading(0, 100, -1)], "Check the readings", "test.direction"),
        (
            [ZERO, dials(0, 100, 1, 1, 1), dials(0, 100, 1, 1), dials(1, 100, 1)],
            "Check the readings",
            "test.gauge_missing",
        ),
        ([reading(0, 100, 1)], "Check the readings", "test.zero_reading"),
        ([ZERO, dials(0, 100, 1, 0), dials(60, 100, 1, 0)], "Check the readings", "test.gauge_agreement"),
        ([*ENOUGH[:3], *held(60, 200, 1)], "Check the readings", "test.gauge_agreement"),
        ([*curve(1, 2, 3, 4, 5, 6), finish()], "Done, with deviations", "test.max_load"),
    ],
)
def test_a_finding_becomes_the_line(records, headline, rule):
    judged = verdict(on_pit(), *records)
    message = next(found.message for found in judged.findings if found.rule == rule)
    assert (judged.advice.tone, judged.advice.headline.en, judged.advice.detail) == ("fix", headline, message)


@pytest.mark.parametrize(
    ("records", "rule"),
    [
        ([ZERO, *held(0, 100, 25)], "test.capacity"),
        ([rigging(concrete_percent=50), ZERO, *held(0, 100, 1)], "test.concrete"),
    ],
)
def test_an_open_deviation_is_told_with_the_next_step_until_it_is_decided(records, rule):
    found, advice = finding(rule, on_pit(), *records), verdict(on_pit(), *records).advice
    assert (advice.tone, advice.headline.en, advice.detail.en) == ("fix", STABLE, f"To 200 kN. {found.message.en}")
    advice = verdict(on_pit(), *records, decision(found, 61)).advice
    assert (advice.tone, advice.detail.en) == ("go", "To 200 kN")


def test_doubtful_readings_give_no_result():
    advice = verdict(on_pit(), *ENOUGH[1:], finish(420)).advice
    assert (advice.tone, advice.detail.en) == ("fix", "These readings give no result")


def test_a_pile_is_not_done_while_its_shaft_is_unknown():
    advice = verdict(on_pile(material_capacity_kn=None, firm_ground=True), *curve(2, 4, by=400), finish()).advice
    assert advice.tone == "fix"
    assert advice.detail.en.startswith("The ground allows 640 kN.")


def test_loading_goes_on_until_the_safety_factor_is_covered():
    assert verdict(in_clay(gamma_g=1.5), *STIFF).advice.detail.en == "To 800 kN"


@pytest.mark.parametrize(
    ("minutes", "limits", "due"),
    [
        (10, {}, 40),
        (45, {}, 60),
        (10, {"test.stabilisation.interval": 15}, 25),
        (10, {"test.stabilisation.minutes": 15}, 15),
    ],
)
def test_the_timer_for_the_next_reading(minutes, limits, due):
    assert verdict(on_pit(), ZERO, *held(0, 100, 1, minutes), limits=limits).advice.until == after(due / 60)


def test_the_wait_in_unloading_ends_by_itself():
    records = on_pit(), *ENOUGH, reading(420, 500, 6)
    waiting = verdict(*records)
    assert waiting.advice.until == waiting.recheck_at == after(8)
    assert verdict(*records, as_of=8).advice.headline.en == "Unload to 300 kN"


@pytest.mark.parametrize("field", ["load_kn", "load_tf", "pressure_mpa", "pressure_kgf_cm2"])
@pytest.mark.parametrize(
    "test",
    [
        on_pit(design_load_kn=437.77, ram_area_cm2=153.9),
        on_pit(design_load_kn=40, ram_area_cm2=3000),
        in_clay(gamma_g=1.5, ram_area_cm2=314),
        on_pile(firm_ground=True, gamma_g=1.7, ram_area_cm2=314),
    ],
    ids=["odd numbers", "a large ram", "a large factor", "a pile"],
)
def test_following_the_drafts_raises_no_finding(test, field):
    records, minute = [test], 0
    while (judged := verdict(*records, as_of=minute / 60)).advice.headline.en != "Fully unloaded":
        assert judged.findings == ()
        assert len(records) < 40
        if judged.advice.tone == "wait":
            minute += 60
        (draft,) = judged.sheet.drafts
        load = {field: draft[field], "ram_area_cm2": draft["ram_area_cm2"]}
        settled = round(5 * draft["load_kn"] / test["design_load_kn"], 1)
        repeated = len(records) > 1 and records[-1][field] == draft[field]
        gauges = records[-1]["gauges_mm"] if repeated else [settled, settled]
        records.append(logged("reading", minute, gauges_mm=gauges, **load))
    finished = verdict(*records, finish(minute))
    assert (finished.findings, finished.advice.tone) == ((), "done")
