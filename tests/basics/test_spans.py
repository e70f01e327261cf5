from budetojas.basics.language import speaking
from budetojas.basics.spans import entry_span


def test_one_entry_is_no_range():
    assert (entry_span(5, 5), entry_span(5, 21)) == ("entry 5", "entries 5–21")
    with speaking("lt"):
        assert (entry_span(5, 5), entry_span(5, 21)) == ("įrašas 5", "įrašai 5–21")
