from tests.calc.sites import blows, concreting, done, finding


def test_an_open_pit_is_told_how_to_mend_it():
    assert "Tamp on" in finding("pit.depth", done(2.4)).message.en


def test_a_concreted_pit_keeps_the_fact_and_loses_the_remedy():
    message = finding("pit.depth", done(2.4), concreting()).message
    assert message.en == (
        "The bottom is 10 cm above the design; 5 cm is allowed. The foundation is in: the supervisor decides."
    )
    assert message.ru.endswith("при допуске 5 см. Фундамент уже устроен: решение за технадзором.")


def test_a_slip_in_the_record_can_still_be_corrected():
    assert "correct it" in finding("pit.reading_order", blows(2, 0.6), blows(4, 0.5), concreting()).message.en
