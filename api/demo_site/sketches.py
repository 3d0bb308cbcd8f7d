"""Drawings that stand for the photos of the cracks."""

import hashlib
from functools import cache
from io import BytesIO
from random import Random

from PIL import Image, ImageDraw

_WIDTH, _HEIGHT = 640, 480
_BRICK_WIDTH, _BRICK_HEIGHT = 104, 32


@cache
def cracks() -> dict[str, bytes]:
    """Three JPEG files, by their SHA-256."""
    files = [_cracked_wall(Random(seed)) for seed in range(3)]
    return {hashlib.sha256(file).hexdigest(): file for file in files}


def _cracked_wall(random: Random) -> bytes:
    image = Image.new("RGB", (_WIDTH, _HEIGHT), "#cfc8bc")
    draw = ImageDraw.Draw(image)
    rows = range(0, _HEIGHT + 1, _BRICK_HEIGHT)
    for row, top in enumerate(rows):
        for left in range(-(row % 2) * _BRICK_WIDTH // 2, _WIDTH, _BRICK_WIDTH):
            shade = random.randint(-12, 12)
            brick = (left, top, left + _BRICK_WIDTH - 5, top + _BRICK_HEIGHT - 5)
            draw.rectangle(brick, (172 + shade, 98 + shade, 76 + shade))
    lean = random.uniform(-0.4, 0.4)
    crack = [(_WIDTH / 2 + lean * (y - _HEIGHT / 2) + random.uniform(-14, 14), y) for y in rows]
    draw.line(crack, "#241a16", 4)
    x, y = crack[len(crack) // 2]
    draw.rounded_rectangle((x - 60, y - 16, x + 60, y + 16), 8, "#f4f2ec")
    draw.text((16, _HEIGHT - 44), "SYNTHETIC", "white", font_size=28, stroke_width=2, stroke_fill="black")
    file = BytesIO()
    image.save(file, "JPEG")
    return file.getvalue()
