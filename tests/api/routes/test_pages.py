from tests.api.support import ok, on_one_database, problems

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


@on_one_database
def test_the_offline_files_get_their_types_whatever_the_system_says(bare, built_app, monkeypatch):
    monkeypatch.setattr("starlette.responses.guess_type", lambda _: ("text/plain", None))
    (built_app / "assets" / "pyodide-1").mkdir()
    for name, content_type in {
        "sw.js": "text/javascript; charset=utf-8",
        "manifest.webmanifest": "application/manifest+json",
        "assets/pyodide-1/pyodide.mjs": "text/javascript; charset=utf-8",
        "assets/pyodide-1/pyodide.asm.wasm": "application/wasm",
        "assets/pyodide-1/python_stdlib.zip": "application/zip",
        "assets/pyodide-1/pyodide-lock.json": "application/json",
    }.items():
        (built_app / name).write_text(name)
        headers = bare.anonymous().get(f"{ROOT}/{name}").headers
        assert headers["content-type"] == content_type
        assert (headers["cache-control"] == "no-cache") == ("/" not in name)
        assert "script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data: blob:;" in headers["content-security-policy"]


@on_one_database
def test_there_is_no_trust_page_without_an_authority(bare, built_app):
    for path in ("/trust", "/trust/groundlog.crt"):
        assert "serve --https" in problems(bare.anonymous().get(ROOT + path), 404)[""]


def test_answers_and_refusals_alike_carry_the_protective_headers(bare):
    client = bare.anonymous()
    assert ok(client.get(f"{ROOT}/healthz")) == {"status": "ok"}
    for response in (client.get(f"{ROOT}/healthz"), client.get("/sites"), client.get("/%00"), client.patch("/sites")):
        assert "default-src 'self'" in response.headers["content-security-policy"]
        assert (response.headers["x-content-type-options"], response.headers["cache-control"]) == (
            "nosniff",
            "no-store",
        )
