"""A throwaway post in mid-shift, made through the same calls as a real one."""

from datetime import timedelta

from budetojas.basics.clock import Clock, system_clock
from budetojas.post.home import Home
from budetojas.post.issuing import Request, issue
from budetojas.post.movements import movement, neighbour_report
from budetojas.post.post import Post
from budetojas.post.shifts import take_over
from budetojas.station.shelf import book_text
from budetojas.traffic.duties import duties
from budetojas.traffic.events import Reported


def demo_post(home: Home, clock: Clock = system_clock) -> Post:
    now = clock()
    post = Post.set_up(home, book_text("mokomoji"), clock)
    book = post.book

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
            grounds={"block-consent": "taip"},
        )
        issue(post, request)
        move(28, "3402", "", "Eglynė", "3")
        left(22, "2341", "Beržynė")
        move(13, "2341", "Beržynė", "", "2", 52)
        reached(12, "3402")
        left(1, "814", "Liepynė")
    post.clock = clock
    return post
