"""Targets, capacity as built, and the calculators' pages."""

import re

import pypdfium2
from playwright.sync_api import expect

from tests.browser.hands import advice, fill, finding, follow, paste, press, save, sign_in, wait_until_sent
from tests.browser.server import PIT

ENLARGED = PIT | {"x_m": 0, "depth_m": 3, "stone_m3": 1.6, "tamper_pointed": True, "design_load_kn": 1200}
LOAM = ["Суглинок", "12", "1,5", "2,7", "0,16", "0,29", "0,18", "14", "3,5", "115"]


def test_a_pit_short_of_stone_shows_its_reduced_capacity_against_its_load(server, open_page):
    designers_own = {"code": "К-2", "x_m": 30, "expected_blows": 25}
    site = server.new_site(ENLARGED | {"code": "К-1"}, ENLARGED | designers_own)
    office = sign_in(open_page(site.url("design"), "desktop"), site.hire("supervisor"))
    press(office, "Добавить: Грунтовый разрез")
    office.get_by_role("dialog").get_by_role("textbox").first.fill("Скважина 1")
    paste(office.get_by_role("dialog").locator(".list select").first, LOAM)
    press(office, "Сохранить")
    expect(office.get_by_role("link", name="Скважина 1")).to_be_visible()
    press(office, "Рассчитать задания")
    expect(office.get_by_text("Заполнено: 2.")).to_be_visible()
    assert site.get("element", element="К-2")["design"]["expected_blows"] == 25

    tablet = sign_in(open_page(site.url("tamping?code=К-1")), site.hire("foreman"))
    expect(advice(tablet)).to_contain_text("ударов всего: около 20")  # 3 m at 15 cm a blow
    site.log("К-1", "tamping_done", depth_m=3)
    tablet.reload()
    press(tablet, "Щебень")
    save(tablet, "1>0,8")
    for depth in ("250", "280", "300"):
        save(tablet, depth)
    press(tablet, "Щебень втрамбован")
    wait_until_sent(tablet)

    # The subsoil decides. Formula (3) gives 1.662 t/m³, so η = 2.064; the shaft takes 599.6 kN.
    # With 1 m³, r = 0.55 m: (1.4 · 1.5 · 115 · π · 1.135² + 599.6) / 1.4 = 1126 kN.
    # With 1.6 m³, r is held to the tip's 0.6 m: (1.4 · 1.5 · 115 · π · 1.238² + 599.6) / 1.4 = 1259 kN.
    office.goto(site.url("element?code=К-1"))
    expect(finding(office, "Несущая способность по факту")).to_contain_text(re.compile("1126.*при нагрузке 1200"))
    finding(office, "Объём щебня").get_by_role("button", name="Принять как есть").click()
    estimate = office.get_by_role("dialog").locator(".reckoning")
    expect(estimate).to_contain_text(re.compile("по факту.*1126.*нагрузка.*1200.*проектным.*1259"))
    expect(estimate).to_contain_text("Это оценка: её подтверждает проектировщик")
    estimate.locator("summary").click()
    expect(estimate.locator("li", has_text="Радиус уширения")).to_contain_text("= 0,55 м")


def test_a_calculator_works_in_either_units_refuses_what_is_out_of_range_and_prints(site, open_page):
    page = sign_in(open_page(site.url("design"), "phone"), site.hire("supervisor"))
    follow(page, "Расчёты по нормам")
    page.get_by_role("link", name="Несущая способность фундамента с уширенным основанием").click()
    press(page, "Заполнить примером")
    press(page, "тс, кгс/см²")
    fill(page, {"Площадь нижнего сечения": "0,4"})
    press(page, "Рассчитать")
    on_stone = page.locator(".worked li", has_text="по жёсткому материалу")
    expect(on_stone).to_contain_text(re.compile(r"2\.33 \(18\).*1000 · 0,4 = 400\sтс"))
    press(page, "кН, кПа")
    expect(on_stone).to_contain_text("= 3923 кН")
    assert page.evaluate("document.documentElement.scrollWidth - innerWidth") <= 0

    with page.expect_download() as download:
        press(page, "Расчётный лист, PDF")
    sheet = pypdfium2.PdfDocument(download.value.path())
    assert re.search(r"3923\sкН", " ".join(leaf.get_textpage().get_text_bounded() for leaf in sheet))

    fill(page, {"Объём втрамбованного щебня": "-1"})
    press(page, "Рассчитать")
    expect(page.locator(".field", has_text="Объём втрамбованного щебня")).to_contain_text(re.compile(r"\d…\d"))
    expect(on_stone).to_have_count(0)
