from budetojas.reference import Light
from budetojas.tui.widgets.reference import lights_line


def test_one_key_from_anywhere_and_back_with_nothing_lost(keyboard):
    keyboard.type("<f2>23<f10>2.8")
    assert keyboard.desk.conversation.talk.live()[0].max_speed == 20  # ST 2.8
    assert keyboard.type("⎋").prompt.editor.text == "23"


def test_picked_lights_give_their_meaning_and_an_unknown_set_means_stop(keyboard):
    keyboard.type("<f10>⏎«these lights»entry«Entry signal»green«Flashing green»")
    keyboard.type("blue«Blue»")
    assert keyboard.panel[1].clause == "TNN 8.1.1"
    keyboard.type("⎋⎋red«Red»")
    assert keyboard.panel[1].clause.startswith("ST 1.")


def test_flashing_is_marked_without_colour():
    assert lights_line([Light("yellow", flashing=True), Light("yellow")]).plain.startswith("»●« ● ")


def test_a_wheel_flats_speed_goes_straight_into_a_warning(keyboard, post):
    keyboard.type(
        "<f10>⏎«A wheel flat…»«Wagon or unpowered»«A freight train»4⏎«Register a warning»"
    )
    keyboard.type("2341⏎⏎⏎⏎⏎Vagonų tikrintojas⏎<yes>")
    warning = post.entry(2).event
    assert (warning.train, warning.speed_freight) == ("2341", 15)  # TNN 12.3: 2 to 6 mm
    assert "4 mm" in warning.conditions
