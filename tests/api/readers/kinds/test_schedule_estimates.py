"""A schedule's columns for the estimates."""

import pytest

from tests.api.readers.tables.sheets import reading, values

PIT = "Котлован;X, м;Y, м;Глубина, м;Ширина поверху, м;Ширина в среднем сечении, м;{}\nК-1;0;0;2,5;1;0,8;{}"
PILE = "Свая;X, м;Y, м;Диаметр, м;Длина, м;Грунт;Марка;{}\nС-1;0;0;0,5;3;суглинок;50;{}"


@pytest.mark.parametrize(
    ("table", "headings", "cells", "fields", "expected"),
    [
        (PIT, "Расчётная нагрузка, кН", "1080", "design_load_kn", 1080),
        (PIT, "Нагрузка на фундамент, тс", "110", "design_load_kn", 1078.7315),
        (PILE, "Design load (tf)", "10", "design_load_kn", 98.0665),
        (PIT, "Нормативная нагрузка, кН;Вертикальная нагрузка, кН", "110;130", "design_load_kn", 130),
        (PIT, "Горизонтальная нагрузка, кН", "110", "design_load_kn", None),
        (PILE, "Допускаемая нагрузка, кН;Test load, kN", "110;200", "design_load_kn", None),
        (PIT, "Сечение трамбовки;Разрез", "шестигранник;Скв-1", "shape profile", ("hexagon", "Скв-1")),
        (PIT, "Ожидается ударов;Вода на доувлажнение, л", "25;270", "expected_blows wetting_water_m3", (25, 0.27)),
        (PILE, "Цемент, %;Цемент на сваю, кг", "20;300", "cement_ratio cement_t", (0.2, 0.3)),
        (PILE, "Цемент, кг", "300", "cement_ratio cement_t", (None, 0.3)),
        (PILE, "Cement ratio;Cement for the pile (t)", "0,2;0,3", "cement_ratio cement_t", (0.2, 0.3)),
        (PILE, "Цемент, кг/м;Цемент", "80;М400", "cement_ratio cement_t", (None, None)),
        (PILE, "Способ", "1Б", "mix_method", "1b"),
        (PILE, "Method", "1A", "mix_method", "1a"),
    ],
)
def test_they_are_read_in_their_own_units(table, headings, cells, fields, expected):
    assert values("elements", table.format(headings, cells), fields) == [expected]


def test_a_load_with_no_unit_is_asked_about():
    file = PIT.format("Нагрузка", "110")
    assert [question.key for question in reading("elements", file).dialogue.open_questions] == ["unit:design_load_kn"]
    assert values("elements", file, "design_load_kn", {"unit:design_load_kn": "tf"}) == [1078.7315]
