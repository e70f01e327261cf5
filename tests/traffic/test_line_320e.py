"""The 1435 mm line Šeštokai–Kaunas, worked at its shipped posts as 320/E lays down."""

from itertools import pairwise

import pytest

from budetojas.basics.clock import day_of
from budetojas.basics.errors import BadInput
from budetojas.post.queries.journal_pages import day_register, e2_page, registers_kept
from budetojas.post.recording.amendments import cancel, give_up, strike
from budetojas.post.recording.movements import route
from tests.officer import Officer, clauses

STAMP = "1435 mm pločio vėžė"  # 1.5
GENITIVES = {  # 1.12.7, in the order of the line
    "Šeštokai": "Šeštokų",
    "Kalvarija": "Kalvarijos",
    "Marijampolė": "Marijampolės",
    "Vinčai": "Vinčų",
    "Kazlų Rūda": "Kazlų Rūdos",
    "Mauručiai": "Mauručių",
    "Jiesia": "Jiesios",
    "Kaunas": "Kauno",
}
SECTIONS = [  # 2.1.1: the two ends, and the station between them that only listens
    ("Šeštokai", "Marijampolė", "Kalvarija"),
    ("Marijampolė", "Kazlų Rūda", "Vinčai"),
    ("Kazlų Rūda", "Jiesia", "Mauručiai"),
    ("Jiesia", "Kaunas", None),
]
LISTENING = SECTIONS[:3]


@pytest.fixture
def at(open_post):
    return lambda station: Officer(open_post(station))


def eu(officer):
    """The station's first 1435 mm track."""
    return next(track.name for track in officer.post.book.tracks if track.gauge == 1435)


def rows(officer, register, gauge):
    post = officer.post
    return [row.cells for row in day_register(post, register, day_of(post.clock()), gauge).rows]


def trains_in_e2(officer):
    """Rows that only note an authority or an order have no track."""
    return [row.train for row in e2_page(officer.post, day_of(officer.post.clock())) if row.track]


def tell(sender, receiver, message, train):
    """One telephonogram, registered at both ends."""
    sent = sender.phone(message, train, receiver.post.book.name, gauge=1435)
    receiver.phone(message, train, sender.post.book.name, received=sent.event.number, gauge=1435)


def consent_to(officer, train, neighbour):
    officer.phone("ask", train, neighbour, received=1, gauge=1435)
    return officer.phone("consent", train, neighbour, gauge=1435)


def take_in(officer, train, neighbour):
    officer.issue(train, neighbour, eu(officer), move="receive")
    officer.arrive(train, neighbour, eu(officer))


def test_one_train_runs_from_sestokai_to_kaunas_by_radio_orders(at, clock):
    posts = {station: at(station) for station in GENITIVES}
    for origin, goal, between in SECTIONS:
        sender, receiver, listener = posts[origin], posts[goal], posts.get(between)
        assert "TNN 18.3.1" in clauses(sender.refused(sender.issue, "802", goal, eu(sender)))
        tell(sender, receiver, "ask", "802")
        tell(receiver, sender, "consent", "802")
        if listener:
            listener.hear("heard", "802", origin, 1435)

        order = sender.blank("802", goal, eu(sender))
        assert (order.form, order.stamp) == ("radio-order", STAMP)
        assert f"iki {GENITIVES[goal]} stoties ženklo „Stoties riba“" in order.text  # 2.1.5
        sender.depart("802", goal, eu(sender))
        tell(sender, receiver, "departed", "802")
        for officer, train, to in ((sender, "804", goal), (receiver, "801", origin)):
            refusal = officer.refused(officer.phone, "ask", train, to, gauge=1435)
            assert clauses(refusal) == ["320/E 2.1.4"]

        if listener:
            listener.hear("left", "802", origin, 1435)
            clock.advance(minutes=10)
            listener.move("802", came=origin, went=goal, track=eu(listener))
        clock.advance(minutes=5)
        reception = receiver.blank("802", origin, eu(receiver), move="receive")
        assert reception.form == "radio-order"
        assert f"įvažiuoti į {eu(receiver)} kelią" in reception.text  # 2.1.6
        assert "maršrutas parengtas" in reception.text
        receiver.arrive("802", origin, eu(receiver))
        tell(receiver, sender, "arrived", "802")
        if listener:
            listener.hear("reached", "802", goal, 1435)

    # 2.1.2-2.1.6: each end of a section has four telephonograms and one order; all log the train.
    ends = [1, 0, 2, 0, 2, 0, 2, 1]
    for (station, officer), sections in zip(posts.items(), ends, strict=True):
        assert trains_in_e2(officer) == ["802"], station
        assert len(rows(officer, "telephonograms", 1435)) == 4 * sections, station
        assert len(rows(officer, "radio-orders", 1435)) == sections, station
        state = officer.post.state
        assert (list(state.claims()), state.authorities) == ([], {}), station
        assert bool(state.track_of("802")) == (station == "Kaunas")
        assert not any(entry.irregular for entry in officer.post.journal.after(0)), station


@pytest.mark.parametrize("station", GENITIVES)
def test_a_station_book_has_the_names_and_sections_of_the_instruction(at, station):
    book = at(station).post.book
    order = list(GENITIVES)
    expected = {}
    for south, north, between in SECTIONS:
        if station in (south, north, between):
            expected |= {end: station == between for end in (south, north) if end != station}
    standard = [section for section in book.sections if section.gauge == 1435]
    assert (book.name, book.genitive) == (station, GENITIVES[station])
    assert {section.to: section.listening for section in standard} == expected
    assert {(section.line, section.block) for section in standard} == {("single", "telephone")}
    assert all("running_time" in section.examples for section in book.sections)

    adjoining = {b if a == station else a for a, b in pairwise(order) if station in (a, b)}
    broad = {section.to for section in book.sections if section.gauge == 1520}
    assert broad == adjoining | ({"Rokai"} if station == "Jiesia" else set())  # 2.3.2
    for section in book.sections:
        if section.to in order:
            northwards = order.index(section.to) > order.index(station)
            assert section.leaving == ("even" if northwards else "odd")  # TNN 15.4
            assert section.genitive == GENITIVES[section.to]


def test_e13_is_only_for_a_failed_radio(at):
    officer = at("Šeštokai")
    refusal = officer.refused(officer.issue, "802", "Marijampolė", "V EU", radio="no")
    assert refusal.missing_grounds == ("consent",)
    officer.get_consent("802", "Marijampolė")
    refusal = officer.refused(officer.issue, "802", "Marijampolė", "V EU", "paper", radio="yes")
    assert clauses(refusal) == ["320/E 2.1.4"]
    for by in ("radio-order", "dictation"):
        officer.refused(officer.issue, "802", "Marijampolė", "V EU", by, radio="no")

    blank = officer.blank("802", "Marijampolė", "V EU", radio="no")
    assert (blank.form, blank.stamp) == ("E-13", STAMP)
    assert "iki Marijampolės stoties ženklo „Stoties riba“" in blank.text
    assert "šviesoforo" not in blank.text
    assert "blokuotė" not in blank.text


@pytest.mark.parametrize(("south", "north", "station"), LISTENING)
def test_a_listening_post_gives_no_authority_and_registers_no_telephonogram(
    at, south, north, station
):
    officer = at(station)
    for neighbour in (south, north):
        for facts in ({"radio": "yes"}, {"radio": "no"}, {"move": "receive"}):
            refusal = officer.refused(officer.issue, "802", neighbour, eu(officer), **facts)
            assert clauses(refusal) == ["320/E 2.1.1"]
        for message, number in (("ask", None), ("consent", 3), ("passed", None)):
            refusal = officer.refused(officer.phone, message, "802", neighbour, number, gauge=1435)
            assert clauses(refusal) == ["320/E 2.1.2"]
    assert officer.issue("2002", north, "2").entries[0].event.way.gauge == 1520


def test_a_post_that_bounds_the_section_may_not_merely_listen(at):
    with pytest.raises(BadInput, match="Register the telephonogram"):
        at("Marijampolė").hear("heard", "802", "Šeštokai", 1435)


def assert_banned(officer, clause, train, to, track="2"):
    """Neither an authority nor a departure by signal."""
    assert clauses(officer.refused(officer.issue, train, to, track)) == [clause]
    assert clauses(officer.refused(officer.depart, train, to, track)) == [clause]


def assert_leaves(officer, train, to, track="2"):
    assert not officer.depart(train, to, track).entry.irregular


CONSENT_BANS = [
    ("320/E 2.3.3", "Marijampolė", "Šeštokai", "802", "2001"),
    ("320/E 2.3.5", "Šeštokai", "Marijampolė", "801", "2002"),
]


@pytest.mark.parametrize(("clause", "station", "origin", "standard", "broad"), CONSENT_BANS)
def test_a_consent_holds_1520_mm_trains_for_kalvarija_until_the_arrival(
    at, clause, station, origin, standard, broad
):
    officer = at(station)
    consent_to(officer, standard, origin)
    assert_banned(officer, clause, broad, "Kalvarija")
    officer.phone("departed", standard, origin, received=2, gauge=1435)
    assert_banned(officer, clause, broad, "Kalvarija")
    take_in(officer, standard, origin)
    assert_leaves(officer, broad, "Kalvarija")


@pytest.mark.parametrize(("clause", "station", "origin", "standard", "broad"), CONSENT_BANS)
def test_a_voided_consent_lifts_the_ban(at, clause, station, origin, standard, broad):
    officer = at(station)
    consent = consent_to(officer, standard, origin)
    assert_banned(officer, clause, broad, "Kalvarija")
    strike(officer.post, consent.id, "traukinys atšauktas", agreed=True)
    assert_leaves(officer, broad, "Kalvarija")


def test_marijampole_is_told_not_to_shunt_and_may_still_send_trains_north(at):
    officer = at("Marijampolė")
    consent_to(officer, "802", "Šeštokai")
    assert any("not shunt" in duty and "320/E 2.3.3" in duty for duty in officer.duties())
    assert_leaves(officer, "2002", "Vinčai")


def test_a_consent_to_kazlu_ruda_bans_nothing_at_marijampole(at):
    officer = at("Marijampolė")
    consent_to(officer, "801", "Kazlų Rūda")
    assert_leaves(officer, "2001", "Kalvarija")


@pytest.mark.parametrize(
    ("train", "came", "went"),
    [
        ("802", "Šeštokai", "Marijampolė"),
        ("801", "Marijampolė", "Šeštokai"),
        ("802", "Šeštokai", None),
    ],
)
def test_a_consent_heard_at_kalvarija_holds_1520_mm_trains_both_ways(at, train, came, went):
    officer = at("Kalvarija")
    broad = (("2001", "Šeštokai"), ("2002", "Marijampolė"))
    officer.hear("heard", train, came, 1435)
    for number, to in broad:
        assert_banned(officer, "320/E 2.3.4", number, to)
    officer.move(train, came=came, went=went, track="1 EU")
    for number, to in broad:
        assert_leaves(officer, number, to)


@pytest.mark.parametrize(
    ("train", "came", "went"), [("802", "Kazlų Rūda", "Kaunas"), ("801", "Kaunas", "Kazlų Rūda")]
)
def test_a_1435_mm_train_on_its_way_to_jiesia_shuts_track_iv(at, train, came, went):
    officer = at("Jiesia")
    consent_to(officer, train, came)
    assert not officer.arrive("2001", "Rokai", "IV").entry.irregular  # not until it has left
    officer.phone("departed", train, came, received=2, gauge=1435)
    assert_banned(officer, "320/E 2.3.2", "2002", "Rokai", "IV")
    assert clauses(officer.refused(officer.arrive, "2003", "Rokai", "IV")) == ["320/E 2.3.2"]
    assert_leaves(officer, "2005", "Mauručiai")

    officer.get_consent(train, went, gauge=1435)
    officer.issue(train, came, "III EU", move="receive")
    officer.issue(train, went, "III EU")
    officer.move(train, came=came, went=went, track="III EU")
    assert not officer.arrive("2003", "Rokai", "IV").entry.irregular
    assert_leaves(officer, "2002", "Rokai", "IV")


@pytest.mark.parametrize("ending", ["used", "released"])
def test_a_route_set_on_track_iv_goes_first_and_shuts_track_iii_eu(at, ending):
    officer = at("Jiesia")
    rokai = officer.post.book.route("Rokai", "IV")
    officer.post.record(route("2001", *rokai))
    consent_to(officer, "802", "Kazlų Rūda")  # it may come as far as the „Stoties riba“ sign
    officer.phone("departed", "802", "Kazlų Rūda", received=2, gauge=1435)
    officer.get_consent("804", "Kaunas", gauge=1435)
    for train, section, move in (("802", "Kazlų Rūda", "receive"), ("804", "Kaunas", "depart")):
        refusal = officer.refused(officer.issue, train, section, "III EU", move=move)
        assert clauses(refusal) == ["320/E 2.3.2"]

    if ending == "used":
        officer.arrive("2001", "Rokai", "IV")
    else:
        officer.post.record(route("2001", *rokai, released=True))
    assert officer.blank("802", "Kazlų Rūda", "III EU", move="receive").form == "radio-order"


def test_an_authority_from_track_iv_is_a_set_route_until_it_is_given_up(at):
    officer = at("Jiesia")
    permit = officer.issue("2002", "Rokai", "IV", exit_signal="failed").entries[0]
    officer.get_consent("802", "Kaunas", gauge=1435)
    cancel(officer.post, permit.id, "traukinys atšauktas")
    assert clauses(officer.refused(officer.issue, "802", "Kaunas", "III EU")) == ["320/E 2.3.2"]
    give_up(officer.post, permit.id)
    assert officer.blank("802", "Kaunas", "III EU").form == "radio-order"


def test_the_gauges_share_the_e2_and_keep_their_other_registers_apart(at):
    officer = at("Kaunas")
    officer.working("Jiesia", "telephone", order="41", gauge=1520)
    officer.get_consent("801", "Jiesia", gauge=1435)  # 1520 mm is a double line, and needs none
    for train, gauge, track in (("801", 1435, "III EU"), ("2001", 1520, "2")):
        blank = officer.blank(train, "Jiesia", track)
        assert blank.stamp == (STAMP if gauge == 1435 else "")
        officer.depart(train, "Jiesia", track)
    officer.phone("departed", "2001", "Jiesia", gauge=1520)
    officer.phone("arrived", "2001", "Jiesia", received=1, gauge=1520)
    officer.issue("2002", "Jiesia", "1", "radio-order", move="receive")
    officer.working("Jiesia", "closed", order="42", gauge=1435)

    assert trains_in_e2(officer) == ["801", "2001"]  # 1.6
    assert [gauge for name, gauge in registers_kept(officer.post) if name == "e2"] == [None]
    for gauge, train, by_radio, order in ((1435, "801", "801", "42"), (1520, "2001", "2002", "41")):
        grams = rows(officer, "telephonograms", gauge)  # 1.5
        assert [(cells[1], f"Nr. {train}" in cells[3]) for cells in grams[:2]] == [("1", True)] * 2
        (radio,) = rows(officer, "radio-orders", gauge)
        assert (radio[1], f"Nr. {by_radio}" in radio[3]) == ("1", True)
        assert [cells[1] for cells in rows(officer, "orders", gauge)] == [order]


def test_with_all_communications_lost_1435_mm_traffic_stops(at):
    officer = at("Kaunas")
    officer.get_consent("801", "Jiesia", gauge=1435)
    officer.working("Jiesia", "no-communications", order="", gauge=1435)
    for radio in ("yes", "no"):
        refusal = officer.refused(officer.issue, "801", "Jiesia", "III EU", radio=radio)
        assert clauses(refusal) == ["320/E 3.1"]
    officer.refused(officer.depart, "801", "Jiesia", "III EU")
    officer.refused(officer.phone, "ask", "803", "Jiesia", gauge=1435)

    officer.working("Jiesia", "normal", order="", gauge=1435)
    assert officer.refused(officer.issue, "801", "Jiesia", "III EU").missing_grounds == ("consent",)
    officer.get_consent("801", "Jiesia", gauge=1435)
    assert officer.blank("801", "Jiesia", "III EU").form == "radio-order"


def test_an_order_given_before_communications_were_lost_starts_no_train(at):
    officer = at("Kaunas")
    officer.get_consent("801", "Jiesia", gauge=1435)
    officer.issue("801", "Jiesia", "III EU")
    officer.working("Jiesia", "no-communications", order="", gauge=1435)
    assert officer.refused(officer.depart, "801", "Jiesia", "III EU").objections
