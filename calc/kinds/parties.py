"""Who builds what for whom: entered once for a site, and printed on its papers."""

from dataclasses import dataclass
from typing import Annotated

from calc.base.fields import Words


def _line(ru: str, en: str) -> Words:
    return Words(ru, en, 1000)


@dataclass(frozen=True, kw_only=True)
class Parties:
    address: Annotated[str | None, _line("Адрес объекта", "The site's address")] = None
    customer: Annotated[str | None, _line("Заказчик", "Customer")] = None
    customer_details: Annotated[
        str | None, _line("Реквизиты заказчика: ОГРН, ИНН, адрес", "The customer's registration details")
    ] = None
    builder: Annotated[str | None, _line("Лицо, осуществляющее строительство", "Builder")] = None
    builder_details: Annotated[
        str | None, _line("Его реквизиты: ОГРН, ИНН, адрес, СРО", "The builder's registration details")
    ] = None
    designer: Annotated[str | None, _line("Проектировщик", "Designer")] = None
    designer_details: Annotated[
        str | None, _line("Реквизиты проектировщика: ОГРН, ИНН, адрес, СРО", "The designer's registration details")
    ] = None
    performer: Annotated[
        str | None, _line("Исполнитель работ, если это другая организация", "Performer of the work, if another company")
    ] = None
    customer_control: Annotated[
        str | None,
        _line("Представитель заказчика по строительному контролю", "For the customer's construction control"),
    ] = None
    builder_representative: Annotated[
        str | None, _line("Представитель лица, осуществляющего строительство", "For the builder")
    ] = None
    builder_control: Annotated[
        str | None, _line("Представитель строителя по строительному контролю", "For the builder's construction control")
    ] = None
    designer_representative: Annotated[str | None, _line("Представитель проектировщика", "For the designer")] = None
    performer_representative: Annotated[str | None, _line("Представитель исполнителя работ", "For the performer")] = (
        None
    )
    design_documents: Annotated[
        str | None, _line("Проектная документация: шифр, листы", "Design documents: their code and sheets")
    ] = None
    rig: Annotated[str | None, _line("Марка механизма", "Rig")] = None
