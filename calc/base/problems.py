"""Why input cannot be used, and where."""

from dataclasses import dataclass
from decimal import Decimal

from calc.base.text import Text


@dataclass(frozen=True, slots=True)
class Problem:
    place: str
    message: Text


class InputError(ValueError):
    """Input that cannot be stored or judged. A value that only breaks a limit is never this."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(f"{p.place}: {p.message.en}" if p.place else p.message.en for p in self.problems)

    def under(self, place: str) -> list[Problem]:
        """The same problems, seen from the record that holds this one."""
        return [Problem(_joined(place, problem.place), problem.message) for problem in self.problems]


def _joined(outer: str, inner: str) -> str:
    return f"{outer}.{inner}" if outer and inner and not inner.startswith("[") else outer + inner


def unfit(ru: str, en: str, *, place: str = "", **values: object) -> InputError:
    return InputError(Problem(place, Text(ru, en).format(**values)))


class Problems(list[Problem]):
    """Gathers problems, so that the user hears of them all at once."""

    def at(self, place: str) -> "_Catching":
        """A block whose problems are gathered under that place."""
        return _Catching(self, place)

    def raise_any(self) -> None:
        if self:
            raise InputError(*self)


@dataclass(slots=True)
class _Catching:
    problems: Problems
    place: str

    def __enter__(self) -> None:
        pass

    def __exit__(self, _type: object, error: BaseException | None, _traceback: object) -> bool:
        if isinstance(error, InputError):
            self.problems.extend(error.under(self.place))
        return isinstance(error, InputError)


def quoted(raw: object) -> str:
    """A short, printable echo of a bad value."""
    if isinstance(raw, dict | list):
        return "{…}" if isinstance(raw, dict) else "[…]"
    if raw is None or isinstance(raw, bool):
        return {None: "null", True: "true", False: "false"}[raw]
    if isinstance(raw, int) and abs(raw) >= 10**50:  # repr() refuses a very long integer
        return f"{Decimal(raw):.2e}"
    echo = repr(raw)
    return echo if len(echo) <= 50 else f"{echo[:49]}…"
