import errno
import struct
import zlib
from functools import partial

import pytest

from api.services.journal.findings import rebuild_outdated
from tests.api.support import SITE, entry, image, ok, on_one_database, photo, problems, sha256, site_file, together

JPEG = image()


def at(data, site=SITE):
    return f"{site}/photos/{sha256(data)}"


def upload(server, data):
    ok(server.send(photo(data)))
    return server["foreman"].put(at(data), content=data)


def files(server):
    return [file for file in (server.installation.settings.data / "photos").rglob("*") if file.is_file()]


def png_that_claims(width, height):
    small = image("PNG")
    header = b"IHDR" + struct.pack(">II", width, height) + small[24:29]
    return small[:12] + header + struct.pack(">I", zlib.crc32(header)) + small[33:]


@on_one_database
def test_a_photo_comes_back_as_it_was_sent_with_its_real_type(server):
    for form in ("JPEG", "PNG", "WEBP"):
        data = image(form)
        ok(server.send(photo(data)))
        assert problems(server["viewer"].get(at(data)), 404) == {"sha256": "that photo has not arrived"}
        ok(server["lab"].put(at(data), content=data, headers={"Content-Type": "text/html"}), 204)
        served = server["viewer"].get(at(data))
        assert (served.content, served.headers["content-type"]) == (data, f"image/{form.lower()}")
        assert served.headers["x-content-type-options"] == "nosniff"


@on_one_database
def test_repeats_store_one_file_and_mend_a_damaged_one(server):
    ok(server.send(photo(JPEG), photo(JPEG, element="S-1")))
    put = partial(server["foreman"].put, at(JPEG), content=JPEG)
    assert [answer.status_code for answer in together(put, put, put)] == [204] * 3
    [file] = files(server)
    file.write_bytes(b"damaged")
    ok(put(), 204)
    assert file.read_bytes() == JPEG


def test_a_photo_belongs_to_the_site_whose_journal_names_it(server):
    stranger, theirs = server["stranger"], at(JPEG, "/sites/other")
    ok(upload(server, JPEG), 204)
    assert "send the entry first" in problems(stranger.put(theirs, content=JPEG), 409)["sha256"]
    ok(stranger.post("/sites/other/entries", json={"entries": [photo(JPEG)]}))
    assert stranger.get(theirs).status_code == 404


def test_the_index_follows_a_load_a_withdrawal_and_a_rebuild(server):
    taken = photo(JPEG)
    server.load(site_file(taken))
    ok(server["foreman"].put(at(JPEG), content=JPEG), 204)
    ok(server.send(entry("photo", replaces=taken["id"], void=True, reason="не тот котлован")))
    index = server.sql("SELECT * FROM photo")
    server.sql("DELETE FROM photo")
    rebuild_outdated(server.database, server.clock(), every=True)
    assert server.sql("SELECT * FROM photo") == index == [(1, sha256(JPEG), 6)]
    assert server.faults() == []


@on_one_database
def test_a_kept_copy_is_shown_only_while_the_server_agrees(server):
    ok(upload(server, JPEG), 204)
    browser = server.browser("viewer")
    first = browser.get(at(JPEG))
    assert first.headers["cache-control"] == "private, no-cache"
    again = {"If-None-Match": first.headers["etag"]}
    assert browser.get(at(JPEG), headers=again).status_code == 304
    ok(browser.delete("/session"), 204)
    assert browser.get(at(JPEG), headers=again).status_code == 401
    assert server["stranger"].get(at(JPEG), headers=again).status_code == 404


@pytest.mark.filterwarnings("ignore::PIL.Image.DecompressionBombWarning")
@on_one_database
def test_what_is_not_a_whole_image_of_a_sane_size_is_not_kept(server):
    cut = [data[:-lost] for data in (JPEG, image("PNG"), image("WEBP")) for lost in (12, len(data) // 2)]
    for data in (b"", b"<svg onload='alert(1)'/>", image("GIF"), b"\xff\xd8\xff<html>", *cut):
        assert problems(upload(server, data), 422) == {"photo": "is not a whole JPEG, PNG or WebP image"}
    for side in (5001, 10_000, 60_000):
        assert problems(upload(server, png_that_claims(side, side)), 422) == {"photo": "has more than 25 megapixels"}
    ok(server.send(photo(JPEG)))
    assert "another SHA-256" in problems(server["foreman"].put(at(JPEG), content=image("PNG")), 422)["sha256"]
    assert files(server) == []


@on_one_database
def test_the_stated_size_is_the_limit(server):
    largest = JPEG.ljust(5 * 1024 * 1024, b"\0")
    ok(upload(server, largest), 204)
    assert problems(upload(server, largest + b"\0"), 413) == {"": "the body is larger than 5120 KiB"}


@on_one_database
def test_a_full_disk_leaves_no_file_and_the_photo_can_follow_later(server, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    ok(upload(server, image("PNG")), 204)
    before = files(server)
    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", full)
        assert "disk is full" in problems(upload(server, JPEG), 503)[""]
    assert files(server) == before
    ok(server["foreman"].put(at(JPEG), content=JPEG), 204)
