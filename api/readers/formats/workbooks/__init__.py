"""xlsx, xls and ods."""

import io
import zipfile
from collections.abc import Sequence

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from api.errors import TooLargeError
from api.readers.dialogue import unreadable
from api.readers.document import MOST_UNPACKED_BYTES, Cell, Document, Page, check_extent
from api.readers.formats.workbooks import ods, xls, xlsx
from api.readers.formats.workbooks.survey import LockedError, Survey
from calc.base.problems import InputError

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
SIGNATURES = (_ZIP, _OLE)


def read(data: bytes) -> Document:
    try:
        name, surveys = _survey_packed(data) if data.startswith(_ZIP) else ("xls", xls.survey(data))
        check_extent(0, sum(survey.rows * survey.columns for survey in surveys))
        return Document(name, _pages(CalamineWorkbook.from_filelike(io.BytesIO(data)), surveys))
    except (PasswordError, LockedError):
        raise unreadable(
            "книга защищена паролем; сохраните её без него", "the workbook has a password; save it without one"
        ) from None
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        # Damage surfaces as any error of zipfile, zlib, expat or struct, or as a Rust panic, which is no Exception.
        raise unreadable(
            "файл повреждён или это не книга Excel", "the file is damaged, or is not a workbook"
        ) from error


def _survey_packed(data: bytes) -> tuple[str, list[Survey]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise TooLargeError(
                "в распакованном виде файл больше {n} МиБ",
                "unpacked, the file is larger than {n} MiB",
                n=MOST_UNPACKED_BYTES >> 20,
            )
        names = archive.namelist()
        if "xl/workbook.bin" in names:
            raise unreadable("это xlsb; сохраните книгу как xlsx", "this is xlsb; save the workbook as xlsx")
        return (
            ("ods", ods.survey(archive))
            if "mimetype" in names or "content.xml" in names
            else ("xlsx", xlsx.survey(archive))
        )


def _pages(book: CalamineWorkbook, surveys: Sequence[Survey]) -> list[Page]:
    """A hidden sheet is not part of what the sender meant to show."""
    pages, rows, cells = [], 0, 0
    for index, about in enumerate(book.sheets_metadata):
        if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible:
            sheet, survey = book.get_sheet_by_index(index), surveys[index]
            survey.reach(*sheet.end or (-1, -1))
            rows, cells = rows + survey.rows, cells + survey.rows * survey.columns
            check_extent(rows, cells)
            pages.append(_page(sheet, survey))
    return pages


def _page(sheet: CalamineSheet, survey: Survey) -> Page:
    rows: list[list[Cell]] = sheet.to_python(skip_empty_area=False)
    for (row, column), error in survey.errors.items():
        rows += ([] for _ in range(len(rows), row + 1))
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = error
    for row, column in survey.percents:
        if row < len(rows) and column < len(rows[row]) and isinstance(share := rows[row][column], int | float):
            rows[row][column] = f"{share * 100:.12g}%"
    # A merge may run to the edge of the sheet, far past its last value.
    merged = [
        ((top, left), (min(bottom, len(rows) - 1), min(right, survey.columns - 1)))
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or survey.merged
        if top < len(rows) and left < survey.columns
    ]
    return Page(sheet.name, rows, merged=merged)
