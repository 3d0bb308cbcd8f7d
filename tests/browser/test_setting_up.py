import re

import pytest
from playwright.sync_api import expect

from tests.browser.hands import fill, press, sign_in
from tests.browser.server import PASSWORD, Server, Site

PIT_TYPE = {"Тип котлована": "Ф-1", "Глубина, м": "2,5", "Ширина поверху": "1", "Ширина в среднем": "0.8"}


@pytest.fixture
def office(site, open_page):
    return lambda page: sign_in(open_page(site.url(page), "desktop"), site.hire("supervisor"))


def places(site):
    return {e["design"]["code"]: (e["design"]["x_m"], e["design"]["y_m"]) for e in site.get("elements")["elements"]}


def test_from_an_empty_folder_to_a_foreman_at_a_pit(tmp_path, open_page):
    with Server(tmp_path) as server:
        link = re.search(r"http\S+#\w+", server.log.read_text(encoding="utf-8"))[0]
        page = open_page(link, "desktop")
        fill(page, {"Фамилия": "Администратор", "Логин": "admin", "Пароль": PASSWORD})
        press(page, "Создать")
        press(page, "Новый объект")
        fill(page, {"Название": "Склад", "Краткий код": "ufa-1"})
        press(page, "Создать")

        page.get_by_role("link", name="Добавить котлованы").click()
        fill(page, PIT_TYPE | {"Оси вдоль X": "1-3", "Шаг по X": "6 4,5", "Оси вдоль Y": "Ж-И", "Шаг по Y": "12"})
        press(page, "Добавить котлованы: 6")
        expect(page.locator(".overview .plan a")).to_have_count(6)
        # Drawings have no axis З.
        assert places(Site(server, "ufa-1")) == {
            "Ж-1": (0, 0), "Ж-2": (6, 0), "Ж-3": (10.5, 0), "И-1": (0, 12), "И-2": (6, 12), "И-3": (10.5, 12),
        }  # fmt: skip

        page.get_by_role("link", name="Люди").click()
        press(page, "Добавить человека")
        fill(page, {"Фамилия": "Прораб смены", "Логин": "Foreman", "Пароль": PASSWORD})
        press(page, "Сохранить")
        expect(page.get_by_role("button", name="Прораб смены foreman")).to_be_visible()

        tablet = sign_in(open_page(server.url), "foreman")
        tablet.get_by_role("link", name="И-2").tap()
        expect(tablet.locator(".advice")).to_contain_text("Можно начинать")


def test_pits_one_by_one_reuse_their_type(site, office):
    page = office("new-pits")
    press(page, "По одному")
    fill(page, PIT_TYPE | {"Номер": "А/1", "X, м": "100"})
    press(page, "Добавить котлован")
    expect(page.get_by_role("status")).to_contain_text("А/1 добавлен")
    fill(page, {"Номер": "А/2", "X, м": "101,2"})
    press(page, "Добавить котлован")
    expect(page.get_by_role("status")).to_contain_text("А/2 добавлен")
    page.get_by_role("link", name="Замечания").click()
    page.get_by_role("link", name="Отклонение А/2").click()
    expect(page.locator(".finding")).to_contain_text("0,2 м в свету")


def test_a_wrong_unit_is_named_beside_its_field(site, office):
    page = office("new-pits")
    fill(page, PIT_TYPE | {"Глубина, м": "250", "Оси вдоль X": "1", "Оси вдоль Y": "А"})
    press(page, "Добавить котлованы: 1")
    expect(page.get_by_label("Глубина, м")).to_have_accessible_description(re.compile("допустимо 0,1…20"))
    assert len(places(site)) == 3


def test_a_site_limit_judges_the_work_again(site, office):
    site.log("К-2", "tamping_done", depth_m=2.54)
    page = office("settings")
    page.get_by_role("button", name="Допуск на глубину").click()
    fill(page, {"Значение": "0,03", "Основание": "ППР, лист 4"})
    press(page, "Сохранить")
    expect(page.get_by_role("dialog")).to_have_count(0)
    page.goto(site.url("element?code=К-2"))
    expect(page.locator(".finding")).to_contain_text("ППР, лист 4")


def test_a_design_change_needs_a_reason_and_stays_in_view(site, office):
    site.log("К-2", "tamping_done", depth_m=2.7)
    page = office("element?code=К-2")
    expect(page.locator(".finding")).to_contain_text("на 20 см ниже")
    page.locator("summary", has_text="Проект").click()
    press(page, "Изменить проект")
    fill(page, {"Глубина, м": "2,7"})
    press(page, "Сохранить")
    expect(page.get_by_role("alert")).to_have_text("Заполните это поле")
    fill(page, {"Основание изменения": "Лист 4, изм. 2"})
    press(page, "Сохранить")
    expect(page.locator(".reason")).to_contain_text("Лист 4, изм. 2. Глубина: 2,5 м → 2,7 м")
    expect(page.locator(".finding")).to_have_count(0)


def test_a_building_is_drawn_and_kept_away_from(site, office):
    page = office("design")
    press(page, "Добавить: Здание или коммуникация")
    fill(page, {"Номер": "Котельная", "Контур": "40 -5\n50 -5\n50, 5\n40; 5"})
    press(page, "Сохранить")
    page.get_by_role("link", name="Котельная").wait_for()
    page.get_by_role("link", name="Обзор").click()
    expect(page.locator(".plan .building")).to_have_text("Котельная")
    assert site.findings() == {("К-3", "pit.building_distance"): "deviation"}
