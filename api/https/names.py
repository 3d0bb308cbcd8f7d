"""The names and addresses that a certificate can hold, each in one spelling."""

import re
import socket
from contextlib import suppress

from api.services.plumbing.addresses import as_address
from calc.base.problems import InputError, quoted, unfit

_LABEL = "[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?"
# A last label of digits is a mistyped address.
_DNS_NAME = re.compile(rf"({_LABEL}\.)*(?!\d+$){_LABEL}")
_LONGEST = 253


def read_name(raw: str, place: str) -> str:
    if address := as_address(raw):
        if not (address.is_unspecified or address.is_multicast or "%" in raw):
            return str(address)
    else:
        with suppress(UnicodeError):
            name = raw.removesuffix(".").encode("idna").decode().lower()
            if len(name) <= _LONGEST and _DNS_NAME.fullmatch(name):
                return name
    raise unfit(
        "нужно одно имя или один адрес, например site.lan или 192.168.1.10, а не {raw}",
        "must be one name or one address, such as site.lan or 192.168.1.10, not {raw}",
        place=place,
        raw=quoted(raw),
    )


def own_names() -> list[str]:
    names = ["localhost", "127.0.0.1", "::1"]
    with suppress(InputError):  # a computer's name need not be fit for DNS
        names.append(read_name(socket.gethostname(), ""))
    return names
