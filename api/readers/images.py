"""Tells a whole photo from anything else."""

import re
import threading
from io import BytesIO

from PIL import Image

from calc.base.problems import InputError, unfit

MOST_MEGAPIXELS = 25

_SIGNATURES = {
    "image/jpeg": re.compile(rb"\xff\xd8\xff"),
    "image/png": re.compile(rb"\x89PNG\r\n\x1a\n"),
    "image/webp": re.compile(rb"RIFF.{4}WEBP", re.DOTALL),
}
_FORMATS = ("JPEG", "PNG", "WEBP")
_DECODING = threading.Semaphore(2)  # the largest image takes hundreds of megabytes


def content_type(data: bytes) -> str:
    return next((name for name, start in _SIGNATURES.items() if start.match(data)), "application/octet-stream")


def check_image(data: bytes) -> None:
    try:
        with _DECODING:
            _decode(data)
    except Image.DecompressionBombError:
        raise _too_large() from None
    except (InputError, MemoryError):
        raise
    except Exception:  # Pillow's decoders fail on a damaged file in many ways
        raise unfit(
            "это не целое изображение JPEG, PNG или WebP", "is not a whole JPEG, PNG or WebP image", place="photo"
        ) from None


def _decode(data: bytes) -> None:
    with Image.open(BytesIO(data), formats=_FORMATS) as image:
        if image.width * image.height > MOST_MEGAPIXELS * 1_000_000:
            raise _too_large()
        image.verify()  # decoding alone would pass a PNG that lacks its end
    with Image.open(BytesIO(data), formats=_FORMATS) as image:
        image.load()


def _too_large() -> InputError:
    return unfit("больше {n} мегапикселей", "has more than {n} megapixels", place="photo", n=MOST_MEGAPIXELS)
