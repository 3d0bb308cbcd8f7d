"""A heating duct is built bay by bay along the boiler house, behind sheet piles and with the water drawn down."""

from datetime import datetime, timedelta

from api.demo_site.journal import LAB, Journal
from api.demo_site.monitoring import BOILER_HOUSE

_SEED = 1986

_CODE = "Канал теплосети"
_DISTANCE_M, _SHEET_M = 1.2, 6
_BAY_M = 1.5
# Bays are numbered from the north, and no two in a row are neighbours. The last is still open.
_BAY_DAYS = {1: -61, 6: -57, 3: -50, 9: -43, 11: -36, 2: -29, 7: -22, 4: -15, 10: -8, 5: -1}
_LONG_BAY, _LONG_BAY_M = 6, 2.4  # at mark М-3


def tell(now: datetime) -> Journal:
    journal = Journal(now, _SEED)
    journal.plan(
        _CODE,
        "excavation",
        building=BOILER_HOUSE,
        distance_m=_DISTANCE_M,
        depth_m=3.0,
        footing_depth_m=2.2,
        water_depth_m=2.6,
        support="designed",
        sheet_length_m=_SHEET_M,
        compressible_m=6,
        in_bays=True,
        loose_soil=True,
        note="Вдоль западной стены котельной. Верховодка от старых утечек, в прослое супеси",
    )
    journal.go_to(-65)
    journal.log(_CODE, "driving", 30, what="sheet", method="pressing", distance_m=_DISTANCE_M)
    journal.go_to(-64, 16)
    journal.log(_CODE, "sheet_wall", 30, sheet_length_m=_SHEET_M, returns_m=2)
    _draw_the_water_down(journal)
    _dig(journal)
    return journal


def _draw_the_water_down(journal: Journal) -> None:
    journal.go_to(-63)
    journal.log(_CODE, "wellpoints", 120, method="bored", distance_m=2.0, tip_depth_m=5)
    journal.log(_CODE, "pumping", 30)
    begun = journal.clock
    for hours in (2, 6, 24 * 21, 24 * 42, 24 * 60):
        journal.log_at(begun + timedelta(hours=hours, minutes=5), _CODE, "water_check", LAB, fines=False)


def _dig(journal: Journal) -> None:
    journal.go_to(min(_BAY_DAYS.values()), 8)
    journal.log(_CODE, "digging", 20, tool="excavator", distance_m=2.0)
    journal.log(_CODE, "digging", 20, tool="hand", distance_m=_DISTANCE_M, note="Доработка у шпунта")
    for bay, day in _BAY_DAYS.items():
        journal.go_to(day, 13)
        long = bay == _LONG_BAY
        note = "Раскрыли шире, под неподвижную опору" if long else None
        journal.log(_CODE, "bay_opened", 30, bay=str(bay), length_m=_LONG_BAY_M if long else _BAY_M, note=note)
        if day + 1 < 0:
            journal.go_to(day + 1, 15)
            journal.log(_CODE, "bay_closed", 90, bay=str(bay))
