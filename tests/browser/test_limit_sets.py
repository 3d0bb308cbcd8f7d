from playwright.sync_api import expect

from tests.browser.hands import choose_file, fill, follow, press, sign_in
from tests.browser.soundness import assert_accessible, assert_fits


def test_a_set_is_made_saved_loaded_and_applied(site, open_page):
    """4 cm too deep passes the norm's 5 cm, but not the set's 3 cm."""
    site.log("К-2", "tamping_done", depth_m=2.54)
    frost = {"pit.frost": {"value": 10, "reason": "ППР"}}
    site.server.api.put(f"/sites/{site.code}", json={"code": site.code, "name": "Склад", "limits": frost})
    page = sign_in(open_page(site.url("settings"), "phone"), site.hire("supervisor"))
    press(page, "Сохранить как набор")
    fill(page, {"Название набора": "Нормы"})
    press(page, "Создать")
    expect(page.get_by_role("heading", name="Нормы", exact=True)).to_be_visible()
    page.get_by_text("Вытрамбованные котлованы", exact=True).click()
    for limit, value in (("Допуск на глубину", "0,03"), ("Наибольшее промерзание", "20")):
        page.get_by_role("button", name=limit).first.click()
        fill(page, {"Значение": value, "Основание": "СТО 01, п. 5"})
        press(page, "Сохранить")
        expect(page.get_by_role("dialog")).to_have_count(0)
    assert_fits(page)
    with page.expect_download() as download:
        press(page, "Скачать файл")
    content = download.value.path().read_bytes()
    press(page, "Удалить")
    press(page, "Да, удалить")

    def load(buffer):
        file = {"name": "нормы.json", "mimeType": "application/json", "buffer": buffer}
        choose_file(page, page.get_by_role("button", name="Загрузить из файла"), file)

    load(content.replace(b"0.03", b"3"))
    expect(page.get_by_role("alert")).to_contain_text("нормы.json, limits.pit.depth.value: значение 3 невозможно")
    load(content)
    follow(page, "Все наборы")
    expect(page.get_by_role("link", name="Нормы")).to_contain_text("Допусков: 2")

    page.goto(site.url("settings"))
    press(page, "Применить набор")
    dialog = page.get_by_role("dialog")
    dialog.get_by_role("button", name="Нормы").click()
    rows = dialog.get_by_role("listitem")
    expect(rows.locator("dl")).to_have_text(
        ["Было10 см — ППРСтанет20 см — СТО 01, п. 5", "Было0,05 м — значение нормыСтанет0,03 м — СТО 01, п. 5"]
    )
    page.get_by_label("Оставить допуск объекта").check()
    expect(rows.first).to_contain_text("Останется10 см")
    assert_fits(page)
    assert_accessible(page)
    press(page, "Применить")
    expect(page.get_by_text("Набор «Нормы» применён")).to_be_visible()
    limits = site.server.api.get(f"/sites/{site.code}").json()["limits"]
    assert limits == frost | {"pit.depth": {"value": 0.03, "reason": "СТО 01, п. 5"}}
    page.goto(site.url("element?code=К-2"))
    expect(page.locator(".finding", has_text="СТО 01, п. 5")).to_be_visible()
