"""A crew that tamps, rams and pours, and logs what it sees. It knows nothing of the rules' verdicts."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from itertools import cycle

from api.demo_site import weather
from api.demo_site.journal import Journal
from calc.base.records import Json

_PORTION_M3 = 0.4
_DEEPEST_UNTHAWED_CM = 30
_TWIN_TURN = 0.22  # of the depth; the reading that passes it ends the turn


@dataclass(frozen=True)
class Luck:
    """How a pit turns out. By default, well."""

    blows: int | None = None
    """To reach the depth; by default about twenty."""
    overshoot_m: float = 0
    rotation_deg: float | None = None
    walls: str = "intact"
    portions_missed: int = 0
    refusal_short_m: float = 0
    top_error_mm: int | None = None
    typo_at_blow: int | None = None
    stray_after_blow: int | None = None
    """Another pit's reading lands here by mistake."""
    remark: str | None = None
    """The foreman's note on the finished pit."""


class Crew(Journal):
    def __init__(self, clock: datetime, seed: int, luck: Mapping[str, Luck] | None = None) -> None:
        super().__init__(clock, seed)
        self._luck = luck or {}

    def set_out(self, pit: Json) -> None:
        self.log(pit["code"], "setting_out", 5, **self.offsets(1.5))

    def build(self, pit: Json) -> None:
        """Everything up to the concrete."""
        self.tamp(pit)
        if pit.get("stone_m3"):
            self.ram_stone(pit)

    def tamp(self, pit: Json, stop_at_blow: int | None = None) -> None:
        self._set_up(pit)
        for reading in self._readings(pit):
            if reading["total_blows"] == stop_at_blow:
                return
        self._finish(pit, reading)

    def tamp_twins(self, first: Json, second: Json) -> None:
        """In turns, so that neither squeezes the other shut."""
        self._set_up(first)
        self._set_up(second)
        readings = {pit["code"]: self._readings(pit) for pit in (first, second)}
        latest: dict[str, Json] = {}
        for pit in cycle((first, second)):
            code = pit["code"]
            if not readings:
                return
            if code not in readings:
                continue
            goal = (latest[code]["depth_m"] if code in latest else 0) + _TWIN_TURN * pit["depth_m"]
            for reading in readings[code]:
                latest[code] = reading
                if reading["depth_m"] >= goal:
                    break
            else:
                self._finish(pit, latest[code])
                del readings[code]

    def ram_stone(self, pit: Json, stop_at: tuple[int, int] | None = None) -> None:
        """`stop_at` is a portion and a blow."""
        code, luck = pit["code"], self._luck_of(pit)
        portions = round(pit["stone_m3"] / _PORTION_M3) - luck.portions_missed
        bottom = next(entry["depth_m"] for entry in reversed(self.entries) if entry["element"] == code)
        for number in range(1, portions + 1):
            fill = self.about(0.95, 0.08, 2)
            stone: Json = {"material": "Щебень гранитный 20–40", "strength_kgf_cm2": 1000, "bottom_frozen": False}
            self.log(code, "portion", 4, number=number, volume_m3=_PORTION_M3, fill_m=fill, **stone)
            level = self.about(pit["depth_m"], 0.02, 2)
            # Each portion meets a denser bulb, and takes more blows.
            curve = self._curve(bottom - fill, level, blows=4 + 2 * number, taper=1.2)
            if luck.refusal_short_m and number == portions:
                curve = self._curve(bottom - fill, level - luck.refusal_short_m, blows=14, taper=2.4)
            for blows, bottom in curve:
                self.log(code, "blows", 2, portion=number, total_blows=blows, depth_m=bottom, drop_m=6)
                if (number, blows) == stop_at:
                    return
        self.log(code, "stone_done", 2)

    def pour(self, pit: Json) -> None:
        error_mm = self._luck_of(pit).top_error_mm or self.about(0, 6, 0)
        self.log(
            pit["code"],
            "concreting",
            20,
            top_level_m=round(pit["top_level_m"] + error_mm / 1000, 3),
            volume_m3=self.about(0.9 * pit["mid_width_m"] ** 2 * pit["depth_m"], 0.06, 2),  # less the socket
            grade=200,
            bottom_frozen=False,
        )

    def _set_up(self, pit: Json) -> None:
        frost = weather.frost_cm(self.clock)
        thawed: Json = {"thawed": True, "thawed_patch_m": round(3.4 * pit["mid_width_m"], 1)}
        self.log(
            pit["code"],
            "setup",
            10,
            **self.offsets(1.8),
            rotation_deg=self._luck_of(pit).rotation_deg or self.about(0, 2, 0),
            moisture=self.about(pit["optimum_moisture"], 0.015, 3),
            air_temp_c=weather.air_temp_c(self.clock),
            frost_cm=frost,
            **(thawed if frost > _DEEPEST_UNTHAWED_CM else {}),
        )

    def _readings(self, pit: Json) -> Iterator[Json]:
        """Each is logged as it is asked for, so the caller may break off."""
        code, luck = pit["code"], self._luck_of(pit)
        total = luck.blows or self._random.choice((18, 20, 20, 22))
        last = self.about(pit["depth_m"] + luck.overshoot_m - 0.02, 0.015, 2)
        for blows, depth in self._curve(0, last, total, taper=1.3):
            reading = self.log(code, "blows", 2, total_blows=blows, depth_m=depth, drop_m=4 if blows <= 4 else 6)
            if blows == luck.typo_at_blow:
                reading["depth_m"] = round(depth + 1, 2)
                reading = self._correct(reading, "Опечатка: лишний метр, сверено с рейкой", depth_m=depth)
            if blows == luck.stray_after_blow:
                stray = self.log(code, "blows", 1, total_blows=blows + 2, depth_m=round(depth / 2, 2), drop_m=6)
                self._correct(stray, "Замер относится к другому котловану", void=True)
            yield reading

    def _finish(self, pit: Json, last: Json) -> None:
        code, luck = pit["code"], self._luck_of(pit)
        depth = round(last["depth_m"] + 0.02, 2)
        self.log(code, "blows", 1, total_blows=last["total_blows"] + 1, depth_m=depth, drop_m=1, finishing=True)
        self.log(code, "tamping_done", 3, depth_m=depth, **self.offsets(3), walls=luck.walls, note=luck.remark)

    def _curve(self, start: float, end: float, blows: int, taper: float) -> list[tuple[int, float]]:
        """A reading every two blows. The soil stiffens, so each pair gains less than the one before."""

        def depth_after(count: int) -> float:
            share = math.expm1(-taper * count / blows) / math.expm1(-taper)
            return self.about(start + (end - start) * share, 0.008, 2)

        return [*((count, depth_after(count)) for count in range(2, blows, 2)), (blows, round(end, 2))]

    def _correct(self, wrong: Json, reason: str, **fields: object) -> Json:
        correction = wrong | {"id": self._new_id(), "replaces": wrong["id"], "reason": reason} | fields
        self.entries.append(correction)
        return correction

    def _luck_of(self, pit: Json) -> Luck:
        return self._luck.get(pit["code"], Luck())
