"""A program written for a release imports what it did then, and gets today's objects."""

import json
import pickle
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from calc.old_names import MOVED, homes_of

ROOT = Path(__file__).parents[2]
OFFERED = json.loads((Path(__file__).parent / "0.1.0" / "names.json").read_text())


def test_every_released_name_is_there():
    lost = [
        f"{m}.{name}" for m, names in OFFERED.items() for name in names.split() if not hasattr(import_module(m), name)
    ]
    assert lost == []


def test_each_is_the_object_that_the_project_uses():
    for module, names in OFFERED.items():
        for thing in filter(callable, (getattr(import_module(module), name) for name in names.split())):
            if getattr(thing, "__module__", "").startswith(("api.", "calc.")):
                assert not homes_of(thing.__module__), thing
    for old, new in MOVED.items():
        if " " not in new and not hasattr(import_module(new), "__path__"):
            assert import_module(old) is import_module(new)


def test_a_fresh_program_imports_them_with_no_warning():
    program = "import api.services.entries, calc.pits.story; from calc import rule; from calc.pits import tamping"
    program += "; assert isinstance(tamping.depth, rule.Rule) and calc.pits.story.Stage.READY == 'ready'"
    subprocess.run([sys.executable, "-W", "error", "-c", program], cwd=ROOT, check=True)


def test_what_was_pickled_under_an_old_name_opens():
    assert pickle.loads(b"ccalc.text\nText\n(Va\nVb\ntR.").en == "b"


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        import_module("calc.pits.no_such_thing")


def test_the_project_itself_uses_none():
    folders = ("api", "benchmarks", "calc", "docs", "migrations", "models", "tests", ".ci")
    for path in (path for folder in folders for path in (ROOT / folder).rglob("*.py") if path != Path(__file__)):
        for package, names in re.findall(r"^\s*from ([\w.]+) import (\([^)]*\)|.*)", path.read_text("utf-8"), re.M):
            members = [f"{package}.{name}" for name in re.findall(r"(?<!as )\b\w+", names)]
            assert not homes_of(package), path
            assert not MOVED.keys() & members, path
