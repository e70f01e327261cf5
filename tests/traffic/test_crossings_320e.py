"""The level crossings of the line Šeštokai–Kaunas, and their checklist (320/E 2.2, annex)."""

import pytest

from budetojas.post.recording.movements import work_crossing
from budetojas.station.crossings import crossings_of
from budetojas.traffic.duties import duties
from budetojas.traffic.events import CrossingWork
from budetojas.traffic.handover import handover
from tests.officer import Officer

# The annex, row by row: the place, and each crossing's kilometre, working and supervising post.
ANNEX = {
    "Šeštokai": [("56+536", "unprotected", None), ("56+054", "officer", "Šeštokai")],
    "Šeštokai–Kalvarija": [
        ("53+662", "automatic", "Šeštokai"),
        ("48+092", "automatic", "Šeštokai"),
        ("42+528", "automatic", "Kalvarija"),
    ],
    "Kalvarija": [("40+790", "officer", "Kalvarija"), ("39+628", "officer", "Kalvarija")],
    "Kalvarija–Marijampolė": [
        ("36+093", "automatic", "Marijampolė"),
        ("34+369", "automatic", "Marijampolė"),
        ("32+310", "automatic", "Marijampolė"),
        ("30+265", "automatic", "Marijampolė"),
        ("28+438", "keeper", "Marijampolė"),
    ],
    "Marijampolė": [("22+840", "officer", "Marijampolė")],
    "Marijampolė–Vinčai": [
        ("20+908", "automatic", "Marijampolė"),
        ("19+321", "farm", None),
        ("17+917", "farm", None),
        ("12+159", "automatic", "Marijampolė"),
    ],
    "Vinčai": [("9+757", "officer", "Vinčai")],
    "Vinčai–Kazlų Rūda": [("4+265", "automatic", "Kazlų Rūda")],
    "Kazlų Rūda": [("74+142", "officer", "Kazlų Rūda"), ("72+822", "officer", "Kazlų Rūda")],
    "Kazlų Rūda–Mauručiai": [
        ("66+830", "officer", "Kazlų Rūda"),
        ("61+909", "officer", "Mauručiai"),
        ("59+643", "officer", "Mauručiai"),
        ("58+374", "officer", "Mauručiai"),
    ],
    "Mauručiai–Jiesia": [("51+384", "officer", "Mauručiai")],
    "Jiesia–Kaunas": [("40+761", "keeper", "Kaunas"), ("40+079", "keeper", "Kaunas")],
}


def checklist(officer):
    steps = (duty.step for duty in duties(officer.post.scene()))
    return [step for step in steps if isinstance(step, CrossingWork)]


def work_through(officer):
    """Does what the checklist asks for now, and says what that was."""
    due = checklist(officer)
    for step in due:
        officer.post.record(step)
    return {(step.crossing, step.train, step.step) for step in due}


def test_the_crossings_are_the_28_of_the_annex(open_post):
    shipped = crossings_of(open_post("Kaunas").book)
    assert len(shipped) == 28
    assert [("–".join(c.at), c.km, c.worked, c.post) for c in shipped] == [
        (place, *crossing) for place, crossings in ANNEX.items() for crossing in crossings
    ]


@pytest.mark.parametrize(
    ("station", "origin", "train", "crossings"),
    [
        ("Šeštokai", "Marijampolė", "801", ["56+054"]),
        ("Kalvarija", "Šeštokai", "802", ["40+790", "39+628"]),
        ("Marijampolė", "Šeštokai", "802", ["28+438", "22+840"]),
        ("Marijampolė", "Kazlų Rūda", "801", ["22+840"]),
        ("Vinčai", "Marijampolė", "802", ["9+757"]),
        ("Kazlų Rūda", "Marijampolė", "802", ["74+142", "72+822"]),
        ("Kazlų Rūda", "Jiesia", "801", ["74+142", "72+822", "66+830"]),
        ("Mauručiai", "Kazlų Rūda", "802", ["61+909", "59+643", "58+374"]),
        ("Mauručiai", "Jiesia", "801", ["51+384"]),
        ("Jiesia", "Kaunas", "801", []),
        ("Kaunas", "Jiesia", "802", ["40+761", "40+079"]),
    ],
)
def test_a_post_closes_tells_and_reopens_its_own_crossings(
    open_post, station, origin, train, crossings
):
    officer = Officer(open_post(station))
    if officer.post.book.section(origin, 1435).listening:
        officer.hear("left", train, origin, 1435)
    else:
        officer.phone("ask", train, origin, received=1, gauge=1435)
        officer.phone("consent", train, origin, gauge=1435)
        assert checklist(officer) == []  # no road is shut for a train that has not left
        officer.phone("departed", train, origin, received=2, gauge=1435)
    for step in ("closed", "driver-told", "reopened"):  # 2.2.4, 2.2.7, 2.2.8
        assert work_through(officer) == {(km, train, step) for km in crossings}
    assert checklist(officer) == []


OTHERS = [(station, "802", "officer-told") for station in ("Kalvarija", "Marijampolė")]


def test_a_crossing_is_closed_for_a_departure_and_waits_to_be_reopened(open_post):
    officer = Officer(open_post("Šeštokai"))
    officer.get_consent("802", "Marijampolė")
    officer.issue("802", "Marijampolė", "V EU")
    assert work_through(officer) == {("56+054", "802", "closed"), *OTHERS}  # 2.2.3
    assert work_through(officer) == {("56+054", "802", "driver-told")}
    officer.depart("802", "Marijampolė", "V EU")
    officer.phone("arrived", "802", "Marijampolė", received=2)
    assert work_through(officer) == {("56+054", "802", "reopened")}
    assert checklist(officer) == []


def test_a_crossing_that_is_reopened_before_the_departure_has_to_be_closed_again(open_post):
    """320/E 2.2.7: only once the train has passed it."""
    officer = Officer(open_post("Šeštokai"))
    officer.get_consent("802", "Marijampolė")
    officer.issue("802", "Marijampolė", "V EU")
    work_through(officer)
    work_through(officer)
    assert checklist(officer) == []
    assert work_crossing(officer.post, "reopened", "56+054", "802").reminders
    assert checklist(officer) == [CrossingWork(crossing="56+054", train="802", step="closed")]
    reminders = officer.depart("802", "Marijampolė", "V EU").reminders
    assert any("56+054 is not closed" in each.message for each in reminders)


def test_a_listening_post_closes_the_crossing_beyond_it_once_the_train_has_passed(open_post):
    officer = Officer(open_post("Mauručiai"))
    officer.move("802", came="Kazlų Rūda", went="Jiesia", track="III EU")
    assert work_through(officer) == {("51+384", "802", "closed")}


def test_a_crossing_stays_closed_for_the_next_train_or_has_to_be_closed_again(open_post):
    """320/E 2.2.3 and 2.2.7: one barrier serves both trains."""
    officer = Officer(open_post("Kalvarija"))
    post = officer.post
    officer.hear("left", "802", "Šeštokai", 1435)
    work_through(officer)
    officer.move("802", came="Šeštokai", went="Marijampolė", track="I EU")
    officer.hear("reached", "802", "Marijampolė", 1435)
    officer.hear("left", "801", "Marijampolė", 1435)
    work_crossing(post, "closed", "40+790", "801")
    steps = {(step.crossing, step.train, step.step) for step in checklist(officer)}
    assert {step for step in steps if "40+790" in step} == {("40+790", "801", "driver-told")}
    (reminder,) = work_crossing(post, "reopened", "40+790", "802").reminders
    assert "801" in reminder.message
    assert CrossingWork(crossing="40+790", train="801", step="closed") in checklist(officer)
    assert not any("40+790" in line for line in handover(post.scene()))


def test_a_1520_mm_train_needs_no_checklist(open_post):
    officer = Officer(open_post("Šeštokai"))
    officer.depart("2002", "Kalvarija")
    assert checklist(officer) == []


def test_the_crossing_is_closed_again_for_the_next_days_train_of_that_number(open_post, clock):
    officer = Officer(open_post("Šeštokai"))
    for _day in range(2):
        officer.get_consent("802", "Marijampolė")
        officer.issue("802", "Marijampolė", "V EU")
        assert work_through(officer) == {("56+054", "802", "closed"), *OTHERS}
        work_through(officer)
        officer.depart("802", "Marijampolė", "V EU")
        officer.phone("arrived", "802", "Marijampolė", received=2)
        assert work_through(officer) == {("56+054", "802", "reopened")}
        clock.advance(days=1)
