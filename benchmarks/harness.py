"""Targets, and the program under test."""

import os
import subprocess
import sysconfig
from dataclasses import dataclass
from pathlib import Path

GROUNDLOG = Path(sysconfig.get_path("scripts")) / "groundlog"
LOOPBACK = "127.0.0.1"
MOST_MEMORY_MB = 300
"""Of one worker."""


@dataclass(frozen=True)
class Target:
    name: str
    measured: float
    limit: float
    unit: str
    at_least: bool = False

    @property
    def met(self) -> bool:
        return self.measured >= self.limit if self.at_least else self.measured <= self.limit

    def __str__(self) -> str:
        verdict = "met   " if self.met else "MISSED"
        bound = "at least" if self.at_least else "at most"
        return f"{verdict} {self.name}: {self.measured:.2f} {self.unit} ({bound} {self.limit:g} {self.unit})"


def environment() -> dict[str, str]:
    """With no Groundlog settings, so that a benchmark never writes to a real database."""
    return {name: value for name, value in os.environ.items() if not name.upper().startswith("GROUNDLOG_")}


def peak_memory_mb(pid: int) -> float:
    """The most that a running process has had resident. Linux only."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024


def groundlog(*arguments: str | Path) -> str:
    command = [GROUNDLOG, *arguments]
    return subprocess.run(command, env=environment(), stdout=subprocess.PIPE, text=True, check=True, timeout=900).stdout
