"""The banner, the finding and the keypad ask for one thing; and a pour that would bury a fault is questioned."""

import random

import pytest

from tests.calc.sites import (
    blows,
    building,
    concreting,
    done,
    entry,
    pit,
    portion,
    precast,
    rammed,
    setting_out,
    setup,
    stone_done,
    verdict,
)

ENLARGED = pit(stone_m3=1)
LEVELLED = pit(top_level_m=100)
HALF = ENLARGED, done(), portion(volume=0.5)
WHOLE = ENLARGED, done(), portion(volume=1, fill=1)
REFUSAL = rammed(10, 2.2), rammed(12, 2.24)
OFF_CENTRE = done(offset_x_cm=15, offset_y_cm=0)
CENTRED = {"offset_x_cm": 1, "offset_y_cm": 0}
POUR_NEARBY = pit("K-2", x_m=10), concreting(of="K-2", h=-10)

# The words in which a step is asked for, by a banner or by a finding.
ASKED_BY = {
    "setting_out": ("Set it out again",),
    "setup": ("Set it up again", "Square it", "Thaw it", "You may start"),
    "blows": ("Tamp on", "cm to go", "You may start"),
    "tamping_done": ("og the finish", "new depth"),
    "pit_survey": ("measure again",),
    "portion": ("Add a portion", "Add stone", "next portion", "first portion"),
    "ramming": ("Ram to the level", "cm to go", "more blows"),
    "stone_done": ("Log the finish",),
    "concreting": ("Ready for concrete", "and concrete it"),
    "top_survey": ("Bring it to the level",),
    "review": ("supervisor", "Do not tamp"),
    "built": ("is built", "supervisor decides"),
}


def accepted(rule, *records):
    facts = next(finding.facts for finding in verdict(*records).findings if finding.rule == rule)
    return [*records, entry("decision", rule=rule, outcome="accepted", grounds="Письмо 7", facts=facts)]


def asks_for(step, *texts):
    return any(words in text.en for text in texts if text for words in ASKED_BY[step])


STATES = {
    "untouched": ([], "setup", None),
    "set up": ([setup(**CENTRED)], "blows", None),
    "set out wrongly": ([setting_out(offset_x_cm=5)], "setting_out", "pit.setting_out"),
    "set up wrongly": ([setup(rotation_deg=9)], "setup", "pit.tamper_rotation"),
    "too near a building": ([building(3)], "review", "pit.building_distance"),
    "zero reading only": ([blows(0, 0)], "blows", None),
    "stone done only": ([stone_done()], "setup", None),
    "under way": ([blows(2, 0.5)], "blows", None),
    "tamped under a bad set-up": ([setup(frost_cm=60), blows(2, 0.5)], "setup", "pit.frost"),
    "bad set-up put right": ([setup(offset_x_cm=9), blows(2, 0.5), setup(**CENTRED)], "blows", None),
    "done under a bad set-up": ([setup(rotation_deg=9), done()], "review", "pit.tamper_rotation"),
    "done on a wrong mark": ([setting_out(offset_x_cm=5), done()], "review", "pit.setting_out"),
    "short under stone": ([done(2.3), portion(), rammed(8, 2.5), stone_done()], "review", "pit.depth"),
    "done skipped": ([blows(20, 2.45)], "tamping_done", None),
    "done": ([done()], "concreting", None),
    "done twice": ([done(), done(2.48)], "concreting", None),
    "short": ([done(2.44)], "blows", "pit.depth"),
    "short, done twice": ([done(2.3), done(2.3)], "blows", "pit.depth"),
    "short, enlarged": ([ENLARGED, done(2.3)], "blows", "pit.depth"),
    "short, resumed": ([blows(18, 2.3), done(2.3), blows(20, 2.4)], "blows", "pit.depth"),
    "short, resumed to depth": ([blows(18, 2.3), done(2.3), blows(20, 2.5)], "tamping_done", None),
    "short and off centre": ([done(2.3, offset_x_cm=15)], "blows", "pit.depth"),
    "overshoot": ([blows(20, 2.56)], "review", "pit.depth"),
    "overshoot, done at design": ([blows(20, 2.7), done()], "review", "pit.depth"),
    "overshoot, then a smaller reading": ([blows(20, 2.7), blows(22, 2.5)], "review", "pit.depth"),
    "overshoot made up": ([blows(20, 2.7), portion(), rammed(8, 2.5)], "tamping_done", None),
    "overshoot made up and done": ([blows(20, 2.7), portion(), rammed(8, 2.5), done()], "concreting", None),
    "off centre": ([OFF_CENTRE], "pit_survey", "pit.centre_offset"),
    "off centre, enlarged": ([ENLARGED, OFF_CENTRE], "pit_survey", "pit.centre_offset"),
    "trimmed": ([OFF_CENTRE, entry("pit_survey", **CENTRED)], "concreting", None),
    "collapsed": ([done(walls="collapsed")], "review", "pit.walls"),
    "before stone": ([ENLARGED, done()], "portion", None),
    "ramming": ([*HALF, rammed(2, 2)], "ramming", None),
    "portion rammed": ([*HALF, rammed(8, 2.5)], "portion", None),
    "stone in": ([*WHOLE, rammed(8, 2.5)], "stone_done", None),
    "stone too deep": ([*WHOLE, rammed(8, 2.6)], "portion", "pit.depth"),
    "stone too deep, done": ([*WHOLE, rammed(8, 2.6), stone_done()], "portion", "pit.depth"),
    "stone short, done": ([*HALF, rammed(8, 2.5), stone_done()], "portion", "stone.volume"),
    "stone short, resumed": ([*HALF, rammed(8, 2.5), stone_done(), portion(2)], "ramming", None),
    "unrammed, done": ([*WHOLE, rammed(2, 2), stone_done()], "ramming", "stone.refusal"),
    "unrammed and short, done": ([*HALF, rammed(2, 2), stone_done()], "ramming", "stone.refusal"),
    "refusal": ([*WHOLE, *REFUSAL], "stone_done", None),
    "near refusal, done": ([*WHOLE, rammed(10, 2.2), rammed(12, 2.27), stone_done()], "ramming", "stone.refusal"),
    "refusal short of stone": ([*HALF, *REFUSAL], "stone_done", None),
    "refusal short of stone, done": ([*HALF, *REFUSAL, stone_done()], "review", "stone.volume"),
    "built": ([LEVELLED, done(), concreting(top_level_m=100.01)], "built", None),
    "top too high": ([LEVELLED, done(), concreting(top_level_m=100.02)], "top_survey", "pit.top_level"),
    "top brought down": (
        [LEVELLED, done(), concreting(top_level_m=100.02), entry("top_survey", top_level_m=100)],
        "built",
        None,
    ),
    "poured short": ([blows(18, 1.9), concreting()], "built", "pit.depth"),
}


@pytest.mark.parametrize(("records", "step", "rule"), STATES.values(), ids=STATES)
def test_the_banner_the_finding_and_the_step_agree(records, step, rule):
    judged = verdict(*records)
    assert judged.advice.step == step
    assert asks_for(step, judged.advice.headline, judged.advice.detail)
    if rule:
        assert asks_for(step, *(finding.message for finding in judged.findings if finding.rule == rule))


@pytest.mark.parametrize(
    ("rule", "records", "headline", "step"),
    [
        ("pit.depth", [blows(20, 2.7)], "Stop: depth reached", "tamping_done"),
        ("pit.depth", [done(2.3)], "Ready for concrete", "concreting"),
        ("pit.depth", [ENLARGED, done(2.3)], "Put in the first portion", "portion"),
        ("pit.depth", [*WHOLE, rammed(8, 2.6)], "Stop: the stone is in", "stone_done"),
        ("pit.walls", [done(walls="collapsed")], "Ready for concrete", "concreting"),
        ("pit.centre_offset", [OFF_CENTRE], "Ready for concrete", "concreting"),
        ("stone.volume", [*HALF, *REFUSAL, stone_done()], "Ready for concrete", "concreting"),
        ("pit.frost", [setup(frost_cm=60), blows(2, 0.5)], "200 cm to go, about 8 blows", "blows"),
        ("pit.blow_penetration", [blows(1, 0.5)], "200 cm to go, about 4 blows", "blows"),
        ("pit.fresh_concrete", [*POUR_NEARBY, blows(2, 0.5)], "200 cm to go, about 8 blows", "blows"),
    ],
)
def test_what_is_decided_is_not_asked_for_again(rule, records, headline, step):
    assert verdict(*records).advice.tone in ("fix", "wait")
    advice = verdict(*accepted(rule, *records)).advice
    assert (advice.headline.en, advice.step) == (headline, step)
    assert advice.detail is None or "supervisor" not in advice.detail.en


def test_a_decision_on_one_pour_does_not_allow_tamping_beside_another():
    records = accepted("pit.fresh_concrete", *POUR_NEARBY, blows(2, 0.5))
    assert "K-3" in verdict(*records, pit("K-3", x_m=-10), concreting(of="K-3", h=1)).advice.detail.en


def test_a_short_pit_is_not_tamped_on_beside_fresh_concrete():
    assert verdict(done(2.3, h=-20), *POUR_NEARBY).advice.tone == "wait"


@pytest.mark.parametrize("work", [[blows(2, 0.5)], [blows(20, 2.5)], [done(2.3)], [ENLARGED, done()], HALF])
@pytest.mark.parametrize(
    ("values", "words"),
    [({"offset_x_cm": 3.1}, "3.1 cm off centre"), ({"rotation_deg": -6}, "turned by 6°"), ({"frost_cm": 31}, "31 cm")],
)
def test_a_bad_set_up_in_mid_work_is_told_before_the_next_blow(work, values, words):
    judged = verdict(*work, setup(**values), setup())
    assert (judged.advice.headline.en, judged.advice.step) == ("Fix this before the next blow", "setup")
    assert words in judged.advice.detail.en
    assert judged.findings == verdict(*work).findings
    on_the_limits = setup(offset_x_cm=3, offset_y_cm=0, rotation_deg=-5, frost_cm=30)
    assert verdict(*work, setup(**values), on_the_limits).advice == verdict(*work).advice


def test_a_set_up_is_not_told_where_no_blow_follows_or_it_is_no_worse_than_was_accepted():
    assert verdict(done(), setup(rotation_deg=9)).advice.step == "concreting"
    records = accepted("pit.tamper_rotation", setup(rotation_deg=9), blows(2, 0.5))
    assert [verdict(*records, setup(rotation_deg=deg)).advice.step for deg in (9, 10)] == ["blows", "setup"]


def cautions(*records, kind="concreting", **settings):
    return [caution.message.en for caution in verdict(*records, **settings).advice.cautions if kind in caution.kinds]


@pytest.mark.parametrize(
    ("records", "told"),
    [
        ([], ["not tamped yet"]),
        ([blows(0, 0)], ["not tamped yet"]),
        ([blows(18, 1.9)], ["60 cm above the design; 5 cm is allowed"]),
        ([blows(18, 1.9), done(1.9)], ["60 cm above the design; 5 cm is allowed"]),
        ([blows(20, 2.449)], ["5.1 cm above"]),
        ([blows(20, 2.45)], []),
        ([ENLARGED, done()], ["Only 0 m³ of 1 m³"]),
        ([*HALF, rammed(8, 2.5)], ["Only 0.5 m³ of 1 m³"]),
        ([*HALF, rammed(2, 2), stone_done()], ["Only 0.5 m³ of 1 m³", "50 cm short of the level"]),
        ([*WHOLE, rammed(2, 2)], ["50 cm short of the level"]),
        ([*WHOLE, rammed(8, 2.45)], []),
        ([*WHOLE, *REFUSAL], []),
        ([done(walls="collapsed")], ["collapsed"]),
        ([done(walls="crumbling")], []),
        ([blows(18, 1.9), concreting()], []),
    ],
)
def test_what_a_pour_would_bury(records, told):
    given = cautions(*records)
    assert len(given) == len(told)
    assert all(words in message for words, message in zip(told, given, strict=True))


def test_a_caution_follows_the_site_s_limit_and_the_supervisor_s_decision():
    assert "3 cm is allowed" in cautions(blows(20, 2.46), limits={"pit.depth": 0.03})[0]
    assert cautions(*accepted("pit.depth", done(2.3))) == []


@pytest.mark.parametrize(("offset", "count"), [(5, 0), (5.1, 1), (15, 1)])
def test_a_precast_footing_is_asked_about_a_smaller_offset(offset, count):
    records = [done(offset_x_cm=offset, offset_y_cm=0)]
    assert (len(cautions(*records, kind="precast")), len(cautions(*records))) == (count, offset > 10)


def any_journal(dice):
    def depth():
        return dice.choice([0, 0.5, 1.9, 2.3, 2.45, 2.5, 2.5, 2.5, 2.7])

    def offsets():
        return {"offset_x_cm": dice.choice([0, 2, 7, 15]), "offset_y_cm": 0}

    makers = [
        lambda: setup(**dice.choice([{}, offsets(), {"frost_cm": 60, "thawed": dice.random() < 0.5}])),
        lambda: blows(dice.choice([0, 12, 20, 22]), depth(), finishing=dice.random() < 0.2),
        lambda: done(depth(), **dice.choice([{}, offsets()])),
        lambda: entry("pit_survey", **offsets()),
        lambda: portion(dice.randint(1, 2)),
        lambda: rammed(dice.choice([0, 2, 10, 12]), dice.choice([2.2, 2.24, depth()]), dice.randint(1, 2)),
        stone_done,
    ]
    return [dice.choice([pit(), ENLARGED]), *(dice.choice(makers)() for _ in range(dice.randint(0, 7)))]


@pytest.mark.parametrize("seed", range(4))
def test_any_journal_has_a_step_and_a_caution_for_each_deviation_that_a_foundation_would_bury(seed):
    dice = random.Random(seed)
    for _ in range(60):
        records, cover = any_journal(dice), dice.choice([concreting, precast])()
        before, after = verdict(*records), verdict(*records, cover)
        told = [caution for caution in before.advice.cautions if cover["kind"] in caution.kinds]
        buried = [finding for finding in after.findings if finding.is_open]
        assert before.advice.step in ASKED_BY, records
        assert len(told) >= len(buried), records
        assert buried or all("not tamped" in c.message.en or "Only 0 m³" in c.message.en for c in told), records
        assert before.advice.headline.en != "Ready for concrete" or not cautions(*records), records
