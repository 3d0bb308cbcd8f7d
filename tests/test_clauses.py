"""The index of clauses is not generated, so it is held to the rulebook here."""

import re
from pathlib import Path

import pytest

from calc.base.norms import CEMENT_GUIDE, NEIGHBOURS_CODE, PITS_GUIDE, PITS_PAPER, SHALLOW_CODE
from calc.rulebook import RULES

PAGE = (Path(__file__).parents[1] / "docs/rules/clauses.md").read_text(encoding="utf-8")
PREFACE, *_PARTS = PAGE.split("\n## ")
SECTIONS = dict(part.split("\n", 1) for part in _PARTS)
SOURCES = {
    "Pits": PITS_GUIDE,
    "Paper": PITS_PAPER,
    "Cement": CEMENT_GUIDE,
    "Neighbours": NEIGHBOURS_CODE,
    "Shallow": SHALLOW_CODE,
}
each_source = pytest.mark.parametrize("name", SOURCES)


def rows(text):
    return [line.strip("| ").split(" | ") for line in text.splitlines() if line.startswith("|")][2:]


def rule_ids(text):
    return re.findall(r"`([^`]+)`", text)


def clauses(cited):
    """`5.2, 5.6–5.8` is four clauses."""
    for part in cited.replace("табл.", "table").split(", "):
        if span := re.fullmatch(r"([\d.]+\.)(\d+)–\1(\d+)", part):
            yield from (f"{span[1]}{number}" for number in range(int(span[2]), int(span[3]) + 1))
        else:
            yield part


def test_every_rule_on_the_page_exists():
    assert set(rule_ids(PAGE)) - set(RULES) == set()


@each_source
def test_a_section_opens_with_its_title(name):
    assert " ".join(SECTIONS[name].split()).startswith(SOURCES[name].title.ru)


@each_source
def test_a_rule_is_listed_under_each_clause_that_it_or_its_limits_cite(name):
    listed = {
        (clause, rule)
        for cited, _, rules in rows(SECTIONS[name])
        for clause in clauses(cited)
        for rule in rule_ids(rules)
    }
    cited = {
        (clause, rule.id)
        for rule in RULES.values()
        for source in (rule.source, *(limit.source for limit in rule.defaults.values()))
        if source and source.title == SOURCES[name].title
        for clause in clauses(source.clause)
    }
    assert cited
    assert cited - listed == set()


@each_source
def test_a_clause_with_no_rule_gives_a_known_reason(name):
    reasons = tuple(reason for reason, _ in rows(PREFACE))
    assert [row for row in rows(SECTIONS[name]) if not rule_ids(row[2]) and not row[2].startswith(reasons)] == []
