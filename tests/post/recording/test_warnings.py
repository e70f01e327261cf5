"""The warnings register and the E-20 slip (Rinkinys 4.2/2, 323/EV 14 and 15)."""

from datetime import timedelta

import pytest

from budetojas.basics.errors import BadInput
from budetojas.exchange.imports.warnings_file import warning_way
from budetojas.post.authorities import slips_and_notices
from budetojas.post.output.print_entries import print_issued
from budetojas.post.recording import amendments, warnings
from budetojas.traffic.events import LineWarning
from budetojas.traffic.warnings import in_force
from tests.officer import pdf_text


@pytest.fixture
def warning(post, clock):
    def make(km, section="Beržynė", track="", starts=0, ends=None, **more):
        return LineWarning(
            way=warning_way(post.book.section(section), track),
            from_km=km,
            to_km=km + 0.5,
            starts=clock() + timedelta(hours=starts),
            ends=clock() + timedelta(hours=ends) if ends else None,
            **more,
        )

    return make


@pytest.fixture
def add(post, warning):
    return lambda *arguments, **more: warnings.add(post, warning(*arguments, **more))


@pytest.fixture
def slip(post):
    def issue(section="Beržynė", **more):
        return slips_and_notices.send(
            post, slips_and_notices.SlipOrNotice(post.book.section(section), "2342", **more)
        ).entries[0]

    return issue


def places(entry):
    return [row[0] for row in entry.event.blank.rows]


def test_a_slip_lists_warnings_in_the_order_that_the_driver_meets_them(add, slip):
    for km in (91, 98, 89):
        add(km)
    for km in (108, 101):
        add(km, "Ąžuolynė")
    assert places(slip()) == ["98–98,5", "91–91,5", "89–89,5"]
    assert places(slip("Ąžuolynė")) == ["101–101,5", "108–108,5"]


def test_a_slip_is_for_the_track_that_the_train_will_really_use(add, slip):
    add(90, track="I")
    add(92, track="II")
    add(94)
    assert places(slip()) == ["94–94,5", "92–92,5"]
    assert places(slip(wrong_track=True)) == ["94–94,5", "90–90,5"]


def test_a_slip_looks_twelve_hours_ahead_and_drops_what_has_ended(add, slip, post):
    add(90, starts=12)
    add(91, starts=13)
    add(92, starts=-2, ends=-1)
    warnings.lift(post, add(93).id, "mended")
    assert places(slip()) == ["90–90,5"]


def test_speeds_for_freight_and_passenger_and_25_where_none_is_stated(add, slip):
    add(99, speed_freight=40, speed_passenger=60)
    add(98)
    add(97, speed_freight=15)
    add(96, red_sign=True, speed_freight=10, speed_passenger=10)
    assert [row[2:4] for row in slip().event.blank.rows] == [
        ("40/60", ""),
        ("25/25", ""),
        ("15/15", ""),
        ("", "10/10"),
    ]


def test_warnings_are_numbered_monthly_and_an_extension_is_a_new_row(add, post, clock):
    first = add(90, ends=2)
    longer = warnings.extend(post, first.id, clock() + timedelta(days=30))
    assert (first.number, longer.number) == (1, 2)
    assert [r.entry for r in in_force(post.state, clock())] == [longer.id]
    clock.advance(days=12)
    assert add(91).number == 1
    with pytest.raises(BadInput, match="longer"):
        warnings.extend(post, longer.id, clock())


def test_an_import_adds_nothing_twice_and_all_or_nothing(post, warning):
    (added,) = warnings.add_new(post, [warning(90), warning(90)])
    warnings.lift(post, added.id, "mended")
    assert warnings.add_new(post, [warning(90)]) == []
    with pytest.raises(BadInput, match="font"):
        warnings.add_new(post, [warning(91), warning(92, conditions="注意")])
    assert len(warnings.every(post)) == 1


def test_the_desk_tells_of_a_missing_or_outdated_slip(add, slip, officer, post):
    def told():
        return [duty for duty in officer.duties() if "E-20" in duty]

    add(90)
    assert "323/EV 14" in [r.clause for r in officer.issue("2342", "Beržynė").reminders]
    assert told() == ["2342 needs an E-20 slip towards Beržynė."]
    amendments.cancel(post, slip().id, "torn")
    assert told() != []
    slip()
    assert told() == []
    add(95, track="I")
    assert told() == []
    add(95, track="II")
    assert "outdates" in told()[0]
    assert any("outdates" in r.message for r in officer.depart("2342", "Beržynė").reminders)


def test_a_slip_with_no_warnings_says_so(slip):
    assert "Įspėjimų nėra." in slip().event.blank.text


def test_the_slips_language_follows_the_trains_route(slip):
    assert [slip(name).event.blank.form for name in ("Rytinė", "Vakarinė")] == ["E-20R", "E-20L"]
    assert slip(variant="polish").event.blank.form == "E-20L"


def test_two_hundred_warnings_all_reach_the_paper(post, warning, slip):
    warnings.add_new(post, [warning(88 + n / 20, conditions=f"darbai-{n}.") for n in range(200)])
    text = pdf_text(print_issued(post, slip()))
    assert [n for n in range(200) if text.count(f"darbai-{n}.") != 1] == []


def test_a_lapsed_slip_of_a_train_that_never_left_is_not_asked_for_again(add, slip, officer, clock):
    add(90)
    slip()
    clock.advance(hours=13)
    officer.arrive("2341", "Beržynė")
    assert [duty for duty in officer.duties() if "E-20" in duty] == []


def test_a_driver_who_is_out_already_is_to_be_warned_by_voice(add, officer, post):
    add(90)
    officer.depart("2342", "Beržynė")
    assert not any("by voice" in duty for duty in officer.duties())
    add(95)
    assert "2342 by voice: Beržynė, 95–95,5 km" in officer.duties()[0]
    post.record(warnings.spoken("2342", "95 km"))
    assert not any("by voice" in duty for duty in officer.duties())
