import pytest

from tests.calc.sites import (
    blows,
    concreting,
    done,
    pit,
    portion,
    precast,
    rammed,
    setting_out,
    setup,
    stone_done,
    verdict,
)

ENLARGED = pit(stone_m3=1)


@pytest.mark.parametrize(
    ("records", "stage"),
    [
        ([], "planned"),
        ([setting_out()], "planned"),
        ([setup()], "set_up"),
        ([blows(2, 0.4), setup()], "tamping"),
        ([done()], "ready"),
        ([done(2.3), blows(22, 2.4)], "tamping"),
        ([ENLARGED, done()], "stone"),
        ([ENLARGED, done(), portion(), rammed(2, 2)], "stone"),
        ([ENLARGED, done(), portion(), stone_done()], "ready"),
        ([ENLARGED, done(), portion(), stone_done(), done()], "ready"),
        ([ENLARGED, done(), portion(), stone_done(), portion(2)], "stone"),
        ([done(), concreting(), done()], "concreted"),
        ([done(), precast()], "concreted"),
    ],
)
def test_stage(records, stage):
    assert verdict(*records).stage == stage


@pytest.mark.parametrize(
    ("records", "total", "depth", "stone"),
    [
        ([], 0, 0, 0),
        ([blows(2, [0.41, 0.44])], 2, 0.425, 0),
        ([blows(4, 0.7, h=1), blows(2, 0.4)], 4, 0.7, 0),
        ([blows(20, 2.48), done(2.51)], 20, 2.51, 0),
        ([blows(20, 2.5), portion(1, 0.7, 0.9)], 20, 1.6, 0.7),
        ([blows(20, 2.5), portion(1, 0.7), rammed(8, 2.47), portion(2, 0.1), rammed(3, 2.1, 2)], 20, 2.1, 0.8),
        ([blows(2, 0.4), portion(fill=1)], 2, 0, 0.5),
    ],
)
def test_results(records, total, depth, stone):
    assert verdict(*records).results == {"total_blows": total, "depth_m": depth, "stone_m3": stone}
