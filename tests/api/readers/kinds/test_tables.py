"""Each kind, as those who keep such tables lay them out."""

from datetime import datetime, time

import pytest

from tests.api.readers.tables.sheets import faults, reading, values, workbook

APRIL, MAY = "2026-04-03T00:00:00", "2026-05-05T00:00:00"


def june(*moments):
    return [f"2026-06-{moment}:00" for moment in moments]


@pytest.mark.parametrize(
    ("file", "fields", "expected"),
    [
        (
            "№;Свая;Маркировка;Дата изготовления;Дата испытания на прочность;Размеры, см;Нагрузка,"
            " кН;Прочность, кгс/см2;Rср\n"
            "1;С-1;А;03.04.2026;01.05.2026;10х10х10;49;50;55\n2;;Б;;;;59;60;",
            "element label age_days size_mm strength_mpa",
            [("С-1", "А", 28, 100, 4.903325), ("С-1", "Б", 28, 100, 5.88399)],
        ),
        (
            "No.,Pile,Core ID,Location,Date received,Date tested,Depth (m),Diameter (mm),"
            "Length (mm),L/D,Age (days),UCS (MPa),Failure mode\n"
            "1,P1,A,north,1 Apr 2026,3 Apr 2026,1.0-1.5,75,150,2,28,3.2,shear",
            "element label at depth_m shape height_mm strength_mpa",
            [("P1", "A", APRIL, 1.25, "cylinder", 150, 3.2)],
        ),
        (
            "Свая;Прочность, МПа;\n;7 сут;28 сут\nС-1;2,1;4,4\nС-2;-;4,9",
            "element age_days strength_mpa",
            [("С-1", 7, 2.1), ("С-1", 28, 4.4), ("С-2", 28, 4.9)],
        ),
        (
            "Протокол № 3 от 05.05.2026\nДата испытания: 03.04.2026\nВозраст образцов: 28 суток\n"
            "Свая;R1, МПа;R2, МПа\nС-1;4;5",
            "at age_days strength_mpa",
            [(APRIL, 28, 4), (APRIL, 28, 5)],
        ),
        (
            "Образец;Возраст;Прочность в проектном возрасте, МПа\nСвая С-1;;\n1;90;4\nСвая С-2;;\n1;90;5",
            "element strength_mpa",
            [("С-1", 4), ("С-2", 5)],
        ),
        ("Свая;Прочность, МПа\n;средняя;единичная\nС-1;4,2;4,1", "strength_mpa", [4.1]),
        (
            ";Свая;Возраст;Прочность\n;С-1;28 сут;6,4 МПа\n;С-2;4 нед;50 кгс/см2",
            "age_days strength_mpa",
            [(28, 6.4), (28, 4.903325)],
        ),
    ],
)
def test_specimens(file, fields, expected):
    assert values("specimens", file, fields) == expected


@pytest.mark.parametrize(
    "file",
    [
        "№;Марка;Дата;Отметка, м;Изменение отметки, мм\n1;М1;03.04.2026;152,310;\n2;М1;05.05.2026;152,309;-1",
        "Point,Date,Level change (mm),Level (mAOD)\nМ1,3 Apr 2026,,152.310\nМ1,5 May 2026,-1,152.309",
        "Марка;Отметка, м\nЦикл 1 от 03.04.2026;\nМ1;152,310\nЦикл 2 от 05.05.2026;\nМ1;152,309",
        "Цикл 1, 03.04.2026\nМарка;Отметка, м\nМ1;152,310\n\nЦикл 2, 05.05.2026\nМарка;Отметка, м\nМ1;152,309",
        "Марка;Цикл 1, 03.04.2026;После откопки, 05.05.2026\nМ1;152,310;152,309",
        "Марка;03.04.2026;05.05.2026\nМ1;152,310;152,309",
        "Марка;Цикл 1 03.04.2026;Цикл 2 05.05.2026;;\n;H, м;H, м;ΔH;общая\nМ1;152,310;152,309;-1;-1",
        "Марка;03.04.2026;05.05.2026;\n;м;м;мм\nМ1;152,310;152,309;-1",
        "Марка;Отметки, м;;Осадки, мм\n;03.04.2026;05.05.2026;05.05.2026\nМ1;152,310;152,309;-1",
        "Марка;Отметка, м;\nЦикл;0;1\nДата;03.04.2026;05.05.2026\nМ1;152,310;152,309",
        "Марка;Высоты и осадки;;\n;1 цикл;2 цикл;\n;03.04.2026;05.05.2026;\n;Высота, м;Высота, м;Осадка, мм\n"
        "1;2;3;4\nМ1;152,310;152,309;-1",
        workbook(
            {
                "1": [["Марка", "Отметка 03.04.2026, м"], ["М1", 152.31]],
                "2": [["Марка", datetime.fromisoformat(APRIL), 46147], ["М1", 152.31, 152.309]],
            }
        ),
        workbook(
            {day: [["Марка", "Отметка, м"], ["М1", h]] for day, h in [("03.04.2026", 152.31), ("05.05.2026", 152.309)]}
        ),
    ],
    ids=lambda file: "book" if isinstance(file, bytes) else "text",
)
def test_levels(file):
    assert values("levels", file, "element at height_m") == [("М1", APRIL, 152.31), ("М1", MAY, 152.309)]


def test_words_say_why_a_mark_was_missed():
    file = "Марка;Отметка 03.04.2026, м\nМ1;нет доступа\nМ2;уничтожена 01.04.2026"
    assert values("levels", file, "reason") == ["нет доступа", "уничтожена 01.04.2026"]


@pytest.mark.parametrize(
    "file",
    [
        "Дата;Время;Нагрузка, кН;П2, мм;П1, мм\n11.06.2026;23:30;100;2;1\nДата;Время;Нагрузка, кН;П2, мм;П1, мм\n"
        ";0:00;;4;3",
        "Дата;Время;Нагрузка, кН;П1, мм;П2, мм\n11.06.2026;23:30;100;1;2\n11.06.2026;24:00;100;3;4",
        "Дата и время;Выдержка, мин;Нагрузка, кН;П1, мм;П2, мм\n11.06.2026 23:30;30;100;1;2\n"
        "12.06.2026 00:00;60;100;3;4",
        "№ отсчёта;Дата и время;Ступень нагрузки, кН;Общая нагрузка, кН;Прогибомер 1, мм;;Прогибомер 2, мм;\n"
        ";;;;отсчёт;осадка;отсчёт;осадка\n1;11.06.2026 23:30;50;100;1;0;2;0\n2;12.06.2026 00:00;50;100;3;2;4;2",
        workbook(
            {
                "1": [
                    ["Date", "Load (kN)", "Dial 1 (mm)", "Dial 2 (mm)", "Average (mm)"],
                    [datetime.fromisoformat("2026-06-11T23:30"), 100, 1, 2, 1.5],
                    [datetime.fromisoformat("2026-06-12T00:00"), 100, 3, 4, 3.5],
                ]
            }
        ),
    ],
    ids=lambda file: "book" if isinstance(file, bytes) else "text",
)
def test_load_test_over_midnight(file):
    first, second = june("11T23:30", "12T00:00")
    assert values("load-test", file, "at load_kn gauges_mm") == [(first, 100, [1, 2]), (second, 100, [3, 4])]


@pytest.mark.parametrize(
    ("file", "fields", "expected"),
    [
        (
            "Ступень;Нагрузка, тс;Осадка, мм;\n;;за ступень;общая\n1;10;1;1\n2;20;1,5;2,5",
            "load_kn settlement_mm",
            [(98.0665, 1), (196.133, 2.5)],
        ),
        (
            "Дата;Время от начала, ч;Нагрузка, кН;П1, мм\n11.06.2026;0;0;0\n12.06.2026;25;50;1",
            "at",
            june("11T00:00", "12T01:00"),
        ),
        ("Время;Нагрузка, кН;Осадка, мм\n10:00;50;1\n10:30;50;1,1", "gauges_mm", [[1], [1.1]]),
    ],
)
def test_load_test(file, fields, expected):
    assert values("load-test", file, fields) == expected


@pytest.mark.parametrize(
    "file",
    [
        "Котлован;Ударов в серии;Всего ударов;Понижение за серию, см;Глубина, см\nК-1;2;2;50;50\n;3;5;40;90",
        "Котлован;Ударов в серии;Глубина, м\nК-1;2;0,5\n»;3;0,9",
        "Pit,No. of drops,Drop height (m),Depth (mm)\nК-1,2,6,500\nК-1,5,6,900",
        "Котлован № К-1\n№ удара;Понижение, см;Глубина котлована, см\n2;50;50\n5;40;90",
    ],
)
def test_blows(file):
    assert values("blows", file, "element total_blows depth_m") == [("К-1", 2, 0.5), ("К-1", 5, 0.9)]


@pytest.mark.parametrize(
    "file",
    [
        "Свая;Интервал, м;Время, мин:сек;Обороты;Раствор, м3;Плотность раствора\nС-1;0-3;4:00;90;0,1;1,5\n"
        ";3-0;5:00;90;0,2;1,5",
        "Time,Depth (m),RPM,Total grout (l)\n10:00,0,0,500\n10:04,3,90,600\n10:09,0,90,800",
        "Глубина, м;;Время;;об/мин;Раствор, л\nот;до;с;по;;\n0;3;10:00;10:04;90;100\n3;0;10:04;10:09;90;200",
        "From (m),To (m),Start time,Duration (hh:mm),RPM,Grout (l)\n0,3,10:00,0:04,90,100\n3,0,10:04,0:05,90,200",
        workbook(
            {
                "1": [
                    ["От, м", "До, м", "Время, мин:сек", "об/мин", "Раствор, л"],
                    [0, 3, time(4), 90, 100],
                    [3, 0, time(5), 90, 200],
                ]
            }
        ),
    ],
    ids=lambda file: "book" if isinstance(file, bytes) else "text",
)
def test_mixing(file):
    assert values("mixing", file, "from_m to_m minutes grout_l") == [(0, 3, 4, 100), (3, 0, 5, 200)]


@pytest.mark.parametrize(
    ("file", "fields", "expected"),
    [
        (
            "№;Номер сваи;Координаты, м;;Ø, мм;Длина сваи, м;Грунт;Марка\n;;X;Y;;;;\n"
            "1;С-1;0;6;600;8;Суглинок лёссовидный;М 50",
            "type code y_m diameter_m soil grade",
            ("pile", "С-1", 6, 0.6, "loess", 50),
        ),
        (
            "Марка котлована;X;Y;Глубина, м;Отметка дна, м;Марка бетона\nК-1;0;6;2,5;97,5;В15",
            "type code depth_m top_level_m pit_type",
            ("pit", "К-1", 2.5, None, None),
        ),
        ("№ котлована;Марка котлована;X;Y\n1;КВ-2;0;6", "type code pit_type", ("pit", "1", "КВ-2")),
        ("Марка;X, м;Y, м\nМ1;0;6", "type code", ("mark", "М1")),
    ],
)
def test_elements(file, fields, expected):
    assert values("elements", file, fields) == [expected]


@pytest.mark.parametrize(
    "file",
    [
        "Точка зондирования № 3\nГрунт;Глубина, м;qc, МПа;fs, кПа\nпесок;0,2;1,5;20\nсредней крупности;0,4;2;30",
        "CPT 3\nDepth [m],qc [kPa],fs [MPa],Rf [%]\n-0.2,1500,0.02,1.3\n-0.4,2000,0.03,1.5",
    ],
)
def test_soundings(file):
    assert values("soundings", file, "element points") == [("3", [[0.2, 1.5, 20], [0.4, 2, 30]])]


@pytest.mark.parametrize(
    ("kind", "file", "cell"),
    [
        ("levels", "Марка;Дата;Отметка, м\nМ1;03.04.2026;10\nМ2;05.05;11", "B3"),
        ("levels", "Марка;Отметка 03.04.2026, м\nМ1;l52,310\nМ2;10", "B2"),
        ("levels", "Марка;Отметка 03.04.2026, м\n2.1;10\n2.1;11", "A3"),
        ("load-test", "Дата;Время от начала, мин;Нагрузка, кН;П1, мм\n11.06.2026;30;100;1\n11.06.2026;10;99;2", "B3"),
        ("load-test", "Свая;Нагрузка, кН;Осадка, мм\nС-1;500;9\nС-2;;0", "B3"),
        ("specimens", "Свая;Образец;Возраст;Прочность, МПа\nС-1;1;28;4\n;;;4", "C3"),
        ("mixing", workbook({"1": [["От, м", "До, м", "Длительность", "об/мин"], [0, 3, time(4, 30), 90]]}), "C2"),
    ],
    ids=lambda file: "book" if isinstance(file, bytes) else None,
)
def test_what_would_be_a_guess_is_a_fault(kind, file, cell):
    assert faults(reading(kind, file)) == [cell]


@pytest.mark.parametrize("code", ["К-1…К-10", "К-1...10", "К1 ÷ К10", "К-1 – К-10", "К1-K10", "1–10", "с К-1 по К-10"])
def test_a_range_of_codes_is_a_fault(code):
    found = reading("elements", f"Марка;X, м;Y, м\n{code};0;0", {"type": "mark"})
    assert faults(found) == ["A2"]
    assert "range of codes" in found.dialogue.faults[0].message.en


@pytest.mark.parametrize("code", ["К-1-10", "1-10", "К–1", "К–1–2", "Б1-К10", "К-1.2"])
def test_a_code_of_several_parts_is_no_range(code):
    assert values("elements", f"Марка;X, м;Y, м\n{code};0;0", "code", {"type": "mark"}) == [code]


@pytest.mark.parametrize(
    ("units", "cell", "mpa"),
    [("МПа (кгс/см²)", "6,4 (65)", 6.4), ("МПа (кгс/см²)", "20(200)", 20), ("кгс/см² (МПа)", "50 (4,9)", 4.903325)],
)
def test_a_value_in_two_units_is_read_in_the_first(units, cell, mpa):
    assert values("specimens", f"Свая;Прочность, {units}\nС-1;{cell}\nС-2;{cell}", "strength_mpa") == [mpa, mpa]


@pytest.mark.parametrize(
    ("units", "cell"), [("МПа (кгс/см²)", "65 (6,4)"), ("МПа (кгс/см²)", "6,4 (75)"), ("МПа", "6,4 (65)")]
)
def test_brackets_that_hold_something_else_are_a_fault(units, cell):
    assert faults(reading("specimens", f"Свая;Прочность, {units}\nС-1;{cell}")) == ["B2"]
