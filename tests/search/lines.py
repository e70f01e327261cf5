"""The lines on which traffic between stations is searched."""

from tests.search.acts import Act, Track
from tests.search.line import (
    AUTO,
    AUTO_2,
    EVEN,
    PHONE,
    POST,
    SEMI,
    SEMI_2,
    TWO_SIDES,
    Line,
    narrow,
    on,
)

JIESIA = narrow("Kaunas", odd=False), Track("Rokai", "automatic", odd=False)

TRAINS = "permit depart reached left arrive receive push-back "
BANKERS = "permit:returning permit:banker "
ASKING = "consent agree returned "
ASKING_BACK = "consent:returning consent:banker agree:returning agree:banker returned:banker "
CLOSING = "impose:closed lift:closed "
CUTTING = "impose:cut lift:cut "
SWITCHING = "impose:telephone lift:telephone "
NOTICES = "permit:B notice:A notice:B notice:C invite wait "
CROSSING = "permit depart left arrive agree receive route "
EXCEPTIONS = "receive:divided-track receive:locomotive receive:works receive:route "

LINES = [
    Line(
        "Automatic, single",
        AUTO,
        TRAINS + BANKERS + "restart restart:returning shunt",
        3,
        lettered=True,
    ),
    Line("Automatic, double, and its wrong track", AUTO_2, TRAINS + "permit:banker shunt", 2),
    Line("Automatic, three trains following", AUTO, "permit depart reached push-back", 5, spared=1),
    Line(
        "Automatic, coming back and going on",
        AUTO,
        "permit depart restart push-back receive arrive",
        4,
        (Act("depart", "1", AUTO[0], "", "1"),),
        spared=1,
    ),
    Line(
        "Let in, and no longer coming back",
        AUTO,
        "arrive reached",
        2,
        tuple(Act(verb, "1", AUTO[0], "", "1") for verb in ("depart", "push-back", "receive")),
    ),
    Line("Semi-automatic, single", SEMI, TRAINS + BANKERS, 3, spared=1),
    Line(
        "Semi-automatic, other moves", SEMI, "depart left light route-signal special", 3, spared=1
    ),
    Line(
        "Semi-automatic, double",
        SEMI_2,
        TRAINS + "permit:banker shunt receive:route",
        2,
        lettered=True,
    ),
    Line(
        "A block post",
        POST[:1],
        "permit depart reached post push-back permit:banker arrive",
        4,
        spared=1,
    ),
    Line("A block post, inwards", POST[1:], "left post arrive receive", 4),
    Line("Telephone, single", PHONE, TRAINS + ASKING + "tell", 4, lettered=True),
    Line(
        "Telephone, with bankers and returning trains",
        PHONE,
        "permit depart reached left arrive shunt trolley " + BANKERS + ASKING + ASKING_BACK,
        4,
        flaws="permit:further:returning arrive:early",
        spared=1,
    ),
    Line(
        "Telephone, double, and its wrong track",
        SEMI_2,
        "permit depart reached left arrive consent agree",
        3,
        on(SEMI_2, "telephone"),
        spared=1,
    ),
    Line(
        "Changes of working",
        AUTO,
        "permit depart reached left arrive consent agree " + SWITCHING + CLOSING + CUTTING,
        3,
    ),
    Line(
        "Changes on a telephone line",
        PHONE,
        "permit depart consent agree left " + CLOSING + CUTTING,
        4,
    ),
    Line(
        "A second closure",
        SEMI,
        "permit depart lift:closed",
        2,
        (*on(SEMI, "closed"), Act("lift", track=SEMI[0], how="closed"), *on(SEMI, "closed")),
        flaws="lift:spent-order:closed",
    ),
    Line(
        "An authority outlives its working",
        AUTO,
        "depart " + CLOSING + CUTTING,
        4,
        (Act("permit", "1", AUTO[0], "", "1"),),
    ),
    Line(
        "A closure", SEMI, TRAINS + CLOSING + "errand help left:errand returned", 3, lettered=True
    ),
    Line(
        "An errand to the far end",
        SEMI,
        "errand errand:through depart left:errand",
        3,
        on(SEMI, "closed"),
    ),
    Line(
        "A closure of automatic block",
        AUTO,
        "depart left help errand arrive " + CLOSING,
        4,
        spared=1,
    ),
    Line(
        "Errands",
        SEMI,
        "errand errand:far help depart left:errand receive",
        3,
        on(SEMI, "closed"),
        spared=1,
    ),
    Line(
        "Help for one of two trains",
        AUTO,
        "help errand push-back",
        2,
        (
            Act("depart", "1", AUTO[0], "", "1"),
            Act("depart", "3", AUTO[0], "", "3"),
            *on(AUTO, "closed"),
        ),
        flaws="help:unknown",
    ),
    Line(
        "Notices and other workings",
        EVEN,
        "errand notice:B notice:A " + CLOSING + CUTTING,
        3,
        (*on(EVEN, "cut"), Act("arrive", "2", EVEN[0], "", "2")),
    ),
    Line(
        "One track closed",
        AUTO_2,
        "permit depart left left:errand arrive errand receive",
        2,
        on(AUTO_2[1:], "closed"),
    ),
    Line(
        "No communications, odd",
        SEMI,
        "permit depart arrive receive " + NOTICES,
        4,
        on(SEMI, "cut"),
        spared=1,
    ),
    Line(
        "No communications, even",
        EVEN,
        "permit depart left arrive " + NOTICES,
        4,
        on(EVEN, "cut"),
        lettered=True,
    ),
    Line(
        "Communications fail, single",
        SEMI,
        "permit depart left push-back receive notice:C invite impose:closed " + CUTTING,
        3,
    ),
    Line(
        "An overrun, and then communications fail",
        AUTO_2[:1],
        "permit depart reached impose:cut",
        4,
        (
            Act("depart", "1", AUTO_2[0], "", "1"),
            Act("wait"),
            Act("restart", "1", AUTO_2[0], "", "1"),
        ),
    ),
    Line(
        "Communications fail, double",
        AUTO_2,
        "permit depart left receive push-back wait impose:cut",
        2,
    ),
    Line(
        "A station track",
        TWO_SIDES,
        "receive arrive pass permit wagons:wagons wagons " + EXCEPTIONS,
        2,
        platforms=("1",),
        lettered=True,
    ),
    Line(
        "A divided station track",
        AUTO,
        "receive receive:divided-track arrive",
        3,
        (Act("arrive", "6", AUTO[0], "", "1"),),
        platforms=("1",),
        lettered=True,
    ),
    Line(
        "Two sections",
        TWO_SIDES,
        "permit depart left arrive pass receive push-back",
        2,
        lettered=True,
    ),
    Line("A through train", TWO_SIDES, "permit receive", 2, platforms=("1", "2")),
    Line(
        "Numbers changed and used again",
        SEMI + TWO_SIDES[1:],
        "permit depart renumber wait:day",
        3,
        lettered=True,
    ),
    Line(
        "The desk's own checks",
        AUTO_2[:1],
        "shift permit permit:dictated errand receive depart reached respell settle consent "
        + SWITCHING,
        3,
        flaws="impose:no-order:telephone impose:no-order:closed lift:early:telephone "
        "reached:early depart:early arrive:early",
        manned=False,
    ),
    Line(
        "The telephonograms' own checks",
        PHONE,
        "consent permit depart reached:numbered wait:day",
        8,
        flaws="consent:unasked consent:other-answer reached:other-word reached:same-number",
        lettered=True,
    ),
    Line(
        "Jiesia's gauge crossing",
        JIESIA,
        "permit depart left arrive receive route",
        3,
        (Act("agree", "2", JIESIA[0]),),
        station="jiesia",
        platforms=("III EU", "IV"),
        spared=1,
    ),
    Line(
        "Jiesia's gauge crossing, a route and an approach",
        JIESIA,
        "left route",
        3,
        (Act("agree", "2", JIESIA[0]),),
        station="jiesia",
        platforms=("III EU", "IV"),
    ),
    Line(
        "Jiesia's gauge crossing, outwards",
        JIESIA,
        "permit depart arrive receive route route:released",
        2,
        (Act("consent", "1", JIESIA[0]),),
        station="jiesia",
        platforms=("III EU", "IV"),
        lettered=True,
    ),
    Line(
        "Marijampolė's gauge crossing",
        (narrow("Šeštokai"), Track("Kalvarija", "semi-automatic")),
        CROSSING,
        2,
        station="marijampole",
    ),
    Line(
        "Šeštokai's gauge crossing",
        (narrow("Marijampolė", odd=False), Track("Kalvarija", "semi-automatic", odd=False)),
        CROSSING,
        2,
        station="sestokai",
    ),
    Line(
        "Kalvarija's gauge crossing",
        (narrow("Šeštokai", listening=True), Track("Marijampolė", "semi-automatic", odd=False)),
        "permit depart heard left arrive receive",
        2,
        station="kalvarija",
    ),
]
