"""The files in examples/deploy keep up with the server."""

import re

from api.readers.document import MOST_BYTES as LARGEST_FILE
from api.services.plumbing.apart import MOST_SECONDS
from api.settings import Settings
from tests.api.support import ROOT


def example(name):
    return (ROOT / "examples/deploy" / name).read_text("utf-8")


def test_the_proxy_lets_the_largest_and_slowest_upload_through():
    assert int(re.search(r"client_max_body_size (\d+)m;", example("nginx.conf"))[1]) << 20 > LARGEST_FILE
    assert int(re.search(r"proxy_read_timeout (\d+)s;", example("nginx.conf"))[1]) > MOST_SECONDS


def test_the_unit_names_only_settings_that_exist():
    named = set(re.findall(r"GROUNDLOG_(\w+)=", example("groundlog.service") + example("groundlog.env")))
    assert {"DATA", "DATABASE_URL"} <= named <= {name.upper() for name in Settings.model_fields}
