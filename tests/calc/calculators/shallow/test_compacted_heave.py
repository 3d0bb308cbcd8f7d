import pytest

CALCULATOR = "compacted-heave"


def test_a_tamped_pit(worked):
    # ν = 0.16 + 0.16 · 1.5 / 0.8 = 0.46. Faces: 0.7 · 1.4 · 55 · 4 · 0.54106 · 0.8 = 93.32.
    # K_a = 0.75 − 0.6 · 0.21 = 0.624; P_r = 0.624 · 1.6 · 0.7 / 0.16 · 70 = 305.76; N_п = 93.32 + 48.92.
    # h_fp = 48.3 (1 − 100 / 142.24).
    pit = worked()
    found = [
        pit[name] for name in ("free_heave_mm", "base_heave_mm", "heave_pressure_kpa", "heave_force_kn", "heave_mm")
    ]
    assert found == pytest.approx([105, 48.3, 305.76, 142.24, 14.34], abs=0.01)
    assert pit.results["heave_allowed"] is True


def test_a_metre_of_trench(worked):
    # 0.7 · 1.4 · 55 · 2 · 0.8 + 0.5 · (2 · 0.35 · 0.7 / 0.4 · 70) · 0.4.
    assert worked(layout="strip", compaction_factor=0.5)["heave_force_kn"] == pytest.approx(86.24 + 17.15)


@pytest.mark.parametrize(("angle", "share"), [(5, 0.385), (7.5, 0.4225), (10, 0.46)])
def test_the_angle(step, angle, share):
    assert step("ν", face_angle_deg=angle) == pytest.approx(share)


@pytest.mark.parametrize(("load", "heave", "allowed"), [(0, 48.3, False), (143, 0, True)])
def test_the_load(worked, load, heave, allowed):
    results = worked(service_load_kn=load).results
    assert (results["heave_mm"], results["heave_allowed"]) == (heave, allowed)


def test_without_the_figure_there_is_no_verdict(worked):
    assert not {"heave_mm", "heave_allowed"} & worked(shear_resistance_kpa=None).results.keys()


def test_frost_from_the_base_down_to_where_it_rises_with_the_ground(worked, step, refusal):
    assert worked(frost_depth_m=0.8, shear_resistance_kpa=None)["heave_force_kn"] == pytest.approx(93.32, abs=0.01)
    assert step("ν", frost_depth_m=4.2) == 1
    assert all(refusal(frost_depth_m=depth).startswith("frost_depth_m") for depth in (0.79, 4.21))
