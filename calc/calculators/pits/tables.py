"""The guide's tables, in its own units."""

# Table 1, below the line: compacted loess loam when saturated.
STRENGTH_DRY_DENSITIES = (1.6, 1.7, 1.8)
COHESIONS_TF_M2 = (2.5, 3.5, 4.5)
FRICTIONS_DEG = (24.0, 25.0, 26.0)

# Table 4: under the bulb, by the depth of its underside and the liquidity index.
BASE_DEPTHS_M = (2, 2.5, 3, 3.5, 4, 5)
BASE_LIQUIDITIES = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6)
BASE_RESISTANCES_TF_M2 = (
    (650.0, 290, 200, 140, 90, 70, 50),
    (700.0, 350, 250, 175, 110, 90, 55),
    (750.0, 400, 300, 200, 120, 110, 60),
    (790.0, 450, 340, 225, 140, 115, 65),
    (830.0, 510, 380, 250, 160, 125, 70),
    (880.0, 620, 400, 280, 200, 130, 80),
)

# Table 5: on the sides, by depth and the liquidity index.
SIDE_DEPTHS_M = (1.5, 2, 2.5, 3, 3.5, 4)
SIDE_LIQUIDITIES = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1)
SIDE_RESISTANCES_TF_M2 = (
    (3.5, 2.3, 1.5, 1.2, 0.8, 0.4, 0.4, 0.3, 0.2),
    (4.2, 3, 2.1, 1.7, 1.2, 0.7, 0.5, 0.4, 0.4),
    (4.5, 3.2, 2.3, 1.9, 1.3, 0.7, 0.6, 0.5, 0.4),
    (4.8, 3.4, 2.5, 2, 1.4, 0.7, 0.7, 0.6, 0.5),
    (5, 3.6, 2.6, 2.1, 1.5, 0.8, 0.7, 0.6, 0.5),
    (5.2, 3.8, 2.7, 2.2, 1.6, 0.9, 0.8, 0.7, 0.5),
)

# Table 6: the working factor of the subsoil, by the tamped depth.
SUBSOIL_DEPTHS_M = (2, 2.5, 3, 3.5)
SUBSOIL_FACTORS = (1, 1.2, 1.4, 1.6)
