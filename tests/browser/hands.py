"""What a person does on the screens, in Russian."""

from playwright.sync_api import expect

from tests.browser.server import PASSWORD

KEY_NAMES = {",": "Запятая", "-": "Знак", "/": "Второй замер", ">": "Следующее поле"}


def press(page, name):
    page.get_by_role("button", name=name, exact=True).last.click()


def fill(page, values):
    for label, text in values.items():
        page.get_by_label(label).last.fill(text)


def sign_in(page, login):
    fill(page, {"Логин": login, "Пароль": PASSWORD})
    press(page, "Войти")
    expect(page.get_by_role("button", name="Войти")).to_have_count(0)
    return page


def tap(page, keys):
    """One tap on the keypad for each character; > moves to the next field."""
    for key in keys:
        page.locator(".keypad").get_by_role("button", name=KEY_NAMES.get(key, key), exact=True).tap()


def save(page, keys=""):
    """Tap the keys and Save, and wait until the entry is on the screen."""
    before = page.locator(".last-entry").inner_text()
    tap(page, keys)
    page.locator(".keypad").get_by_role("button", name="Сохранить").tap()
    expect(page.locator(".last-entry")).not_to_have_text(before, use_inner_text=True)


def tile(page, label):
    return page.locator(".tile", has_text=label)


def advice(page):
    return page.locator(".advice")
