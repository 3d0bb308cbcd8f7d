"""The content security policy hinders nothing of ours, and what users type is only ever text."""

import re
from uuid import uuid4

import pytest
from playwright.sync_api import expect

from api.https.trust_page import POLICY, render
from api.services.plumbing.addresses import OwnAuthority
from tests.api.receivers import receiving
from tests.api.support import table
from tests.browser.hands import choose_file, photo, press, wait_until_ready, wait_until_sent
from tests.browser.server import Site, entry
from tests.marked import SITE_CODE, MarkedSite, found_in

LINKS = "() => [...document.querySelectorAll('a[href^=\"/\"]:not([download])')].map((a) => a.getAttribute('href'))"
GO = "(address) => { history.pushState(null, '', address); dispatchEvent(new PopStateEvent('popstate')); }"
WORDS = """() => [document.title, document.body.textContent,
    ...[...document.querySelectorAll("input, textarea")].map((field) => field.value)].join(" ")"""
MADE_OF_MARKERS = "img[src=x], body script:not([src]), a[href=u]"
ELSEWHERE = re.compile(rf"^/(api/|calculators/|sites/(?!{SITE_CODE}\b))|\?(show|severity|type)=")
"""Other sites' pages, those with no text of a user's, and filters of a page that is seen whole."""
# A reason shows only on a correction, a rule by its title, and nobody can send an acceptance.
NEVER_SHOWN = re.compile(r"\.(file_sheet|rule)$|^acceptance\.|(?<!^limit)\.reason$")
INLINE_SCRIPT = """() => document.head.append(
    Object.assign(document.createElement("script"), { text: "document.title = 'ran'" }))"""


@pytest.fixture
def watched(open_page):
    """A blank page, and what the browser says that it refused, in the page or in a worker."""
    page, refused = open_page("about:blank", "desktop"), []
    page.context.on("console", lambda said: re.search(r"(?i)polic(y|ies)", said.text) and refused.append(said.text))
    return page, refused


@pytest.fixture
def marked(server):
    """Also with a marker in each text that is not part of a site file."""
    marks, site = MarkedSite(), Site(server, SITE_CODE)
    server.api.post("/sites", json=marks.settings).raise_for_status()
    site.post("elements", elements=marks.elements)
    site.post("entries", entries=marks.entries)
    element, rule = next(key for key, severity in site.findings().items() if severity == "deviation" and key[0])
    talk = [
        entry(element, "comment", rule=rule, text=marks.mark("thread.comment", lines=True)),
        entry(element, "assignment", rule=rule, assignee=marks.mark("thread.assignee")),
    ]
    talk.append(talk[0] | {"id": str(uuid4()), "replaces": talk[0]["id"], "reason": marks.mark("correction")})
    site.post("entries", entries=talk)
    person = site.post("people", role="foreman", login=marks.mark("person.login"), name=marks.mark("person.name"))
    secret = site.post("invitations", user_id=person["id"])["url"].partition("#")[2]
    server.api.post("/join", json={"secret": secret, "label": marks.mark("device.label")}).raise_for_status()
    server.api.cookies.clear()
    server.api.post("/account/credentials", json={"label": marks.mark("token.label")}).raise_for_status()
    site.post("elements", elements=[{"type": "mark", "code": "M-1"}])
    levels = table("Марка;Дата;Отметка, м", "M-1;25.05.2026;100,1")
    sent = server.api.post(f"/sites/{SITE_CODE}/files", content=levels).json()
    site.post("uploads", file=sent["file"], name=marks.mark("upload.name"))
    with receiving() as hook:
        address = {"url": hook.url, "label": marks.mark("address.label"), "language": "ru", "site": SITE_CODE}
        added = server.api.post("/notices/addresses", json=address).raise_for_status().json()
        yield marks
        server.api.delete(f"/notices/addresses/{added['id']}")


def walk(page, *addresses):
    """Every page that links lead to, but for those elsewhere. Yields each one's address once it has settled."""
    due, asked = list(addresses), set()
    page.on("request", lambda request: "/api/" in request.url and asked.add(request))
    page.on("requestfinished", asked.discard)
    page.on("requestfailed", asked.discard)
    for address in due:
        page.evaluate(GO, address)
        while page.wait_for_timeout(50) or asked:
            pass
        expect(page.locator(".loading")).to_have_count(0)
        yield address
        due += [link for link in dict.fromkeys(page.evaluate(LINKS)) if not ELSEWHERE.search(link) and link not in due]


def test_every_page_shows_markers_as_text_and_breaks_no_policy(server, marked, watched):
    page, refused = watched
    page.context.set_extra_http_headers({"Authorization": server.api.headers["authorization"]})
    page.goto(f"{server.url}/sites/{SITE_CODE}/pits")
    page.locator(".readiness summary").click()
    press(page, "Подготовить к работе без связи")
    wait_until_ready(page)  # the service worker holds the app, and Pyodide runs
    shown = set()
    for address in walk(page, f"/sites/{SITE_CODE}", "/account", "/notices", "/queue"):
        shown |= found_in(page.evaluate(WORDS))
        assert (page.locator(MADE_OF_MARKERS).count(), page.title() == "ran") == (0, False), address
    page.evaluate(GO, f"/sites/{SITE_CODE}/documents")
    press(page, "Участники и реквизиты")
    expect(page.get_by_role("dialog")).to_be_visible()
    shown |= found_in(page.evaluate(WORDS))
    missed = [place for number, place in marked.places.items() if number not in shown]
    assert [place for place in missed if not NEVER_SHOWN.search(place)] == []
    assert refused == []

    page.evaluate(INLINE_SCRIPT)
    assert page.title() != "ran"
    assert "script-src" in refused.pop()


def test_photos_codes_and_downloads_break_no_policy_and_a_photo_is_no_page(server, site, watched):
    page, refused = watched
    page.context.set_extra_http_headers({"Authorization": server.api.headers["authorization"]})
    site.hire("foreman")
    page.goto(site.url("people"))
    page.get_by_role("button", name="Подключить планшет").click()
    expect(page.locator("img[src^='data:']")).not_to_have_js_property("naturalWidth", 0)

    page.evaluate(GO, f"/sites/{site.code}/element?code=К-1")
    page.route("**/photos/*", lambda route: route.abort())
    choose_file(page, page.get_by_role("button", name="Добавить фото").first, photo(64, 48))
    expect(page.locator("img[src^='blob:']")).to_have_js_property("naturalWidth", 64)
    page.unroute("**/photos/*")
    page.evaluate("dispatchEvent(new Event('online'))")
    wait_until_sent(page)
    page.reload()
    stored = page.locator("img[src*='/photos/']")
    expect(stored).to_have_js_property("naturalWidth", 64)
    with page.expect_download() as download:
        page.evaluate("location.href = '/api/v1/templates/levels'")
    assert download.value.failure() is None
    assert refused == []

    page.goto(server.url + stored.get_attribute("src"))
    assert page.evaluate("origin") == "null"


def test_the_trust_page_is_styled_within_its_policy(server, watched):
    page, refused = watched
    body = render(OwnAuthority("", "AB:CD", ("localhost",), 80), server.url, "ru", "")
    headers = {"Content-Security-Policy": POLICY, "Content-Type": "text/html"}
    page.route("**/trust", lambda route: route.fulfill(body=body, headers=headers))
    page.goto(f"{server.url}/trust")
    assert page.evaluate("document.styleSheets[0].cssRules.length") > 0
    assert refused == []
