"""The lines on which the station's inside is searched."""

from tests.search.acts import Act
from tests.search.line import AUTO, AUTO_2, PHONE, SEMI, TWO_SIDES, Line, narrow, on
from tests.search.station.judge import KEPT, KEPT_FOR, PASSENGER, SIDING

TEN, KITUR = TWO_SIDES
ONE, TWO = ("1",), ("1", "2")
CLOSING = "impose:closed lift:closed "
SWITCHING = "impose:telephone lift:telephone "
RECORDS = "works finish secure:11 unsecure shunting end-shunting "
PARTING = "incomplete complete "

KEPT_BOOK = f"""
passenger_trains = [[{PASSENGER}, {PASSENGER}]]
letters = [{{ letters = "SV", means = "explosives", carries = "explosive" }}]
tracks = [
  {{ name = "{KEPT_FOR["passenger"]}", kept_for = ["passenger"] }},
  {{ name = "{KEPT_FOR["explosive"]}", kept_for = ["explosive"] }},
]
"""


def standing(train, platform):
    return (Act("arrive", train, KITUR, "", platform),)


def gone(*trains, track=TEN):
    return tuple(Act("depart", train, track, "", train) for train in trains)


LINES = [
    Line(
        "A faulty exit signal",
        AUTO,
        "fault:exit fault:exits attend mend permit permit:signal depart",
        3,
        platforms=ONE,
        flaws="mend:early",
        lettered=True,
    ),
    Line(
        "Faults at one end and on one track",
        TWO_SIDES,
        "fault:exit fault:points fault:entry mend permit:signal depart arrive pass",
        2,
        platforms=TWO,
    ),
    Line(
        "Shunting out past a faulty signal",
        AUTO,
        "fault:exit fault:block mend shunt:signal depart",
        2,
        platforms=ONE,
        ending="shunting_signal = true",
    ),
    Line(
        "A faulty block",
        SEMI,
        "fault:block fault:exit mend permit permit:signal consent depart " + SWITCHING,
        3,
        platforms=ONE,
    ),
    Line(
        "Faults on a double line",
        AUTO_2,
        "fault:block fault:entry mend permit depart arrive",
        2,
    ),
    Line(
        "A faulty entry signal",
        AUTO,
        "fault:entry mend left receive receive:route arrive",
        3,
        lettered=True,
        spared=1,
    ),
    Line(
        "Works in a section",
        SEMI,
        "works:line extend finish permit errand depart left left:errand receive " + CLOSING,
        3,
        flaws="impose:no-order:closed finish:early",
    ),
    Line(
        "Works in a closed section",
        PHONE,
        "works:line finish errand depart arrive agree consent light lift:closed",
        3,
        on(PHONE, "closed"),
    ),
    Line(
        "Works after a consent",
        PHONE,
        "works:line agree left impose:closed",
        3,
    ),
    Line(
        "Works, shoes and shunting on one track",
        AUTO,
        RECORDS + "permit depart receive arrive wagons:wagons wagons",
        3,
        platforms=ONE,
        flaws="end-shunting:early unsecure:early",
    ),
    Line(
        "Passing over works, shoes and shunting",
        TWO_SIDES,
        RECORDS + "pass route-signal",
        2,
        platforms=ONE,
    ),
    Line(
        "A train that stands on another track",
        (TEN,),
        RECORDS + "permit depart",
        2,
        standing("1", "1"),
        platforms=TWO,
        more_tracks=(KITUR,),
        lettered=True,
    ),
    Line(
        "Shoes under wagons",
        AUTO,
        "secure:11 secure:12 unsecure wagons receive:locomotive receive arrive",
        2,
        (Act("wagons", how="wagons", platform="1"), Act("secure", how="11", platform="1")),
        platforms=TWO,
    ),
    Line(
        "Shunting beyond the station's limit",
        AUTO,
        "shunting:@1,2 shunting:even@2 end-shunting shunt depart arrive",
        3,
        platforms=ONE,
        lettered=True,
    ),
    Line(
        "Shunting at Marijampolė",
        (narrow("Šeštokai"),),
        f"shunting shunting:even shunting:odd shunting:even@{SIDING} end-shunting "
        "agree left receive arrive",
        2,
        station="marijampole",
        ending=f'[[tracks]]\nname = "{SIDING}"\nsiding = true',
    ),
    Line(
        "A train arrives incomplete",
        AUTO,
        PARTING + "report left arrive permit depart receive errand " + CLOSING,
        3,
        (Act("arrive", "2", TEN, "", "2"),),
        spared=1,
    ),
    Line(
        "A train arrives incomplete, by telephone",
        PHONE,
        PARTING + "tell agree consent",
        3,
        (Act("agree", "2", PHONE[0]), Act("arrive", "2", PHONE[0], "", "2")),
        lettered=True,
    ),
    Line(
        "A train leaves incomplete",
        AUTO,
        PARTING + "permit depart reached push-back arrive renumber",
        2,
        gone("1", "3"),
        lettered=True,
    ),
    Line(
        "What a train has left on its track",
        AUTO_2[:1],
        PARTING + "wagons reached",
        3,
        gone("1", track=AUTO_2[0]),
        platforms=ONE,
        lettered=True,
    ),
    Line(
        "Two parted trains and works",
        AUTO,
        PARTING + "works:line finish errand lift:closed",
        2,
        (Act("arrive", "2", TEN, "", "2"), Act("arrive", "4", TEN, "", "4"), *on(AUTO, "closed")),
    ),
    Line("A train passes incomplete", TWO_SIDES, PARTING + "pass", 3, platforms=ONE),
    Line(
        "The instruction to start",
        AUTO,
        "start-off permit permit:signal permit:dictated depart secure:11 fault:block",
        3,
        platforms=ONE,
        lettered=True,
    ),
    Line(
        "Kept tracks",
        AUTO,
        "describe:explosive describe left left/SV receive receive/SV receive:locomotive arrive "
        "arrive/SV",
        2,
        (Act("describe", "4"), Act("left", "4", TEN)),
        station=KEPT,
        platforms=TWO,
        opening=KEPT_BOOK,
        lettered=True,
    ),
    Line(
        "Letters that are typed once",
        PHONE,
        "agree agree/SV left left/SV arrive",
        3,
        station=KEPT,
        platforms=TWO,
        opening=KEPT_BOOK,
    ),
    Line(
        "Two receptions at one time",
        TWO_SIDES,
        "receive receive:route arrive",
        2,
        station="two receptions",
        ending='[[simultaneous]]\nreceiving_from = "Ten"\nand_from = "Kitur"',
    ),
    Line(
        "A reception and a departure at one time",
        TWO_SIDES,
        "receive arrive permit depart pass",
        2,
        station="in and out",
        ending='[[simultaneous]]\nreceiving_from = "Ten"\nand_sending_to = "Kitur"',
        lettered=True,
    ),
]
