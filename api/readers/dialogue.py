"""What a reader must ask about a file, and what it has to tell."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from calc.base.problems import InputError, Problem, quoted, unfit
from calc.base.text import Text, listed

Answers = Mapping[str, str]
"""By the keys of the questions."""


@dataclass(frozen=True, slots=True)
class Place:
    sheet: str = ""
    row: int | None = None
    column: str = ""

    @property
    def words(self) -> Text:
        parts = {
            Text("лист «{n}»", "sheet “{n}”"): self.sheet,
            Text("строка {n}", "row {n}"): self.row,
            Text("столбец {n}", "column {n}"): self.column,
        }
        return listed(part.format(n=value) for part, value in parts.items() if value)


@dataclass(frozen=True, slots=True)
class Remark:
    place: Place
    message: Text

    def as_problem(self) -> Problem:
        return Problem(self.place.words.en, self.message)


@dataclass(frozen=True, slots=True)
class Question:
    key: str
    text: Text
    sort: Literal["choice", "number", "day", "name"]
    options: dict[str, Text] | None
    ambiguous: bool
    """The file can be read in more than one way. Otherwise it only lacks a value."""
    place: Place
    answer: str | None


@dataclass
class Dialogue:
    answers: Answers
    questions: dict[str, Question] = field(default_factory=dict)
    """Those that are answered too, so that an answer can be changed."""
    faults: list[Remark] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)

    def choose(
        self, key: str, text: Text, options: Mapping[str, Text], place: Place, *, ambiguous: bool = True
    ) -> str | None:
        answer = self.answers.get(key) or None
        if answer is not None and answer not in options:
            raise unfit(
                "ответ {raw} не подходит; допустимы: {options}",
                "{raw} will not do; use one of: {options}",
                place=key,
                raw=quoted(answer),
                options=", ".join(options),
            )
        if key not in self.questions:
            self.questions[key] = Question(key, text, "choice", dict(options), ambiguous, place, answer)
        return answer

    def ask(self, key: str, text: Text, sort: Literal["number", "day", "name"], place: Place) -> str | None:
        answer = self.answers.get(key, "").strip() or None
        if key not in self.questions:
            self.questions[key] = Question(key, text, sort, None, False, place, answer)
        return answer

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions.values() if question.answer is None]


def unreadable(ru: str, en: str, place: Place | None = None, **values: object) -> InputError:
    """For a file that cannot be read at all."""
    message = Text(ru, en).format(**values)
    if place is None:
        return InputError(Problem("", message))
    return InputError(
        Problem("", Text("{place}: {cause}", "{place}: {cause}").format(place=place.words, cause=message))
    )
