import pytest

CALCULATOR = "prewinter-moisture"


def test_a_survey_on_the_first_of_july(worked):
    # Klin: September and October over May and June.
    assert worked()["prewinter_moisture"] == pytest.approx(0.22 * (62 + 50) / (50 + 66))


def test_parts_of_months(worked):
    # 1.5 / 0.03 = 50 days. To 16 August: 1/6 of June, July, half of August. To winter: 2/3 of September, October.
    found = worked(town="dubna", survey_month=8, survey_day=16, period_days=None, filtration_m_day=0.03)
    assert found.results == pytest.approx(
        {"period_days": 50, "prewinter_moisture": 0.22 * (64 * 2 / 3 + 51) / (68 / 6 + 86 + 36.5)}
    )


def test_the_period_is_held_at_ninety_days(worked):
    found = worked(town="solnechnogorsk", survey_month=6, period_days=None, filtration_m_day=0.001)
    assert found.results == pytest.approx({"period_days": 90, "prewinter_moisture": 0.22 * 188 / 122})
    assert not found.working.remarks


def test_a_survey_as_winter_begins_stands(worked):
    assert worked(survey_month=10, survey_day=31)["prewinter_moisture"] == 0.22


def test_another_region(worked):
    assert worked(town=None, survey_rain_mm=100, autumn_rain_mm=120)["prewinter_moisture"] == 0.264


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"survey_month": 5}, "survey_month"),
        ({"survey_month": 11}, "survey_month"),
        ({"period_days": 91}, "period_days"),
        ({"filtration_m_day": 0.1}, "filtration_m_day"),
        ({"autumn_rain_mm": 100}, "autumn_rain_mm"),
        ({"town": None, "survey_rain_mm": 100}, "autumn_rain_mm"),
        ({"town": None, "survey_rain_mm": 10, "autumn_rain_mm": 100}, "moisture"),
    ],
)
def test_refusals(refusal, changes, place):
    assert refusal(**changes).startswith(f"{place}:")
