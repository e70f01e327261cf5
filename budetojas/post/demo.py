"""A throwaway post in mid-shift, made through the same calls as a real one."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from budetojas.basics.clock import Clock, local, system_clock
from budetojas.post.authorities.issuing import Request, issue
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.recording.movements import movement, neighbour_report
from budetojas.post.recording.shifts import take_over
from budetojas.post.station import faults, securing, works
from budetojas.post.station.timetable import save_timetable
from budetojas.station.book_files import book_text
from budetojas.station.timetable import Call, Timetable
from budetojas.traffic.duties import duties
from budetojas.traffic.events import Reported, TrackChange

# The train, its minutes from now to arrive and to depart, from where, to where, and its track.
_SCENE = (
    (2335, -63, -63, "Beržynė", "Ąžuolynė", "1"),
    (3402, -38, -34, "Liepynė", "Eglynė", "3"),
    (2341, -14, 2, "Beržynė", "Ąžuolynė", "2"),
    (814, 6, 8, "Liepynė", "Beržynė", "1"),
    (2343, 19, 19, "Beržynė", "Ąžuolynė", "4"),
)
_ROUND = timedelta(minutes=96)  # fifteen to a day


def demo_post(home: Home, clock: Clock = system_clock) -> Post:
    now = clock()
    post = Post.set_up(home, book_text("mokomoji"), clock)
    book = post.book
    save_timetable(home, Timetable.daily(_calls(now)))

    def minutes_ago(minutes: int) -> None:
        post.clock = lambda: now - timedelta(minutes=minutes)

    def move(ago: int, train: str, came: str, went: str, track: str, wagons: int = 0) -> None:
        minutes_ago(ago)
        event = movement(
            post,
            train,
            book.track(track),
            came=book.section(came) if came else None,
            went=book.section(went) if went else None,
            wagons=wagons or None,
            mass=wagons * 62 or None,
        )
        post.record(event)
        for duty in duties(post.scene()):
            if isinstance(duty.step, Reported):
                post.record(duty.step)

    def left(ago: int, train: str, neighbour: str) -> None:
        minutes_ago(ago)
        post.record(neighbour_report(post, "left", train, book.section(neighbour)))

    def reached(ago: int, train: str) -> None:
        minutes_ago(ago)
        post.record(neighbour_report(post, "reached", train, None))

    with post.writing():
        minutes_ago(75)
        take_over(post, "Vardenė Pavardenė")
        minutes_ago(72)
        _open_inside(post, now)
        left(70, "2335", "Beržynė")
        move(61, "2335", "Beržynė", "Ąžuolynė", "1", 48)
        reached(49, "2335")
        left(47, "3402", "Liepynė")
        move(37, "3402", "Liepynė", "", "3", 31)
        minutes_ago(30)
        request = Request(
            "3402",
            book.section("Eglynė"),
            book.track("3"),
            facts={"exit_signal": "head-past-clear"},
            grounds={"block-consent": "patvirtinta"},
        )
        issue(post, request)
        move(28, "3402", "", "Eglynė", "3")
        left(22, "2341", "Beržynė")
        move(13, "2341", "Beržynė", "", "2", 52)
        reached(12, "3402")
        minutes_ago(4)
        _fail_exit_signal(post, "2", "Ąžuolynė")
        left(1, "814", "Liepynė")
    post.clock = clock
    return post


def _fail_exit_signal(post: Post, track: str, towards: str) -> None:
    end = post.book.section(towards).end
    fault = post.record(faults.of_exit_signal(post.book.track(track), "nedega žalias žiburys", end))
    faults.follow_up(post, "fault-told", fault.entry.id, "Jonaitis")


def _open_inside(post: Post, now: datetime) -> None:
    """Works and shoes, none of them in the way of the timetable's trains."""
    book = post.book
    until = now + timedelta(hours=2)
    works.start(post, works.Possession(book.section("Rytinė"), "Petraitis", until, order="41"))
    post.record(TrackChange(track="5", holds="vagonai", leave="Žukauskas"))
    post.record(securing.laying(post, book.track("5"), "11,12", "Kazlauskas"))


def _calls(now: datetime) -> Iterator[Call]:
    """The scene, and the same again through the day under higher numbers. It stops short of a
    whole day, so that nothing is planned for the hours before the scene."""
    start = timedelta(hours=local(now).hour, minutes=local(now).minute)
    for lap in range(13):
        for train, arrives, departs, came, went, track in _SCENE:
            at = (start + lap * _ROUND + timedelta(minutes=arrives)) % timedelta(days=1)
            yield Call(
                train=str(train + 10 * lap),
                arrives=at,
                departs=at + timedelta(minutes=departs - arrives),
                came=came,
                went=went,
                track=track,
                passes=arrives == departs,
            )
