"""Real TLS handshakes, in memory, with OpenSSL at its strictest."""

import ssl
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509

from api.https.certificates import Identity, new_authority, new_server
from api.https.keeping import prepare
from api.https.names import read_name
from calc.base.problems import InputError

NOW = datetime.now(UTC)
NAMES = ["localhost", "127.0.0.1", "::1", "dev", "site.example", "192.0.2.7"]


def handshake(authority, server_file, name):
    """The names in the certificate that the client accepted."""
    trusting = ssl.create_default_context(cadata=authority.public_pem.decode())
    trusting.verify_flags |= ssl.VERIFY_X509_STRICT
    serving = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    serving.load_cert_chain(server_file)
    up, down = ssl.MemoryBIO(), ssl.MemoryBIO()
    client, server = trusting.wrap_bio(down, up, server_hostname=name), serving.wrap_bio(up, down, server_side=True)
    for side in (client, server) * 3:
        with suppress(ssl.SSLWantReadError):
            side.do_handshake()
    return client.getpeercert()["subjectAltName"]


def contents(data):
    return {file.name: file.read_bytes() for file in (data / "https").iterdir()}


def test_a_client_that_trusts_the_authority_connects_by_every_name(tmp_path):
    kept = prepare(tmp_path, NAMES, [], NOW)
    for name in NAMES:
        assert len(handshake(kept.authority, kept.server_file, name)) == len(NAMES)
    assert [path.stat().st_mode & 0o077 for path in tmp_path.rglob("*")] == [0] * 4


@pytest.mark.parametrize(
    "name", ["bank.example", "xsite.example", "a.site.example", "bank.dev", "192.0.2.6", "127.0.0.2", "2001:db8::1"]
)
def test_a_stolen_key_vouches_for_nothing_else(tmp_path, name):
    authority = new_authority(NAMES, NOW)
    forged = tmp_path / "forged.pem"
    forged.write_bytes(new_server(authority, [name], NOW).private_pem)
    with pytest.raises(ssl.SSLCertVerificationError, match="subtree violation"):
        handshake(authority, forged, name)


def test_a_name_may_lie_under_another(tmp_path):
    kept = prepare(tmp_path, ["site.example", "a.site.example", "192.0.2.7"], [], NOW)
    assert ("DNS", "a.site.example") in handshake(kept.authority, kept.server_file, "a.site.example")


def test_the_certificates_have_what_tablets_ask_for():
    authority = new_authority(NAMES, NOW)
    server = new_server(authority, NAMES, NOW).certificate
    assert authority.certificate.extensions.get_extension_for_class(x509.NameConstraints).critical
    assert authority.certificate.extensions.get_extension_for_class(x509.BasicConstraints).value.path_length == 0
    assert list(server.extensions.get_extension_for_class(x509.ExtendedKeyUsage).value) == [x509.OID_SERVER_AUTH]
    assert server.not_valid_after_utc - server.not_valid_before_utc < timedelta(days=398)
    assert server.not_valid_before_utc < NOW - timedelta(days=1)


def test_the_servers_certificate_is_renewed_and_the_authority_stays(tmp_path):
    then = NOW - timedelta(days=500)
    first, before = prepare(tmp_path, NAMES, [], then), contents(tmp_path)
    prepare(tmp_path, [], [], then + timedelta(days=1))
    assert contents(tmp_path) == before
    with pytest.raises(ssl.SSLCertVerificationError, match="expired"):
        handshake(first.authority, first.server_file, "site.example")
    for damage in (before["server-key.pem"], b"junk", new_server(new_authority(NAMES, NOW), NAMES, NOW).private_pem):
        first.server_file.write_bytes(damage)
        prepare(tmp_path, [], [], NOW)
        assert len(handshake(first.authority, first.server_file, "site.example")) == len(NAMES)
    prepare(tmp_path, [], [], NOW + timedelta(days=31))
    assert Identity.read(first.server_file.read_bytes()).is_valid(NOW + timedelta(days=31), NOW + timedelta(days=420))
    assert contents(tmp_path)["authority-key.pem"] == before["authority-key.pem"]


def test_the_authority_is_never_replaced(tmp_path):
    prepare(tmp_path, NAMES, [], NOW)
    before, key = contents(tmp_path), tmp_path / "https" / "authority-key.pem"
    assert prepare(tmp_path, [], ["192.0.2.8"], NOW).names == NAMES
    with pytest.raises(InputError, match=r"but not 192\.0\.2\.8: .* Or move"):
        prepare(tmp_path, ["192.0.2.8"], [], NOW)
    for years in (-1, 21):
        with pytest.raises(InputError, match="clock"):
            prepare(tmp_path, [], [], NOW + timedelta(days=365 * years))
    assert contents(tmp_path) == before
    for lose in (lambda: key.write_text("junk"), key.unlink):
        lose()
        with pytest.raises(InputError, match="missing or damaged"):
            prepare(tmp_path, NAMES, [], NOW)
    assert not key.exists()


def test_a_name_has_one_spelling():
    spellings = {"Site.LAN.": "site.lan", "2001:DB8:0::1": "2001:db8::1", "пример.test": "xn--e1afmkfd.test"}
    assert {raw: read_name(raw, "--name") for raw in spellings} == spellings


@pytest.mark.parametrize(
    "raw", ["", "*.lan", ".lan", "a b", "https://site.lan", "site.lan:8000", "10.0.0.0/8", "192.168.1.300", "0.0.0.0"]
)
def test_anything_but_one_name_or_address_is_refused(raw):
    with pytest.raises(InputError, match="--name: must be one name or one address"):
        read_name(raw, "--name")
