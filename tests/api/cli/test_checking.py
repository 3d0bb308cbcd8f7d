import json
import os
import subprocess
import sys

import pytest

from tests.api.support import GROUNDLOG, ROOT, blows, done, limit_set, refused, site_file

TOO_DEEP = site_file(done(2.56))


def rules(result):
    return [(found["rule"], found["severity"]) for found in json.loads(result.stdout)["findings"]]


@pytest.mark.parametrize(
    ("entry", "status", "found"),
    [
        (done(2.55), 0, []),
        (done(walls="crumbling"), 0, [("pit.walls", "warning")]),
        (done(2.56), 1, [("pit.depth", "deviation")]),
    ],
)
def test_only_a_deviation_sets_the_exit_status(run, saved, entry, status, found):
    path = saved(site_file(entry))
    result = run("check", path, "--format", "json")
    assert (result.exit_code, rules(result), run("check", path).exit_code) == (status, found, status)


def test_the_text_names_the_pit_the_rule_the_clause_and_what_was_not_checked(run, saved):
    lines = run("check", saved(TOO_DEEP)).stdout.splitlines()
    assert lines[0] == "Склад (ufa-1), 2026-06-01 09:00"
    assert lines[2].startswith("DEVIATION  K-1  ")
    assert lines[2].endswith("[pit.depth]")
    assert lines[4].endswith("6.12")
    assert [line for line in lines if line.startswith("  pit.depth — ") and line.endswith(" — K-2, K-3")]
    assert lines[-1].startswith("Deviations: 1, warnings: 0, notes: 0; not checked: ")


def test_the_text_in_russian_quotes_the_sites_own_reason(run, saved):
    limits = {"pit.depth": {"value": 0.03, "reason": "ППР, лист {4}"}}
    lines = run("check", saved(site_file(done(2.54), limits=limits)), "--lang", "ru").stdout.splitlines()
    assert lines[2].startswith("ОТКЛОНЕНИЕ  K-1  ")
    assert lines[4].endswith(": ППР, лист {4}")


@pytest.mark.parametrize(
    ("as_of", "found"),
    [
        ("2026-06-02T09:00:00+05:00", []),
        ("2026-06-02T09:00", []),
        ("2026-06-02T04:00:01Z", [("pit.concreting_delay", "warning")]),
        ("2026-06-03T09:00:01+05:00", [("pit.concreting_delay", "deviation")]),
    ],
)
def test_as_of_judges_deadlines_and_leaves_out_later_entries(run, saved, as_of, found):
    """Tamped on 1 June at 09:00 site time; concrete is due in 24 h, and at the worst in 48 h (6.9)."""
    path = saved(site_file(done(), done(2.7, element="K-3", hours=100)))
    assert rules(run("check", path, "--format", "json", "--as-of", as_of)) == found


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_any_unicode_encoding_gives_the_same_report(run, saved, encoding):
    plain = run("check", saved(TOO_DEEP)).stdout
    assert run("check", saved(TOO_DEEP, encoding)).stdout == plain
    assert plain.startswith("Склад")


@pytest.mark.parametrize(
    ("content", "encoding", "said"),
    [
        (TOO_DEEP, "cp1251", "line 5 is not UTF-8; save the file as UTF-8"),
        ('{"format":\n}', "utf-8", "broken JSON at line 2"),
        ("", "utf-8", "it is empty"),
        (TOO_DEEP | {"format": 2}, "utf-8", "format: this version reads format 1, not 2"),
        (site_file(blows(depth=250)), "utf-8", "entries[0].depth_m: 250 is impossible"),
        (site_file(blows(depth=float("nan"))), "utf-8", "entries[0].depth_m: must be a number"),
        (site_file(blows(element="K-9")), "utf-8", "entries[0].element: the site has no element 'K-9'"),
        (site_file(*(blows(depth=250) for _ in range(60))), "utf-8", "and 10 more"),
    ],
)
def test_an_unusable_file_is_explained(run, saved, content, encoding, said):
    assert f"error: {said}" in refused(run("check", saved(content, encoding)))


def test_unusable_arguments_are_explained(run, saved):
    assert refused(run("check", "lost.json")).startswith("error: lost.json: ")
    assert refused(run("check", ".")).startswith("error: .: ")
    assert refused(run("check", saved(TOO_DEEP), "--as-of", "вчера")).startswith("error: --as-of: must be a time")


def test_the_output_is_utf8_whatever_the_console(saved):
    command = [*GROUNDLOG, "check", saved(TOO_DEEP)]
    result = subprocess.run(command, capture_output=True, cwd=ROOT, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert (result.returncode, result.stderr) == (1, b"")
    assert result.stdout.decode().startswith("Склад")


def test_it_loads_neither_the_database_stack_nor_the_web_stack(saved):
    command = [sys.executable, "-X", "importtime", *GROUNDLOG[1:], "check", saved(TOO_DEEP)]
    log = subprocess.run(command, capture_output=True, cwd=ROOT, encoding="utf-8").stderr
    loaded = {line.rpartition("|")[2].strip().partition(".")[0] for line in log.splitlines()}
    assert loaded & {"calc", "sqlalchemy", "alembic", "sqlmodel", "fastapi", "uvicorn"} == {"calc"}


def test_help_lists_every_command(run):
    words = run("--help").stdout.split()
    assert set(words) >= {"demo", "serve", "check", "load", "dump", "verify", "rebuild", "token", "admin-link"}


def test_a_set_of_limits_is_tried_over_the_sites_own(run, saved, tmp_path):
    """4 cm too deep passes the site's 4 cm, but not the set's 3 cm."""
    site = saved(site_file(done(2.54), limits={"pit.depth": {"value": 0.04, "reason": "ППР"}}))
    file = json.dumps(limit_set(pit_depth=0.03, pit_frost=0.3), ensure_ascii=False)
    (tmp_path / "set.json").write_text(file, "utf-8-sig")
    assert run("check", site).exit_code == 0
    result = run("check", site, "--limits", "set.json", "--format", "json")
    [finding] = json.loads(result.stdout)["findings"]
    assert (result.exit_code, finding["limit"], finding["reason"]) == (1, 0.03, "СТО 01")
    assert run("check", site, "--limits", "set.json").stdout.splitlines()[:3] == [
        "Set of limits: СТО 01",
        "  Overwrites the site's own: pit.depth",
        "  Far from the default, check the unit: pit.frost",
    ]


def test_a_fault_in_a_set_names_its_file(run, saved, tmp_path):
    site = saved(TOO_DEEP)
    for content, said in [(json.dumps(limit_set(pit_depth=3)), "limits.pit.depth.value: 3 is"), ("{", "broken JSON")]:
        (tmp_path / "set.json").write_text(content)
        assert refused(run("check", site, "--limits", "set.json")).startswith(f"error: set.json: {said}")
    assert refused(run("check", site, "--limits", "none.json")).startswith("error: none.json: ")


def test_the_example_set_finds_an_offset_that_the_norm_allows(run):
    """K-1's tamper stood 1 and 2 cm off along the axes, so 2.24 cm in all: within 3 cm, and over 2 cm."""
    result = run("check", ROOT / "examples/site.json", "--limits", ROOT / "examples/limits.json", "--format", "json")
    found = [(f["element"], f["limit"]) for f in json.loads(result.stdout)["findings"] if "tamper_offset" in f["rule"]]
    assert found == [("K-1", 2)]
