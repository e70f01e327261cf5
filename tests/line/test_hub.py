"""Who the hub lets in, what it lets them do, and its commands."""

import asyncio
import json
import shutil
import signal
import socket
import sys
from contextlib import suppress

import pytest

from budetojas.line.connection import HubFault, Login, Rejected, connection
from budetojas.line.hub import members
from budetojas.line.hub.folder import HubFolder
from budetojas.line.invitation import invitation_of, read_invitation
from budetojas.line.joining import sync
from budetojas.line.pulse import pulse_of
from budetojas.line.subjects import journal_subject, pulse_subject, stream_of, wake_subject
from tests.line.hubs import Hub, ask, free_address, is_listening, until
from tests.line.wires import enter, hashes, head_read, notes, on_hub


def refusals(invitation, act):
    """What the server objects to."""
    errors = []

    async def run():
        login = Login(
            invitation.addresses, invitation.authority, invitation.user, invitation.password
        )
        async with connection(login, errors.append) as client:
            await act(client)
            await client.flush()
            await client.flush()

    asyncio.run(run())
    return [str(error) for error in errors if "permissions violation" in str(error)]


@pytest.mark.parametrize("wrong", [{"user": None, "password": None}, {"password": "0" * 64}])
def test_no_credential_or_a_wrong_one_is_refused(shared_hub, wrong):
    invitation = read_invitation(shared_hub.invite("Svetima"))
    fields = invitation.model_dump(include={"addresses", "authority", "user", "password"})

    async def connect():
        async with connection(Login(**fields | wrong)):
            pass

    with pytest.raises(Rejected, match="refuses"):
        asyncio.run(connect())


def test_a_client_without_tls_gets_nowhere(shared_hub):
    invitation = read_invitation(shared_hub.invite("Atvira"))
    login = json.dumps({"user": invitation.user, "pass": invitation.password})
    host, port = shared_hub.address.split(":")
    with socket.create_connection((host, int(port)), timeout=10) as plain:
        lines = plain.makefile("rb")
        assert json.loads(lines.readline().removeprefix(b"INFO"))["tls_required"]
        plain.sendall(f"CONNECT {login}\r\nPING\r\n".encode())
        assert b"PONG" not in lines.read()


def test_a_post_does_not_trust_another_hub(shared_hub, tmp_path):
    other = HubFolder(tmp_path / "other")
    invitation = members.invite(other, "Kita", tmp_path / "i", addresses=[shared_hub.address])
    with pytest.raises(Rejected, match="not the hub"):
        ask(invitation, lambda client: client.pulse("Kita"))


def test_revoking_drops_the_connection_and_keeps_the_journal(shared_hub, pair):
    one, other = pair
    enter(one)
    sync(one)

    async def revoked_meanwhile(client):
        await asyncio.to_thread(shared_hub.revoke, one.book.name)
        await asyncio.wait_for(client.closed.wait(), 10)

    ask(one.home.invitation, revoked_meanwhile)
    with pytest.raises(Rejected):
        sync(one)
    sync(other)
    assert head_read(other, one) == one.journal.head()


def test_a_new_invitation_ends_the_old_one_and_not_its_history(shared_hub, pair):
    one, other = pair
    old = invitation_of(one.home)
    enter(one)
    shared_hub.join(one)
    with pytest.raises(Rejected):
        ask(old, lambda client: client.last(one.book.name))
    assert [message.hash for message in on_hub(one)] == hashes(one)
    assert (sync(other).read, notes(other)) == (1, [])


def test_a_post_may_not_speak_as_another_nor_manage_a_stream(pair):
    one, other = pair
    name = other.book.name
    forbidden = [journal_subject(name), pulse_subject(name), wake_subject(name)]
    forbidden += [
        f"$JS.API.STREAM.{verb}.{stream_of(one.book.name)}" for verb in ("DELETE", "PURGE")
    ]

    async def publish(client):
        for subject in forbidden:
            await client.publish(subject, b"{}")

    assert len(refusals(invitation_of(one.home), publish)) == len(forbidden)
    assert [message.hash for message in on_hub(other)] == hashes(other)


def test_a_post_reads_only_its_neighbours(shared_hub, pair):
    name = pair[0].book.name
    stranger = read_invitation(shared_hub.invite("Tolima"))
    for question in (lambda c: c.last(name), lambda c: c.pulse(name), lambda c: c.pulses()):
        with pytest.raises(Rejected):
            ask(stranger, question)

    async def subscribe(client):
        for subject in (wake_subject(name), journal_subject(name), "reply.>", ">"):
            await client.subscribe(subject)

    assert len(refusals(stranger, subscribe)) == 4


def test_a_viewer_reads_all_and_publishes_nothing(shared_hub, pair, cli):
    one = pair[0]
    file = shared_hub.invite("Stebėtojas", viewer=True)
    assert ask(file, lambda client: client.last(one.book.name)).position == one.journal.head()[0]
    assert one.book.name in [heard.pulse.station for heard in ask(file, lambda c: c.pulses())]
    with pytest.raises(Rejected):
        ask(file, lambda client: client.send_pulse(pulse_of(one)))
    for name in (one.book.name, "Stebėtojas"):
        subject = journal_subject(name)
        assert refusals(read_invitation(file), lambda client, to=subject: client.publish(to))
    assert "viewer's" in cli("line join", file, "--home", one.home.path).err


@pytest.mark.skipif(sys.platform == "win32", reason="file modes")
def test_secrets_are_their_owners_alone(shared_hub, pair):
    folder, line = shared_hub.folder.path, pair[0].home.invitation.parent
    paths = [folder, *folder.iterdir(), shared_hub.invite("Slapta"), line, *line.iterdir()]
    assert len(paths) > 10
    assert [path.name for path in paths if path.stat().st_mode & 0o077] == []


def test_an_invitation_says_whom_the_post_will_hear(cli, tmp_path):
    def hears(station, *more):
        out = tmp_path / f"{station}.json"
        return cli("line invite", station, "--dir", tmp_path / "hub", "--out", out, *more).json[
            "hears"
        ]

    assert set(hears("sestokai")) == {"Marijampolė", "Kalvarija"}
    assert set(hears("kalvarija")) == {"Marijampolė", "Šeštokai"}
    assert "Uosinė" in hears("mokomoji")
    assert hears("azuolyne", "--neighbour", "Toli") == ["Toli", "Mokomoji"]


def test_an_invitation_to_a_hub_that_never_ran_warns_of_its_address(cli, tmp_path):
    folder = HubFolder(tmp_path / "hub")
    invite = ("line invite sestokai --dir", folder.path, "--out", tmp_path / "out.json")
    answer = cli(*invite)
    assert answer.status == 0 and "127.0.0.1:4222 is only its default" in answer.json["warning"]
    assert answer.json["warning"] in answer.err
    assert "warning" not in cli(*invite, "--address", "hub.example:4222").json
    folder.save(folder.node())
    assert "warning" not in cli(*invite).json


def test_bad_input_changes_nothing(cli, tmp_path):
    folder, mine, out = tmp_path / "hub", tmp_path / "notes.txt", tmp_path / "out.json"
    mine.write_text("mine")
    assert cli("line invite sestokai --dir", folder, "--out", out).status == 0
    before = (folder / "hub.json").read_bytes(), out.read_bytes()
    for words in (
        ("line invite sestokai --out", mine),
        ("line invite kaunas --out", out),
        ("line invite missing.toml --out", tmp_path / "new"),
        ("line invite ... --out", tmp_path / "new"),
        ("line invite Šeštokai --viewer --out", out),
        ("line invite sestokai --address nowhere --out", out),
        ("line revoke kaunas",),
        ("line serve --listen 127.0.0.1:99999",),
        ("line serve --cluster 127.0.0.1:1",),
    ):
        assert cli(*words, "--dir", folder).status == 2, words
    assert "other files" in cli("line invite kaunas --dir", tmp_path, "--out", tmp_path / "k").err
    assert ((folder / "hub.json").read_bytes(), out.read_bytes()) == before
    assert mine.read_text() == "mine"


def test_a_second_hub_is_told_what_is_in_its_way(shared_hub, cli, tmp_path):
    again = cli("line serve --listen", free_address(), "--dir", shared_hub.folder.path)
    assert (again.status, "running already" in again.err) == (1, True)
    beside = cli("line serve --listen", shared_hub.address, "--dir", tmp_path / "hub")
    assert (beside.status, "Cannot listen" in beside.err) == (1, True)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends a child with its parent")
def test_the_server_ends_with_serve_and_an_early_invitation_holds(tmp_path, post):
    hub = Hub(tmp_path / "hub")
    assert "does not answer" in hub.join(post, addresses=[hub.address]).fault
    with hub:
        assert sync(post).published == post.journal.head()[0]
        assert hub.stop(signal.SIGTERM) == 0
        hub.start()
        assert hub.folder.node().listen == hub.address
        assert hub.stop(signal.SIGKILL) == -signal.SIGKILL
        assert not is_listening(hub.address)


def test_a_members_file_copied_from_another_node_is_taken_up(hub, tmp_path):
    other = HubFolder(tmp_path / "node")
    other.path.mkdir()
    shutil.copy(hub.folder.hub_file, other.hub_file)
    invitation = members.invite(other, "Nauja", tmp_path / "i", addresses=[hub.address])
    shutil.copy(other.hub_file, hub.folder.hub_file)

    def is_let_in():
        with suppress(HubFault):
            return ask(invitation, lambda client: client.last("Nauja")) is None

    assert until(is_let_in)
