"""Plays a few lines of commands at a new post.

    COMMAND            is accepted
    no COMMAND         is refused, and enters nothing
    COMMAND => WORDS   and its answer has these words; `=> not WORDS` if it must not
    alarm WORDS        some alarm has these words
    calm               there is no alarm
    book OLD => NEW    the station book is edited behind the post's back

`issue` vouches for each ground that it is asked about. `@-5` is the time five minutes ago.
"""

import json
import re
import shlex
from datetime import timedelta

from budetojas.basics.clock import hhmm, system_clock
from budetojas.journal.rebuild import StoredCopy
from budetojas.post.home import Home


def play(cli, script, station="mokomoji"):
    cli("init", station)
    cli("shift Vardenis")
    for line in filter(None, map(str.strip, script.splitlines())):
        first, _space, rest = line.partition(" ")
        if first == "book":
            path = Home.find().station
            old, new = rest.split(" => ")
            assert old in path.read_text("utf-8"), line
            path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
        elif first in ("alarm", "calm"):
            alarms = [alarm["message"] for alarm in cli("station").json["alarms"]]
            assert any(rest in alarm for alarm in alarms) if rest else not alarms, (line, alarms)
        else:
            _command(cli, rest if first == "no" else line, refused=first == "no")


def _command(cli, line, refused):
    command, _arrow, words = line.partition(" => ")
    name, *arguments = shlex.split(re.sub(r"@([+-]\d+)", _time, command))
    before = _head() if refused else None
    answer = cli(name, *arguments)
    if answer.status == 3 and answer.json["missing_grounds"]:
        grounds = [f"--ground={ground}=1" for ground in answer.json["missing_grounds"]]
        answer = cli(name, *arguments, *grounds)
    said = json.dumps(answer.json, ensure_ascii=False)
    assert answer.status in ((2, 3) if refused else (0,)) and "See --help" not in said, (line, said)
    assert (words.removeprefix("not ") in said) != words.startswith("not "), (line, said)
    assert before is None or _head() == before, line


def _head():
    return StoredCopy(Home.find().journal).head()


def _time(match):
    """One that is ahead is written as the officer would write it."""
    moment = system_clock() + timedelta(minutes=int(match[1]))
    return hhmm(moment) if int(match[1]) > 0 else moment.isoformat()
