import json

import pytest
from typer.testing import CliRunner

from api.cli import application


@pytest.fixture
def run(tmp_path, monkeypatch):
    """`groundlog`, in this process and in an empty folder. What would be a traceback fails the test."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments):
        words = list(map(str, arguments))
        return CliRunner().invoke(application(*words[:1]), words, catch_exceptions=False)

    return invoke


@pytest.fixture
def stored(run, settings, monkeypatch):
    """`run`, on the test's database."""
    monkeypatch.setenv("GROUNDLOG_DATABASE_URL", settings.database_url or "")
    return lambda *arguments: run(*arguments, "--data", settings.data)


@pytest.fixture
def saved(tmp_path):
    def save(content, encoding="utf-8"):
        path = tmp_path / "объект 1.json"
        text = content if isinstance(content, str) else json.dumps(content, ensure_ascii=False, indent=1)
        path.write_bytes(text.encode(encoding))
        return path

    return save
