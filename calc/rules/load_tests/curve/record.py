"""A test's readings, turned into settlements and steps."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache

from calc.base.norms import Limits
from calc.base.text import Text
from calc.base.units import ZERO, minutes
from calc.engine.links import of_kind
from calc.kinds.base import Entry
from calc.kinds.load_tests import LoadTest, LoadTestDone, Reading, ReportedStep, UnderLoad
from calc.rules.load_tests.curve import dials
from calc.rules.load_tests.curve.steps import DRIFT, Point, Step, by_load, is_same_load

__all__ = ["Point", "Record", "Step", "record_of"]

_RECORDED = (UnderLoad, LoadTestDone)
_USUAL = {
    "test.stabilisation.drift": DRIFT,
    "test.gauge_missing.reset": dials.RESET_GAP,
    "test.gauge_agreement": dials.NOTICED,
    "test.gauge_agreement.lag": dials.LAG,
    "test.gauge_agreement.fine": dials.FINE,
    "test.gauge_agreement.scatter": dials.SCATTER,
}


class Record:
    def __init__(self, test: LoadTest, entries: Sequence[Entry], limits: Limits | None = None) -> None:
        self._limits = limits or _USUAL
        self._by_level = test.instrument == "level"
        self._design_load = test.design_load_kn
        self._drift = self._limit("test.stabilisation.drift")
        self.left_out: list[Reading] = []
        """Readings with another number of gauges than the zero reading: nobody knows which gauge is which."""
        self.points = list(self._points(entries, dials.Gauges(test.gauge_sign or 1)))
        self.finishes = of_kind(LoadTestDone, entries)
        self.steps = self._steps()
        self.curve = [step for step in self.steps if step.loading]
        self.plunged_at = self._plunge()
        """The place, among the loading steps, of the one that never stopped settling. Nothing later undoes it."""
        self.done = self.finishes[-1] if self.finishes and not self._goes_on_after(self.finishes[-1]) else None

    @property
    def stopped(self) -> LoadTestDone | None:
        """The finish, also while loading that was taken up after it has yet to get further."""
        last = self.finishes[-1] if self.finishes else None
        return self.done or (last if last and last.order > self.curve[0].points[0].entry.order else None)

    @property
    def rises(self) -> bool:
        """Under its highest load the foundation seems to stand higher than it began."""
        return bool(self.curve) and self.curve[-1].settlement < 0

    @cached_property
    def late_zero(self) -> Point | None:
        """The first reading, if it was taken under load."""
        first = next((point for point in self.points if point.travels), None)
        return first if first and first.entry.load else None

    @cached_property
    def blind_resets(self) -> list[Point]:
        gap = minutes(self._limit("test.gauge_missing.reset"))
        return list(dials.blind_resets(self._until_loaded, gap))

    @cached_property
    def dead_gauges(self) -> list[int]:
        return dials.dead_gauges(of_kind(Reading, (point.entry for step in self._until_loaded for point in step.timed)))

    @cached_property
    def slips(self) -> list[dials.Slip]:
        noticed = self._limit("test.gauge_agreement")
        scatter = self._limit("test.gauge_agreement.scatter")
        lag = self._limit("test.gauge_agreement.lag")
        slips = list(dials.disagreements(self.steps, noticed, lag, by_level=self._by_level))
        if not self.rises:
            fine = scatter if self._by_level else self._limit("test.gauge_agreement.fine")
            slips += dials.standstills(self.curve, fine)
            stalled = dials.stalls(self.curve, scatter, lag)
            unmoved = dials.unmoved(self.curve, self._design_load, self._limit("test.gauge_agreement.fine"))
            slips += [slip for slip in (*stalled, *unmoved) if slip not in slips]
            slips += dials.fall_backs(self._until_loaded, scatter)
        return slips

    @cached_property
    def doubt(self) -> Text | None:
        """Why its readings can show a failure, but never a pass."""
        doubts = (
            (self.rises, "фундамент под нагрузкой поднялся", "the foundation rose under load"),
            (self.left_out, "часть отсчётов не учтена", "some readings are left out"),
            (self.late_zero, "нет нулевого отсчёта", "there is no zero reading"),
            (self.dead_gauges, "один из приборов не даёт отсчётов", "a gauge gives no readings"),
            (self.slips, "прибор стоял или шёл назад", "a gauge stood still or ran back"),
            (self.blind_resets, "при перестановке приборов потеряна осадка", "a reset lost some settlement"),
        )
        return next((Text(ru, en) for found, ru, en in doubts if found), None)

    @property
    def doubtful(self) -> bool:
        return self.doubt is not None

    def is_understated(self, step: Step) -> bool:
        """Some of its own settlement was missed, so the next step only seems steeper."""
        missed = [*self.blind_resets, *filter(None, [self.late_zero])]
        return any(point is lost for lost in missed for point in step.points)

    def with_curve(self, curve: Sequence[Step]) -> "Record":
        """To ask what other loading steps would have shown."""
        other = copy(self)
        other.curve, other.plunged_at = list(curve), None
        return other

    def as_finished(self, step: Step) -> Step | None:
        """The last loading step as it stood at the finish, if it was read again afterwards."""
        finish = step.ended_by
        if not isinstance(finish, LoadTestDone) or finish.order > step.points[-1].entry.order:
            return None
        return replace(step, points=[point for point in step.points if point.entry.order < finish.order])

    @property
    def _until_loaded(self) -> list[Step]:
        """What comes after the highest load has no say in the result."""
        count = max((place for place, step in enumerate(self.steps, 1) if step.loading), default=0)
        return self.steps[:count]

    def _limit(self, name: str) -> Decimal:
        return self._limits[name].value

    def _points(self, entries: Sequence[Entry], gauges: dials.Gauges) -> Iterator[Point]:
        reported: set[tuple[Decimal, Decimal]] = set()
        load = settled = ZERO
        for entry in entries:
            if isinstance(entry, ReportedStep) and (entry.load, entry.settlement_mm) not in reported:
                load, settled = entry.load, entry.settlement_mm
                reported.add((load, settled))
                yield Point(entry, settled)
            elif isinstance(entry, Reading):
                if travels := gauges.follow(entry, settled if settled and entry.load >= load else ZERO):
                    yield Point(entry, sum(travels, ZERO) / len(travels), travels)
                else:
                    self.left_out.append(entry)

    def _steps(self) -> list[Step]:
        groups = list(by_load(self.points, self._drift))
        loading, highest = [], ZERO
        for load, points in groups:
            is_reloading = bool(points[0].travels) and is_same_load(load, highest, self._drift)
            loading.append(load > highest and not is_reloading)
            highest = load if loading[-1] else highest
        steps: list[Step] = []
        for index, (load, points) in enumerate(groups):
            end: Entry | None = groups[index + 1][1][0].entry if index + 1 < len(groups) else None
            finish = next((done for done in self.finishes if done.order > points[0].entry.order), None)
            # A finish that more loading follows was pressed too soon, and ended nothing.
            if finish and (end is None or (finish.order < end.order and not any(loading[index + 1 :]))):
                end = finish
            ended = end is not None or not points[-1].travels
            steps.append(Step(load, points, loading[index], ended, steps[-1].points[-1] if steps else None, end))
        return steps

    def _plunge(self) -> int | None:
        plunge = next((done for done in self.finishes if done.plunged), None)
        if plunge is None or not self.curve:
            return None
        begun = sum(step.points[0].entry.order < plunge.order for step in self.curve)
        return (begun or len(self.curve)) - 1

    def _goes_on_after(self, done: LoadTestDone) -> bool:
        """A higher load needs a finish of its own. Unloading does not, nor does another reading of the last step."""
        first = self.curve[-1].points[0] if self.curve else None
        return bool(first and first.travels and first.entry.order > done.order and self.plunged_at is None)


class _Asked:
    """Equal to another only with the very same test and entries, which is quick to tell however long the record."""

    def __init__(self, test: LoadTest, entries: Sequence[Entry], limits: Limits) -> None:
        self.test, self.limits = test, limits
        self.entries = [entry for entry in entries if isinstance(entry, _RECORDED)]
        self._identity = (id(test), *(limits[name].value for name in _USUAL), *map(id, self.entries))

    def __hash__(self) -> int:
        return hash(self._identity)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Asked) and self._identity == other._identity


def record_of(test: LoadTest, entries: Sequence[Entry], limits: Limits) -> Record:
    """The test itself and each link that looks at it ask for the same one, before a new reading and after it."""
    return _kept(_Asked(test, entries, limits))


@lru_cache(16)
def _kept(asked: _Asked) -> Record:
    return Record(asked.test, asked.entries, asked.limits)
