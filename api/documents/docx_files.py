"""An act as DOCX: in our own layout, or in a company's template."""

import io
import re
import zipfile
from collections.abc import Mapping
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt
from docxtpl import DocxTemplate
from jinja2 import StrictUndefined, TemplateError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup, escape

from api.documents.paper import Cell, Facts, Paper
from calc.base.problems import unfit
from calc.base.text import Text

MOST_TEMPLATE_BYTES = 5 << 20
_MOST_UNPACKED_BYTES = 50 << 20
_NOT_IN_XML = re.compile("[\ufffe\uffff]")
# After filling, docxtpl drops the underscore from {_{, {_%, }_} and %_}, wherever they came from.
_DROPPED = re.compile(r"(?<=\{)_(?=[{%])|(?<=[}%])_(?=\})")


def write_docx(paper: Paper) -> bytes:
    """For a paper of words and facts alone."""

    def spell(cell: Cell) -> str:
        return _fit_for_xml(paper.imprint.spell(cell))

    document = docx.Document()
    document.core_properties.author = document.core_properties.comments = ""
    style: Any = document.styles["Normal"]
    style.font.name, style.font.size, style.paragraph_format.space_after = "Times New Roman", Pt(11), Pt(4)
    page = document.sections[0]
    page.page_width, page.page_height, page.left_margin, page.right_margin = Mm(210), Mm(297), Mm(25), Mm(15)
    page.top_margin = page.bottom_margin = Mm(20)
    title = document.add_paragraph()
    title.alignment = WD_ALIGN_PARAGRAPH.CENTER
    title.add_run(spell(paper.title)).bold = True
    if paper.basis:
        title.add_run(f"\n{spell(paper.basis)}")
    for block in paper.blocks:
        if isinstance(block, Facts):
            for label, value in block.lines:
                document.add_paragraph(f"{spell(label)}: {spell(value) or '_' * 40}")
        elif isinstance(block, Text):
            document.add_paragraph(spell(block))
    for role in paper.signatories:
        line = document.add_paragraph(f"{spell(role)}  {'_' * 16} / {'_' * 20} /").paragraph_format
        line.space_before, line.keep_with_next = Pt(12), True
    _number_pages(page.footer.paragraphs[0], f"{spell(paper.imprint.origin)}  {spell(Text('Лист', 'Page'))} ")
    return _saved(document)


def _fit_for_xml(words: str) -> str:
    return _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", words)


def _as_typed(value: object) -> Markup:
    return Markup(_DROPPED.sub("&#95;", _fit_for_xml(escape(value))))


def _number_pages(footer: Any, words: str) -> None:
    footer.add_run(words).font.size = Pt(7)
    footer._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))


def fill_template(template: bytes, values: Mapping[str, str]) -> bytes:
    """The template sees only these strings. Run it in a process with limits: the sandbox does not bound a loop."""
    sandbox = ImmutableSandboxedEnvironment(undefined=StrictUndefined, autoescape=True, finalize=_as_typed)
    sandbox.globals.clear()
    try:
        with zipfile.ZipFile(io.BytesIO(template)) as archive:
            if sum(member.file_size for member in archive.infolist()) > _MOST_UNPACKED_BYTES:
                raise ValueError("it is too large when unpacked")
        document = DocxTemplate(io.BytesIO(template))
        document.render(dict(values), sandbox, autoescape=True)
    except TemplateError as error:
        raise unfit(
            "в шаблоне ошибка: {cause}", "the template has an error: {cause}", place="template", cause=str(error)[:200]
        ) from None
    except Exception as error:  # a foreign file can fail in any way, in any of three libraries
        raise unfit(
            "это не годный файл DOCX ({cause})",
            "this is not a usable DOCX file ({cause})",
            place="template",
            cause=str(error)[:200],
        ) from None
    # Whatever the template says, the paper tells which journal it was made from.
    if not any(values["journal"] in text for text in _texts(document.docx)):
        document.docx.add_paragraph().add_run(values["journal"]).font.size = Pt(7)
    return _saved(document)


def _texts(document: Any) -> list[str]:
    parts = [
        document.element,
        *(section.footer._element for section in document.sections if not section.footer.is_linked_to_previous),
    ]
    return ["".join(node.text or "" for node in part.iter(qn("w:t"))) for part in parts]


def _saved(document: Any) -> bytes:
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()
