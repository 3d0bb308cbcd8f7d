import pytest
from playwright.sync_api import expect

from tests.browser.hands import advice, fill, press, save, sign_in, tap, tile, wait_until_sent
from tests.browser.server import PIT


@pytest.fixture
def at_pit(site, open_page):
    def at_pit(code, step="Удары"):
        page = sign_in(open_page(site.url(f"tamping?code={code}")), site.hire("foreman"))
        press(page, step)
        return page

    return at_pit


def test_a_pit_is_tamped_too_deep_corrected_and_rammed_to_refusal(site, open_page):
    tablet = sign_in(open_page(site.server.url), site.hire("foreman"))
    tablet.get_by_role("link", name="К-1").tap()
    expect(advice(tablet)).to_contain_text("Можно начинать")
    save(tablet, "1>2>3")

    tile(tablet, "Высота").tap()
    tap(tablet, "5")
    tile(tablet, "Глубина").tap()
    save(tablet, "60")
    # From here a reading is three digits and Save: the count and the drop are already there.
    for depth in ("110", "155", "195", "220"):
        save(tablet, depth)
    # 30 cm are left, and 25 cm to the tolerance, at 12.5 cm a blow.
    expect(advice(tablet)).to_contain_text("Осталось 30 см, около 2 ударов")

    save(tablet, "268")
    expect(advice(tablet)).to_contain_text("перебор 18 см")
    wait_until_sent(tablet)
    assert site.findings() == {("К-1", "pit.depth"): "deviation"}

    tablet.get_by_role("button", name="Удар 12: 268 см").tap()
    tablet.get_by_role("dialog").get_by_label("Глубина дна").fill("248")
    press(tablet, "Опечатка")
    press(tablet, "Сохранить исправление")
    expect(advice(tablet)).to_contain_text("Стоп: глубина достигнута")

    press(tablet, "Целые")
    save(tablet, "2>1")
    expect(advice(tablet)).to_contain_text("Засыпьте первую порцию")
    save(tablet, "0,5>0,8")
    for depth in ("200", "230", "250"):
        save(tablet, depth)
    expect(advice(tablet)).to_contain_text("засыпьте следующую порцию")
    expect(tile(tablet, "Номер порции")).to_contain_text("2")
    save(tablet)
    for depth in ("185", "197", "207", "216", "224", "228"):
        save(tablet, depth)
    # Twelve blows on the portion, and 4 cm over the last two.
    expect(advice(tablet).locator("strong")).to_have_text("Отказ")
    press(tablet, "Щебень втрамбован")
    expect(advice(tablet)).to_contain_text("Готов к бетонированию")

    wait_until_sent(tablet)
    assert site.findings() == {("К-1", "stone.refusal"): "note"}
    own = [e for e in site.entries() if e["kind"] == "blows" and "portion" not in e and "replaces" not in e]
    assert [(e["total_blows"], e["depth_m"], e["drop_m"]) for e in own] == [
        (2, 0.6, 5), (4, 1.1, 5), (6, 1.55, 5), (8, 1.95, 5), (10, 2.2, 5), (12, 2.68, 5),
    ]  # fmt: skip

    office = sign_in(open_page(site.server.url, "desktop"), site.hire("supervisor"))
    office.locator(".plan").get_by_role("link", name="К-1, Ждёт бетона, Примечание").click()
    expect(office.locator(".finding")).to_have_count(1)
    expect(office.locator(".finding")).to_contain_text("Отказ: 2 см за удар")
    expect(office.locator(".results dd")).to_have_text(["228 см", "12", "1 / 1 м³"])
    expect(office.locator(".journal del")).to_have_text("Удар 12: 268 см")
    expect(office.locator(".journal li", has_text="Удар 12: 248 см")).to_contain_text("Исправление: Опечатка")
    expect(office.locator(".curve .portion-name")).to_have_text(["№1", "№2"])
    assert office.locator(".trace.stone").get_attribute("points").count(",") == 1 + 2 + 9


def test_the_keypad_follows_the_banner_through_a_pit_that_is_put_right(server, open_page):
    site = server.new_site(PIT | {"code": "К-1", "x_m": 0, "stone_m3": 0.5, "top_level_m": 100})
    site.log("К-1", "setup", air_temp_c=-5)
    site.log("К-1", "tamping_done", depth_m=2.3, offset_x_cm=15, offset_y_cm=0)
    site.log("К-1", "tamping_done", depth_m=2.1)  # a re-measurement makes no pit shallower
    site.log("К-1", "setup")
    page = sign_in(open_page(site.url("tamping?code=К-1"), "phone"), site.hire("foreman"))
    expect(advice(page)).to_contain_text("Дотрамбуйте")
    press(page, "Завершить котлован")
    expect(tile(page, "Глубина").locator("strong")).to_have_text("230")
    tile(page, "Глубина").tap()
    save(page, "250")

    expect(advice(page)).to_contain_text("Подрежьте стенки")
    expect(page.locator(".tile span")).to_have_text(["Смещение по X, см", "Смещение по Y, см"])
    expect(page.locator(".pad-actions .more")).to_be_enabled()
    expect(page.locator(".keypad .save")).to_be_disabled()
    save(page, "3>4")
    expect(page.locator(".last-entry")).to_contain_text("3 / 4 см")

    expect(page.get_by_text("Дно промёрзло")).to_be_visible()
    save(page, "0,5>0,8")
    save(page, "250")
    expect(advice(page)).to_contain_text("Стоп: щебень втрамбован")
    press(page, "Щебень втрамбован")
    expect(advice(page)).to_contain_text("Готов к бетонированию")
    save(page, "100,03")
    expect(advice(page)).to_contain_text("на 30 мм")
    save(page, "100")
    expect(advice(page)).to_contain_text("Фундамент готов")
    wait_until_sent(page)
    assert [entry["kind"] for entry in site.entries()[4:]] == [
        "tamping_done", "pit_survey", "portion", "blows", "stone_done", "concreting", "top_survey",
    ]  # fmt: skip


def test_too_much_per_blow_is_told_at_once_and_undone_in_one_tap(site, at_pit):
    page = at_pit("К-2")
    save(page, "76")  # 38 cm a blow; 0.15 of 2.5 m is 37.5
    expect(advice(page)).to_contain_text("Слишком много за удар")
    press(page, "Отменить")
    expect(advice(page)).to_contain_text("Можно начинать")
    wait_until_sent(page)
    reading, withdrawal = site.entries()
    assert (withdrawal["replaces"], withdrawal["void"]) == (reading["id"], True)


def test_an_implausible_value_asks_once(site, at_pit):
    page = at_pit("К-2")
    save(page, "60")
    tap(page, "11")
    press(page, "Сохранить")
    expect(page.get_by_role("dialog")).to_contain_text("11 см — меньше прошлого замера, 60 см")
    press(page, "Исправить")
    tap(page, "55")
    press(page, "Сохранить")
    press(page, "Всё верно, сохранить")
    expect(advice(page)).to_contain_text("Проверьте замер")
    wait_until_sent(page)
    assert [entry["depth_m"] for entry in site.entries()] == [0.6, 0.55]


def test_an_impossible_value_is_named_and_not_stored(site, at_pit):
    page = at_pit("К-2")
    tap(page, "2500")
    press(page, "Сохранить")
    expect(page.get_by_role("alert")).to_contain_text("Глубина дна: так не бывает: допустимо 0…2000 см")
    assert site.entries() == []


def test_two_opposite_readings_and_a_finishing_blow(site, at_pit):
    page = at_pit("К-2")
    save(page, "58,5/61")
    press(page, "Доуплотняющий удар")
    save(page, "62")
    expect(advice(page)).to_contain_text("Осталось 188 см")  # so the finish is not asked for
    expect(tile(page, "Ударов").locator("strong")).to_have_text("5")
    wait_until_sent(page)
    first, last = site.entries()
    assert first["depth_m"] == [0.585, 0.61]
    assert (last["total_blows"], last["drop_m"], last["finishing"]) == (3, 1, True)


def test_a_real_keyboard_works(site, at_pit):
    page = at_pit("К-2")
    tile(page, "Глубина").click()
    page.keyboard.type("41.5")
    expect(page.locator(".keypad .save")).to_be_enabled()
    page.keyboard.press("Enter")
    expect(advice(page)).to_contain_text("Осталось 208,5 см")


def test_a_pit_beside_fresh_concrete_must_wait(site, at_pit):
    site.log("К-3", "tamping_done", hours_ago=3, depth_m=2.5)
    site.log("К-3", "concreting", hours_ago=2)
    page = at_pit("К-2")
    expect(advice(page)).to_contain_text("Ждите: рядом свежий бетон")
    expect(advice(page)).to_contain_text("К-3")


def test_a_late_entry_takes_its_time_in_the_site_zone(site, open_page):
    page = sign_in(open_page(site.url("element?code=К-2")), site.hire("foreman"))
    press(page, "Запись")
    press(page, "Бетонирование")
    fill(page, {"Время на объекте": "2026-06-01T09:30", "Объём бетона": "1,9"})
    press(page, "Сохранить")
    expect(page.get_by_role("alert")).to_contain_text("ещё не вытрамбован")
    press(page, "Всё равно записать")
    expect(page.locator(".journal time")).to_contain_text("09:30")
    wait_until_sent(page)
    [entry] = site.entries()
    assert (entry["at"], entry["volume_m3"]) == ("2026-06-01T04:30:00+00:00", 1.9)
