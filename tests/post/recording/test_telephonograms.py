import pytest

from budetojas.basics.errors import BadInput
from budetojas.basics.shipped import shipped
from budetojas.post.recording import amendments


def test_the_desk_offers_each_next_step_of_sending_a_train(officer, post):
    def after(entry):
        amendments.read_back(post, entry.id, "Kaimynas")
        return officer.duties()

    assert after(officer.phone("ask", "2341", "Pušynė")) == ["Await from Pušynė: consent to 2341"]
    officer.phone("consent", "2341", "Pušynė", received=8)
    assert officer.duties() == ["Give 2341 its authority towards Pušynė"]
    officer.issue("2341", "Pušynė")
    officer.depart("2341", "Pušynė")
    assert "Send to Pušynė: 2341 departed" in officer.duties()
    assert (
        after(officer.phone("departed", "2341", "Pušynė"))[-1] == "Await from Pušynė: 2341 arrived"
    )
    officer.phone("arrived", "2341", "Pušynė", received=9)
    assert officer.duties() == ["Tell the dispatcher: 2341 departed at 03:00"]


def test_a_message_gives_the_time_of_the_movement_and_mentions_the_banker(officer, clock):
    officer.phone("ask", "2342", "Pušynė", received=3, banker="through")
    assert (
        "Laukiu traukinio Nr. 2342 su stumtuvu."
        in officer.phone("consent", "2342", "Pušynė").event.text
    )
    officer.phone("departed", "2342", "Pušynė", received=4)
    clock.advance(minutes=18)
    officer.arrive("2342", "Pušynė")
    clock.advance(minutes=3)
    assert "atvyko 03 val. 18 min." in officer.phone("arrived", "2342", "Pušynė").event.text


def test_outgoing_numbers_restart_at_midnight_for_each_section(officer, clock, post):
    officer.working("Eglynė", "telephone")
    first = officer.phone("ask", "2341", "Pušynė")
    amendments.strike(post, first.id, "wrong train")
    numbers = [officer.phone("ask", "2343", name).event.number for name in ("Pušynė", "Eglynė")]
    assert numbers == [2, 1]
    assert officer.phone("ask", "2342", "Pušynė", received=77).event.number == 77
    clock.advance(hours=20, minutes=59)
    assert officer.phone("ask", "2345", "Pušynė").event.number == 3
    clock.advance(minutes=1)
    assert officer.phone("ask", "2345", "Pušynė").event.number == 1


@pytest.mark.parametrize("received", [None, 5])
@pytest.mark.parametrize(
    "message", ["consent", "departed", "arrived", "passed", "consent-returning", "returned"]
)
def test_a_message_out_of_sequence_is_refused_and_changes_nothing(officer, message, received):
    assert "2341" in str(officer.refused(officer.phone, message, "2341", "Pušynė", received))
    assert officer.duties() == []


def test_a_neighbours_returning_train_holds_the_section_until_it_has_returned(officer):
    officer.phone("ask-returning", "8302", "Pušynė", received=1, km="9")
    assert "iki 9 km" in officer.phone("consent-returning", "8302", "Pušynė").event.text
    officer.phone("departed", "8302", "Pušynė", received=2)
    officer.refused(officer.phone, "ask", "2341", "Pušynė")
    officer.phone("returned", "8302", "Pušynė", received=3)
    assert officer.phone("ask", "2341", "Pušynė").event.number == 2


def test_a_consent_is_voided_only_when_nothing_stands_on_it(officer, post):
    officer.phone("ask", "2342", "Pušynė", received=1)
    given = officer.phone("consent", "2342", "Pušynė")
    officer.refused(amendments.strike, post, given.id, "train withdrawn")
    amendments.strike(post, given.id, "train withdrawn", agreed=True)
    received = officer.get_consent("2341", "Pušynė")
    officer.issue("2341", "Pušynė")
    officer.refused(amendments.strike, post, received.id, "misheard", agreed=True)


def test_a_post_can_override_the_wording(officer, post):
    ours = shipped("data/wording/telephonograms.toml").read_text(encoding="utf-8")
    own = post.home.wording / "telephonograms.toml"
    own.parent.mkdir()
    own.write_text(ours.replace("Ar galiu išleisti", "Prašau priimti"), encoding="utf-8")
    assert "Prašau priimti traukinį Nr. 2341?" in officer.phone("ask", "2341", "Pušynė").event.text
    own.write_text(ours.replace("{train}", "{tarin}"), encoding="utf-8")
    with pytest.raises(BadInput, match="tarin"):
        officer.phone("ask", "2341", "Pušynė")
