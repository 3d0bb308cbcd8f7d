import pytest

CALCULATOR = "frost-uplift"


def test_a_metre_of_strip(worked):
    # 0.6 · 55 · 0.8 against 0.9 · 40.
    assert worked().results == {"uplift_kn": 26.4, "holding_kn": 36, "stable": True}


@pytest.mark.parametrize(("ratio", "grip"), [(0.011, 40), (0.035, 40), (0.036, 55), (0.07, 55), (0.071, 70), (0.2, 70)])
def test_the_grip_goes_by_the_class_of_heave(step, ratio, grip):
    assert step("τ_fh", heave_ratio=ratio, roughness=1.2) == pytest.approx(1.2 * grip)


@pytest.mark.parametrize(("width", "uplift"), [(0, 44), (20, 26.4), (40, 19.8), (60, 15.4)])
def test_backfill(worked, width, uplift):
    assert worked(backfill_cm=width)["uplift_kn"] == uplift


@pytest.mark.parametrize(("load", "stable"), [(22, True), (21.99, False)])
def test_on_the_limit(worked, load, stable):
    assert worked(backfill_cm=40, dead_load_kn=load).results["stable"] is stable


def test_non_heaving_soil_is_outside_the_method(refusal):
    assert "over 0.01" in refusal(heave_ratio=0.01)
