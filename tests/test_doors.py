"""The same work, at the desk and by command, leaves the same journal."""

import shlex

import pytest

from budetojas.cli import runner
from budetojas.post import post as post_module
from tests.keyboard import Keyboard

# Each step is a command, and the keys that do the same.
SCENARIOS = {
    "a time, a block post and a new number": [
        ("depart 2342 --to klevyne --track 1 --at 02:45", "2342 to kle 1 02:45⏎"),
        ("neighbour reached 2342 --section uosine --at 02:55", "2342 reached uos 02:55⏎"),
        ("renumber 2342 2344", "<f9>new number«new number»2342⏎2344⏎<yes><yes>"),
        ("neighbour reached 2344", "2344 reached⏎"),
    ],
    "a corrected banker, with a time on the nearest day": [
        (
            "issue 2342 --to eglyne --track 2 run=banker-returning key_token=yes exit_signal=clear"
            " --ground block-consent=patvirtinta",
            "2342 to egl 2<f2>«banker that will»«is there and sound»"
            "«driver sees it»<yes><yes><issue>⎋",
        ),
        ("depart 2342 --to eglyne --track 2", "2342 to egl 2⏎"),
        ("arrive 2342 --from eglyne --track 3", "2342 from egl 3⏎"),
        (
            "arrive 2342 --from eglyne --track 4 --at 03:01 --corrects 4 --reason typo",
            "↑⏎«Correct it»<ctrl+u>2342 from egl 4 03:01⏎typo⏎<yes>",
        ),
    ],
    "orders, entered late and corrected": [
        (
            "working telephone --section eglyne --order 54 --at 02:30",
            "<f4>«Eglynė»«earlier»02:30⏎«Telephone»54⏎<yes>",
        ),
        (
            "working telephone --section eglyne --order 45 --corrects 2 --reason typo",
            "↑⏎«order's number»45⏎typo⏎<yes>",
        ),
        ("working closed --section eglyne --order 46", "<f4>«Eglynė»«Closed»46⏎<yes>"),
        (
            "working normal --section eglyne --order 47 --lift closed",
            "<f4>«Eglynė»«Normal»«Reopened»47⏎<yes><yes>",
        ),
        ("order 48 caution", "<f9>dispatcher«dispatcher's order»48⏎caution⏎<yes>"),
    ],
    "what both refuse": [
        ("working closed --section eglyne --order none", "<f4>«Eglynė»«Closed»none⏎⎋⎋⎋"),
        ("arrive 2341 --from berzyne --track 1 --at 03:10", "2341 from ber 1 03:10⏎⎋"),
        ("arrive 2341 --from berzyne --track 1", "2341 from ber 1⏎"),
        ("arrive 2341 --from berzyne --track 1", "2341 from ber 1⏎⎋⎋"),
    ],
    "a fact against a guard, a report and a track": [
        ("depart 2341 --to pusyne --track 2 --reason ran", "2341 to pus 2⏎ran⏎"),
        ("reported 2341", "<f5>«Tell the dispatcher»<yes>"),
        ("track 3 --holds wagons --leave 7", "<f9>stands«stands on»«track 3»wagons⏎7⏎<yes>"),
        ("strike 4 --reason gone", "↑⏎«Strike it out»gone⏎<yes>"),
    ],
    "a fault, works, shoes and shunting": [
        (
            "fault open --points 5 --end odd --tracks 2,3 --text stuck",
            "<ctrl+k>«A fault»«Points»5⏎«Odd end»2,3⏎stuck⏎<yes>",
        ),
        ("fault told 2 --to Meistras", "<f5>«Tell the maintainer»«is told»Meistras⏎<yes>"),
        (
            "works start --section eglyne --order 4 --manager M --limits 5km --until 05:00",
            "<ctrl+k>«Works»«Eglynė»4⏎M⏎5km⏎05:00⏎<yes>",
        ),
        ("works extend 5 --until 06:00 --by M", "<f5>«Works until»«longer»06:00⏎⏎<yes>"),
        ("secure 4 --shoes 11 --by D", "<ctrl+k>«Lay shoes»«track 4»11⏎D⏎<yes><yes>"),
        ("unsecure 4 --by D", "<ctrl+k>«Shoes 11»⏎D⏎<yes>"),
        ("shunting start 2,3 --by D", "<ctrl+k>«Shunting…»2 3⏎«Both»D⏎<yes>"),
        ("shunting end", "<f5>«Shunting:»<yes>"),
    ],
    "telephonograms and a cancelled permit": [
        (
            "phonogram ask-returning 2342 --section pusyne --received 7 --sender Kaimynas --km 5",
            "<f3>«received»«Pušynė»«bring it back»2342⏎5⏎7⏎Kaimynas⏎<yes>",
        ),
        ("phonogram consent 2342 --section pusyne", "<f3>«consent to 2342»<yes>⎋"),
        ("read-back 3 --by Kaimynas", "<f5>«read back»⏎"),
        (
            "issue 2342 --to berzyne --track 2 wrong_track=no run=through exit_signal=failed"
            " first_block=free --ground block-section-free=patvirtinta",
            "2342 to ber 2<f2>«right track»«Through»«has failed»«is free»"
            "«item 1 – on paper»<yes><yes><issue>⎋",
        ),
        ("cancel 5 --reason torn --given-up", "↑⏎«Cancel it»torn⏎«Yes»<yes>"),
    ],
}


@pytest.mark.parametrize("name", SCENARIOS)
def test_both_doors_write_the_same_journal(name, open_post, clock, monkeypatch, capsys):
    by_command, by_keys = open_post("mokomoji", "command"), open_post("mokomoji", "keys")
    monkeypatch.setattr(post_module.Post.__init__, "__defaults__", (clock,))
    keyboard = Keyboard(by_keys.home, clock, by_keys)
    for command, keys in SCENARIOS[name]:
        clock.advance(minutes=1)
        runner.run([*shlex.split(command), "--home", str(by_command.home.path)])
        assert keyboard.type(keys).desk.conversation is None, keyboard.prompt
        assert by_keys.journal.after(0) == by_command.journal.after(0), command
    assert by_keys.journal.head()[0] > 1
