"""Answers that name a column by its letter hold only while that column stays in its place."""

import pytest

from api.readers.uploads import Setting, read_upload

DRY, WET = "Прочность сухого, МПа", "Прочность влажного, МПа"
APRIL, MAY, JUNE = (f"Отметка, м {day}.2026" for day in ("03.04", "05.05", "04.06"))


class Site:
    def __init__(self):
        self.layouts = {}

    def read(self, *headings, answers=None):
        file = f"{';'.join(headings)}\nС-1{';5,125' * (len(headings) - 1)}"
        found = read_upload(file.encode(), answers or {}, Setting([], remembered=lambda key: self.layouts.get(key, {})))
        self.layouts[found.layout] = {**found.dialogue.answers, "kind": found.kind}
        return found


@pytest.mark.parametrize("answers", [{"which:strength": "C"}, {"column:B": ""}])
@pytest.mark.parametrize(("first", "second"), [(DRY, WET), ("Прочность 7 сут, МПа", "Прочность 28 сут, МПа")])
def test_a_letter_is_not_carried_to_reordered_columns(first, second, answers):
    site = Site()
    site.read("Свая", first, second, answers=answers)
    assert not site.read("Свая", second, first).remembered
    assert site.read("Свая", first, second).dialogue.answers == answers | {"kind": "specimens"}


def test_a_heading_is_followed_to_its_new_place():
    site = Site()
    site.read("Свая", DRY, WET, answers={f"column:{DRY}": ""})
    [(table, _)] = site.read("Свая", WET, DRY).tables
    assert [column.letter for column in table.named["strength"]] == ["B"]


@pytest.mark.parametrize(
    ("answers", "remembered"),
    [({"unit:height": "m"}, True), ({"column:B": ""}, True), ({"column:E": "note"}, False)],
)
def test_one_more_cycle_keeps_the_layout_unless_it_moves_a_lettered_column(answers, remembered):
    site = Site()
    site.read("Марка", "Ось", APRIL, MAY, "Прочее", answers=answers)
    assert site.read("Марка", "Ось", APRIL, MAY, JUNE, "Прочее").remembered == remembered


def test_a_change_of_kind_replaces_what_was_remembered():
    site = Site()
    site.read("Свая", DRY, WET, answers={"which:strength": "C"})
    site.read("Свая", DRY, WET, answers={"kind": "elements"})
    assert site.read("Свая", DRY, WET).kind == "elements"
