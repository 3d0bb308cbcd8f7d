from tests.api.support import ok, problems

ROOT = "http://localhost"


def test_the_app_answers_its_own_addresses_but_not_the_apis(bare, built_app):
    (built_app.parent / "private.txt").write_text("private")
    client = bare.anonymous()
    for path in ("/", "/sites/ufa-1/pits/К-1", "/%2e%2e/private.txt"):
        page = client.get(ROOT + path)
        assert (page.text, page.headers["cache-control"]) == ("the app", "no-cache")
    script = client.get(f"{ROOT}/assets/app-1.js")
    assert (script.text, script.headers["cache-control"]) == ("the script", "max-age=31536000, immutable")
    for path in ("/assets/app-0.js", "/assets/%2e%2e/%2e%2e/private.txt", "/api/v1/nothing"):
        assert problems(client.get(ROOT + path), 404) == {"": "there is no such address"}
    (built_app / "index.html").unlink()
    assert "not built" in problems(client.get(f"{ROOT}/"), 404)[""]


def test_answers_and_refusals_alike_carry_the_protective_headers(bare):
    client = bare.anonymous()
    assert ok(client.get(f"{ROOT}/healthz")) == {"status": "ok"}
    for response in (client.get(f"{ROOT}/healthz"), client.get("/sites"), client.get("/%00"), client.patch("/sites")):
        assert "default-src 'self'" in response.headers["content-security-policy"]
        assert (response.headers["x-content-type-options"], response.headers["cache-control"]) == (
            "nosniff",
            "no-store",
        )
