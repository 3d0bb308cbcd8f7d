"""The rulebook must run unchanged on a tablet, which has only the standard library."""

import ast
import sys
from pathlib import Path

import calc

NODES = [node for path in Path(calc.__file__).parent.rglob("*.py") for node in ast.walk(ast.parse(path.read_bytes()))]


def test_it_imports_only_the_standard_library():
    modules = {alias.name for node in NODES if isinstance(node, ast.Import) for alias in node.names}
    modules |= {node.module for node in NODES if isinstance(node, ast.ImportFrom) and not node.level}
    assert {module.partition(".")[0] for module in modules} - sys.stdlib_module_names == {"calc"}


def test_it_never_reads_the_clock():
    assert not {node.attr for node in NODES if isinstance(node, ast.Attribute)} & {"now", "utcnow", "today"}
