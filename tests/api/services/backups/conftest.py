from tests.api.cli.conftest import run, saved, stored  # noqa: F401
