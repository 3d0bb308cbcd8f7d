import pytest
from pwdlib import PasswordHash
from pwdlib.hashers.argon2 import Argon2Hasher

from tests.api.support import running


@pytest.fixture
def bare(settings, monkeypatch):
    """A server as it first starts: no people and no sites. Its argon2 is set to the least cost, for speed."""
    cheap = Argon2Hasher(time_cost=1, memory_cost=8, parallelism=1)
    monkeypatch.setattr("api.services.identity.passwords._ARGON2", PasswordHash([cheap]))
    monkeypatch.setattr("api.services.identity.passwords._decoy", lambda: cheap.hash("decoy"))
    with running(settings) as server:
        yield server


@pytest.fixture
def server(bare):
    """With the site of `Server.populate`."""
    return bare.populate()


@pytest.fixture
def built_app(tmp_path, monkeypatch):
    """Stands in for the front end's build, which may not have been run."""
    static = tmp_path / "static"
    (static / "assets").mkdir(parents=True)
    (static / "index.html").write_text("the app")
    (static / "assets" / "app-1.js").write_text("the script")
    monkeypatch.setattr("api.routes.pages.STATIC", static)
    return static
