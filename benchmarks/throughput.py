"""Twenty rigs at once: Groundlog storing and judging, beside two servers that only store."""

from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from api.services.identity.credentials import issue_for_command_line
from api.services.installation import Installation
from api.services.journal import findings
from api.settings import Settings
from benchmarks import rigs, rivals
from benchmarks.crowd import Door, Queue, send
from benchmarks.harness import MOST_MEMORY_MB, Target, cpu_seconds, figure, note, peak_memory_mb
from benchmarks.server import serving
from benchmarks.sites import SITE_CODE, Layout
from calc.base.records import Json
from models import derived
from models.journal import lock_site

SMALL, LARGE = 500, 5_000
ROUNDS = 4

_OURS, _TENFOLD = "Groundlog", f"Groundlog, {LARGE:,} pits"
_DATASETTE, _BARE = "Datasette", "FastAPI and sqlite3"
_ONLY_SITE, _ENTRIES = 1, f"/api/v1/sites/{SITE_CODE}/entries"


@dataclass(frozen=True)
class Manner:
    name: str
    entries_a_request: int
    requests_a_round: int
    """Of each client."""
    least_ratio: float

    def take(self, journals: list[list[Json]]) -> list[Queue]:
        """Off the front of each rig's journal."""
        requests, entries = range(self.requests_a_round), range(self.entries_a_request)
        return [[[own.pop(0) for _ in entries] for _ in requests] for own in journals]


# Batches go first: a queue holds past shifts, and an entry sent alone is of today.
MANNERS = (Manner("In batches of 100", 100, 1, 0.3), Manner("Singly", 1, 25, 1.0))
_WARM_UP = Manner("untimed", 2, 2, 0)


def run(layout: Layout) -> list[Target]:
    journals = rigs.journals(layout)
    every = [entry for own in journals for entry in own]
    with TemporaryDirectory(prefix="groundlog-bench-") as folder:
        root = Path(folder)
        sites = {_OURS: root / "small", _TENFOLD: root / "large"}
        files = {_DATASETTE: root / "datasette.db", _BARE: root / "bare.db"}
        with ExitStack() as stack:
            doors = {}
            for (name, data), size in zip(sites.items(), (SMALL, LARGE), strict=True):
                note(f"{size:,} pits with {rigs.store_site(data, layout, size):,} entries")
                tokens, client = _tokens(data), stack.enter_context(serving(data))
                doors[name] = Door(client.server_pid, client.port, _ENTRIES, "entries", tokens)
            fields = sorted({field for entry in every for field in entry})
            doors[_DATASETTE] = stack.enter_context(rivals.datasette(files[_DATASETTE], fields))
            doors[_BARE] = stack.enter_context(rivals.bare(files[_BARE]))
            warming = _WARM_UP.take(journals)
            for door in doors.values():
                send(door, warming)
            targets = [target for manner in MANNERS for target in _measure(manner, doors, journals)]
            memory = max(peak_memory_mb(doors[name].pid) for name in sites)
        sent = {entry["id"] for entry in every} - {entry["id"] for own in journals for entry in own}
        for name, file in (files | {name: _settings(data).database_file for name, data in sites.items()}).items():
            if lost := sent - rivals.stored_ids(file):
                raise RuntimeError(f"{name} has not stored {len(lost)} entries")
        counts = " and ".join(str(_findings_equal_to_a_rebuild(data)) for data in sites.values())
        note(f"each server holds all {len(sent):,} entries; the {counts} findings equal a rebuild's")
    return [*targets, Target("Groundlog's peak memory", memory, MOST_MEMORY_MB, "MB")]


def _measure(manner: Manner, doors: Mapping[str, Door], journals: list[list[Json]]) -> list[Target]:
    """The servers take turns, and each goes first once, so that the machine's noise falls on all alike."""
    names = list(doors)
    seconds: dict[str, list[float]] = {name: [] for name in names}
    cpu_before = {name: cpu_seconds(door.pid) for name, door in doors.items()}
    for turn in range(ROUNDS):
        queues = manner.take(journals)
        for name in names[turn:] + names[:turn]:
            seconds[name].append(send(doors[name], queues))
    in_a_round = rigs.RIGS * manner.requests_a_round * manner.entries_a_request
    rate = {name: ROUNDS * in_a_round / sum(taken) for name, taken in seconds.items()}
    for name, taken in seconds.items():
        cpu_ms = 1000 * (cpu_seconds(doors[name].pid) - cpu_before[name]) / ROUNDS / in_a_round
        spread = f"{in_a_round / max(taken):,.0f} to {in_a_round / min(taken):,.0f}"
        note(f"{manner.name}, {name}: rounds of {spread} a second; {cpu_ms:.2f} ms of CPU an entry")
    return [
        *(figure(f"{manner.name}: {name}", rate[name], "a second") for name in (_OURS, _DATASETTE, _BARE)),
        Target(f"{manner.name}: to Datasette", rate[_OURS] / rate[_DATASETTE], manner.least_ratio, "×", at_least=True),
        Target(f"{manner.name}: cost on ten times the site", rate[_OURS] / rate[_TENFOLD], 1.5, "×"),
    ]


def _settings(data: Path) -> Settings:
    return Settings.model_construct(data=data)  # with no look at the environment


@contextmanager
def _opened(data: Path) -> Iterator[Installation]:
    here = Installation.open(_settings(data))
    with closing(here.database):
        yield here


def _tokens(data: Path) -> list[str]:
    """One for each rig, written through a connection that is set up as the server's are, and must be durable."""
    with _opened(data) as here, here.database.write() as db:
        found = {name: db.connection().exec_driver_sql(f"PRAGMA {name}").scalar() for name in rivals.DURABLE}
        if found != rivals.DURABLE:
            raise RuntimeError(f"Groundlog's commits are not durable: {found}")
        return [issue_for_command_line(db, here) for _ in range(rigs.RIGS)]


def _findings_equal_to_a_rebuild(data: Path) -> int:
    """How many there are. The elements' summaries must be equal too."""
    now = datetime.now(UTC)
    with _opened(data) as here:

        def stored() -> tuple[list[object], list[object]]:
            found = findings.current(here.database, _ONLY_SITE, now)
            with here.database.read() as db:
                return [*found], [*derived.summaries(db, _ONLY_SITE)]

        before = stored()
        with here.database.write() as db:
            findings.rebuild(db, lock_site(db, _ONLY_SITE), now)
        if stored() != before:
            raise RuntimeError("the stored verdicts differ from a rebuild's")
    return len(before[0])
