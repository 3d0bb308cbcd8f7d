"""The demo's synthetic site."""

from datetime import datetime

from calc.records import Json


def demo_site(now: datetime) -> Json:
    pits = [
        {"code": f"К-{n + 1}", "type": "pit", "x_m": 6 * (n % 5), "y_m": 6 * (n // 5), "depth_m": 2.5}
        | {"top_width_m": 1, "mid_width_m": 0.8, "stone_m3": n % 2, "section": "1"}
        for n in range(20)
    ]
    return {"format": 1, "site": {"code": "demo", "name": "Синтетические данные"}, "elements": pits, "entries": []}
