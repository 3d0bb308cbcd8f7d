"""What holds on every screen of the demo."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.hands import press, sign_in
from tests.browser.server import Server

PAGES = ["overview", "pits", "findings", "design", "new-pits", "people", "settings", "element?code=Б-7"]
PAGES += [f"tamping?code={code}" for code in ("А-14", "В-9", "Г-9", "Г-11")]
PAGES += ["tests", "cement", "marks", "lab", "cycle?code=Котельная", "round", "series?code=С-6&kind=specimen"]
PAGES += [f"element?code={code}" for code in ("ИС-2", "С-3", "Котельная", "Канал теплосети", "ОП-1")]
PAGES += ["new-elements?type=pile", "testing?code=ИС-3", "mixing?code=С-13", "files"]
PAGES += ["acceptance", "acceptance?section=2&stage=pits", "documents"]
LAID_OUT_BY_SIZE = ("overview", "tamping", "testing", "mixing", "series", "element?code=Б-7")

SMALL_TARGETS = """() => [...document.querySelectorAll("a, button, input:not([type=checkbox]), select, summary")]
    .filter((control) => control.checkVisibility() && !control.closest("svg"))
    .filter((control) => Math.min(control.offsetWidth, control.offsetHeight) < 48)
    .map((control) => control.outerHTML)"""


@pytest.fixture(scope="module")
def demo(launch_options, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("demo"), "demo") as server:
        yield server


def each_page(page, demo, screen):
    """What fits a phone fits a tablet, except where the layout changes."""
    for address in [name for name in PAGES if screen == "phone" or name.startswith(LAID_OUT_BY_SIZE)]:
        page.goto(f"{demo.url}/sites/demo/{address}")
        page.locator("main .page, .keypad").first.wait_for()
        yield address


@pytest.mark.parametrize("screen", ["tablet", "phone"])
def test_nothing_scrolls_sideways_and_every_target_is_48_px(demo, open_page, screen):
    page = open_page(demo.url, screen)
    page.get_by_role("button", name="Технадзор").click()
    page.locator(".overview").wait_for()
    for address in each_page(page, demo, screen):
        assert page.evaluate("document.documentElement.scrollWidth - innerWidth") <= 0, address
        assert page.evaluate(SMALL_TARGETS) == [], address
        assert not re.search(
            r"[a-z]+[_.][a-z]+\b|undefined|NaN", page.locator("main").first.inner_text().split("Africa")[0]
        )
        if address.startswith(("tamping", "testing", "mixing")):
            assert page.evaluate("document.documentElement.scrollHeight - innerHeight") <= 0, address


def test_english_shows_russian_only_in_what_users_typed(site, open_page):
    site.log("К-1", "tamping_done", depth_m=2.7, walls="crumbling")
    page = sign_in(open_page(site.url(), "desktop"), site.hire("supervisor"))
    press(page, "English")
    for address in ("overview", "pits", "findings", "design", "people", "element?code=К-1", "tamping?code=К-1"):
        page.goto(site.url(address))
        page.locator("main .page, .keypad").first.wait_for()
        assert set(re.findall("[а-яА-Я]+", page.locator("body").inner_text())) <= {"К", "Склад", "РУ"}, address


def test_a_viewer_is_offered_nothing_to_change(demo, open_page):
    page = open_page(demo.url)
    page.get_by_role("button", name="Наблюдатель").click()
    page.locator(".plan").get_by_role("link", name="Б-7").click()
    expect(page.locator(".finding")).to_contain_text("Объём щебня")
    expect(page.locator("main").get_by_role("button")).to_have_text(["PDF", "XLSX", "CSV"])


def test_markup_typed_by_a_user_stays_text(site, open_page):
    markup = "<img src=x onerror=alert(1)><b>жирно</b> {measured}"
    site.log("К-2", "concreting", note=markup, author=markup)
    page = sign_in(open_page(site.url("element?code=К-2")), site.hire("viewer"))
    expect(page.locator(".journal").get_by_text(markup, exact=True)).to_have_count(2)
    expect(page.locator(".journal").locator("img, b")).to_have_count(0)
