import pytest

from calc.calculators import CALCULATORS
from tests.api.documents.papers import pages_of
from tests.api.support import ok, on_one_database, problems

pytestmark = on_one_database

APPENDIX_III = CALCULATORS["enlarged-base"].example


def test_the_list_describes_each_calculator(server):
    shelf = ok(server["viewer"].get("/calculators"))
    assert list(shelf["calculators"]) == list(CALCULATORS)
    assert shelf["technical"]["kn"] == ["tf", 9.80665]
    described = shelf["calculators"]["enlarged-base"]
    required = {field["name"]: field["required"] for field in described["fields"]}
    assert (required["stone_m3"], required["point_m"], described["assumed"]) == (True, False, {"point_m": 0})


def test_it_works_in_both_systems_and_stores_nothing(server):
    before = server.everything()["entry"]
    answer = ok(server["viewer"].post("/calculators/enlarged-base", json=APPENDIX_III))
    assert (answer["results"]["allowed_load_kn"], answer["results"]["carries"]) == (
        pytest.approx(942.4, abs=0.1),
        False,
    )
    assert answer["working"]["tf"]["lines"][-1]["result"]["en"] == "110\xa0tf > 96.1\xa0tf"
    assert answer["working"]["si"]["lines"][-1]["state"] == "failed"
    assert server.everything()["entry"] == before


def test_refusals_name_their_place(server):
    post = server["viewer"].post
    assert problems(post("/calculators/pile", json={}), 404) == {"name": "there is no calculator 'pile'"}
    for path in ("/calculators/enlarged-base", "/calculators/enlarged-base/sheet"):
        assert "table 6" in problems(post(path, json=APPENDIX_III | {"depth_m": 4}), 422)["depth_m"]


def test_a_large_plan_is_worked_and_refused_as_a_small_one_is(server):
    small = CALCULATORS["added-settlement"].example
    large = small | {"points": small["points"] + [{"x_m": 20 + n, "y_m": 0} for n in range(40)]}

    def post(inputs):
        return server["viewer"].post("/calculators/added-settlement", json=inputs)

    assert ok(post(large))["results"]["settlements_mm"][:4] == ok(post(small))["results"]["settlements_mm"]
    assert list(problems(post(large | {"points": [*large["points"], {"x_m": 1}]}), 422)) == ["points[44].y_m"]


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("", ["Расчёт: Несущая способность", "min(0,55 · ∛1,5; 0,7) = 0,6296 м", "2.31 (13)", "942,5 кН", "Проверил"]),
        ("?units=tf&lang=en", ["Calculation: Capacity", "110 tf > 96.1 tf", "has not been compared", "Checked by"]),
    ],
)
def test_the_sheet(server, query, words):
    response = server["viewer"].post(f"/calculators/enlarged-base/sheet{query}", json=APPENDIX_III)
    assert response.headers["content-type"] == "application/pdf"
    text = " ".join(pages_of(response.content))
    assert [word for word in words if word not in text] == []
