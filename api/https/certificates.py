"""Makes and reads the two certificates: the authority's, and the server's."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from ipaddress import IPv4Network, IPv6Network, ip_network

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from api.services.plumbing.addresses import as_address

AUTHORITY_LIFE = timedelta(days=20 * 365)
SERVER_LIFE = timedelta(days=395)
_BACKDATED = timedelta(days=2)  # for a tablet whose clock is behind; with it, still under Apple's 398 days
_SERVERS_ONLY = x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH])


@dataclass(frozen=True)
class Identity:
    """A key with its certificate. They share a file, so that no crash can part them."""

    key: ec.EllipticCurvePrivateKey
    certificate: x509.Certificate

    @classmethod
    def read(cls, pem: bytes) -> "Identity":
        key, certificate = serialization.load_pem_private_key(pem, None), x509.load_pem_x509_certificate(pem)
        if not isinstance(key, ec.EllipticCurvePrivateKey) or key.public_key() != certificate.public_key():
            raise ValueError("the key is not the certificate's")
        return cls(key, certificate)

    @property
    def public_pem(self) -> bytes:
        return self.certificate.public_bytes(serialization.Encoding.PEM)

    @property
    def private_pem(self) -> bytes:
        form = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        return self.key.private_bytes(*form) + self.public_pem

    @property
    def fingerprint(self) -> str:
        return self.certificate.fingerprint(hashes.SHA256()).hex(":").upper()

    def is_valid(self, start: datetime, end: datetime) -> bool:
        return self.certificate.not_valid_before_utc <= start and end <= self.certificate.not_valid_after_utc


def new_authority(names: Sequence[str], now: datetime) -> Identity:
    """A device that trusts it trusts it for these names only, even if its key is stolen."""
    key = ec.generate_private_key(ec.SECP256R1())
    key_id = x509.SubjectKeyIdentifier.from_public_key(key.public_key())
    subject = _subject(f"Groundlog {key_id.digest[:4].hex().upper()}")  # a tablet may hold those of several sites
    certificate = (
        _begin(subject, subject, key, now, now + AUTHORITY_LIFE)
        .add_extension(x509.BasicConstraints(ca=True, path_length=0), critical=True)
        .add_extension(_key_usage(signs_certificates=True), critical=True)
        .add_extension(_constraints(names), critical=True)
    )
    return Identity(key, certificate.sign(key, hashes.SHA256()))


def new_server(authority: Identity, names: Sequence[str], now: datetime) -> Identity:
    key, issuer = ec.generate_private_key(ec.SECP256R1()), authority.certificate
    alternatives = [x509.IPAddress(address) if (address := as_address(name)) else x509.DNSName(name) for name in names]
    certificate = (
        _begin(_subject("Groundlog server"), issuer.subject, key, now, now + SERVER_LIFE)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(_key_usage(signs_certificates=False), critical=True)
        .add_extension(x509.SubjectAlternativeName(alternatives), critical=False)
        .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(authority.key.public_key()), critical=False)
    )
    return Identity(key, certificate.sign(authority.key, hashes.SHA256()))


def permitted_names(authority: Identity) -> list[str]:
    constraints = authority.certificate.extensions.get_extension_for_class(x509.NameConstraints).value
    values = (subtree.value for subtree in constraints.permitted_subtrees or ())
    return [str(value.network_address) if isinstance(value, IPv4Network | IPv6Network) else value for value in values]


def _constraints(names: Sequence[str]) -> x509.NameConstraints:
    domains = [name for name in names if not as_address(name)]
    if not 0 < len(domains) < len(names):
        raise ValueError("a kind of name that the constraints do not mention would be left free")
    permitted = [x509.DNSName(name) if name in domains else x509.IPAddress(ip_network(name)) for name in names]
    # A permitted name takes in all below it, and a computer called "dev" must not vouch for the whole of .dev.
    below = [x509.DNSName(f".{name}") for name in domains if not any(other.endswith(f".{name}") for other in domains)]
    return x509.NameConstraints(permitted, below)


def _begin(
    subject: x509.Name, issuer: x509.Name, key: ec.EllipticCurvePrivateKey, now: datetime, end: datetime
) -> x509.CertificateBuilder:
    return (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(issuer)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - _BACKDATED)
        .not_valid_after(end)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .add_extension(_SERVERS_ONLY, critical=False)
    )


def _subject(name: str) -> x509.Name:
    return x509.Name(
        [x509.NameAttribute(NameOID.ORGANIZATION_NAME, "Groundlog"), x509.NameAttribute(NameOID.COMMON_NAME, name)]
    )


def _key_usage(*, signs_certificates: bool) -> x509.KeyUsage:
    return x509.KeyUsage(
        digital_signature=not signs_certificates,
        key_cert_sign=signs_certificates,
        crl_sign=signs_certificates,
        content_commitment=False,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )
