"""Text from bytes. The Cyrillic code pages carry no mark, so they are told apart by what their words look like."""

import codecs
import re
from collections import Counter

from api.readers.dialogue import Dialogue, Place, unreadable
from calc.problems import quoted, unfit
from calc.text import Text

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = {"cp1251": "Windows-1251", "koi8-r": "KOI8-R", "cp866": "CP866", "cp1252": "Windows-1252"}
_COMMON, _RARE = "оеаинтсрвлкмдп", "фщэъёцю"
_SIGNS = "№«»°²³×–—Øµ\xa0"
_SAMPLE = 200_000
_BINARY = re.compile("[\x00-\x08\x0e-\x19]")
_BETWEEN_WORDS = re.compile(r"[\x00-\x40\x5b-\x60\x7b-\x7f]+")


def decode(data: bytes, dialogue: Dialogue) -> tuple[str, str]:
    """The text, and its encoding."""
    encoding = _marked(data) or _code_page(data, dialogue)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        place = Place(row=data.count(b"\n", 0, error.start) + 1)
        raise unreadable(
            "здесь текст не в кодировке {name}", "the text here is not in {name}", place, name=encoding
        ) from None
    text = text.rstrip("\x00\x1a")
    if _BINARY.search(text):
        raise unreadable("это не таблица и не текст", "this is neither a table nor text")
    return text.replace("\ufeff", ""), encoding.removesuffix("-sig")


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > min(len(data), 2000) / 10 and min(even, odd) * 4 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    # One bad byte in a file that is otherwise UTF-8 is damage, and no sign of a code page.
    lenient = data.decode(errors="replace")
    damaged = lenient.count("\ufffd")
    return "utf-8" if not damaged or len(re.findall("[А-я]{3}", lenient[:_SAMPLE])) > damaged else None


def _code_page(data: bytes, dialogue: Dialogue) -> str:
    odd_lines = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE]
    texts = {page: odd_lines.decode(page, errors="replace") for page in _CODE_PAGES}
    scores = {
        page: sum(count * _likeness(word) for word, count in Counter(_words(text)).items())
        for page, text in texts.items()
    }
    best = max(scores, key=scores.__getitem__)
    rivals = [
        page for page in scores if page == best or (texts[page] != texts[best] and scores[page] >= scores[best] - 1)
    ]
    if len(rivals) == 1 and not dialogue.answers.get("encoding"):
        return best
    if (chosen := dialogue.answers.get("encoding")) and chosen not in _CODE_PAGES:
        raise unfit(
            "неизвестная кодировка {raw}; допустимы: {known}",
            "{raw} is not a known encoding; use one of: {known}",
            place="encoding",
            raw=quoted(chosen),
            known=", ".join(_CODE_PAGES),
        )
    samples = {
        page: f"{_CODE_PAGES[page]}: {' '.join(_words(texts[page])[:3])}"
        for page in (_CODE_PAGES if chosen else rivals)
    }
    question = Text(
        "Кодировку не определить. Какой вариант читается верно?", "The encoding is unclear. Which of these reads right?"
    )
    return (
        dialogue.choose("encoding", question, {page: Text(sample, sample) for page, sample in samples.items()}, Place())
        or best
    )


def _words(text: str) -> list[str]:
    return [token[:60] for token in _BETWEEN_WORDS.split(text) if not token.isascii()]


def _likeness(token: str) -> int:
    """How much a token looks like a Russian word or code, or a Western word."""
    word = token.strip(_SIGNS)
    signs = len(token) - len(word)
    if word.isascii():
        return 2 * signs
    if re.fullmatch("[А-ЯЁ]?[а-яё]+|[А-ЯЁ]+|МПа|кПа|кН", word):
        letters = sum(2 if letter in _COMMON else -1 if letter in _RARE else 1 for letter in word.lower())
        # A letter alone is a code's, and codes are in capitals.
        return signs + (letters + 2 * word.istitle() if len(word) > 1 else 3 if word.isupper() else 1)
    accents = len(re.findall("[À-ÖØ-öø-ÿ]", word))
    western = re.fullmatch("[A-Za-zÀ-ÖØ-öø-ÿ]+", word) and accents * 2 <= len(word)
    return 2 * accents if western else -2 * sum(not letter.isascii() for letter in word)
