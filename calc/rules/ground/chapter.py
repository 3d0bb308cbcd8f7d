"""Soil profiles and soundings have sheets, but no rules of their own."""

from calc.engine.chapter import Chapter, Subject
from calc.kinds.ground import SoilProfile
from calc.kinds.soundings import Sounding
from calc.rules.ground.layers import PROFILES
from calc.rules.ground.profile_sheet import illustrate_profile
from calc.rules.ground.sounding_sheet import illustrate_sounding

GROUND = Subject(
    {SoilProfile: Chapter(illustrate=illustrate_profile), Sounding: Chapter(illustrate=illustrate_sounding)},
    (PROFILES,),
)
