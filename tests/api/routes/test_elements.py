"""Pits 1 m wide at the top and 0.8 m in the middle need 0.4 m clear, so 1.4 m between centres (2.7)."""

from tests.api.support import ELEMENTS, HEAD, SITE, blows, correction, done, ok, pit, problems


def add(server, *elements):
    return server["supervisor"].post(f"{SITE}/elements", json={"elements": elements})


def change(server, *elements, reason="изм. 1"):
    return server["supervisor"].put(f"{SITE}/elements", json={"elements": elements, "reason": reason})


def remove(server, code):
    return server["supervisor"].delete(f"{SITE}/element", params={"element": code})


def designs(server):
    return [element["design"] for element in server.get("/elements")["elements"]]


def test_added_elements_keep_their_order_and_are_judged_with_their_neighbours(server):
    new = [pit("Б-1", 1.39), pit("А-1", 7.4)]
    assert ok(add(server, *new), 201) == {"codes": ["Б-1", "А-1"]}
    assert designs(server) == ELEMENTS + new
    assert list(server.findings("pit.spacing")) == ["K-1", "Б-1"]


def test_elements_are_added_all_or_none(server):
    before, sound = server.everything(), pit("K-4", 50)
    for bad, status, place, cause in [
        (pit("K-2"), 409, "code", "already in use: K-2"),
        (sound, 422, "code", "is repeated"),
        (pit("K-5", depth_m=250), 422, "depth_m", "check the unit"),
        (pit("K-5", twin_of="K-9"), 422, "twin_of", "no other pit"),
    ]:
        assert cause in problems(add(server, sound, bad), status)[f"elements[1].{place}"]
    assert server.everything() == before


def test_a_design_change_is_judged_and_the_old_design_stays_in_the_journal(server):
    ok(server.send(done(2.7)))
    assert ok(change(server, pit(depth_m=2.7), ELEMENTS[1])) == {"codes": ["K-1"]}
    assert server.findings("pit.depth") == {}
    history = server.get("/element", element="K-1")["changes"]
    assert [(line["design"]["depth_m"], line.get("reason")) for line in history] == [(2.5, None), (2.7, "изм. 1")]
    assert designs(server) == [pit(depth_m=2.7), *ELEMENTS[1:]]
    assert server.get("")["head_seq"] == HEAD + 2
    assert server.faults() == []


def test_a_moved_pit_is_judged_with_its_old_and_its_new_neighbours(server):
    ok(change(server, pit("K-2", 1)))
    assert list(server.findings("pit.spacing")) == ["K-1", "K-2"]
    ok(change(server, pit("K-2", 301)))
    assert list(server.findings("pit.spacing")) == ["K-2", "K-3"]


def test_a_change_needs_a_reason_and_an_element_of_that_type(server):
    before = server.everything()
    assert problems(change(server, pit(depth_m=3), reason=" "), 422) == {"reason": "is required"}
    for other in (pit("K-9"), pit("S-1")):
        assert "no element" in problems(change(server, pit(depth_m=3), other), 404)["elements[1].code"]
    assert server.everything() == before


def test_a_removal_clears_the_neighbours_finding_and_frees_the_code(server):
    ok(add(server, pit("K-4", 1)), 201)
    ok(remove(server, "K-4"), 204)
    assert (designs(server), server.findings("pit.spacing"), server.faults()) == (ELEMENTS, {}, [])
    assert "no element 'K-4'" in problems(remove(server, "K-4"), 404)["element"]
    ok(add(server, pit("K-4", 50)), 201)
    history = server.get("/element", element="K-4")["changes"]
    assert [line["design"] for line in history] == [pit("K-4", 1), None, pit("K-4", 50)]
    assert server.faults() == []


def test_an_element_that_something_refers_to_stays(server):
    reading = blows()
    ok(server.send(reading, correction(reading, void=True)))
    ok(add(server, pit("K-4", 301, twin_of="K-3")), 201)
    assert "has entries" in problems(remove(server, "K-1"), 409)[""]
    assert "K-4 refers to it" in problems(remove(server, "K-3"), 409)[""]


def test_a_code_in_the_address_is_read_as_in_a_body(server):
    decomposed = "И\N{COMBINING BREVE}  1 "
    assert ok(add(server, pit(decomposed, 50)), 201) == {"codes": ["Й 1"]}
    assert server.get("/element", element=decomposed)["design"]["code"] == "Й 1"
    ok(remove(server, decomposed), 204)
