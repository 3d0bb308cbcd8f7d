"""The tables of the shallow foundations code."""

# Appendix 4, table 2: K_a by the heaving layer's thickness (rows) and the base's area. The last of each is "and more".
HEAVING_LAYERS_M = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
BASE_AREAS_M2 = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
WORKING_FACTORS = (
    (0.90, 0.80, 0.72, 0.66, 0.60, 0.54, 0.50, 0.47, 0.44, 0.41),
    (0.89, 0.77, 0.69, 0.62, 0.55, 0.51, 0.46, 0.43, 0.40, 0.37),
    (0.87, 0.74, 0.65, 0.56, 0.49, 0.45, 0.41, 0.38, 0.35, 0.32),
    (0.84, 0.69, 0.57, 0.49, 0.41, 0.38, 0.35, 0.32, 0.30, 0.28),  # 0.69 is printed 0.60, less than the cell below
    (0.80, 0.62, 0.50, 0.41, 0.36, 0.31, 0.29, 0.27, 0.25, 0.24),
    (0.75, 0.54, 0.42, 0.35, 0.30, 0.25, 0.23, 0.21, 0.20, 0.19),
    (0.69, 0.46, 0.35, 0.30, 0.25, 0.22, 0.20, 0.18, 0.17, 0.15),
    (0.62, 0.41, 0.32, 0.25, 0.21, 0.18, 0.16, 0.15, 0.14, 0.13),
)

# Appendix 4, table 3: β by the cushion's thickness over the base's width.
CUSHION_RATIOS = (0, 0.25, 0.5, 0.75, 1, 1.25, 1.5)
CUSHION_FACTORS = {
    "posts": (1, 0.95, 0.7, 0.5, 0.35, 0.25, 0.2),
    "strip": (1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4),
}

# Appendix 4, clauses 2 and 3: m by the width of non-heaving backfill in cm, and τ_fhn by the class of heave.
BACKFILL_FACTORS = {0: 1, 20: 0.6, 40: 0.45, 60: 0.35}
SIDE_GRIP_KPA = {"slight": 40, "moderate": 55, "strong": 70, "excessive": 70}

# Table 5.1.
MOST_HEAVE_MM = {"panel": 25, "masonry": 25, "reinforced_masonry": 35, "timber_strip": 50, "timber_posts": 50}
MOST_DEFORMATION = {
    "panel": 0.00035,
    "masonry": 0.0005,
    "reinforced_masonry": 0.0006,
    "timber_strip": 0.002,
    "timber_posts": 0.006,
}

# Appendix 6, figure 1б: R for a base 1.2 m deep, and the factor for a shallower one.
SAND_RESISTANCE_KPA = {
    "silty_sand": {"damp": 1000, "moist": 900, "saturated": 800},
    "fine_sand": {"damp": 1400, "moist": 1300, "saturated": 1300},
    "medium_sand": {"damp": 1700, "moist": 1700, "saturated": 1700},
}
BASE_DEPTHS_M = (0.5, 1, 1.2)
DEPTH_FACTORS = (0.65, 0.9, 1)

# Appendix 6, table 1. A row: up to this void ratio or liquidity index, φ's factor, the degrees added to it, c's factor.
COMPACTED_SAND = ((0.6, 0.9, 0, 0.9), (0.75, 1, 2, 1.3), (float("inf"), 1, 3, 1.3))
COMPACTED_CLAY = ((0.1, 1, 0, 0.8), (0.2, 1, 1, 1.1), (0.5, 1, 2, 1.6), (0.8, 1, 1, 1.4))

# Appendix 6, clause 2: γ_δ by how the ground was compacted.
SIDE_FACTORS = {"driven": 1, "stamped": 0.95, "tamped": 0.9}

# Appendix 6, clause 9: the factors of formula (12) by the faces' angle.
FACE_ANGLES_DEG = (5, 10)
LIFT_FACTORS = {"a": (0.01, 0.16), "b": (0.2, 0.16)}

# Appendix 1: the mean precipitation of each month, January first.
PRECIPITATION_MM = {
    "dubna": (35, 35, 37, 34, 51, 68, 86, 73, 64, 51, 44, 42),
    "yegoryevsk": (36, 31, 35, 31, 47, 62, 78, 70, 55, 47, 41, 40),
    "kashira": (32, 26, 28, 34, 53, 60, 68, 64, 50, 40, 39, 36),
    "klin": (36, 33, 36, 33, 50, 66, 83, 71, 62, 50, 44, 42),
    "mozhaysk": (34, 30, 35, 33, 52, 68, 79, 75, 58, 50, 40, 37),
    "naro_fominsk": (31, 28, 32, 34, 50, 67, 80, 75, 59, 54, 37, 34),
    "sergiyev_posad": (34, 32, 37, 37, 51, 70, 88, 75, 62, 57, 44, 42),
    "serebryanye_prudy": (32, 28, 29, 31, 49, 55, 70, 63, 42, 38, 39, 43),
    "serpukhov": (33, 31, 36, 35, 51, 60, 76, 68, 54, 50, 45, 43),
    "solnechnogorsk": (35, 31, 37, 34, 51, 68, 83, 75, 62, 51, 42, 38),
}
