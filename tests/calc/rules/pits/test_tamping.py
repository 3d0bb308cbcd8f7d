import pytest

from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    WARNING,
    blows,
    done,
    facts,
    finding,
    missing,
    outcome,
    pit,
    portion,
    rammed,
)


class TestDepth:
    @pytest.mark.parametrize(
        ("depth", "expected"),
        [
            (2.449, DEVIATION),
            (2.45, PASSED),
            (2.5, PASSED),
            (2.55, PASSED),
            (2.551, DEVIATION),
            ([2.5, 2.6], PASSED),
            ([2.5, 2.61], DEVIATION),
        ],
    )
    def test_within_5_cm(self, depth, expected):
        assert outcome("pit.depth", done(depth)) == expected

    @pytest.mark.parametrize("depth", [1.25, 1.15, 1.1 + 0.05 + 0.1])
    def test_binary_noise_does_not_fail_a_value_on_the_limit(self, depth):
        assert outcome("pit.depth", pit(depth_m=1.2), done(depth)) == PASSED

    def test_overshoot_shows_before_the_pit_is_finished(self):
        assert missing("pit.depth", blows(20, 2.55)) == "Tamping done"
        assert facts(finding("pit.depth", blows(18, 2.4), blows(20, 2.58))) == (0.08, 0.05, "m", [1])

    def test_tamping_on_mends_a_shallow_pit(self):
        assert "20 cm above the design" in finding("pit.depth", done(2.3)).message.en
        assert outcome("pit.depth", done(2.3), blows(22, 2.5), done(2.5)) == PASSED

    def test_a_new_portion_mends_an_overshoot(self):
        overshot = done(), portion(), rammed(8, 2.6)
        assert finding("pit.depth", *overshot).message.en.endswith("Add a portion.")
        assert outcome("pit.depth", *overshot, portion(2)) == PASSED

    @pytest.mark.parametrize(("depth", "expected"), [(2.85, PASSED), (2.86, DEVIATION)])
    def test_stone_may_go_to_a_deeper_ramming_level(self, depth, expected):
        assert outcome("pit.depth", pit(stone_m3=1, ram_depth_m=2.8), done(), portion(), rammed(9, depth)) == expected

    def test_the_pit_itself_may_not(self):
        assert outcome("pit.depth", pit(stone_m3=1, ram_depth_m=2.8), blows(20, 2.7)) == DEVIATION

    def test_two_faults_make_one_finding(self):
        assert facts(finding("pit.depth", done(2.3), portion(), rammed(6, 2.62))) == (0.2, 0.05, "m", [0, 2])
        assert "rammed 12 cm below" in finding("pit.depth", done(2.3), portion(), rammed(6, 2.62)).message.en


class TestBlowPenetration:
    """0.15 of 2.5 m is 0.375 m a blow."""

    @pytest.mark.parametrize(
        ("readings", "expected"),
        [
            ([blows(1, 0.374)], PASSED),
            ([blows(1, 0.375)], PASSED),
            ([blows(1, 0.376)], DEVIATION),
            ([blows(2, 0.4), blows(4, 1.15)], PASSED),
            ([blows(2, 0.4), blows(4, 1.151)], DEVIATION),
            ([blows(3, 1.125)], NOT_CHECKED),
            ([blows(3, 1.126)], DEVIATION),
            ([blows(2, 0.4), blows(2, 1.5)], NOT_CHECKED),
            ([blows(2, 0.4), blows(4, 0.1), blows(5, 0.5)], DEVIATION),
            ([blows(2, 0.4), done(), portion(), rammed(1, 2.4)], PASSED),
            ([], NOT_CHECKED),
        ],
    )
    def test_lowering_per_blow(self, readings, expected):
        assert outcome("pit.blow_penetration", *readings) == expected

    def test_the_limit_is_a_share_of_the_depth(self):
        assert outcome("pit.blow_penetration", pit(depth_m=0.8), blows(1, 0.13)) == DEVIATION

    def test_the_worst_step_is_quoted_and_every_bad_one_named(self):
        readings = blows(1, 0.4), blows(2, 0.6), blows(3, 0.8), blows(4, 1.3)
        assert facts(finding("pit.blow_penetration", *readings)) == (0.5, 0.375, "m", [0, 2, 3])

    def test_what_is_missing_is_named(self):
        assert missing("pit.blow_penetration") == "Reading"
        assert missing("pit.blow_penetration", blows(5, 1)) == "Readings in order, at most 2 blows apart"


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        ([blows(2, 0.4), blows(3, 0.4)], PASSED),
        ([blows(2, 0.4), blows(2, 0.5)], WARNING),
        ([blows(2, 0.4), blows(4, 0.399)], WARNING),
        ([blows(4, 0.7, h=1), blows(2, 0.4)], PASSED),
        ([blows(20, 2.5), portion(), rammed(2, 1.7)], PASSED),
        ([blows(20, 2.5), portion(), rammed(2, 1.69)], WARNING),
        ([done(), portion(), rammed(8, 2.5), portion(2), rammed(2, 1.9, 2)], PASSED),
        ([done()], NOT_CHECKED),
    ],
)
def test_the_count_rises_and_the_depth_does_not_lessen(records, expected):
    assert outcome("pit.reading_order", *records) == expected


def test_the_pair_after_a_bad_one_starts_from_its_second_reading():
    found = finding("pit.reading_order", blows(2, 0.4), blows(4, 1.7), blows(6, 0.9), blows(8, 1.1))
    assert facts(found) == (None, None, "", [1, 2])


@pytest.mark.parametrize(
    ("trial", "records", "expected"),
    [
        (True, [blows(1, 0.2), blows(3, 0.5)], PASSED),
        (True, [blows(3, 0.5)], WARNING),
        (True, [blows(2, 0.4), done(), portion(), rammed(8, 2.5)], PASSED),
        (True, [], NOT_CHECKED),
        (False, [blows(9, 1)], NOT_APPLIED),
    ],
)
def test_a_trial_pit_is_read_every_two_blows(trial, records, expected):
    assert outcome("pit.reading_interval", pit(trial=trial), *records) == expected


def test_the_longest_interval_is_quoted():
    found = finding("pit.reading_interval", pit(trial=True), blows(2, 0.4), blows(7, 1), blows(9, 1.2))
    assert facts(found) == (5, 2, "", [0, 1])


class TestDropHeight:
    @pytest.mark.parametrize(("drop", "expected"), [(2.99, WARNING), (3, PASSED), (8, PASSED), (8.01, WARNING)])
    def test_on_the_pit(self, drop, expected):
        assert outcome("pit.drop_height", blows(2, 0.4, drop_m=drop)) == expected

    @pytest.mark.parametrize(
        ("walls", "drop", "expected"),
        [
            ("intact", 3.99, WARNING),
            ("intact", 4, PASSED),
            ("intact", 8, PASSED),
            ("intact", 8.01, WARNING),
            (None, 3.5, WARNING),
            ("crumbling", 3, PASSED),
            ("crumbling", 2.99, WARNING),
            ("collapsed", 3, PASSED),
        ],
    )
    def test_on_stone(self, walls, drop, expected):
        assert outcome("pit.drop_height", done(walls=walls), portion(), rammed(2, 2, drop_m=drop)) == expected

    def test_crumbling_walls_never_call_for_a_higher_drop(self):
        records = done(walls="crumbling"), portion(), rammed(2, 2, drop_m=4)
        assert outcome("pit.drop_height", *records, limits={"pit.drop_height.min": 5}) == PASSED

    def test_a_finishing_blow_is_exempt_and_proves_nothing(self):
        light = blows(21, 2.5, drop_m=1, finishing=True)
        assert outcome("pit.drop_height", blows(20, 2.48, drop_m=5), light) == PASSED
        assert outcome("pit.drop_height", light) == NOT_CHECKED

    def test_a_blank_drop_is_the_one_before_and_with_none_before_stops_a_pass(self):
        assert outcome("pit.drop_height", blows(2, 0.4, drop_m=5), blows(4, 0.7)) == PASSED
        assert missing("pit.drop_height", blows(2, 0.4), blows(4, 0.7, drop_m=5)) == "Reading: Drop height"
        found = finding("pit.drop_height", blows(2, 0.4, drop_m=10), blows(4, 0.7), blows(6, 1, drop_m=2.5))
        assert facts(found) == (10, 8, "m", [0, 2])


@pytest.mark.parametrize(
    ("socket", "x", "y", "expected"),
    [
        (False, 7.2, 9.5, PASSED),
        (False, 7.2, -9.6, PASSED),
        (False, 7.2, 9.7, DEVIATION),
        (True, -3.6, 4.8, PASSED),
        (True, 3.6, 4.9, DEVIATION),
        (False, 12, None, NOT_CHECKED),
        (False, 12.1, None, DEVIATION),
    ],
)
def test_centre_offset_is_a_share_of_the_top_width(socket, x, y, expected):
    records = pit(top_width_m=1.2, socket=socket), done(offset_x_cm=x, offset_y_cm=y)
    assert outcome("pit.centre_offset", *records) == expected


def test_trimming_the_walls_mends_an_offset():
    off = done(offset_x_cm=9, offset_y_cm=12)
    assert facts(finding("pit.centre_offset", off)) == (15, 10, "cm", [0])
    assert outcome("pit.centre_offset", off, done(offset_x_cm=3, offset_y_cm=4)) == PASSED


@pytest.mark.parametrize(
    ("walls", "expected"), [("intact", PASSED), ("crumbling", WARNING), ("collapsed", DEVIATION), (None, DEVIATION)]
)
def test_walls_as_last_stated(walls, expected):
    assert outcome("pit.walls", done(walls="collapsed"), done(walls=walls)) == expected


def test_walls_name_their_entry_or_its_gap():
    assert facts(finding("pit.walls", blows(20, 2.5), done(walls="crumbling"))) == (None, None, "", [1])
    assert missing("pit.walls", done()) == "Tamping done: Walls"
