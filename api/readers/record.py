"""What a file is read into."""

from collections.abc import Mapping
from dataclasses import dataclass

from api.readers.dialogue import Place
from calc.base.records import Json
from calc.kinds.base import Element, Entry


@dataclass(slots=True)
class Record:
    """An entry or an element, as a site file would hold it."""

    values: Json
    place: Place
    letters: Mapping[str, str]
    """The column that each field came from."""
    read: Entry | Element | None = None
    """Once it has passed its checks, and lacks nothing."""
