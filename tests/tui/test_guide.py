import pytest

from budetojas.tui.key import Key
from budetojas.tui.widgets.question import panel

SITUATION = (
    "<f2>2341⏎«Send a train»«Ąžuolynė»«track 2»«Through the section»"
    "«has failed»«block section is free»"
)
GROUNDS = "«E-15, item 1 – on paper»<yes>45⏎<yes><yes>"


def last(post):
    return post.entry(post.journal.head()[0])


def test_an_e15_for_a_failed_exit_signal_takes_at_most_25_keys(keyboard, post):
    keyboard.type(SITUATION + GROUNDS + "<issue>")
    assert keyboard.pressed <= 25
    authority = last(post).event
    assert (authority.train, authority.track, authority.parts) == ("2341", "2", ("E-15/1",))
    assert [ground.reference for ground in authority.grounds] == [
        "patvirtinta",
        "45",
        "patvirtinta",
    ]
    assert len(list(post.home.printed.glob("*/*E-15-1.pdf"))) == 1
    assert keyboard.desk.conversation is None


def test_the_lithuanian_layout_types_digits(keyboard, post):
    digits = "ąččąą" + "čąą"  # send it, Beržynė, track 2, and so on to an E-15 on paper
    keyboard.type(f"<f2>ąčę“⏎{digits}<yes><yes><issue>")
    assert last(post).event.train == "1230"


@pytest.mark.parametrize("key", ["⏎", "1", "t", " "])
@pytest.mark.parametrize("start", ["<f2>2341", SITUATION, SITUATION + GROUNDS])
def test_no_key_held_down_issues_anything(keyboard, post, start, key):
    keyboard.type(start + key * 60)
    assert post.journal.head()[0] == 1


def test_it_does_not_ask_what_the_journal_knows(keyboard, officer):
    officer.arrive("2341", "Beržynė", "3")
    keyboard.type("<f2>2341⏎«Send a train»«Ąžuolynė»")
    assert keyboard.prompt.question == "How will the train run?"
    assert "track 3" in keyboard.desk.conversation.talk.trail


def test_esc_steps_back_with_the_typing_kept(keyboard):
    keyboard.type("<f2>2341⏎«Send a train»«Ąžuolynė»⎋")
    assert keyboard.prompt.question == "Towards which neighbour?"
    assert keyboard.type("⎋⎋").prompt.editor.text == "2341"
    assert keyboard.type("⎋").desk.conversation is None


def test_a_bad_answer_stays_to_be_put_right(keyboard):
    keyboard.type("<f2>23x1⏎")
    assert "not a train number" in keyboard.prompt.error
    assert keyboard.prompt.editor.text == "23x1"


def test_a_pasted_second_line_is_not_dropped(keyboard):
    keyboard.type("<f2>").desk.press(Key("paste", "2341\n2343"))
    assert keyboard.prompt.editor.text == "2341 2343"


def test_the_preview_is_live_and_f1_gives_the_clause(keyboard):
    keyboard.type("<f2>2341⏎«Send a train»«Ąžuolynė»«track 2»«Through the section»")
    assert "The signal has failed and will not clear: Rinkinys 4.1/1.11" in keyboard.prompt.help()
    keyboard.type("«has failed»«block section is free»")
    assert "Nr. 2341 mašinistui važiuoti iš 2 kelio" in keyboard.panel[0].text
    assert "323/EV 13.5" in keyboard.prompt.help()


def test_every_answer_is_on_show_before_the_final_key(keyboard):
    trail = " ".join(keyboard.type(SITUATION + GROUNDS).desk.conversation.talk.trail)
    for words in (
        "2341",
        "Ąžuolynė",
        "track 2",
        "has failed",
        "(Nr. 45)",
        "key token is out",
        "budėtojas",
    ):
        assert words in trail


def test_switching_language_keeps_the_place_and_is_remembered(keyboard, post):
    keyboard.type(SITUATION + "«E-15, item 1 – on paper»<yes>4<f12>")
    assert keyboard.prompt.question.endswith("Įsakymo numeris:")
    keyboard.type("5⏎<yes><yes><issue>")
    assert last(post).event.grounds[1].reference == "45"
    assert post.home.settings().language == "lt"


def test_what_changes_before_the_final_key_is_checked_again(keyboard, officer, post):
    keyboard.type(SITUATION + GROUNDS)
    officer.hear("left", "2342", "Ąžuolynė")
    keyboard.type("<issue>")
    assert keyboard.prompt.question == "Refused"
    assert last(post).event.kind == "left"


def test_a_radio_order_shows_its_words_and_takes_the_read_back(keyboard, post):
    keyboard.type(SITUATION).type("«Radio order»<yes>45⏎<yes><yes><issue>")
    assert "Nr. 2341 [du trys keturi vienas]" in keyboard.panel[1]
    keyboard.type("<yes>")
    assert last(post).event.kind == "receipt"


def test_block_failure_exchange_e13_refused_second_train_and_return_to_normal(keyboard, post):
    keyboard.type("<f2>2342⏎«Send a train»«Eglynė»«track 2»«Through the section»«has failed»")
    assert keyboard.prompt.question == "Refused"
    keyboard.type("<f4>«Eglynė»«Telephone»45⏎<yes>")
    keyboard.type("<f3>«Send one…»«Eglynė»«Request to send ___»2342⏎«No banker»<yes>Kaimynas⏎")
    keyboard.type("<f3>«consent to 2342»7⏎Kaimynas⏎<yes>")
    assert keyboard.prompt.question == "Which authority, and how?"  # back in the guide
    keyboard.type("«E-13 – on paper»<yes><issue>")
    assert last(post).event.blank.form == "E-13"
    keyboard.type("2342 to egl⏎<f3>«2342 departed»«Yes»<yes>Kaimynas⏎")

    keyboard.type("<f2>2344⏎«Send a train»«Eglynė»«track 3»«Through the section»")
    assert "2342 is in the section" in keyboard.panel[0].text
    keyboard.type("⎋" * 6 + "<f4>«Eglynė»«Normal working»46⏎")
    assert "TNN 18.4.1" in keyboard.panel[0].text
    keyboard.type("⎋" * 4 + "<f3>").type(
        "«2342 arrived»8⏎⏎Kaimynas⏎<yes><f4>«Eglynė»«Normal working»46⏎<yes>"
    )
    assert (last(post).event.working, last(post).irregular) == ("normal", False)


def test_confirmations_are_asked_anew_after_an_interruption(keyboard):
    keyboard.type(SITUATION + "«E-15, item 1 – on paper»<yes><f5>⎋")
    assert keyboard.prompt.question == "At least one block section is free"


def test_a_closure_with_a_standard_purpose(keyboard, officer, post):
    officer.depart("2342", "Eglynė")
    officer.working("Eglynė", "closed")
    keyboard.type(
        "<f2>4302⏎«Send a train»«Eglynė»«track 2»«place is known»«It will come back»"
        "«E-22 – on paper»"
    )
    keyboard.type("«to the neighbour»2342⏎ER20⏎7⏎51⏎<yes><yes><issue>")
    assert "Nr. 2342 nustumti į Eglynės stotį" in last(post).event.blank.text


def test_lost_communications_at_the_desk(keyboard, post):
    keyboard.type(
        "<f4>«Ąžuolynė»«Signalling and communications lost»<yes>"
        "<f2>2341⏎«Send a train»«Ąžuolynė»«track 2»"
        "«Through the section»«E-17 + E-16 – on paper»«Notice A»<yes><issue>2341 to az⏎"
    )
    keyboard.type("2342 from az 3⏎<yes><f5>«Await a notice»«notice A»⏎<yes>")
    assert (last(post).event.letter, last(post).event.train) == ("A", "2342")
    keyboard.type("<f2>2343⏎«Send a train»«Ąžuolynė»«track 2»«Through the section»")
    keyboard.type("«E-17 + E-16 – on paper»«Notice A»")
    assert "2342 came in complete" in keyboard.prompt.question  # TNN 18.2.10


def test_a_word_that_stands_in_struck_brackets_does_not_look_struck(officer):
    officer.working("Beržynė", "no-communications")
    officer.depart("2340", "Beržynė", reason="it went")
    officer.post.clock.advance(minutes=20)
    shown = "\n".join(
        line.plain for line in panel([officer.blank("2342", "Beržynė")], 80, roomy=True)
    )
    assert "(nežinoma)" in shown and "~~nežinoma~~" not in shown


def test_warnings_for_a_track_and_a_train_and_a_works_trains_return(keyboard, post):
    keyboard.type(
        "<f8>«Register a warning…»«In this station»«On one track»«track 3»«A fault or works»⏎⏎⏎"
        "«No stop»«only to be watchful»⏎⏎Duobė⏎Meistras⏎<yes>"
        "<f8>«Register a warning…»0«For one train»8001⏎40⏎⏎⏎Kranas⏎Meistras⏎<yes>"
        "<f8>«E-20»8001⏎«Ąžuolynė»«Lithuanian only»105⏎06:00⏎«On paper»«stoties budėtojas»<issue>"
    )
    assert [(row[0], row[2], row[4][-9:]) for row in last(post).event.blank.rows] == [
        ("105", "", "ki 06:00."),
        ("Visas maršrutas", "40/40", "Kranas"),
        ("Mokomoji st., 3 kelias", "", "ai. Duobė"),
    ]


def test_a_light_vehicle_is_taken_off_the_line_from_what_is_waiting(keyboard, officer, post):
    officer.issue("12", "Eglynė", move="light-vehicle")
    keyboard.type("<f5>«Light vehicle 12»<yes>")
    assert last(post).event.kind == "off-line" and not post.state.light_vehicles


def test_a_list_is_previewed_and_only_the_warning_that_is_named_is_lifted(keyboard, post, tmp_path):
    header, path = "Tarpstotis;Nuo km;Iki km;Greitis;Pradžia;Pabaiga;Eil. Nr.", tmp_path / "l.csv"
    path.write_text(f"{header}\nEglynė;1;2;25;2026-12-01;;1\nEglynė;5;6;25;2026-12-01;;2", "utf-8")
    keyboard.type(f"<f8>«Import a list»{path}⏎")
    assert "  Column “Eil. Nr.”: 1 | 2" in keyboard.desk.conversation.talk.panel
    keyboard.type("<yes>")
    path.write_text(f"{header}\nEglynė;1;2;60;2026-12-01", "utf-8")
    keyboard.type(f"<f8>«Import a list»{path}⏎«Decide on each»«Cancel it»«Keep it»<yes>")
    in_force = [(r.warning.from_km, r.warning.speed_freight) for r in post.state.warnings.values()]
    assert in_force == [(5, 25), (1, 60)]


def test_a_warning_and_its_slip_at_the_desk(keyboard, post):
    keyboard.type(
        "<f8>«Register a warning…»«Ąžuolynė»«A fault or works»105+400⏎106⏎40⏎60⏎«No stop»"
        "⏎17:00⏎Darbai⏎Meistras⏎<yes>"
    )
    keyboard.type(
        "<f8>«Issue an E-20 slip…»2341⏎«Ąžuolynė»«Lithuanian only»«On paper»«stoties budėtojas»"
        "<issue>"
    )
    assert last(post).event.blank.rows == (
        (
            "105,4–106",
            "nuo 12-20 03:00 iki 12-20 17:00",
            "40/60",
            "",
            "Kelio ar jo įrenginių gedimas arba darbai. Darbai",
        ),
    )
    keyboard.type("<f8>«Extend or cancel one…»«Nr. 1  Ąžuolynė»«Cancel it»mended⏎<yes>")
    assert post.state.warnings == {}


def test_a_handwritten_blank_at_the_desk(keyboard, post):
    keyboard.type(
        "<f9>by hand«written by hand»02:10⏎77⏎2341⏎«Send a train»«Ąžuolynė»«track 2»"
        "«Through the section»«has failed»«block section is free»«E-15, item 1 – on paper»<yes>"
    )
    assert (last(post).event.by_hand, last(post).event.blank.number) == (True, 77)


def test_keys_meant_for_a_confirmation_are_no_order_number(keyboard):
    assert (
        "order's number"
        in keyboard.type(SITUATION + "«E-15, item 1 – on paper»<yes>tti⏎").prompt.error
    )


def test_a_refused_permit_offers_the_request_that_it_needs(keyboard, post):
    keyboard.type(
        "2341 to pus 2<f2>«banker that will come back»<f3>«request to send 2341»<yes>Kaimynas⏎"
    )
    assert "su grįšiančiu stumtuvu" in post.entry(2).event.text
    keyboard.type("<f3>«consent to 2341»7⏎")
    assert keyboard.prompt.editor.text == "Kaimynas"


def test_an_arrival_on_the_line_leads_straight_to_its_reception(keyboard, post):
    keyboard.type("2342 from az 3<f2>«The entry signal»«Written permit»<yes><yes><yes><issue>")
    assert "Nr. 2342 mašinistui įvažiuoti į 3 kelią" in last(post).event.blank.text
