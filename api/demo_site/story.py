"""Puts the stories of all the kinds of work on one site."""

from copy import deepcopy
from datetime import datetime
from zoneinfo import ZoneInfo

from api.demo_site import design, excavation, gatehouse, ground, lab, load_tests, monitoring, pits, soil_cement
from calc.base.records import Json
from calc.rulebook import WORKS

_PARTIES = {
    "customer": "Заказчик (синтетические данные)",
    "builder": "Подрядчик (синтетические данные)",
    "designer": "Проектировщик (синтетические данные)",
    "design_documents": "КЖ-1, листы 1–12",
    "rig": "Кран-экскаватор с навесной трамбовкой",
}


def demo_site(now: datetime) -> Json:
    """The site file as it stands at `now`. The same things have gone wrong, whenever that is."""
    now = now.astimezone(ZoneInfo(design.SITE["timezone"])).replace(microsecond=0)
    warehouse = pits.tell(now)
    others = (load_tests, soil_cement, monitoring, excavation, gatehouse)
    journals = [warehouse, lab.tell(now, warehouse.entries), *(story.tell(now) for story in others)]

    elements: dict[str, Json] = {}
    for journal in journals:
        for element in journal.elements:  # a story may add to the design of another's element
            elements[element["code"]] = elements.get(element["code"], {}) | element
    ground.add_to(elements)
    entries = [entry for journal in journals for entry in journal.entries]
    entries.sort(key=lambda entry: datetime.fromisoformat(entry["at"]))
    site = design.SITE | {"works": list(WORKS), "parties": _PARTIES}
    return deepcopy({"format": 1, "site": site, "elements": list(elements.values())}) | {"entries": entries}
