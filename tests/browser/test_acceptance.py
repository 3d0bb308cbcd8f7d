"""From an open deviation to an accepted section."""

import re

from playwright.sync_api import expect

from tests.api.support import load_test, loaded
from tests.browser.hands import advice, fill, finding, follow, press, save, sign_in, wait_until_sent
from tests.browser.server import PIT


def test_a_section_goes_from_a_deviation_to_its_acceptance(server, open_page):
    site = server.new_site(*(PIT | {"code": f"К-{n}", "x_m": 30 * n, "section": "1"} for n in (1, 2)))
    site.log("К-1", "tamping_done", depth_m=2.7)
    slip = site.log("К-2", "tamping_done", depth_m=2.8)
    site.log("К-2", "tamping_done", depth_m=2.5, replaces=slip["id"], reason="Опечатка")
    foreman = site.hire("foreman", "Бригадир")
    page = sign_in(open_page(site.url("overview"), "desktop"), site.hire("supervisor"))
    expect(page.locator(".vanished")).to_contain_text("Опечатка")
    press(page, "Проверено")
    expect(page.locator(".vanished")).to_have_count(0)

    follow(page, "Приёмка")
    page.get_by_role("link", name="Котлованы").filter(has_text="Мешает отклонение: 1").click()
    expect(page.get_by_role("button", name="Принять готовые: 1")).to_be_visible()
    finding(page, "Глубина котлована").click()
    press(page, "Поручить")
    press(page, "Бригадир")
    fill(page, {"Что сделать": "Досыпать щебень"})
    press(page, "Сохранить")
    wait_until_sent(page)

    tablet = sign_in(open_page(site.url(), "phone"), foreman)
    follow(tablet, "Вам поручено: 1")
    finding(tablet, "Глубина котлована").click()
    expect(tablet.locator(".thread")).to_contain_text("Досыпать щебень")
    press(tablet, "Переделано")
    fill(tablet, {"Что сделано": "Досыпали 20 см"})
    press(tablet, "Сохранить")
    wait_until_sent(tablet)

    page.reload()
    expect(page.locator(".thread")).to_contain_text("Досыпали 20 см")
    press(page, "Подтвердить переделку")
    fill(page, {"Обоснование": "Осмотрено"})
    press(page, "Сохранить")
    expect(page.locator(".finding.decided")).to_be_visible()
    wait_until_sent(page)
    tablet.reload()
    expect(tablet.locator(".advice")).to_contain_text("Готов к бетонированию")

    page.go_back()
    expect(page.locator(".lacks")).to_contain_text("Приёмка основания")
    press(page, "Принять: 2")
    press(page, "Подтвердить приёмку")
    expect(page.locator(".occasion")).to_contain_text("элементов: 2")


def test_a_deviation_of_the_whole_site_is_discussed_with_no_link_and_then_decided(server, cut_off, link, open_page):
    site = server.new_site(PIT | {"code": "К-1", "x_m": 0}, load_test("И-1", variable_ground=True))
    for step in loaded():
        site.log("И-1", step["kind"], **{name: step[name] for name in ("load_kn", "settlement_mm") if name in step})
    site.log(None, "comment", rule="test.places", text="Нужен второй пункт")
    tablet = cut_off(site)
    follow(tablet, "Замечания")
    finding(tablet, "Число пунктов испытаний").click()
    expect(tablet.locator(".thread")).to_contain_text("Нужен второй пункт")
    press(tablet, "Переделано")
    fill(tablet, {"Что сделано": "Испытали у оси 7"})
    press(tablet, "Сохранить")
    expect(tablet.locator(".thread")).to_contain_text("ещё не отправлено")
    link.mend()
    wait_until_sent(tablet)

    page = sign_in(open_page(site.url("whole-site"), "desktop"), site.hire("supervisor"))
    expect(page.locator(".thread")).to_contain_text("Испытали у оси 7")
    press(page, "Подтвердить переделку")
    fill(page, {"Обоснование": "Отчёт 12"})
    press(page, "Сохранить")
    expect(page.locator(".finding.decided")).to_be_visible()


def test_a_short_pit_that_is_poured_with_no_finish_is_not_accepted(server, open_page):
    site = server.new_site(PIT | {"code": "К-1", "x_m": 0, "section": "1"})
    for count, depth in enumerate((0.6, 1.1, 1.55), 1):
        site.log("К-1", "blows", total_blows=2 * count, depth_m=depth)
    tablet = sign_in(open_page(site.url("tamping?code=К-1")), site.hire("foreman"))
    save(tablet, "190")
    expect(advice(tablet)).to_contain_text("Осталось 60 см")
    press(tablet, "Бетон")
    press(tablet, "Сохранить")
    expect(tablet.get_by_role("dialog")).to_contain_text("Дно на 60 см выше проектного при допуске 5 см")
    press(tablet, "Всё равно записать")
    expect(advice(tablet)).to_contain_text("есть отклонения")
    wait_until_sent(tablet)
    assert [entry["kind"] for entry in site.entries()] == [*["blows"] * 4, "concreting"]

    page = sign_in(open_page(site.url("acceptance"), "desktop"), site.hire("supervisor"))
    page.get_by_role("link", name="Фундаменты").filter(has_text="Мешает отклонение: 1").click()
    expect(finding(page, "Глубина котлована")).to_contain_text("на 60 см выше проектного")
    expect(page.get_by_role("button", name=re.compile(r"^Принять( готовые)?: "))).to_have_count(0)
    asked = {"section": "1", "stage": "foundations", "elements": ["К-1"]}
    refusal = server.api.post(f"/sites/{site.code}/acceptances", json=asked)
    assert (refusal.status_code, "К-1" in refusal.text) == (409, True)
