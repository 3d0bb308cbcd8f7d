"""xlsx, xls and ods."""

import io
import zipfile

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from api.errors import TooLargeError
from api.readers.dialogue import unreadable
from api.readers.formats.document import MOST_UNPACKED_BYTES, Document, Page, check_extent

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
SIGNATURES = (_ZIP, _OLE)


def read(data: bytes) -> Document:
    try:
        name = _packed_format(data) if data.startswith(_ZIP) else "xls"
        return Document(name, _pages(CalamineWorkbook.from_filelike(io.BytesIO(data))))
    except PasswordError:
        raise unreadable(
            "книга защищена паролем; сохраните её без него", "the workbook has a password; save it without one"
        ) from None
    except (CalamineError, zipfile.BadZipFile, NotImplementedError, OSError, OverflowError, UnicodeError):
        raise unreadable("файл повреждён или это не книга Excel", "the file is damaged, or is not a workbook") from None


def _packed_format(data: bytes) -> str:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise TooLargeError(
                "в распакованном виде файл больше {n} МиБ",
                "unpacked, the file is larger than {n} MiB",
                n=MOST_UNPACKED_BYTES >> 20,
            )
        return "ods" if "content.xml" in archive.namelist() else "xlsx"


def _pages(book: CalamineWorkbook) -> list[Page]:
    """A hidden sheet is not part of what the sender meant to show."""
    pages, rows, cells = [], 0, 0
    for index, about in enumerate(book.sheets_metadata):
        if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible:
            sheet = book.get_sheet_by_index(index)
            last_row, last_column = sheet.end or (-1, -1)
            rows, cells = rows + last_row + 1, cells + (last_row + 1) * (last_column + 1)
            check_extent(rows, cells)
            pages.append(
                Page(about.name, sheet.to_python(skip_empty_area=False), merged=sheet.merged_cell_ranges or ())
            )
    return pages
