"""Targets, and the program under test."""

import os
import subprocess
import sysconfig
from dataclasses import dataclass
from pathlib import Path

GROUNDLOG = Path(sysconfig.get_path("scripts")) / "groundlog"


@dataclass(frozen=True)
class Target:
    name: str
    measured: float
    limit: float
    unit: str

    @property
    def met(self) -> bool:
        return self.measured <= self.limit

    def __str__(self) -> str:
        verdict = "met   " if self.met else "MISSED"
        return f"{verdict} {self.name}: {self.measured:.2f} {self.unit} (target {self.limit:g} {self.unit})"


def environment() -> dict[str, str]:
    """With no Groundlog settings, so that a benchmark never writes to a real database."""
    return {name: value for name, value in os.environ.items() if not name.upper().startswith("GROUNDLOG_")}


def groundlog(*arguments: str | Path) -> str:
    command = [GROUNDLOG, *arguments]
    return subprocess.run(command, env=environment(), stdout=subprocess.PIPE, text=True, check=True, timeout=900).stdout
