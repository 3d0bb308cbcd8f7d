"""What every story writes with: a clock, seeded scatter, and the elements and entries so far."""

from datetime import datetime, timedelta
from random import Random
from uuid import UUID

from calc.base.records import Json

FOREMAN, LAB, SURVEYOR = "Прораб", "Лаборатория", "Геодезист"


class Journal:
    def __init__(self, clock: datetime, seed: int) -> None:
        self.clock = clock
        self.elements: list[Json] = []
        self.entries: list[Json] = []
        self._today = clock
        self._random = Random(seed)

    def go_to(self, day: int, hour: int = 9) -> None:
        """Days count from the one that the journal was opened on."""
        self.clock = (self._today + timedelta(days=day)).replace(hour=hour, minute=0, second=0)

    def plan(self, code: str, type_: str, **fields: object) -> None:
        self.elements.append({"code": code, "type": type_, **_given(fields)})

    def log(self, element: str, kind: str, minutes: float, author: str = FOREMAN, /, **fields: object) -> Json:
        """Work for about this long, then write an entry."""
        self.clock += timedelta(seconds=round(60 * minutes * self._random.uniform(0.85, 1.15)))
        entry: Json = {"id": self._new_id(), "element": element, "kind": kind, "at": self.clock.isoformat()}
        entry |= _given(fields) | {"author": author}
        self.entries.append(entry)
        return entry

    def log_at(self, moment: datetime, element: str, kind: str, author: str = FOREMAN, /, **fields: object) -> None:
        self.clock = moment
        self.log(element, kind, 0, author, **fields)

    def about(self, value: float, spread: float, digits: int) -> float:
        return round(value + self._random.uniform(-spread, spread), digits) + 0.0  # no negative zero

    def offsets(self, spread_cm: float) -> Json:
        return {"offset_x_cm": self.about(0, spread_cm, 0), "offset_y_cm": self.about(0, spread_cm, 0)}

    def _new_id(self) -> str:
        return str(UUID(int=self._random.getrandbits(128), version=4))


def rectangle(west: float, south: float, east: float, north: float) -> list[list[float]]:
    return [[west, south], [east, south], [east, north], [west, north]]


def _given(fields: Json) -> Json:
    return {name: value for name, value in fields.items() if value is not None}
