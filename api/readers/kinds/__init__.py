"""The kinds of file that can be uploaded."""

from collections.abc import Sequence
from dataclasses import dataclass

from api.readers.kinds import blows, elements, levels, load_tests, mixing, soundings, specimens
from api.readers.tables.meanings import Vocabulary
from api.readers.tables.rows import TableReader
from calc.base.text import Text


@dataclass(frozen=True)
class FileKind:
    title: Text
    vocabularies: Sequence[Vocabulary[TableReader]]
    entry: str | None
    """The kind of entry that it mostly holds; nothing for elements."""


FILE_KINDS = {
    "specimens": FileKind(Text("Прочность образцов", "Strengths"), [specimens.VOCABULARY], "specimen"),
    "levels": FileKind(Text("Отметки марок", "Levels"), [levels.VOCABULARY, levels.MARKS_ACROSS], "level"),
    "load-test": FileKind(Text("Статическое испытание", "Load test"), [load_tests.VOCABULARY], "reading"),
    "blows": FileKind(Text("Удары трамбовки", "Blows"), [blows.VOCABULARY], "blows"),
    "mixing": FileKind(Text("Журнал буросмесителя", "Mixing log"), [mixing.VOCABULARY], "mixing"),
    "soundings": FileKind(Text("Зондирование", "Soundings"), [soundings.VOCABULARY], "cone_profile"),
    "elements": FileKind(Text("Ведомость элементов", "Schedule of elements"), elements.VOCABULARIES, None),
}
