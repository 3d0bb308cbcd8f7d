"""Slips on the screens of the mixer, the load test, the lab and the surveyor, none of which may store a wrong value."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from tests.browser import hands
from tests.browser.hands import fill, follow, paste, press, save, tap, tile
from tests.browser.test_works import PILE, TEST

MORE = "Все поля, время и примечание"


@pytest.fixture
def at_work(server, open_page):
    """A new site, and someone at its first page. The server judges, as the device is not given time to get ready."""

    def at_work(*elements, role="supervisor", page=""):
        site = server.new_site(*elements)
        return site, hands.sign_in(open_page(site.url(page)), site.hire(role))

    return at_work


def stored(page, site, kind, *names):
    expect(page.get_by_role("dialog")).to_have_count(0)
    hands.wait_until_sent(page)
    entries = site.entries()
    replaced = {entry.get("replaces") for entry in entries}
    standing = [e for e in entries if e["kind"] == kind and e["id"] not in replaced and not e.get("void")]
    return [tuple(entry.get(name) for name in names) for entry in standing]


def wall_clock(days_ago):
    return f"{datetime.now(ZoneInfo('Asia/Yekaterinburg')) - timedelta(days=days_ago):%Y-%m-%dT%H:%M}"


def age_draft(page, ending, hours, change):
    """As if what the device keeps under that key had been made some hours ago."""
    script = f"""([ending, ms]) => {{
        const key = Object.keys(localStorage).find((key) => key.endsWith(ending));
        const kept = JSON.parse(localStorage[key]);
        {change};
        localStorage[key] = JSON.stringify(kept);
    }}"""
    page.evaluate(script, [ending, hours * 3_600_000])
    page.reload()


def test_the_watch_outlives_an_undo_and_the_full_forms(at_work):
    site, page = at_work(PILE | {"length_m": 3}, page="mixing?code=С-1")
    press(page, "Сразу к ходу")
    tap(page, "100>5000")
    press(page, "Старт")
    page.get_by_role("button", name="Прошли 1").tap()
    passed_at = datetime.now(UTC)
    press(page, "Сохранить")
    expect(page.get_by_role("dialog")).to_contain_text("ничего не подано")
    press(page, "Исправить")
    save(page, "5090")

    press(page, "Отменить")
    expect(tile(page, "Счётчик воды")).to_contain_text("5000")
    tap(page, "5030")
    press(page, MORE)
    press(page, "Сохранить")
    expect(page.get_by_role("alert")).to_contain_text("Длительность")
    press(page, "Всё верно, сохранить")
    expect(page.get_by_role("timer")).to_contain_text("1 → 2 м")

    page.locator(".last-entry .gist").click()
    fill(page, {"Счётчик воды": "5040"})
    press(page, "Опечатка")
    press(page, "Сохранить исправление")
    expect(page.get_by_role("alert")).to_contain_text("Счётчик воды исправлен, а объём прежний")
    fill(page, {"Вода": "40", "Длительность": "1"})
    press(page, "Сохранить исправление")

    press(page, "Разбивка")
    tap(page, "1")
    press(page, MORE)
    press(page, "Сохранить")
    press(page, "Стоп")
    save(page, "5070")
    first, second = stored(page, site, "mixing", "from_m", "to_m", "water_l", "at")
    assert (first[:3], second[:3]) == ((0, 1, 40), (1, 2, 30))
    assert datetime.fromisoformat(first[3]) <= passed_at


def test_the_mixer_is_not_given_what_nobody_read(at_work):
    site, page = at_work(PILE, page="mixing?code=С-1")
    site.log("С-1", "mixing", from_m=0, to_m=2, minutes=3, rpm=500, water_l=100)
    site.log("С-1", "mixing", from_m=2, to_m=0, minutes=3, rpm=500, grout_l=200)
    page.reload()
    expect(page.locator(".advice:not(.unjudged)")).to_be_visible()
    for label in ("Обороты", "Счётчик раствора"):
        expect(tile(page, label).locator("strong")).to_be_empty()

    tile(page, "Обороты").tap()
    tap(page, "100")
    press(page, "Старт")
    expect(page.get_by_role("timer")).to_be_visible()
    age_draft(page, ":run", 25, "kept.value.startedAt -= ms")
    press(page, "Стоп")
    press(page, "Сохранить")
    expect(page.get_by_role("alert")).to_contain_text("забыли остановить")


def test_a_form_takes_exactly_one_load_and_asks_about_the_future(at_work):
    site, page = at_work(TEST, page="element?code=И-1")
    press(page, "Запись")
    press(page, "Ступень из отчёта")
    for values, complaint in [
        ({"Осадка с начала": "2"}, "Нужно одно из значений"),
        ({"Нагрузка, кН": "100", "Давление, МПа": "5"}, "Оставьте только одно"),
        ({"Нагрузка, кН": ""}, "Нужно вместе с полем «Давление»"),
        ({"Площадь поршня": "200", "Время на объекте": wall_clock(-1)}, "Это время ещё не наступило"),
    ]:
        page.get_by_role("dialog").locator("details").evaluate("details => details.open = true")
        fill(page, values)
        press(page, "Сохранить")
        expect(page.get_by_role("alert")).to_contain_text(complaint)
    fill(page, {"Время на объекте": wall_clock(1)})
    press(page, "Сохранить")
    assert stored(page, site, "step", "load_kn", "pressure_mpa") == [(None, 5)]

    page.get_by_role("button", name="Исправить: 5").click()
    expect(page.get_by_label("Давление, МПа")).to_be_visible()


def test_results_keep_to_their_specimens(server, cut_off):
    site = server.new_site(PILE)
    site.log("С-1", "pile_done", hours_ago=90 * 24)
    for label, depth in [("к1", 0.5), ("к2", 1.5)]:
        site.log("С-1", "sampling", hours_ago=240, label=label, shape="cylinder", size_mm=50, depth_m=depth)
    page = cut_off(site, "lab")
    page.get_by_role("link", name="Испытание образцов: к1, к2").click()
    page.reload()
    expect(page.get_by_label("2: Образец")).to_have_value("к2")

    paste(page.get_by_label("1: Образец"), ["k2"], ["к1"])
    paste(page.get_by_label("1: Прочность"), ["брак"], ["7"])
    expect(page.get_by_label("2: Прочность")).to_have_value("7")
    paste(page.get_by_label("1: Прочность"), ["Прочность, МПа"], ["8"], ["7"])
    fill(page, {"Время на объекте": wall_clock(5)})
    press(page, "Прочность, МПа")
    press(page, "Сохранить")
    expect(page.locator(".journal li", has_text="Образец к2: 8")).to_contain_text("1,5 м · Возраст: 85")
    expect(page.locator(".journal li", has_text="Образец к1: 7")).to_contain_text("0,5 м · Возраст: 85")


def test_a_cycle_is_neither_shifted_nor_saved_stale(at_work):
    house = {"type": "building", "code": "Дом", "marks": ["М-1", "М-2"]}
    _, page = at_work(house, *({"type": "mark", "code": code} for code in house["marks"]), page="marks")
    follow(page, "Новый цикл")
    first, second = page.get_by_label("М-1: Отметка"), page.get_by_label("М-2: Отметка")
    paste(first, ["сбита"], ["99,985"])
    expect(second).to_have_value("99,985")
    paste(first, [""], ["99,986"])
    expect(first).to_be_empty()
    expect(second).to_have_value("99,986")

    age_draft(page, ":cycle:begun", 30 * 24, "kept.value = new Date(Date.now() - ms).toISOString()")
    page.get_by_role("button", name="Сохранить цикл").dblclick()
    expect(page.get_by_role("alert")).to_contain_text("остались несохранёнными")
    press(page, "Очистить")
    expect(second).to_be_empty()
