"""Tables 1 to 3: the soil's design resistance to a pile 2 to 3 m long, in kPa."""

LENGTHS_M = (2.0, 3.0)
DEPTHS_M = (1.0, 2.0, 3.0)
LIQUIDITY = (0, 0.2, 0.4, 0.6)

TOE_VOIDS = (0.5, 0.7, 1.0)
TOE = (
    (850, 650, 550, 450),
    (650, 550, 450, 350),
    (550, 450, 350, 250),
)
"""Table 1, by void ratio and liquidity index. The scan has 850 twice in its first row; see `rests_on_mended_cell`."""

SIDE_VOIDS = (0.55, 0.7, 1.0)
_SIDE_AT_1_M = (
    (60, 48, 37, 25),
    (55, 45, 34, 23),
    (50, 40, 29, 20),
)
_SIDE_FROM_2_M = (
    (68, 53, 40, 29),
    (65, 50, 37, 26),
    (60, 45, 32, 21),
)
SIDE = (_SIDE_AT_1_M, _SIDE_FROM_2_M, _SIDE_FROM_2_M)
"""Table 2, by depth, void ratio and liquidity index."""

SOAKED_VOIDS = (0.75, 0.82, 0.89, 0.97)
SOAKED_TOE = (
    (350, 300, 250, 200),
    (360, 310, 260, 210),
)
"""Table 3, by length and void ratio."""
SOAKED_SIDE = (
    (18, 16, 14, 12),
    (19, 17, 15, 13),
    (20, 18, 16, 14),
)
"""Table 3, by depth and void ratio."""


def rests_on_mended_cell(void_ratio: float, liquidity_index: float) -> bool:
    return void_ratio < TOE_VOIDS[1] and LIQUIDITY[0] < liquidity_index < LIQUIDITY[2]
