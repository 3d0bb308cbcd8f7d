"""A pit as its rules see it."""

from decimal import Decimal
from functools import cached_property

from calc.case import Case
from calc.kinds.cement import PileSetup
from calc.kinds.pits import Closing, Pit, SettingOut, Setup, TampingDone
from calc.measures import concrete_poured, concrete_strength, depth_error, finished
from calc.pits.course import PitCourse
from calc.pits.story import Story
from calc.rule import need
from calc.units import ZERO, plain
from calc.verdict import Results


class PitCase(Case[Pit]):
    course_type = PitCourse
    course: PitCourse

    @cached_property
    def story(self) -> Story:
        return Story(self.history.standing)

    @property
    def freezing(self) -> bool:
        """Whether the latest set-up says that the air is below zero."""
        setups = self.all(Setup)
        return bool(setups) and (setups[-1].air_temp_c or 0) < 0

    @property
    def deepest_allowed(self) -> Decimal:
        """Stone may be rammed below the pit's own depth, where the design says so."""
        pit = self.design
        return max(pit.depth_m, pit.ramming_level_m) if self.story.fillings else pit.depth_m

    def stage(self) -> str:
        return self.story.stage(self.design).value

    def results(self) -> Results:
        story = self.story
        return {
            "total_blows": story.total_blows,
            "depth_m": plain(story.bottom.depth),
            "stone_m3": plain(story.stone_m3),
        }

    def measures(self) -> Results:
        return finished(self, self.all(Closing)) | depth_error(self) | concrete_poured(self) | concrete_strength(self)


def has_stone(case: PitCase) -> bool:
    return case.design.enlarged or bool(case.story.fillings or case.story.unlogged)


def offset_past(entry: SettingOut | Setup | TampingDone | PileSetup, limit_cm: Decimal) -> Decimal | None:
    """The radial offset, if it is over the limit. One axis alone can fail, but cannot pass."""
    radial = ((entry.offset_x_cm or ZERO) ** 2 + (entry.offset_y_cm or ZERO) ** 2).sqrt()
    if radial > limit_cm:
        return radial
    need(entry, "offset_x_cm")
    need(entry, "offset_y_cm")
    return None
