import json

import pytest

RIVALS = "Свая;Прочность сухого, МПа;Прочность влажного, МПа\nС-1;5;4"


@pytest.mark.parametrize(
    ("kind", "file", "named", "flag", "field", "expected"),
    [
        (
            "specimens",
            "Свая;Прочность\nС-1;50",
            "--unit strength=",
            "--unit strength=kgf/cm²",
            "strength_mpa",
            [4.903325],
        ),
        ("specimens", "Свая;Прочность\nС-1;50", "--unit", "--unit MPa", "strength_mpa", [50]),
        ("specimens", RIVALS, "--column B|C=strength", "--column C=strength", "strength_mpa", [4]),
        ("load-test", "Load, kN;Settlement, mm\n1,250;4", "--decimal ,|.", "--decimal .", "load_kn", [1250]),
        (
            "levels",
            "Mark;Date;Height, m\nM1;03/04/2026;1",
            "--date-order dmy|mdy",
            "--date-order mdy",
            "at",
            ["2026-03-04T00:00:00"],
        ),
        (
            "blows",
            "Ударов;Глубина, см\n2;50\n2;90",
            "--set blows=total|series",
            "--set blows=series",
            "total_blows",
            [2, 4],
        ),
        ("elements", "№;X, м;Y, м\n7;0;0", "--type pit|pile", "--type mark", "type", ["mark"]),
        ("specimens", "Свая;Прочность, МПа\nС-1;брак\nС-2;4", "row 2, column B", "--skip-faulty", "element", ["С-2"]),
    ],
)
def test_a_flag_settles_what_the_refusal_names(run, saved, kind, file, named, flag, field, expected):
    command = "read", saved(file), "--kind", kind
    refusal = run(*command)
    assert (refusal.exit_code, refusal.stdout) == (2, "")
    assert named in refusal.stderr
    (records,) = json.loads(run(*command, *flag.split()).stdout).values()
    assert [record[field] for record in records] == expected


@pytest.mark.parametrize(
    ("named", "flag", "field", "expected"),
    [
        ("--date VALUE", "--date 2026-04-03", "at", "2026-04-03T00:00:00"),
        ("--set age_days=", "--set age_days=28", "age_days", 28),
        ("--set element=", "--set element=С-1", "element", "С-1"),
    ],
)
def test_what_the_file_lacks_is_left_out_with_a_note(run, saved, named, flag, field, expected):
    command = "read", saved("Образец;Прочность, МПа\n1;4")
    lacking = run(*command)
    assert lacking.exit_code == 0
    assert named in lacking.stderr
    assert field not in json.loads(lacking.stdout)["entries"][0]
    assert json.loads(run(*command, *flag.split()).stdout)["entries"][0][field] == expected


@pytest.mark.parametrize(
    "flag", ["--column C=strenght", "--unit strength=furlong", "--date 03/04/2026", "--kind cubes"]
)
def test_a_mistyped_answer_is_refused(run, saved, flag):
    assert run("read", saved("Свая;Прочность;Прочее\nС-1;50;1"), "--unit", "MPa", *flag.split()).exit_code == 2
