"""A load test as its rules see it."""

from decimal import Decimal
from functools import cached_property

from calc.case import Case
from calc.cement.shaft import shaft_capacity_kn
from calc.kinds.load_tests import LoadTest, LoadTestDone
from calc.load_tests.capacity import Capacity, allowed_load, break_in, capacity_of, criterion, safety_factor
from calc.load_tests.links import LIKE_TESTS, TESTED_PILE
from calc.load_tests.record import Record, Step
from calc.norms import Limit
from calc.rule import NoDataError, lack_of
from calc.units import minutes, plain
from calc.verdict import Results


class LoadTestCase(Case[LoadTest]):
    @cached_property
    def record(self) -> Record:
        return Record(self.design, self.history.standing)

    def finish(self) -> LoadTestDone:
        if self.record.done is None:
            raise NoDataError(lack_of(LoadTestDone))
        return self.record.done

    @cached_property
    def capacity(self) -> Capacity | None:
        return capacity_of(self.record, self.design, self.limits)

    @cached_property
    def broke_at(self) -> int | None:
        return break_in(self.record, self.design, self.limits)

    @cached_property
    def shaft_kn(self) -> Decimal | None:
        from_pile = (shaft_capacity_kn(pile) for pile, _ in self.linked(TESTED_PILE))
        return self.design.material_capacity_kn or next(from_pile, None)

    @property
    def shaft_unknown(self) -> bool:
        return self.design.on_pile and self.shaft_kn is None

    @cached_property
    def like_capacities(self) -> dict[str, Capacity]:
        """Of the finished tests in its series, itself among them."""
        others = ((test, Record(test, entries)) for test, entries in self.linked(LIKE_TESTS))
        every = [(self.design, self.record), *others]
        found = {test.code: capacity_of(record, test, self.limits) for test, record in every if record.done}
        return {code: capacity for code, capacity in found.items() if capacity}

    @property
    def stability(self) -> tuple[Limit, Limit]:
        """The most that a stable step moves, and over how many minutes."""
        if self.design.instrument == "level":
            return self.limits["test.stabilisation.level"], self.limits["test.stabilisation.level_minutes"]
        return self.limits["test.stabilisation"], self.limits["test.stabilisation.minutes"]

    def is_stable(self, step: Step) -> bool:
        most, window = self.stability
        change = step.change_over(minutes(window.value))
        return change is not None and change <= most.value

    @cached_property
    def unstable(self) -> list[Step]:
        """The timed loading steps that were left too soon. From a break on, none can be stable."""
        return [
            step
            for step in self.record.curve[: self.broke_at]
            if step.ended and step.timed and not self.is_stable(step)
        ]

    @property
    def gamma_g(self) -> Decimal:
        return safety_factor(self.design, self.limits)

    def allowed(self, capacity: Decimal) -> Decimal:
        return allowed_load(capacity, self.design, self.limits, self.shaft_kn)

    def needs_more_than(self, load: Decimal) -> bool:
        """This load is too low to prove the design load, and a higher one still could."""
        if self.capacity and self.capacity.basis != "max_load":
            return False
        return self.allowed(load) < self.design.design_load_kn and self.allowed(load) < self.allowed(load + 1)

    def stage(self) -> str:
        return "done" if self.record.done else "under_way" if self.record.points else "planned"

    def results(self) -> Results:
        results: Results = {"criterion_mm": plain(criterion(self.design, self.limits))}
        if capacity := self.capacity:
            results["capacity_kn"] = plain(round(capacity.load, 3))
            results["capacity_basis"] = capacity.basis
            results["allowed_load_kn"] = plain(round(self.allowed(capacity.load), 3))
        if self.broke_at is not None:
            results["break_load_kn"] = plain(self.record.curve[self.broke_at].load)
        return results


def on_pit(case: LoadTestCase) -> bool:
    return not case.design.on_pile


def on_pile(case: LoadTestCase) -> bool:
    return case.design.on_pile
