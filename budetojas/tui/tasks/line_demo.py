"""Sits the officer down at the demo's joined post."""

from budetojas.basics.language import _, language
from budetojas.line.demo.running import viewer_file
from budetojas.post.post import Post
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.services import News
from budetojas.tui.tasks.line_view import LineWatch


class _Reminder:
    def news(self) -> list[News]:
        return [News(_("Demo: Ctrl+N shows the whole line"))]

    def stop(self) -> None:
        pass


def open_line_demo(desk: Desk, talk: Talk) -> Done:
    post = desk.resources.enter_context(Post(desk.home, desk.clock))
    post.change_settings(language=language())
    desk.sit_at(post)
    desk.employ(LineWatch(desk, viewer_file(desk.home)))
    desk.employ(_Reminder())
    return Done(
        _(
            "This is a demo, and the other stations are simulated. Ctrl+L, Y accepts their word, "
            "and F5 has your next step. Send 2204 on: type “2204 to vin” and Enter."
        )
    )
