from playwright.sync_api import expect

from tests.browser.hands import advice, press, save, sign_in


def test_entries_wait_out_a_lost_link_and_a_lost_session(site, open_page):
    login = site.hire("foreman")
    page = sign_in(open_page(site.url("tamping?code=К-2")), login)
    press(page, "Удары")
    page.context.set_offline(True)
    save(page, "60")
    save(page, "110")
    expect(advice(page)).to_contain_text("не проверено")
    expect(page.locator(".queue-badge")).to_have_text("В очереди: 2")

    page.context.clear_cookies()
    page.context.set_offline(False)
    expect(page.get_by_text("Записи на этом устройстве целы")).to_be_visible()
    page.reload()
    sign_in(page, login)
    expect(advice(page)).to_contain_text("Осталось 140 см")
    expect(page.get_by_role("link", name="Всё отправлено")).to_be_visible()
    assert [(entry["total_blows"], entry["depth_m"]) for entry in site.entries()] == [(2, 0.6), (4, 1.1)]
