"""A photo, on an element of any type. The journal holds its digest; the image itself is a file."""

from typing import Annotated

from calc.base.fields import Digest, Identifier, Name
from calc.base.text import Text
from calc.kinds.base import ELEMENT, WHOLE_SITE, Element, Entry
from calc.kinds.record import record


@record
class Photo(Entry):
    kind = "photo"
    title = Text("Фото", "Photo")
    of = Element
    logged_by = ("foreman", "lab")

    element: Annotated[str, ELEMENT] = WHOLE_SITE.code
    sha256: Annotated[str, Digest("Контрольная сумма файла", "The file's SHA-256")]
    entry: Annotated[str | None, Identifier("К записи", "The entry that it shows")] = None
    rule: Annotated[str | None, Name("К замечанию", "The rule of the finding that it shows")] = None
