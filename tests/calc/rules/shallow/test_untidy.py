"""What is covered cannot be mended by an entry, and a decision covers only what was seen."""

import pytest

from tests.calc.decided import stands
from tests.calc.rules.shallow.records import (
    backfill,
    block,
    driven,
    footing,
    frost,
    hole,
    layer,
    placed,
    sample,
    sand,
    trench,
    yard,
)
from tests.calc.sites import DEVIATION, NOT_APPLIED, NOT_CHECKED, PASSED, WARNING, after, finding, outcome, verdict

FROZEN, THAWED = trench(base_frozen=True), trench(base_frozen=False)
LOOSE, DENSE = sample(1, 1.5, spot="A"), sample(1, spot="A")
HEAVING = backfill(in_winter=True, non_heaving=False)


@pytest.mark.parametrize(
    ("rule", "entries", "expected"),
    [
        ("layers", [layer(1, 25), placed(), layer(1)], DEVIATION),
        ("layers", [layer(1, 25), backfill(), layer(1)], DEVIATION),
        ("layers", [layer(1, 25), layer(2), layer(1)], DEVIATION),
        ("layers", [layer(1), placed(), layer(2, 25)], DEVIATION),
        ("layers", [layer(1, 25), layer(1), layer(2), placed()], PASSED),
        ("density", [layer(), LOOSE, DENSE, placed()], PASSED),
        ("density", [layer(), LOOSE, placed(), DENSE], DEVIATION),
        ("density", [layer(), LOOSE, layer(2), DENSE, sample(2)], DEVIATION),
        ("density", [layer(), layer(2), LOOSE, DENSE, sample(2)], PASSED),
        ("density", [layer(), placed(), DENSE], PASSED),
        ("density", [layer(), DENSE, layer()], PASSED),
        ("frozen_base", [FROZEN, layer(), trench()], DEVIATION),
        ("frozen_base", [THAWED, layer(), FROZEN], WARNING),
        ("frozen_base", [THAWED, layer(), FROZEN, layer()], WARNING),
        ("frozen_base", [THAWED, layer(), FROZEN, layer(2)], DEVIATION),
        ("frozen_base", [THAWED, layer(), placed(), FROZEN], PASSED),
        ("frozen_base", [THAWED, layer(), placed(), FROZEN, placed()], WARNING),
        ("frozen_base", [THAWED, layer(), placed(), FROZEN, layer(2)], DEVIATION),
        ("frozen_base", [FROZEN, backfill(), THAWED], DEVIATION),
        ("frozen_base", [layer(), THAWED], NOT_CHECKED),
        ("frozen_base", [layer(), placed(), FROZEN, THAWED], DEVIATION),
        ("yard_fill", [yard(spot="A", porosity_percent=41), yard(spot="A")], DEVIATION),
        ("yard_fill", [yard(spot="A", porosity_percent=40), yard(spot="A")], PASSED),
        ("backfill", [HEAVING, backfill()], DEVIATION),
        ("backfill", [HEAVING, backfill(in_winter=True)], DEVIATION),
        ("backfill", [HEAVING, backfill(in_winter=True, non_heaving=True), backfill(in_winter=True)], PASSED),
    ],
)
def test_a_footing(rule, entries, expected):
    assert outcome(f"footing.{rule}", footing(), *entries) == expected


@pytest.mark.parametrize(("late", "expected"), [(layer(2), WARNING), (layer(1), PASSED)])
def test_a_new_layer_after_the_foundation_is_queried(late, expected):
    assert outcome("entry.after_cover", footing(), layer(1), placed(), late, of="F-1") == expected


@pytest.mark.parametrize(
    ("thicknesses", "cover", "expected"),
    [
        ([20], [placed()], [WARNING, NOT_CHECKED, NOT_CHECKED]),
        ([20, 20, 14.9], [backfill()], [WARNING, NOT_CHECKED, NOT_CHECKED]),
        ([20, 20, 15], [placed()], [PASSED, PASSED, PASSED]),
        ([20], [], [NOT_CHECKED, PASSED, PASSED]),
    ],
)
def test_a_covered_cushion_has_all_its_layers(thicknesses, cover, expected):
    laid = [each for n, cm in enumerate(thicknesses, 1) for each in (layer(n, cm), layer(n, cm), sample(n))]
    records = footing(cushion_m=0.6), *laid, *cover
    assert [outcome(f"footing.{rule}", *records) for rule in ("cushion", "layers", "density")] == expected


def test_the_backfill_shows_that_the_foundation_is_there():
    assert verdict(footing(), layer(), backfill(), of="F-1").stage == "done"


@pytest.mark.parametrize(
    ("rule", "entries", "expected"),
    [
        ("leader_hole", [driven(), frost(0)], NOT_CHECKED),
        ("leader_hole", [driven(), frost(0), frost(50)], DEVIATION),
        ("leader_hole", [frost(), driven(0), hole(), driven()], PASSED),
        ("leader_hole", [frost(), hole(0.9), hole(), driven()], DEVIATION),
        ("leader_hole", [frost(), hole(), hole(depth=0.3), driven()], PASSED),
        ("leader_hole", [frost(20), driven(0.1), frost(60), driven()], DEVIATION),
        ("leader_hole", [frost(20), driven(0.1), frost(31), driven()], DEVIATION),
        ("leader_hole", [frost(20), driven(0.1), frost(30), driven()], NOT_APPLIED),
        ("leader_hole", [frost(20), driven(), frost(60), driven()], NOT_APPLIED),
        ("leader_hole", [frost(20), driven(0.6), frost(60), driven()], WARNING),
        ("leader_hole", [frost(20), driven(0.1), frost(), hole(), driven()], PASSED),
        ("leader_hole", [frost(40), driven(0.1), frost(), hole(), driven()], DEVIATION),
        ("leader_hole", [frost(), hole(), driven(0.1), frost(60), driven()], DEVIATION),
        ("leader_hole", [frost(), hole(), driven(0.55), frost(55), driven()], PASSED),
        ("order", [frost(20), driven(0.1), frost(), hole(), driven(0.5), sand(), driven()], PASSED),
        ("order", [frost(20), driven(0.1), frost(), hole(), driven()], DEVIATION),
        ("reading_order", [frost(20), driven(0.1), frost(), hole(), driven()], PASSED),
        ("order", [driven(), frost(0)], NOT_CHECKED),
        ("order", [frost(), driven(0.7), driven(0.5), sand(), driven()], DEVIATION),
        ("order", [frost(), driven(0.5), driven(0.5), sand(), sand(), driven(), driven()], PASSED),
        ("reading_order", [driven(), driven(0.75)], PASSED),
        ("reading_order", [driven(), driven(0.74)], WARNING),
        ("reading_order", [driven(), hole()], WARNING),
        ("reading_order", [hole(), driven(), hole()], PASSED),
    ],
)
def test_a_block(rule, entries, expected):
    assert outcome(f"block.{rule}", block(), *entries) == expected


@pytest.mark.parametrize(
    ("rule", "records", "words"),
    [
        ("footing.density", [footing(), LOOSE, sample(2, 1.55)], ["(layer 1, A): 1.5", "1.55 t/m³ (layer 2)"]),
        ("footing.layers", [footing(), layer(1, 25), layer(2, 30)], ["Thickness of layer 2: 30", "layer 1, 25 cm"]),
        ("footing.layers", [footing(), layer(1, 25)], ["Take off the excess"]),
        ("footing.layers", [footing(), layer(1, 25), placed()], ["already covered"]),
        ("footing.density", [footing(), LOOSE, layer(2)], ["already covered"]),
        ("footing.trench", [footing(), trench(width_m=0.6)], ["Width of the trench: 0.6 m"]),
        ("footing.yard_fill", [footing(), yard(1.5, porosity_percent=45)], ["1.5 t/m³", "Porosity 45"]),
        ("footing.trench", [footing(), trench(width_m=1.6), trench(width_m=0.6)], ["1.6 m", "0.6 m"]),
        ("footing.backfill", [footing(), HEAVING | {"compacted": False}], ["not compacted", "heaving soil"]),
        ("block.leader_hole", [block(), frost(), hole(0.65, 0.4)], ["5 cm", "0.4 m"]),
    ],
)
def test_every_fault_is_named(rule, records, words):
    message = finding(rule, *records).message.en
    assert [word for word in words if word not in message] == []


@pytest.mark.parametrize(
    ("rule", "seen", "later", "expected"),
    [
        ("footing.density", [footing(), LOOSE], [LOOSE, layer(2), sample(2), placed()], True),
        ("footing.density", [footing(), LOOSE], [footing(joint_spacing_m=20)], True),
        ("footing.density", [footing(0.03), LOOSE], [footing(0.1)], False),
        ("footing.layers", [footing(cushion_m=0.6), layer(1, 25)], [footing(cushion_m=0.3)], False),
        ("footing.density", [footing(), LOOSE], [sample(2, 1.5, spot="A")], False),
        ("footing.layers", [footing(), layer(1, 25)], [layer(1, 25), layer(2)], True),
        ("footing.layers", [footing(), layer(1, 25)], [layer(2, 25)], False),
        ("footing.frozen_base", [footing(), FROZEN], [layer(), FROZEN, placed()], True),
        ("footing.frozen_base", [footing(), FROZEN, layer()], [THAWED, FROZEN, layer(2)], False),
        ("footing.backfill", [footing(), HEAVING], [HEAVING], True),
        ("footing.backfill", [footing(), backfill(compacted=False)], [HEAVING | {"compacted": False}], False),
        ("footing.concrete", [footing(0.1, concrete_class=10)], [placed(concrete_class=10)], True),
        ("footing.concrete", [footing(0.1, concrete_class=10)], [footing(0.15, concrete_class=10)], False),
        ("block.leader_hole", [block(), frost(), hole(0.65)], [driven(0.5), sand(), driven()], True),
        ("block.leader_hole", [block(), frost(), hole(0.65)], [frost(60), driven()], False),
        ("block.order", [block(liquidity_index=0.6), frost(), driven(0.5)], [driven()], True),
        ("block.order", [block(), frost(), driven(0.6)], [sand(), driven()], True),
        ("block.order", [block(), frost(), driven(0.6)], [driven()], False),
    ],
)
def test_a_decision_stands_until_a_fault_is_new_or_worse(rule, seen, later, expected):
    later = [record if "type" in record else record | {"at": after(2).isoformat()} for record in later]
    assert stands(rule, seen, later, h=1) is expected
