"""Two posts and a real hub, worked by command."""

import pytest

from budetojas.line.invitation import read_invitation


def test_word_goes_from_one_journal_to_the_other(cli, hub, tmp_path):
    def at(station):
        return lambda *words: cli(*words, "--home", tmp_path / station)

    sestokai, kalvarija = posts = at("sestokai"), at("kalvarija")
    for station, post in zip(("sestokai", "kalvarija"), posts, strict=True):
        post("init", station)
        post("shift", "Vardenis Pavardenis")
        assert post("line offers").json == []
        post("line join", hub.invite(station))

    def exchange():
        return [post("line sync").json for post in (*posts, *posts)][2:]

    departure = sestokai("depart 2342 --to kalvarija --track 2").json
    assert [status["offers"] for status in exchange()] == [0, 1]
    (offer,) = kalvarija("line offers").json
    assert (offer["from"], offer["train"], offer["binds"]) == ("Šeštokai", "2342", True)
    assert kalvarija("depart 2341 --to sestokai --track 3").status == 3
    assert kalvarija("line accept", offer["id"]).json["source"]["entry"] == departure["id"]
    assert kalvarija("line accept", offer["id"]).status == 2

    sestokai("working closed --section kalvarija --order 45")
    exchange()
    (offer,) = kalvarija("line offers").json
    assert kalvarija("line decline", offer["id"]).status == 2
    kalvarija("line decline", offer["id"], "--reason", "no such order")
    assert all(status["alarms"] for status in exchange())
    (dispute,) = kalvarija("line disputes").json
    kalvarija("line talked-over", dispute["id"], "--reason", "Šeštokai will strike it out")
    assert [len(post("station").json["alarms"]) for post in posts] == [1, 0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_invitation_as_it_is_mailed_and_saved(hub, tmp_path, encoding):
    path = hub.invite("sestokai")
    lines = path.read_text("utf-8").splitlines()
    wrapped = (line[start : start + 72] for line in lines for start in range(0, len(line), 72))
    saved = tmp_path / "kvietimas.txt"
    saved.write_text("\r\n".join(["Labas,", *wrapped, "Iki"]), encoding)
    assert read_invitation(saved) == read_invitation(path)
