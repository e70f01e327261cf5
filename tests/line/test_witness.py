"""`verify` and `restore` against a real hub, by command and at the desk."""

import shutil
import socket
import sys

import pytest

from budetojas.basics.clock import system_clock
from budetojas.line.invitation import invitation_of
from budetojas.line.joining import sync
from budetojas.line.logbook import Logbook
from budetojas.line.subjects import journal_subject
from budetojas.post.archive.backups import back_up
from budetojas.post.authorities.slips_and_notices import SlipOrNotice, send
from budetojas.post.home import Home
from budetojas.post.line import offers
from budetojas.post.post import Post
from budetojas.tui.opening import new_desk
from tests.keyboard import Keyboard
from tests.line import row
from tests.line.hubs import ask, free_address
from tests.post.archive.deeds import order, rewrite


@pytest.fixture
def clock():
    return system_clock


@pytest.fixture
def post(open_post, hub):
    """Joined, with six entries on the hub, in the home that commands use."""
    post = open_post("marijampole", "post")
    for _entry in range(5):
        order(post)
    hub.join(post)
    return post


@pytest.fixture
def invitation(post, tmp_path):
    return shutil.copy(post.home.invitation, tmp_path / "kvietimas")


@pytest.fixture
def neighbour(open_post, hub, post):
    neighbour = open_post("sestokai")
    hub.join(neighbour)
    return neighbour


def lose_disk(post):
    post.close()
    shutil.rmtree(post.home.path)


def point_at(path, address):
    own = invitation_of(Home(path))
    own.model_copy(update={"addresses": (address,)}).save(Home(path).invitation)
    return own.addresses[0]


def told(neighbour):
    sync(neighbour)
    logbook = Logbook(neighbour.home)
    notes = [(note.kind, note.first, note.last) for note in logbook.notes()]
    logbook.close()
    return notes


def test_the_hub_shows_a_rewritten_journal_and_gives_the_true_one_back(post, cli):
    head = post.journal.head()
    order(post)
    assert cli("verify").json["witness"] == {"state": "agrees", "entries": 6}
    post.close()
    rewrite(post.home, kept=4)
    assert (cli("verify").status, cli("verify").json["first_bad"]) == (1, 5)
    rewrite(post.home, altered=3)
    said = cli("verify")
    assert (said.status, said.json["first_bad"]) == (1, 3)
    assert said.json["witness"] == {"state": "differs", "entries": 2}
    assert cli("doctor").json["checks"][0]["status"] == "fault"
    assert cli("restore --set-aside").json["entries"] == 6
    with Post(post.home) as restored:
        assert restored.journal.hash_of(6) == head[1] and not sync(restored).fault
    assert cli("verify").status == 0


@pytest.mark.parametrize("mishap", ["down", "silent", "revoked", "damaged", "not installed"])
def test_a_hub_that_is_not_read_is_named_and_fails_nothing(post, hub, cli, monkeypatch, mishap):
    monkeypatch.setattr("budetojas.line.connection.PATIENCE", 1 if mishap == "silent" else 4)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        match mishap:
            case "down":
                hub.kill()
            case "silent":
                point_at(post.home.path, f"127.0.0.1:{silent.getsockname()[1]}")
            case "revoked":
                hub.revoke("Marijampolė")
            case "damaged":
                post.home.invitation.write_text("{")
            case "not installed":
                monkeypatch.setitem(sys.modules, "budetojas.line.own_copy", None)
        said = cli("verify")
    assert (said.status, said.json["witness"]) == (0, {"state": "unread", "entries": 0})
    assert said.json["sources"][-1].startswith("Not read: the hub")


def test_a_lost_disk_is_rebuilt_from_the_hub_alone(post, neighbour, invitation, cli):
    async def send_junk(client):
        await client.nats.request(journal_subject("Marijampolė"), b"no entry")

    ask(post.home.invitation, send_junk)
    for _entry in range(250):  # more than one batch
        order(post)
    sync(post)
    head, book = post.journal.head(), post.book
    unseen = send(post, SlipOrNotice(post.book.section("Kalvarija", 1520), "2342")).entries[0]
    lose_disk(post)
    done = cli("restore", invitation).json
    assert (done["entries"], done["joined"], done["lacks_settings"]) == (head[0], True, True)
    with Post(post.home) as restored:
        assert (restored.journal.hash_of(head[0]), restored.book) == (head[1], book)
        assert restored.next_number(unseen.series) > unseen.number
        assert sync(restored).published == restored.journal.head()[0] - head[0]
    assert cli("verify").json["witness"]["state"] == "agrees"
    assert [kind for kind, *_entries in told(neighbour)] == ["unsigned"]


@pytest.mark.parametrize("has_worked", [False, True])
def test_a_post_that_was_set_up_and_joined_anew_is_restored(post, invitation, cli, has_worked):
    head = post.journal.head()
    lose_disk(post)
    cli("init marijampole")
    if has_worked:
        cli("shift Kitas")
    cli("line join", invitation)
    assert cli("verify").json["first_bad"] == 1
    assert cli("restore --set-aside" if has_worked else "restore").json["entries"] == 6
    with Post(post.home) as restored:
        assert restored.journal.hash_of(6) == head[1] and not sync(restored).fault
    assert cli("verify").status == 0


@pytest.mark.parametrize("has_worked", [False, True])
def test_an_old_backup_restored_without_the_hub_is_not_passed_off(
    post, neighbour, invitation, cli, tmp_path, has_worked
):
    backup = back_up(post.home, system_clock(), to=tmp_path / "usb")
    last = [order(post) for _entry in range(3)][-1]
    sync(post)
    assert told(neighbour) == []
    address = point_at(post.home.path, free_address())
    shutil.copy(post.home.invitation, invitation)
    lose_disk(post)
    done = cli("restore", backup, "--line", invitation).json
    assert (done["entries"], done["joined"]) == (6, True) and "the hub" in done["unread"][0]

    point_at(post.home.path, address)
    with Post(post.home) as restored:
        last = order(restored) if has_worked else last
        assert not sync(restored).fault
    assert told(neighbour) == [("restored", 7, 9)]
    assert "entries 7–9 of this post" in cli("line status").json["forks"][0]["text"]
    said = cli("verify")
    assert said.status == 1 and "The hub saw entries 7–9" in said.json["error"]

    assert cli("restore --set-aside").json["lost"] == (3 if has_worked else 0)
    with Post(post.home) as restored:
        assert restored.entry(last.id) == last and not sync(restored).fault
        head = restored.journal.head()
    said = cli("verify")
    assert said.status == 0 and "former entries 7–" in said.json["sources"][-1]
    assert {kind for kind, *_entries in told(neighbour)} == {"restored"}

    other = tmp_path / "other"
    assert cli("restore", post.home.invitation, "--home", other).json["entries"] == head[0]
    assert cli("verify --home", other).json["witness"] == {"state": "agrees", "entries": head[0]}


def test_an_invitation_that_will_not_do_leaves_nothing(post, hub, invitation, cli, tmp_path):
    new, other = tmp_path / "new", hub.invite("Kalvarija")
    assert "invitation is for Kalvarija" in cli("restore --set-aside", other).json["error"]
    assert "first entries are not in" in cli("restore", other, "--home", new).json["error"]
    viewer = hub.invite("Dispečeris", viewer=True)
    assert "viewer's" in cli("restore", viewer, "--home", new).json["error"]
    assert "Name a backup" in cli("restore --home", new).json["error"]
    hub.revoke("Marijampolė")
    assert "revoked" in cli("restore", invitation, "--home", new).json["error"]
    assert not new.exists()
    backup = back_up(post.home, system_clock())
    assert not cli("restore", backup, "--line", invitation, "--home", new).json["joined"]


def test_the_desk_restores_a_damaged_journal_from_the_hub(post):
    head = post.journal.head()
    post.close()
    post.home.journal.write_bytes(b"damaged" * 1000)
    keyboard = Keyboard(post.home, system_clock)
    keyboard.desk = new_desk(post.home, language="en")
    with keyboard.desk.resources:
        keyboard.type("«Restore the journal»«The hub's copy»<yes>")
        assert "Entries restored: 6." in keyboard.panel
        keyboard.type("<yes>")
        assert keyboard.desk.post.journal.hash_of(6) == head[1]


def test_what_was_answered_before_the_loss_is_not_offered_again(hub, cli, tmp_path):
    with row.set_up(tmp_path, 1) as sender, row.set_up(tmp_path, 2) as hearer:
        for train in ("1002", "1004", "1006", "1008"):
            sender.enter(row.passes(sender, train))
        hub.join(sender)
        hub.join(hearer)
        accepted, declined, unsent, waiting = offers.offers(hearer)
        offers.accept(hearer, accepted.id)
        offers.decline(hearer, declined.id, "it has not left")
        sync(hearer)
        offers.accept(hearer, unsent.id)
    invitation = hub.invite(hearer.home.station)
    shutil.rmtree(hearer.home.path)
    assert cli("restore", invitation).status == cli("line sync").status == 0
    assert [each["train"] for each in cli("line offers").json] == [unsent.train, waiting.train]
