"""The judge of a site's last entries is kept for the next, with all that it has read.

It is kept under the hash of the journal's head, which vouches for every design, setting and entry that it knows. So
after another worker's write, a rollback or a restore it is simply not found, and a new one reads the database.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from sqlmodel import Session

from api.services.journal.findings import judge_of
from calc.judge import Judge
from models.store import DatabaseStore
from models.tables import SiteRow

MOST_JUDGES = 20
MOST_RECORDS = 40_000
"""That all the kept judges may hold between them."""

_kept: dict[str, Judge] = {}
_turn = threading.Lock()


@contextmanager
def kept_judge(db: Session, site: SiteRow, now: datetime) -> Iterator[Judge]:
    """For a locked site. The block may only append entries, and must pass them to `affected_by_entries`."""
    with _turn:
        judge = _kept.pop(site.head_hash, None)
    if judge:
        judge.resume(DatabaseStore(db, site.id), now)
    else:
        judge = judge_of(db, site, now)
    yield judge
    if judge.records_held > MOST_RECORDS:
        return
    with _turn:
        _kept[site.head_hash] = judge
        while sum(each.records_held for each in _kept.values()) > MOST_RECORDS or len(_kept) > MOST_JUDGES:
            del _kept[next(iter(_kept))]
