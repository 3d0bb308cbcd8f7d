"""A building with its marks and a crack. Times are in days after the start, which is 09:00 on the site."""

from tests.calc.sites import entry

DAY = 24
MIDNIGHT = 15 / DAY


def house(code="B-1", **fields):
    return {"type": "building", "code": code} | fields


def mark(code="M-1", **fields):
    return {"type": "mark", "code": code, "building": "B-1"} | fields


def crack(**fields):
    return {"type": "crack", "code": "C-1", "building": "B-1"} | fields


def level(mm, day=0, of="M-1", **fields):
    """`mm` below a height of 100 m."""
    return entry("level", of=of, h=day * DAY, height_m=round(100 - mm / 1000, 7), **fields)


def levels(*settlements, every=30, of="M-1"):
    return [level(mm, n * every, of) for n, mm in enumerate(settlements)]


def level_missed(day=0, reason="нет доступа", of="M-1"):
    return entry("level_missed", of=of, h=day * DAY, reason=reason)


def hyperbola(final, half, count=6):
    """Monthly levels on s = final · t / (half + t), with t in months."""
    return levels(*(final * month / (half + month) for month in range(count)))


def marks_at(*places, **design):
    """A building and its marks in order. A place is x, or (x, y)."""
    points = [place if isinstance(place, tuple) else (place, 0) for place in places]
    marks = [mark(f"M-{n}", x_m=x, y_m=y) for n, (x, y) in enumerate(points, 1)]
    return [house(marks=[each["code"] for each in marks], **design), *marks]


def cycle(day, *settlements, name=None):
    """Of the marks in order; None for one that was not levelled."""
    return [level(mm, day, f"M-{n}", cycle=name) for n, mm in enumerate(settlements, 1) if mm is not None]


def monthly(*cycles):
    return [each for n, settlements in enumerate(cycles) for each in cycle(30 * n, *settlements)]


def moved(*settlements):
    return [*cycle(0, *[0] * len(settlements)), *cycle(30, *settlements)]


def line(misclosure, stations=9, day=0, **fields):
    return entry("levelling_line", of="B-1", h=day * DAY, misclosure_mm=misclosure, stations=stations, **fields)


def reading(width=1, telltale="intact", day=0):
    return entry("crack_reading", of="C-1", h=day * DAY, width_mm=width, telltale=telltale)


def photo(day=0):
    return entry("photo", of="C-1", h=day * DAY, sha256="0" * 64)


def stage(name, day=0, of="B-1"):
    return entry("construction", of=of, h=day * DAY, stage=name)
