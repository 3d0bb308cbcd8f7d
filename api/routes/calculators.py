"""The sources' calculations, apart from any site. Nothing is stored."""

from dataclasses import dataclass

from fastapi import APIRouter, Response

from api.documents.forms.calculation import calculation_sheet
from api.errors import NotFoundError
from api.routes.bodies import Body, takes
from api.routes.dependencies import Here, SignedIn
from api.routes.downloads import described, download
from api.services.handover.documents import made_apart
from api.services.plumbing.apart import apart
from calc.base.problems import quoted
from calc.base.records import Json
from calc.base.sheet import WorkedInBoth
from calc.base.text import Language
from calc.calculators import CALCULATORS
from calc.calculators.described import Shelf, shelf
from calc.calculators.systems import System
from calc.calculators.working import Value
from calc.calculators.writing import in_both_systems

router = APIRouter(prefix="/calculators", tags=["calculators"])

# Hundreds of footings take seconds, which tablets must not wait for.
_MOST_ROWS_IN_PROCESS = 40
_PDF = "application/pdf"
_INPUTS = takes({"type": "object", "additionalProperties": True, "description": "The calculator's own fields"})


@dataclass(frozen=True)
class Calculated:
    results: dict[str, Value]
    working: WorkedInBoth


@router.get("")
def list_calculators(_: SignedIn) -> Shelf:
    return shelf()


@router.post("/{name}", openapi_extra=_INPUTS)
def calculate(_: SignedIn, name: str, body: Body) -> Calculated:
    return _calculated(name, body)


@router.post("/{name}/sheet", response_class=Response, responses=described(_PDF), openapi_extra=_INPUTS)
def print_calculation(
    _: SignedIn, name: str, body: Body, here: Here, units: System = "si", lang: Language = "ru"
) -> Response:
    working = _calculated(name, body).working
    worked = working.tf if units == "tf" else working.si
    content = made_apart(calculation_sheet, worked, lang, here.now().date())
    return download(content, f"{worked.title[lang]}.pdf", _PDF)


def _calculated(name: str, inputs: Json) -> Calculated:
    if name not in CALCULATORS:
        raise NotFoundError("нет расчёта {name}", "there is no calculator {name}", place="name", name=quoted(name))
    rows = sum(len(value) for value in inputs.values() if isinstance(value, list))
    return apart(_work_out, name, inputs) if rows > _MOST_ROWS_IN_PROCESS else _work_out(name, inputs)


def _work_out(name: str, inputs: Json) -> Calculated:
    calculation = CALCULATORS[name](inputs)
    return Calculated(dict(calculation.results), in_both_systems(calculation))
