import json

import pytest

from calc.calculators import CALCULATORS
from tests.api.documents.papers import pages_of
from tests.api.support import refused

APPENDIX_9 = {
    **{"diameter_m": 0.8, "length_m": 8, "moisture": 0.16, "liquid_limit": 0.27},
    **{"dry_density": 1.4, "particle_density": 2.7, "cement_ratio": 0.22, "water_cement": 0.6},
}
APPENDIX_III = {
    **{"stone_m3": 1.5, "shape_ratio": 1.4, "dry_density": 1.45, "particle_density": 2.7, "moisture": 0.14},
    **{"depth_m": 2.5, "perimeter_m": 2.4, "tip_area_m2": 0.318, "slope": 0.04, "modulus_kpa": 3432.33},
    **{"subsoil_resistance_kpa": 205.94, "base_resistance_kpa": 2079.01, "side_resistance_kpa": 11.768},
}


def printed(result):
    assert (result.exit_code, result.stderr) == (0, ""), result.output
    return result.stdout.replace("\xa0", " ")


def as_json(run, *arguments):
    return json.loads(printed(run("calc", *arguments, "--format", "json")))


def test_it_lists_the_names(run):
    assert [line.split()[0] for line in printed(run("calc")).splitlines()] == list(CALCULATORS)
    assert as_json(run, "--lang", "ru")["pile-mix"] == "Состав смеси на сваю"


def test_it_lists_a_calculators_inputs(run):
    lines = [" ".join(line.split()) for line in printed(run("calc", "pile-capacity")).splitlines()]
    assert {"diameter_m Diameter of the pile, m", "grade? Grade: 35, 50, 75, 100", "thickness_m Thickness, m"} <= set(
        lines
    )


@pytest.mark.parametrize("name", CALCULATORS)
def test_each_example_can_be_saved_and_worked(run, saved, name):
    assert printed(run("calc", name, saved(as_json(run, name)))).startswith(CALCULATORS[name].title.en)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_pile_mix_has_its_promised_results(run, saved, encoding):
    results = as_json(run, "pile-mix", saved(APPENDIX_9, encoding))
    expected = {"mix_moisture": 0.321, "starter_pit_m": 1.225, "cement_t": 1.049, "grout_m3": 0.979, "water_m3": 0.475}
    assert {name: results[name] for name in expected} == pytest.approx(expected, abs=0.0006)


def test_enlarged_base_has_its_promised_results_in_si_whatever_the_workings_units(run, saved):
    expected = {"bulb_radius_m": 0.63, "compacted_density": 1.676, "compacted_radius_m": 1.167}
    in_tf = {"capacity_stone_kn": 318, "capacity_compacted_kn": 290.8, "capacity_subsoil_kn": 134.5}
    expected |= {name: tf * 9.80665 for name, tf in (in_tf | {"allowed_load_kn": 96.1}).items()}
    assert as_json(run, "enlarged-base", saved(APPENDIX_III), "--units", "tf") == pytest.approx(expected, rel=0.001)


def test_the_working_shows_formula_clause_and_numbers(run, saved):
    text = printed(run("calc", "enlarged-base", saved(APPENDIX_III), "--units", "tf", "--lang", "ru"))
    assert "Радиус уширения [2.31 (13)]:\n    r_уш = k · ∛V_щ = 0,55 · ∛1,5 = 0,6296 м" in text
    assert "min(318; 290,8; 134,5) / 1,4 = 96,1 тс" in text


def test_a_load_that_is_not_carried_is_a_result(run, saved):
    assert as_json(run, "enlarged-base", saved(APPENDIX_III | {"load_kn": 1078.73}))["carries"] is False


def test_it_writes_a_sheet(run, saved, tmp_path):
    printed(run("calc", "enlarged-base", saved(APPENDIX_III), "--units", "tf", "--out", "лист.PDF"))
    assert "96.1 tf" in " ".join(pages_of((tmp_path / "лист.PDF").read_bytes()))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (APPENDIX_III | {"depth_m": 4}, "depth_m: h_к = 4\xa0m is outside the method (table 6): it must be from 2"),
        (APPENDIX_III | {"moisture": 14}, "moisture: 14 is impossible: it must be from 0 to 1"),
        (APPENDIX_III | {"stone_m3": None}, "stone_m3: is required"),
        (APPENDIX_III | {"stone": 1}, "stone: is not a known name; did you mean stone_m3?"),
        (APPENDIX_III | {"slope": float("nan")}, "slope: must be a number"),
        ('{"slope": 0,04}', "a number takes a decimal point"),
        ([], "must be a JSON object"),
        ("", "it is empty"),
    ],
)
def test_bad_inputs_are_refused_and_no_sheet_is_written(run, saved, tmp_path, content, cause):
    assert cause in refused(run("calc", "enlarged-base", saved(content), "--out", "sheet.pdf"))
    assert not (tmp_path / "sheet.pdf").exists()


def test_bad_arguments_are_refused(run, saved):
    assert "NAME: 'pile' is unknown; use one of: " in refused(run("calc", "pile"))
    assert "lost.json: No such file" in refused(run("calc", "pile-mix", "lost.json"))
    assert "ends in .pdf" in refused(run("calc", "pile-mix", saved(APPENDIX_9), "--out", "sheet.docx"))
    assert "needs NAME and INPUT.json" in refused(run("calc", "pile-mix", "--out", "sheet.pdf"))
