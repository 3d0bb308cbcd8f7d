from tests.api.support import done, ok


def glance(server):
    return ok(server["supervisor"].get("/sites"))["sites"][0]["glance"]


def test_the_list_of_sites_says_what_waits(server):
    """K-1 is 10 cm too deep, and awaits its concrete."""
    before = glance(server)
    assert (before["built"], before["oldest_deviation"], before["next_due"]) == (0, None, None)
    ok(server.send(done(2.6)))
    after = glance(server)
    assert after["to_build"] == sum(bool(e["summary"]["stage"]) for e in server.get("/elements")["elements"]) > 0
    assert (after["oldest_deviation"]["element"], after["oldest_deviation"]["what"]["en"]) == ("K-1", "Pit depth")
    assert after["next_due"]["element"] == "K-1"
