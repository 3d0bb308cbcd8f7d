"""The survey's soil profiles, and the loads that the calculations hold the foundations against."""

from api.demo_site.journal import rectangle
from calc.base.records import Json

_LOESS: Json = {"soil": "loam", "particle_density_t_m3": 2.7, "liquid_limit": 0.29, "plastic_limit": 0.18}
_LAYERS: list[Json] = [
    _LOESS
    | {
        "thickness_m": 3.2,
        "dry_density_t_m3": 1.46,
        "moisture": 0.16,
        "modulus_mpa": 14,
        "soaked_modulus_mpa": 3.5,
        "collapse_pressure_kpa": 100,
        "resistance_kpa": 200,
    },
    _LOESS
    | {
        "thickness_m": 4.3,
        "dry_density_t_m3": 1.49,
        "moisture": 0.16,
        "modulus_mpa": 17,
        "soaked_modulus_mpa": 4.5,
        "collapse_pressure_kpa": 115,
        "resistance_kpa": 230,
    },
    {
        "soil": "clay",
        "thickness_m": 22,
        "dry_density_t_m3": 1.62,
        "moisture": 0.21,
        "modulus_mpa": 26,
        "resistance_kpa": 350,
    },
]
_FOR_PILES: tuple[Json, ...] = (
    {"side_resistance_kpa": 22},
    {"side_resistance_kpa": 28, "base_resistance_kpa": 700},
    {},
)

_LOADS_KN = {"ФК-1": 450, "ФК-2у": 1200, "pile": 150}
_TANK: Json = {
    "code": "Резервуар",
    "type": "building",
    "new": True,
    "outline": rectangle(82, 32, 89, 46),
    "footing_depth_m": 1.5,
    "footings": [{"x_m": 85.5, "y_m": 39, "length_m": 7, "width_m": 14, "pressure_kpa": 190}],
}


def add_to(elements: dict[str, Json]) -> None:
    """The elements are by code. Trial pits and piles carry nothing."""
    for element in elements.values():
        if not element["code"].startswith(("ОП", "ОС")) and (
            load := _LOADS_KN.get(element.get("pit_type") or element["type"])
        ):
            element["design_load_kn"] = load
    elements[_TANK["code"]] = _TANK
    elements["МФ-1"] |= {"building": "Проходная", "frost_depth_m": 1.6, "depth_m": 0.3, "cushion_m": 0.55}
    for_piles = [layer | own for layer, own in zip(_LAYERS, _FOR_PILES, strict=True)]
    profiles: list[Json] = [
        {"code": "Скважина 1", "layers": _LAYERS},
        {"code": "Скважина 2", "layers": for_piles, "section": "Пристройка", "pile_conditions": "general"},
    ]
    elements |= {profile["code"]: profile | {"type": "soil_profile"} for profile in profiles}
