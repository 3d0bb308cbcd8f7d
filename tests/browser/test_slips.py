"""Double taps, abandoned drafts and a wandering clock at the keypad."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.hands import advice, fill, press, save, sign_in, tap, tile, wait_until_sent

# Two taps within one frame or so: the button, and then whatever has the name of the second.
DOUBLE_TAP = """async ([first, second]) => {
    const button = (name) => [...document.querySelectorAll("button")].find((one) => one.textContent.trim() === name);
    const shown = document.querySelector(".field-screen").textContent;
    button(first).click();
    while (document.querySelector(".field-screen").textContent === shown || !button(second)) {
        await new Promise((later) => setTimeout(later));
    }
    button(second).click();
}"""


@pytest.fixture
def page(site, open_page):
    page = sign_in(open_page(site.url("tamping?code=К-1")), site.hire("supervisor"))
    press(page, "Удары")
    return page


def double_tap(page, first, second):
    expect(page.get_by_role("button", name=first)).to_be_enabled()
    page.evaluate(DOUBLE_TAP, [first, second])
    wait_until_sent(page)


def test_a_double_tap_does_not_undo_what_it_saved(site, page):
    tap(page, "60")
    double_tap(page, "Сохранить", "Отменить")
    save(page, "110")
    wait_until_sent(page)
    assert [entry.get("depth_m") for entry in site.entries()] == [0.6, 1.1]


def test_a_double_tap_does_not_press_a_button_of_the_next_step(site, page):
    press(page, "Щебень")
    save(page, "0,5>0,8")
    press(page, "Следующая порция")
    double_tap(page, "Назад к ударам", "Щебень втрамбован")
    save(page, "60")
    wait_until_sent(page)
    assert [entry["kind"] for entry in site.entries()] == ["portion", "blows"]


def test_a_late_verdict_does_not_take_the_step_from_under_the_fingers(page):
    held = []
    page.route("**/entries", lambda route: held.append(route))
    press(page, "Завершить котлован")
    save(page, "230")
    tap(page, "0,5")
    expect(advice(page)).to_have_class("advice unjudged")
    held[0].continue_()
    expect(advice(page)).to_contain_text("Дотрамбуйте")
    expect(tile(page, "Объём").locator("strong")).to_have_text("0,5")
    page.locator(".urged", has_text="Назад к ударам").tap()
    expect(tile(page, "Глубина")).to_be_visible()


def test_undo_is_not_offered_for_a_correction(page):
    save(page, "45")
    page.get_by_role("button", name="Удар 2: 45 см").tap()
    fill(page, {"Глубина дна": "48", "Причина исправления": "Опечатка"})
    press(page, "Сохранить исправление")
    expect(page.locator(".last-entry")).to_have_text("Удар 2: 48 см")


def test_a_draft_is_not_offered_for_a_later_reading(page):
    more = "Все поля, время и примечание"
    press(page, more)
    fill(page, {"Глубина дна": "25"})
    page.reload()
    save(page, "60")
    tap(page, "110")
    press(page, more)
    expect(page.get_by_role("dialog").get_by_label("Глубина дна")).to_have_value("110")


def test_readings_stay_in_order_when_a_fast_clock_is_set_right(site, page):
    page.clock.set_system_time(datetime.now(UTC) + timedelta(minutes=8))
    save(page, "60")
    page.clock.set_system_time(datetime.now(UTC))
    save(page, "110")
    save(page, "155")
    expect(advice(page)).to_contain_text("Осталось 95 см")
    expect(tile(page, "Ударов").locator("strong")).to_have_text("8")
    assert site.findings() == {}
